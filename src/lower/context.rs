//! The state of lowering one tree to a formula, and the steps that all dialects share.
//!
//! A [`Context`] walks the tree: it joins the terms of a branch with AND and the branches with OR, and asks
//! the dialect only what one comparison means and when prereleases match. It also records each place where
//! the dialect's library has a defect, and says whether this reading copies that defect.

use super::defect::{Copied, DefectKind, Misreading, Occurrence};
use super::fold::Folded;
use crate::error::{ErrorKind, Span};
use crate::set::{Edge, Formula, Side};
use crate::syntax::{Branch, Comparison, ConstraintProblem, Interval, Pattern, Term, TermKind, Tree};
use crate::version::spelling::Spelling;
use crate::{Dialect, Options, Version};

pub(crate) type Lowered = Result<Formula, Box<ConstraintProblem>>;

/// The refusal of some part of a constraint that has passed the check.
pub(crate) fn refusal<T>(span: Span, message: impl Into<String>) -> Result<T, Box<ConstraintProblem>> {
    Err(Box::new(ConstraintProblem::new(span, message)))
}

pub(crate) struct Context {
    meaning: &'static Meaning,
    bounds: &'static Spelling,
    pub(crate) options: Options,
    /// Also copy the bugs about single versions, which no set or defect describes.
    pub(crate) copies_version_bugs: bool,
    /// Where a library compares text, give the versions that such texts spell.
    pub(crate) wants_set: bool,
    copied: Copied,
    /// Every place where a defect could act, whether or not it was copied.
    pub(crate) occurrences: Vec<Occurrence>,
}

impl Context {
    pub(crate) fn new(dialect: Dialect, options: Options) -> Context {
        Context::copying(dialect, options, if options.bug_compatible { Copied::All } else { Copied::None })
    }

    pub(crate) fn copying(dialect: Dialect, options: Options, copied: Copied) -> Context {
        let meaning = &dialect.rules().meaning;
        let copied = if meaning.has_defects { copied } else { Copied::None };
        Context {
            meaning,
            bounds: &dialect.rules().syntax.bounds,
            copies_version_bugs: false,
            wants_set: false,
            options,
            copied,
            occurrences: Vec::new(),
        }
    }

    pub(crate) fn tree(&mut self, tree: &Tree<'_>) -> Lowered {
        (self.meaning.tree)(tree, self)
    }

    pub(crate) fn branch(&mut self, branch: &Branch<'_>) -> Lowered {
        (self.meaning.branch)(branch, self)
    }

    pub(crate) fn term(&mut self, term: &Term<'_>) -> Lowered {
        (self.meaning.term)(term, self)
    }

    /// Notes that `kind` acts on `span`, and says whether this reading copies it.
    pub(crate) fn copies(&mut self, kind: &'static DefectKind, span: &Span) -> bool {
        let occurrence = Occurrence { kind, span: span.clone() };
        let copied = self.copied.includes(&occurrence);
        self.occurrences.push(occurrence);
        copied
    }

    /// As [`copies`](Self::copies), for a defect that makes the library refuse the constraint.
    pub(crate) fn refuses(
        &mut self,
        kind: &'static DefectKind,
        span: &Span,
    ) -> Result<(), Box<ConstraintProblem>> {
        if !self.copies(kind, span) {
            return Ok(());
        }
        let message =
            format!("the library refuses this because of its defect {}: {}", kind.name, kind.summary);
        Err(Box::new(ConstraintProblem::new(span.clone(), message).of_kind(ErrorKind::Defect)))
    }

    /// The version that a word spells.
    pub(crate) fn bound(&self, word: &Pattern<'_>) -> Result<Version, Box<ConstraintProblem>> {
        Version::spelled(word.text, self.bounds)
            .map_err(|error| Box::new(ConstraintProblem::in_version(&error, word.start)))
    }

    /// A version that was made from `word`, and so fails only by its length.
    pub(crate) fn made(&self, text: &str, word: &Pattern<'_>) -> Result<Version, Box<ConstraintProblem>> {
        let problem =
            |error: crate::Error| ConstraintProblem::new(word.span(), error.message()).of_kind(error.kind());
        Version::spelled(text, self.bounds).map_err(|error| Box::new(problem(error)))
    }

    /// An interval's two versions.
    pub(crate) fn ends(
        &self,
        interval: &Interval<'_>,
    ) -> Result<[Option<Version>; 2], Box<ConstraintProblem>> {
        let [low, high] = [&interval.low, &interval.high]
            .map(|bound| bound.as_ref().map(|bound| self.bound(bound)).transpose());
        Ok([low?, high?])
    }

    #[inline]
    pub(crate) fn is_partial(&self, pattern: &Pattern<'_>) -> bool {
        pattern.form().is_partial(self.options)
    }

    pub(crate) fn any_branch(&mut self, tree: &Tree<'_>) -> Lowered {
        match tree.branches.as_slice() {
            [only] => self.branch(only),
            many => Ok(Formula::any(self.each(many, Context::branch)?)),
        }
    }

    pub(crate) fn all_terms(&mut self, branch: &Branch<'_>) -> Lowered {
        match branch.terms.as_slice() {
            [only] => self.term(only),
            [first, second] => Ok(self.term(first)?.and(self.term(second)?)),
            many => Ok(Formula::all(self.each(many, Context::term)?)),
        }
    }

    pub(crate) fn each<T>(
        &mut self,
        parts: &[T],
        lower: fn(&mut Context, &T) -> Lowered,
    ) -> Result<Vec<Formula>, Box<ConstraintProblem>> {
        parts.iter().map(|part| lower(self, part)).collect()
    }

    /// Lowers groups and negations by logic, and each comparison by `compare`.
    #[inline]
    pub(crate) fn logic(
        &mut self,
        term: &Term<'_>,
        compare: impl FnOnce(&Comparison<'_>, &mut Context) -> Lowered,
    ) -> Lowered {
        match &term.kind {
            TermKind::Comparison(comparison) => compare(comparison, self),
            TermKind::Not(inner) => Ok(self.term(inner)?.negated()),
            TermKind::Group(tree) => Ok(Formula::any(self.each(&tree.branches, Context::all_terms)?)),
            TermKind::Interval(_) | TermKind::Junk => Ok(Formula::nothing()),
        }
    }

    /// `formula` without its prereleases, unless they are `admitted` or the rule is lifted.
    #[inline]
    pub(crate) fn gated(&self, formula: Formula, admitted: bool) -> Formula {
        if admitted || self.options.include_prerelease { formula } else { formula.without_prereleases() }
    }

    /// `formula` with only those prereleases that have the numbers of a prerelease in `named`.
    pub(crate) fn gated_to_numbers<'p, 't: 'p>(
        &self,
        formula: Formula,
        named: impl Iterator<Item = &'p Pattern<'t>>,
    ) -> Formula {
        let mut named = named.filter(|pattern| pattern.is_prerelease() && !pattern.has_wildcard()).peekable();
        if self.options.include_prerelease || named.peek().is_none() {
            return self.gated(formula, false);
        }
        let own = named
            .map(|pattern| Formula::between(pattern.first(), Edge::new(Side::Before, &pattern.numbers, "")));
        formula.and(Formula::any(own.chain([Formula::releases()])))
    }
}

/// What each level of a checked tree means. A level calls the one below through the context.
pub(crate) struct Meaning {
    pub(crate) tree: fn(&Tree<'_>, &mut Context) -> Lowered,
    pub(crate) branch: fn(&Branch<'_>, &mut Context) -> Lowered,
    pub(crate) term: fn(&Term<'_>, &mut Context) -> Lowered,
    /// The [fold](super::fold) of an ordinary constraint, for the default options.
    pub(crate) fold: fn(&str) -> Option<Folded>,
    /// When prereleases match, as a sentence.
    pub(crate) prereleases: &'static str,
    /// Whether the dialect has two readings.
    pub(crate) has_defects: bool,
    /// Defects that change the text before it is parsed.
    pub(crate) misreadings: &'static [fn(&str) -> Option<Misreading>],
    /// What the option `loose` makes of a constraint, and how it lets versions be spelled.
    pub(crate) loose: Option<(Loosen, &'static Spelling)>,
}

type Loosen = fn(&str, Options) -> Loosened;

/// A constraint as a library's loose mode leaves it.
pub(crate) struct Loosened {
    /// The same meaning in the strict syntax, unless nothing could be read.
    pub(crate) text: Option<String>,
    pub(crate) dropped: Vec<String>,
}

impl Meaning {
    /// Plain logic over a dialect's terms, with no rule for prereleases.
    pub(crate) const fn of_terms(term: fn(&Term<'_>, &mut Context) -> Lowered) -> Meaning {
        Meaning {
            tree: |tree, context| context.any_branch(tree),
            branch: |branch, context| context.all_terms(branch),
            term,
            fold: |_| None,
            prereleases: "A prerelease matches wherever it falls within the bounds.",
            has_defects: true,
            misreadings: &[],
            loose: None,
        }
    }
}
