//! Checks of white space, branches, joints and operators.

use super::syntax::{Blanks, Checker, Empty, Or, Ranges};
use crate::error::Span;
use crate::syntax::{
    Branch, Comparison, ConstraintProblem, Joint, Op, Pattern, Term, TermKind, Tree, Wrapper,
};
use crate::text::{Edit, is_blank, quote};

impl Checker<'_> {
    pub(super) fn blanks(&mut self) {
        let inner = self.text.len() - self.text.trim_start().len()..self.text.trim_end().len();
        for (at, c) in self.text.char_indices().filter(|&(_, c)| c != ' ' && is_blank(c)) {
            let allowed = match self.syntax.blanks {
                Blanks::Space => false,
                Blanks::SpaceWithin => !inner.contains(&at),
                Blanks::Ascii => c.is_ascii_whitespace(),
                Blanks::Unicode => c != '\u{85}',
            };
            if !allowed {
                let predicate = format!("does not take U+{:04X} for a space", u32::from(c));
                self.mend(at..at + c.len_utf8(), &predicate, if inner.contains(&at) { " " } else { "" });
            }
        }
    }

    pub(super) fn tree(&mut self, tree: &Tree<'_>, top: bool) {
        if let Some((wrapper, span)) =
            tree.wrappers.iter().find(|(wrapper, _)| !self.syntax.wrappers.contains(wrapper))
        {
            let predicate = match wrapper {
                Wrapper::Marker => "has no markers",
                Wrapper::Alias => "has no `as`",
                _ => "has no quotes",
            };
            self.refuse(span.clone(), predicate, None);
        }
        if let (Or::No, [_, second, ..]) = (self.syntax.or, &tree.branches[..])
            && second.or.is_none()
            && self.syntax.intervals
        {
            self.refuse(second.span.clone(), "allows only one interval", None);
        }
        for (index, branch) in tree.branches.iter().enumerate() {
            if let Some(at) = branch.or {
                self.or(self.bars(at));
            }
            if branch.terms.is_empty() {
                let or = branch.or.or_else(|| tree.branches.get(index + 1)?.or);
                self.empty(branch, or, top);
            }
            self.branch(branch);
        }
    }

    fn bars(&self, at: usize) -> Span {
        at..at + if self.text[at..].starts_with("||") { 2 } else { 1 }
    }

    fn or(&mut self, span: Span) {
        let before = if self.text[..span.start].ends_with(' ') { "" } else { " " };
        let after = if self.text[span.end..].starts_with(' ') { "" } else { " " };
        match self.syntax.or {
            Or::No | Or::Comma => self.refuse(span, "has no `||`", None),
            Or::Single if span.len() == 2 => self.mend(span, "writes OR as `|`", "|"),
            Or::Yes if span.len() == 1 => self.mend(span, "writes OR as `||`", "||"),
            Or::Spaced if before.len() + after.len() > 0 => {
                self.mend(span, "needs a space on each side of `||`", &format!("{before}||{after}"));
            }
            _ => {}
        }
    }

    fn empty(&mut self, branch: &Branch<'_>, or: Option<usize>, top: bool) {
        match (self.syntax.empty, or) {
            (Empty::Branch, _) => {}
            (Empty::Constraint, None) if top => {}
            (_, None) => {
                let message = if top { "the constraint is empty" } else { "the group is empty" };
                self.problems.push(ConstraintProblem::new(branch.span.clone(), message));
            }
            (_, Some(at)) => {
                let side = if branch.or.is_some() { "after" } else { "before" };
                let edit = Edit::new(self.text[..at].trim_end().len()..self.bars(at).end, "");
                self.problems.push(
                    ConstraintProblem::new(self.bars(at), format!("expected a comparison {side} `||`"))
                        .with_edit(edit),
                );
            }
        }
    }

    fn branch(&mut self, branch: &Branch<'_>) {
        let mut previous: Option<&Term<'_>> = None;
        for term in &branch.terms {
            if let (Some(previous), Some(joint)) = (previous, term.joint)
                && !self.syntax.and.contains(&joint)
                && !matches!((&previous.kind, &term.kind), (TermKind::Junk, _) | (_, TermKind::Junk))
            {
                self.joint(joint, previous.span.end..term.span.start);
            }
            self.term(term);
            previous = Some(term);
        }
        if let Some(span) =
            branch.dangling.clone().filter(|span| !self.syntax.trailing_comma || span.len() > 1)
        {
            let message = format!("expected a comparison after {}", quote(&self.text[span.clone()]));
            self.problems.push(
                ConstraintProblem::new(span.clone(), message)
                    .with_edit(Edit::new(branch.span.end..span.end, "")),
            );
        }
        (self.syntax.extra)(branch, self);
    }

    #[cold]
    fn joint(&mut self, joint: Joint, span: Span) {
        let name = |joint: Joint| match joint {
            Joint::Comma => "a comma",
            Joint::Ampersands => "`&&`",
            Joint::Space => "a space",
            Joint::Nothing => "nothing",
        };
        let predicate = match joint {
            Joint::Nothing => format!("needs {} between comparisons", name(self.syntax.and[0])),
            _ => format!("joins with {}, not {}", name(self.syntax.and[0]), name(joint)),
        };
        self.mend(span, &predicate, self.syntax.and_text());
    }

    fn term(&mut self, term: &Term<'_>) {
        let first = term.span.start..term.span.start + 1;
        match &term.kind {
            TermKind::Comparison(comparison) => self.comparison(comparison),
            TermKind::Group(tree) => {
                if !self.syntax.groups {
                    self.refuse(first, "has no parentheses", None);
                }
                self.tree(tree, false);
            }
            TermKind::Not(inner) => {
                if !self.syntax.negation {
                    let bare = matches!(&inner.kind, TermKind::Comparison(c) if c.op == Op::Bare && c.upper.is_none());
                    self.refuse(first.clone(), "has no `!`", bare.then(|| Edit::new(first, "!=")));
                }
                self.term(inner);
            }
            TermKind::Interval(_) if !self.syntax.intervals => self.refuse(first, "has no brackets", None),
            TermKind::Interval(_)
                if !self.syntax.open_brackets
                    && (self.text[first.clone()] == *"]" || self.text[..term.span.end].ends_with('[')) =>
            {
                self.refuse(term.span.clone(), "leaves out a bound with a round bracket", None);
            }
            TermKind::Interval(_) | TermKind::Junk => {}
        }
    }

    fn comparison(&mut self, comparison: &Comparison<'_>) {
        let symbol = comparison.span.start..comparison.span.start + comparison.symbol.len();
        let gap = symbol.end..comparison.pattern.start;
        if let Some(upper) = &comparison.upper {
            self.range(comparison, upper);
        } else if !self.syntax.has_operator(comparison.symbol) {
            self.operator(comparison, symbol);
        }
        if gap.len() > self.syntax.operator_gap
            || self.syntax.operator_gap == 1 && !matches!(&self.text[gap.clone()], "" | " ")
        {
            let (most, text) =
                if self.syntax.operator_gap == 0 { ("no space", "") } else { ("at most one space", " ") };
            self.mend(gap, &format!("allows {most} after an operator"), text);
        }
        // A word is read when it is lowered.
        for pattern in comparison.patterns().filter(|pattern| pattern.parts > 0) {
            self.pattern(pattern, comparison.op);
        }
    }

    #[cold]
    fn operator(&mut self, comparison: &Comparison<'_>, symbol: Span) {
        let meant = if comparison.op == Op::Bare { Op::Equal } else { comparison.op };
        let known = [&self.syntax.equals].into_iter().chain(self.syntax.operators);
        let same = known
            .filter(|known| self.syntax.has_operator(known))
            .find(|known| Op::from_symbol(known) == meant);
        // pip's `~=` keeps other numbers than a `~` does.
        let same = same.filter(|_| meant != Op::Tilde);
        match (comparison.op, same) {
            (Op::Bare, _) => {
                self.refuse(
                    comparison.span.clone(),
                    "needs an operator before a version",
                    Some(Edit::new(symbol, *same.unwrap_or(&"="))),
                );
            }
            (_, Some(same)) => {
                self.mend(symbol, &format!("writes `{}` as `{same}`", comparison.symbol), same)
            }
            (_, None) => self.refuse(symbol, &format!("has no `{}`", comparison.symbol), None),
        }
    }

    fn range(&mut self, comparison: &Comparison<'_>, upper: &Pattern<'_>) {
        let hyphen = comparison.pattern.span().end..upper.start;
        let between = &self.text[hyphen.clone()];
        let spaced = between.starts_with(char::is_whitespace) && between.ends_with(char::is_whitespace);
        if self.syntax.ranges == Ranges::No {
            self.refuse(hyphen, "has no hyphen ranges", None);
        } else if comparison.op != Op::Bare {
            self.refuse(comparison.span.clone(), "allows no operator before a hyphen range", None);
        } else if self.syntax.ranges == Ranges::Spaced && !spaced {
            self.mend(hyphen, "needs a space on each side of the hyphen of a range", " - ");
        }
    }
}
