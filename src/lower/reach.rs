//! The meaning of a comparison as two limits, for a dialect in which each is one interval.
//!
//! The dialect states it once. [`quick`](super::quick) turns it into keys, and this file into a formula.

use crate::set::{Cuts, Edge, Formula, Side};
use crate::syntax::{Comparison, Op, Pattern};

/// A place that a pattern names. [`bounds`](super::bounds) explains the words.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Limit {
    Bottom,
    Top,
    Floor,
    Ceiling,
    First,
    /// The floor of its numbers, whatever prerelease it has.
    Release,
    Past(u16),
    NextRelease(u16),
}

/// The lower and upper limit on each track. In a hyphen range, the upper is of the second pattern.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Reach {
    pub(crate) releases: [Limit; 2],
    pub(crate) prereleases: [Limit; 2],
}

impl Limit {
    #[inline]
    pub(crate) fn past(kept: usize) -> Limit {
        Limit::Past(kept as u16)
    }

    #[inline]
    pub(crate) fn next_release(kept: usize) -> Limit {
        Limit::NextRelease(kept as u16)
    }

    fn edge(self, pattern: &Pattern<'_>) -> Edge {
        match self {
            Limit::Bottom => Edge::BOTTOM,
            Limit::Top => Edge::TOP,
            Limit::Floor => pattern.floor(),
            Limit::Ceiling => pattern.ceiling(),
            Limit::First => pattern.first(),
            Limit::Release => Edge::new(Side::Before, &pattern.numbers, ""),
            Limit::Past(kept) => pattern.past(kept.into()),
            Limit::NextRelease(kept) => pattern.next_release(kept.into()),
        }
    }
}

impl Reach {
    #[inline]
    pub(crate) fn between(low: Limit, high: Limit) -> Reach {
        Reach { releases: [low, high], prereleases: [low, high] }
    }

    /// `op` on the stretch from `start` to `end`.
    #[inline]
    pub(crate) fn compared(op: Op, start: Limit, end: Limit) -> Reach {
        match op {
            Op::Greater => Reach::between(end, Limit::Top),
            Op::GreaterOrEqual => Reach::between(start, Limit::Top),
            Op::Less => Reach::between(Limit::Bottom, start),
            Op::LessOrEqual => Reach::between(Limit::Bottom, end),
            _ => Reach::between(start, end),
        }
    }

    pub(crate) fn formula(self, comparison: &Comparison<'_>) -> Formula {
        self.formula_of(&comparison.pattern, comparison.last_pattern())
    }

    pub(crate) fn formula_of(self, first: &Pattern<'_>, last: &Pattern<'_>) -> Formula {
        let edge = |side: usize, pattern: &Pattern<'_>| match [self.releases[side], self.prereleases[side]] {
            [release, prerelease] if release == prerelease => release.edge(pattern),
            [release, prerelease] => release.edge(pattern).for_prereleases(prerelease.edge(pattern)),
        };
        Formula::Set(Cuts::between(edge(0, first), edge(1, last)))
    }
}
