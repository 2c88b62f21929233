//! The meaning of a comparison as a lower and an upper limit, for a dialect in which each is one interval.
//!
//! A limit is stated relative to the written version, so it needs no numbers. For `~1.2.3`, the lower limit
//! is the version itself, and the upper one is past all versions that share its first two numbers, which is
//! below 1.3.0-0.
//!
//! A dialect states this once, and both ways of lowering use it: the general way turns it into a formula, and
//! [`fold`](super::fold) into keys.

use super::shape::PatternShape;
use crate::order::key::{self, PRERELEASE, WIDE};
use crate::set::{Cut, Cuts, Edge, Formula, Side};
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
    /// The floor of 0.0.0, which is above its prereleases.
    Zero,
    /// The ceiling of the patch before it. For a patch of 0 that is `First`.
    Previous,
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
            Limit::Zero => Edge::new(Side::Before, &[0], ""),
            Limit::Previous => match pattern.numbers[..] {
                [major, minor, patch] if patch > 0 => Edge::new(Side::After, &[major, minor, patch - 1], ""),
                _ => pattern.first(),
            },
            Limit::Past(kept) => pattern.past(kept.into()),
            Limit::NextRelease(kept) => pattern.next_release(kept.into()),
        }
    }

    /// The keys of its [`edge`](Self::edge) among the releases and among the prereleases.
    #[inline(always)]
    pub(super) fn keys(self, Bound { key, form, .. }: Bound<'_>) -> [u64; 2] {
        let next = |kept: u16| {
            const UNITS: [u64; 3] = [key::of_small(1, 0, 0), key::of_small(0, 1, 0), key::of_small(0, 0, 1)];
            (key | (UNITS[usize::from(kept.min(3)) - 1] - 1)) + 1
        };
        match self {
            Limit::Bottom => [0, PRERELEASE],
            Limit::Top | Limit::Past(0) | Limit::NextRelease(0) => [PRERELEASE, Cut::END.key()],
            Limit::Zero => [0, PRERELEASE | WIDE],
            Limit::Previous if key::numbers(key)[2] > 0 => [key - 1, (key - 1) | PRERELEASE],
            Limit::First | Limit::Previous => [key, key | PRERELEASE],
            Limit::Floor | Limit::Ceiling if form.is_prerelease => [key, key | PRERELEASE],
            Limit::Floor | Limit::Release => [key, key | PRERELEASE | WIDE],
            Limit::Ceiling => [key | WIDE, key | PRERELEASE | WIDE],
            Limit::Past(kept) => [next(kept), next(kept) | PRERELEASE],
            Limit::NextRelease(kept) => [next(kept), next(kept) | PRERELEASE | WIDE],
        }
    }

    #[inline(always)]
    pub(super) fn place(self, bound: Bound<'_>) -> Option<Place<'_>> {
        let (text, is_after) = match self {
            Limit::Floor if !bound.is_least => (bound.text, false),
            Limit::Ceiling if bound.form.is_prerelease => (bound.text, true),
            _ => (&[][..], false),
        };
        // A cut holds its version in the canonical spelling.
        (text.is_empty() || bound.form.given == 3).then(|| Place {
            key: self.keys(bound)[1],
            text,
            is_after: is_after.into(),
        })
    }
}

/// A pattern of up to three small numbers.
#[derive(Clone, Copy)]
pub(crate) struct Bound<'t> {
    /// That of the release with its numbers.
    pub(super) key: u64,
    pub(super) form: PatternShape,
    /// The numbers and the prerelease, if it has one.
    pub(super) text: &'t [u8],
    /// It has no prerelease, or the least.
    pub(super) is_least: bool,
}

/// A cut among the prereleases that has allocated nothing yet.
#[derive(Clone, Copy)]
pub(super) struct Place<'t> {
    pub(super) key: u64,
    /// The prerelease that it is next to. It is empty for a sharp cut.
    pub(super) text: &'t [u8],
    /// 0 or 1. A whole word leaves no padding, which is slow to copy.
    is_after: u64,
}

impl Place<'_> {
    pub(super) const fn sharp(key: u64) -> Place<'static> {
        Place { key, text: &[], is_after: 0 }
    }

    /// It is `None` where only their texts could tell.
    #[inline(always)]
    pub(super) fn is_below(self, other: Place<'_>) -> Option<bool> {
        match (self.text, other.text) {
            _ if self.key != other.key => Some(self.key < other.key),
            ([_, ..], [_, ..]) => None,
            (_, text) => Some(!text.is_empty()),
        }
    }

    #[inline(always)]
    pub(super) fn cut(self) -> Cut {
        match self.text {
            [] => Cut::sharp(self.key),
            text => Cut::of_prerelease(
                self.key,
                if self.is_after == 1 { Side::After } else { Side::Before },
                text,
            ),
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
