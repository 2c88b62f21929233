//! The ways to rewrite one term so that it holds a version. The caller tries each.

use std::ops::Bound;

use super::shape::Shape;
use crate::reason::notation;
use crate::syntax::{Comparison, Interval, Op, Pattern, Term, TermKind};
use crate::text::{Edit, apply};
use crate::{Dialect, Options, Version, VersionSet};

/// A constraint's text, and the version that it should admit.
pub(super) struct Widening<'a> {
    pub(super) text: &'a str,
    pub(super) dialect: Dialect,
    pub(super) options: Options,
    pub(super) version: &'a Version,
}

impl Widening<'_> {
    /// What some text matches, whatever the rule for prereleases.
    pub(super) fn bounds(&self, text: &str) -> Option<VersionSet> {
        self.dialect.read_set(
            text,
            self.options.include_prerelease(self.options.include_prerelease || self.version.is_prerelease()),
        )
    }

    pub(super) fn holds(&self, text: &str) -> bool {
        self.bounds(text).is_some_and(|set| set.contains(self.version))
    }

    fn shape<'t>(&self, pattern: &Pattern<'t>) -> Shape<'t> {
        Shape::of(pattern.text, self.dialect.order())
    }

    fn edited(&self, term: &Term<'_>, edits: impl IntoIterator<Item = Edit>) -> String {
        let start = term.span.start;
        let within = edits
            .into_iter()
            .map(|edit| Edit::new(edit.span.start - start..edit.span.end - start, edit.text));
        apply(&self.text[term.span.clone()], within)
    }

    /// The term with a bound moved, the likeliest first. `round` prefers `^2.0.0` to `^2.1.0`.
    pub(super) fn moved(&self, term: &Term<'_>, round: bool) -> Vec<String> {
        let mut texts = match &term.kind {
            TermKind::Comparison(comparison) => self.comparison(term, comparison, round),
            TermKind::Interval(interval) => self.interval(term, interval),
            _ => Vec::new(),
        };
        texts.retain(|text| self.holds(text));
        texts
    }

    fn comparison(&self, term: &Term<'_>, comparison: &Comparison<'_>, round: bool) -> Vec<String> {
        let Comparison { op, symbol, pattern, upper, span } = comparison;
        let with = |symbol: &str, pattern: &Pattern<'_>, bound: String| {
            let operator = Edit::new(span.start..span.start + comparison.symbol.len(), symbol);
            self.edited(term, [operator, Edit::new(pattern.span(), bound)])
        };
        let floors = |symbol: &str, pattern: &Pattern<'_>, round: bool| -> Vec<String> {
            self.shape(pattern)
                .floors(self.version, round)
                .into_iter()
                .map(|bound| with(symbol, pattern, bound))
                .collect()
        };
        match (op, upper) {
            (_, Some(upper)) => [floors("", upper, false), floors("", pattern, false)].concat(),
            (Op::NotEqual, _) => Vec::new(),
            (Op::Greater | Op::GreaterOrEqual, _) => floors(">=", pattern, false),
            (Op::LessOrEqual, _) => floors(symbol, pattern, false),
            (Op::Less, _) => {
                let shape = self.shape(pattern);
                let mut texts = vec![
                    with(symbol, pattern, shape.beyond(self.version)),
                    with("<=", pattern, shape.exactly(self.version)),
                ];
                texts.rotate_left(usize::from(shape.is_labelled));
                texts
            }
            _ => floors(symbol, pattern, round),
        }
    }

    fn interval(&self, term: &Term<'_>, Interval { low, high, includes }: &Interval<'_>) -> Vec<String> {
        let (open, close) = (term.span.start..term.span.start + 1, term.span.end - 1..term.span.end);
        if let Some(only) = low.as_ref().filter(|_| low == high) {
            let exactly = self.shape(only).exactly(self.version);
            return self
                .shape(only)
                .floors(self.version, false)
                .into_iter()
                .chain([exactly])
                .map(|bound| format!("[{bound}]"))
                .collect();
        }
        let mut texts = Vec::new();
        for (high, shape) in high.iter().map(|high| (high, self.shape(high))) {
            let beyond = (!includes[1])
                .then(|| self.edited(term, [Edit::new(high.span(), shape.beyond(self.version))]));
            let exactly =
                [Edit::new(high.span(), shape.exactly(self.version)), Edit::new(close.clone(), "]")];
            texts.extend(beyond.into_iter().chain([self.edited(term, exactly)]));
        }
        for low in low.iter() {
            let with = |bound: String| {
                self.edited(term, [Edit::new(open.clone(), "["), Edit::new(low.span(), bound)])
            };
            texts.extend(self.shape(low).floors(self.version, false).into_iter().map(with));
        }
        texts
    }

    /// Plain bounds around the term and its counterpart for the version, for a dialect that has no OR.
    pub(super) fn spanning(&self, term: &Term<'_>, and: &str) -> Option<String> {
        let (_, pattern) = *term.bounds().first()?;
        let (own, counterpart) =
            (self.bounds(&self.text[term.span.clone()])?, self.bounds(self.moved(term, true).first()?)?);
        let is_above = own.example()? < *self.version;
        let shape = self.shape(pattern).bare();
        let written = if shape.is_labelled {
            pattern.text.to_owned()
        } else {
            pattern.text.trim_end_matches(['.', '*', 'x', 'X', '+']).to_owned()
        };
        let low =
            if is_above { written.clone() } else { shape.floors(self.version, false).into_iter().next()? };
        let last = if is_above { shape.exactly(self.version) } else { written };
        let high = match if is_above { counterpart } else { own }.release_bounds().last() {
            Some((_, Bound::Unbounded)) => None,
            Some((start, Bound::Excluded(end))) if !self.is_one(&start, &end) => {
                Some((Op::Less, shape.padded(&end.stem())))
            }
            _ => Some((Op::LessOrEqual, last)),
        };
        let bounds: Vec<(Op, &str)> = [(Op::GreaterOrEqual, &*low)]
            .into_iter()
            .chain(high.as_ref().map(|(op, end)| (*op, &**end)))
            .collect();
        let syntax = &self.dialect.rules().syntax;
        let gap = if self.text[term.span.start..pattern.start].ends_with(' ') { " " } else { "" };
        match syntax.intervals {
            true => notation::branch(&bounds, syntax),
            false => Some(
                bounds
                    .iter()
                    .map(|(op, bound)| format!("{}{gap}{bound}", op.symbol()))
                    .collect::<Vec<String>>()
                    .join(and),
            ),
        }
    }

    /// Whether the bounds are those of a single release.
    fn is_one(&self, start: &Bound<Version>, end: &Version) -> bool {
        matches!(start, Bound::Included(first) if first.bump_patch().is_ok_and(|next| next == *end))
    }

    /// The term with both its ends around the version, as round as `grain` numbers make them.
    pub(super) fn around(&self, term: &Term<'_>, grain: usize) -> Option<String> {
        let edit = |(op, pattern): (Op, &Pattern<'_>)| match op {
            Op::GreaterOrEqual | Op::Greater => {
                Some(Edit::new(pattern.span(), self.shape(pattern).start(self.version, grain)))
            }
            Op::Less => Some(Edit::new(pattern.span(), self.shape(pattern).beyond(self.version))),
            _ => None,
        };
        let edits: Vec<Edit> = term.bounds().into_iter().map(edit).collect::<Option<_>>()?;
        Some(self.edited(term, edits)).filter(|text| self.holds(text))
    }

    /// How many numbers the upper bound among these terms is about, if there is one.
    pub(super) fn grain(&self, terms: &[Term<'_>]) -> Option<usize> {
        terms
            .iter()
            .flat_map(Term::bounds)
            .find(|(op, _)| *op == Op::Less)
            .map(|(_, end)| self.shape(end).grain())
    }

    /// Just the version.
    pub(super) fn pin(&self) -> Option<String> {
        let exactly = Shape::of("", self.dialect.order()).exactly(self.version);
        notation::branch(&[(Op::Equal, &exactly)], &self.dialect.rules().syntax)
    }
}
