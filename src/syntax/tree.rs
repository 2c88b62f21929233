//! The syntax tree: what was written, and where.

use smallvec::SmallVec;

use crate::error::Span;
use crate::order::semver::Numbers;

/// Branches joined by `||`. There is at least one.
#[derive(Debug, PartialEq)]
pub(crate) struct Tree<'a> {
    pub(crate) branches: SmallVec<[Branch<'a>; 1]>,
    pub(crate) wrappers: Vec<(Wrapper, Span)>,
}

/// What a file puts around a constraint or its terms, with no say in what matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Wrapper {
    Parentheses,
    /// Debian's, within which `<` and `>` are the obsolete spellings of `<=` and `>=`.
    Relation,
    Marker,
    Quotes,
    Alias,
}

/// Terms that must all hold. There may be none.
#[derive(Debug, PartialEq)]
pub(crate) struct Branch<'a> {
    /// From the first term to the last.
    pub(crate) span: Span,
    /// Where the `||` before this branch starts.
    pub(crate) or: Option<usize>,
    pub(crate) terms: Vec<Term<'a>>,
    /// A comma or `&&` with no term after it.
    pub(crate) dangling: Option<Span>,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Term<'a> {
    pub(crate) span: Span,
    /// What stands between this term and the one before it.
    pub(crate) joint: Option<Joint>,
    pub(crate) kind: TermKind<'a>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Joint {
    Comma,
    Ampersands,
    Space,
    Nothing,
}

impl Joint {
    /// The joint between a term's end and the next one's start, with any comma or `&&` there.
    pub(super) fn between(end: usize, and: Option<Span>, start: usize) -> Joint {
        match and {
            Some(span) if span.len() == 1 => Joint::Comma,
            Some(_) => Joint::Ampersands,
            None if end == start => Joint::Nothing,
            None => Joint::Space,
        }
    }
}

/// As `[1.0,2.0)`. In `[1.5]`, both bounds are that version.
#[derive(Debug, PartialEq)]
pub(crate) struct Interval<'a> {
    pub(crate) low: Option<Pattern<'a>>,
    pub(crate) high: Option<Pattern<'a>>,
    /// Whether each bound has a square bracket.
    pub(crate) includes: [bool; 2],
}

#[derive(Debug, PartialEq)]
pub(crate) enum TermKind<'a> {
    Comparison(Comparison<'a>),
    Group(Tree<'a>),
    Not(Box<Term<'a>>),
    Interval(Box<Interval<'a>>),
    /// Text that has been reported as a problem.
    Junk,
}

#[derive(Debug, PartialEq)]
pub(crate) struct Comparison<'a> {
    pub(crate) span: Span,
    pub(crate) op: Op,
    /// The operator as it was written, at the start of the span.
    pub(crate) symbol: &'a str,
    pub(crate) pattern: Pattern<'a>,
    /// The end of a hyphen range that starts at `pattern`.
    pub(crate) upper: Option<Box<Pattern<'a>>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Op {
    /// No operator.
    Bare,
    Equal,
    NotEqual,
    Greater,
    GreaterOrEqual,
    Less,
    LessOrEqual,
    Tilde,
    /// `~>`
    Pessimistic,
    Caret,
}

impl Op {
    pub(crate) const ALL: [Op; 10] = [
        Op::Bare,
        Op::Equal,
        Op::NotEqual,
        Op::Greater,
        Op::GreaterOrEqual,
        Op::Less,
        Op::LessOrEqual,
        Op::Tilde,
        Op::Pessimistic,
        Op::Caret,
    ];

    pub(crate) const fn symbol(self) -> &'static str {
        match self {
            Op::Bare => "",
            Op::Equal => "=",
            Op::NotEqual => "!=",
            Op::Greater => ">",
            Op::GreaterOrEqual => ">=",
            Op::Less => "<",
            Op::LessOrEqual => "<=",
            Op::Tilde => "~",
            Op::Pessimistic => "~>",
            Op::Caret => "^",
        }
    }

    pub(crate) fn is_lower(self) -> bool {
        matches!(self, Op::Greater | Op::GreaterOrEqual)
    }

    pub(crate) fn is_upper(self) -> bool {
        matches!(self, Op::Less | Op::LessOrEqual)
    }

    pub(crate) fn from_symbol(symbol: &str) -> Op {
        match symbol {
            ">=" | "=>" | "≥" => Op::GreaterOrEqual,
            "<=" | "=<" | "≤" => Op::LessOrEqual,
            "=" | "==" | "===" => Op::Equal,
            "!=" | "≠" | "<>" => Op::NotEqual,
            ">" | ">>" => Op::Greater,
            "<" | "<<" => Op::Less,
            "~" | "~=" => Op::Tilde,
            "~>" => Op::Pessimistic,
            "^" | "^=" => Op::Caret,
            _ => Op::Bare,
        }
    }
}

/// A version in a constraint, where numbers may be missing or wild. Where versions are words,
/// it has only its text.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Pattern<'a> {
    /// Where `text` starts.
    pub(crate) start: usize,
    pub(crate) text: &'a str,
    /// The dotted numbers and wildcards, without a prefix.
    pub(crate) core: &'a str,
    /// The numbers before the first wildcard.
    pub(crate) numbers: Numbers,
    /// How many numbers and wildcards there are.
    pub(crate) parts: usize,
    /// Without its hyphen, and empty for a release.
    pub(crate) prerelease: &'a str,
}

impl<'a> Pattern<'a> {
    pub(super) fn word(start: usize, text: &'a str) -> Pattern<'a> {
        Pattern { start, text, core: "", numbers: Numbers::new(), parts: 0, prerelease: "" }
    }

    #[inline]
    pub(crate) fn span(&self) -> Span {
        self.start..self.start + self.text.len()
    }

    #[inline]
    pub(crate) fn has_prefix(&self) -> bool {
        self.text.starts_with('v')
    }

    #[inline]
    pub(crate) fn core_span(&self) -> Span {
        let start = self.start + usize::from(self.has_prefix());
        start..start + self.core.len()
    }

    /// The prerelease and the build metadata, with their marks.
    #[inline]
    pub(crate) fn labels(&self) -> &'a str {
        &self.text[self.core_span().end - self.start..]
    }

    /// The build metadata, without its plus sign.
    pub(crate) fn build(&self) -> Option<&'a str> {
        self.labels().split_once('+').map(|(_, build)| build)
    }

    #[inline]
    pub(crate) fn has_wildcard(&self) -> bool {
        self.parts > self.numbers.len()
    }

    /// As in `1.x.3`.
    pub(crate) fn has_number_after_wildcard(&self) -> bool {
        self.has_wildcard()
            && self
                .core
                .bytes()
                .skip_while(|byte| matches!(byte, b'0'..=b'9' | b'.'))
                .any(|byte| byte.is_ascii_digit())
    }

    #[inline]
    pub(crate) fn is_prerelease(&self) -> bool {
        !self.prerelease.is_empty()
    }
}

impl<'a> Comparison<'a> {
    #[inline]
    pub(crate) fn last_pattern(&self) -> &Pattern<'a> {
        self.upper.as_deref().unwrap_or(&self.pattern)
    }

    /// The one or two patterns.
    pub(crate) fn patterns(&self) -> impl Iterator<Item = &Pattern<'a>> {
        std::iter::once(&self.pattern).chain(self.upper.as_deref())
    }
}

impl<'a> Term<'a> {
    /// Each pattern at any depth, with the operator that it is a bound for.
    pub(crate) fn bounds(&self) -> Vec<(Op, &Pattern<'a>)> {
        let mut bounds = Vec::new();
        self.walk(&mut |_, Comparison { op, pattern, upper, .. }| match upper {
            Some(upper) => bounds.extend([(Op::GreaterOrEqual, pattern), (Op::LessOrEqual, &**upper)]),
            None => bounds.push((*op, pattern)),
        });
        if let TermKind::Interval(interval) = &self.kind {
            let [has_low, has_high] = interval.includes;
            bounds.extend(
                interval.low.iter().map(|low| (if has_low { Op::GreaterOrEqual } else { Op::Greater }, low)),
            );
            bounds.extend(
                interval.high.iter().map(|high| (if has_high { Op::LessOrEqual } else { Op::Less }, high)),
            );
        }
        bounds
    }

    /// What is within the parentheses, if this is a group or the negation of one.
    pub(crate) fn group(&self) -> Option<&Tree<'a>> {
        match &self.kind {
            TermKind::Group(tree) => Some(tree),
            TermKind::Not(inner) => inner.group(),
            _ => None,
        }
    }

    /// Calls `visit` on each comparison and its term, at any depth, from left to right.
    pub(crate) fn walk<'t>(&'t self, visit: &mut impl FnMut(&'t Term<'a>, &'t Comparison<'a>)) {
        match &self.kind {
            TermKind::Comparison(comparison) => visit(self, comparison),
            TermKind::Not(inner) => inner.walk(visit),
            TermKind::Group(tree) => tree.branches.iter().for_each(|branch| branch.walk(visit)),
            TermKind::Interval(_) | TermKind::Junk => {}
        }
    }
}

impl<'a> Branch<'a> {
    pub(crate) fn walk<'t>(&'t self, visit: &mut impl FnMut(&'t Term<'a>, &'t Comparison<'a>)) {
        self.terms.iter().for_each(|term| term.walk(visit));
    }

    /// The comparisons that are neither grouped nor negated.
    pub(crate) fn comparisons(&self) -> impl Iterator<Item = &Comparison<'a>> {
        self.terms.iter().filter_map(|term| match &term.kind {
            TermKind::Comparison(comparison) => Some(comparison),
            _ => None,
        })
    }

    pub(crate) fn names_prerelease(&self) -> bool {
        let mut found = false;
        self.walk(&mut |_, comparison| found |= comparison.patterns().any(Pattern::is_prerelease));
        found
    }
}

impl<'a> Tree<'a> {
    pub(super) fn of(branches: SmallVec<[Branch<'a>; 1]>) -> Tree<'a> {
        Tree { branches, wrappers: Vec::new() }
    }

    /// Takes off parentheses that stand around all of it, as this kind of wrapper.
    pub(crate) fn unwrap(&mut self, wrapper: Wrapper) {
        let [Branch { terms, dangling: None, .. }] = &mut self.branches[..] else { return };
        let [Term { span, kind: TermKind::Group(inner), .. }] = &mut terms[..] else { return };
        self.wrappers.push((wrapper, span.start..span.start + 1));
        self.wrappers.append(&mut inner.wrappers);
        self.branches = std::mem::take(&mut inner.branches);
        for term in self.branches.iter_mut().flat_map(|branch| &mut branch.terms) {
            if let (
                TermKind::Comparison(Comparison { op, symbol: symbol @ ("<" | ">"), .. }),
                Wrapper::Relation,
            ) = (&mut term.kind, wrapper)
            {
                *op = if *symbol == "<" { Op::LessOrEqual } else { Op::GreaterOrEqual };
            }
        }
    }

    pub(crate) fn terms(&self) -> impl Iterator<Item = &Term<'a>> {
        self.branches.iter().flat_map(|branch| &branch.terms)
    }

    /// Every comparison, at any depth, from left to right.
    pub(crate) fn comparisons(&self) -> Vec<&Comparison<'a>> {
        let mut all = Vec::new();
        for branch in &self.branches {
            branch.walk(&mut |_, comparison| all.push(comparison));
        }
        all
    }
}
