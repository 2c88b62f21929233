//! The edges that a written version can stand for, in which dialects say what their operators mean.
//!
//! The pattern `1.2` has its `floor` below 1.2.0, its `first` below 1.2.0-0, and `past(1)` below 2.0.0-0. So
//! a caret is `Formula::between(pattern.floor(), pattern.past(1))`.

use crate::order::semver::Numbers;
use crate::set::{Edge, Formula, Side};
use crate::syntax::{Op, Pattern};
use crate::version::Version;

impl Pattern<'_> {
    /// Just below the version, with zeros for missing numbers: `1.2` gives the edge below 1.2.0.
    #[inline]
    pub(crate) fn floor(&self) -> Edge {
        Edge::new(Side::Before, &self.numbers, self.prerelease)
    }

    /// Just above the version, with zeros for missing numbers.
    #[inline]
    pub(crate) fn ceiling(&self) -> Edge {
        Edge::new(Side::After, &self.numbers, self.prerelease)
    }

    /// Below even the prereleases of the numbers: `1.2` gives the edge below 1.2.0-0.
    #[inline]
    pub(crate) fn first(&self) -> Edge {
        Edge::new(Side::Before, &self.numbers, "0")
    }

    /// Above every version that shares the first `kept` numbers: for `1.2` and 1, below 2.0.0-0.
    #[inline]
    pub(crate) fn past(&self, kept: usize) -> Edge {
        self.raised(kept, "0")
    }

    /// Below the first release that changes one of the first `kept` numbers, and so above that
    /// release's prereleases: for `1.2` and 1, below 2.0.0.
    #[inline]
    pub(crate) fn next_release(&self, kept: usize) -> Edge {
        self.raised(kept, "")
    }

    #[inline]
    pub(crate) fn raised(&self, kept: usize, prerelease: &str) -> Edge {
        match self.numbers.get(..kept) {
            Some(stem) => Edge::beyond(stem, prerelease),
            None => {
                let mut stem: Numbers = self.numbers.clone();
                stem.resize(kept, 0);
                Edge::beyond(&stem, prerelease)
            }
        }
    }

    /// Every version that starts with the given numbers.
    pub(crate) fn block(&self) -> Formula {
        Formula::between(self.first(), self.past(self.given()))
    }

    /// The count of numbers before any wildcard.
    #[inline]
    pub(crate) fn given(&self) -> usize {
        self.numbers.len()
    }

    /// `op` on the one version that has zeros for the missing numbers. The operators that have
    /// an upper bound of their own give the lower one here.
    #[inline]
    pub(crate) fn compared(&self, op: Op) -> Formula {
        match op {
            Op::Bare | Op::Equal => Formula::between(self.floor(), self.ceiling()),
            Op::NotEqual => Formula::between(self.floor(), self.ceiling()).negated(),
            Op::Greater => Formula::above(self.ceiling()),
            Op::Less => Formula::below(self.floor()),
            Op::LessOrEqual => Formula::below(self.ceiling()),
            Op::GreaterOrEqual | Op::Tilde | Op::Pessimistic | Op::Caret => Formula::above(self.floor()),
        }
    }
}

/// `op` on one version.
pub(crate) fn compared_to(op: Op, version: &Version) -> Formula {
    compared_to_stretch(op, Edge::beside(Side::Before, version), Edge::beside(Side::After, version))
}

/// `op` on the stretch of versions from `start` to `end`, which a wildcard stands for.
pub(crate) fn compared_to_stretch(op: Op, start: Edge, end: Edge) -> Formula {
    match op {
        Op::Bare | Op::Equal | Op::Tilde | Op::Pessimistic | Op::Caret => Formula::between(start, end),
        Op::NotEqual => Formula::between(start, end).negated(),
        Op::Greater => Formula::above(end),
        Op::GreaterOrEqual => Formula::above(start),
        Op::Less => Formula::below(start),
        Op::LessOrEqual => Formula::below(end),
    }
}

/// The versions between two, each of which may be included.
pub(crate) fn enclosed([low, high]: [Option<Version>; 2], [has_low, has_high]: [bool; 2]) -> Formula {
    Formula::between(
        low.map_or(Edge::BOTTOM, |low| Edge::beside(if has_low { Side::Before } else { Side::After }, &low)),
        high.map_or(Edge::TOP, |high| Edge::beside(if has_high { Side::After } else { Side::Before }, &high)),
    )
}

/// Below a release among the releases, and below `first` among the prereleases.
pub(crate) fn below_both(release: &Version, first: &Version) -> Edge {
    Edge::beside(Side::Before, release).for_prereleases(Edge::beside(Side::Before, first))
}
