//! What a constraint means: a set of intervals or, in rare cases, logic over sets and tests of text.
//!
//! `>=1, <2` is one set, because sets are merged as a formula is built. PyPI's `===1.0` compares text, which
//! no interval can express, so `===1.0, >=1` stays an AND of a test and a set.

use smallvec::SmallVec;

use super::cut::{Edge, Track};
use super::cuts::Cuts;
use crate::order::semver::{self, Parts};

/// Sets are folded together as a formula is built, so nearly every formula is one `Set`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Formula {
    Set(Cuts),
    Test(Test),
    Not(Box<Formula>),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

/// A property that no practical list of intervals describes. Only defects, PyPI's `===` and Gradle's
/// comparisons of text lead to these.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Test {
    MinorAtMost(u64),
    PrereleaseIs(Box<str>),
    BuildIs(Box<str>),
    TextIs(Box<str>),
    /// With its letter case, and with or without more after it.
    TextStarts(Box<str>, bool),
}

impl Test {
    pub(crate) fn holds(&self, version: &[u8]) -> bool {
        let parts = Parts::of(version);
        match self {
            Test::MinorAtMost(most) => parts.written_numbers().nth(1).unwrap_or(0) <= *most,
            Test::PrereleaseIs(label) => {
                semver::compare_prereleases(parts.prerelease, label.as_bytes()).is_eq()
            }
            Test::BuildIs(label) => parts.build == label.as_bytes(),
            Test::TextStarts(text, goes_on) => {
                version.strip_prefix(text.as_bytes()).is_some_and(|rest| *goes_on || rest.is_empty())
            }
            Test::TextIs(text) => version.eq_ignore_ascii_case(text.as_bytes()),
        }
    }
}

impl Formula {
    pub(crate) fn everything() -> Formula {
        Formula::Set(Cuts::all())
    }

    pub(crate) fn nothing() -> Formula {
        Formula::Set(Cuts::none())
    }

    pub(crate) fn releases() -> Formula {
        Formula::Set(Cuts::track(Track::Release))
    }

    #[inline]
    pub(crate) fn between(low: Edge, high: Edge) -> Formula {
        Formula::Set(Cuts::between(low, high))
    }

    #[inline]
    pub(crate) fn above(low: Edge) -> Formula {
        Formula::between(low, Edge::TOP)
    }

    #[inline]
    pub(crate) fn below(high: Edge) -> Formula {
        Formula::between(Edge::BOTTOM, high)
    }

    pub(crate) fn negated(self) -> Formula {
        match self {
            Formula::Set(set) => Formula::Set(set.complement()),
            other => Formula::Not(Box::new(other)),
        }
    }

    pub(crate) fn and(self, other: Formula) -> Formula {
        match (&self, &other) {
            (Formula::Set(ours), Formula::Set(theirs)) => Formula::Set(ours.intersection(theirs)),
            _ => Formula::all([self, other]),
        }
    }

    #[inline]
    pub(crate) fn without_prereleases(mut self) -> Formula {
        let Formula::Set(set) = &mut self else { return self.and(Formula::releases()) };
        set.keep_releases();
        self
    }

    pub(crate) fn all(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::fold(parts, Cuts::intersection, Formula::All).unwrap_or_else(Formula::everything)
    }

    pub(crate) fn any(parts: impl IntoIterator<Item = Formula>) -> Formula {
        Formula::fold(parts, Cuts::union, Formula::Any).unwrap_or_else(Formula::nothing)
    }

    fn fold(
        parts: impl IntoIterator<Item = Formula>,
        combine: fn(&Cuts, &Cuts) -> Cuts,
        join: fn(Vec<Formula>) -> Formula,
    ) -> Option<Formula> {
        let mut sets: SmallVec<[Cuts; 2]> = SmallVec::new();
        let mut others = Vec::new();
        for part in parts {
            match part {
                Formula::Set(set) => sets.push(set),
                other => others.push(other),
            }
        }
        let set = (!sets.is_empty()).then(|| Formula::Set(Cuts::reduce(&mut sets, combine)));
        if others.is_empty() {
            return set;
        }
        others.extend(set);
        Some(join(others))
    }

    pub(crate) fn as_set(&self) -> Option<&Cuts> {
        match self {
            Formula::Set(set) => Some(set),
            _ => None,
        }
    }

    /// The sets and tests that the formula is made of.
    pub(crate) fn leaves(&self) -> Vec<&Formula> {
        match self {
            Formula::Set(_) | Formula::Test(_) => vec![self],
            Formula::Not(inner) => inner.leaves(),
            Formula::All(parts) | Formula::Any(parts) => parts.iter().flat_map(Formula::leaves).collect(),
        }
    }

    /// Membership of one version, without compiling.
    pub(crate) fn contains(&self, version: &crate::Version) -> bool {
        match self {
            Formula::Set(set) => set.contains(version),
            Formula::Test(test) => test.holds(version.bytes()),
            Formula::Not(inner) => !inner.contains(version),
            Formula::All(parts) => parts.iter().all(|part| part.contains(version)),
            Formula::Any(parts) => parts.iter().any(|part| part.contains(version)),
        }
    }
}
