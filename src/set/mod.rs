//! Sets of versions and their algebra.

mod cut;
mod cuts;
mod describe;
mod difference;
mod formula;
mod sql;
mod universe;

use std::borrow::Cow;
use std::ops::Bound;

pub(crate) use self::cut::{Cut, Edge, Side, Track, successor};
pub(crate) use self::cuts::Cuts;
pub(crate) use self::difference::Difference;
pub(crate) use self::formula::{Formula, Test};
pub use self::sql::SqlQuoting;
pub(crate) use self::universe::Universe;
use crate::version::Version;

/// A set of versions in a normal form, from [`Constraint::to_set`](crate::Constraint::to_set).
///
/// A set is about the versions that its dialect can spell, and knows which of them exist: in
/// `masterminds`, nothing lies between 1.0.0 and 1.0.1. Sets of two dialects are combined and
/// compared, `==` included, over the versions that both can spell.
///
/// ```
/// use semvm::{Constraint, Dialect};
///
/// let helm = Constraint::new("^1.2", Dialect::Masterminds)?.to_set()?;
/// let olm = Constraint::new(">=1.2.0 <2.0.0", Dialect::Blang)?.to_set()?;
/// assert!(helm.is_subset(&olm));
/// assert_eq!(olm.difference(&helm).least().unwrap().as_str(), "1.2.1-0");
/// # Ok::<(), semvm::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct VersionSet {
    cuts: Cuts,
    universe: Universe,
}

/// How one set stands to another. An empty set is a subset of any other.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Relation {
    /// They have the same members.
    Equal,
    /// The other has every member of this one, and more.
    Subset,
    /// This one has every member of the other, and more.
    Superset,
    /// They share members, and each has some of its own.
    Overlap,
    /// They share no member.
    Disjoint,
}

impl VersionSet {
    pub(crate) fn new(cuts: &Cuts, universe: Universe) -> VersionSet {
        VersionSet { cuts: universe.narrow(cuts), universe }
    }

    pub(crate) fn cuts(&self) -> &Cuts {
        &self.cuts
    }

    pub(crate) fn universe(&self) -> Universe {
        self.universe
    }

    /// Whether the set has no member.
    pub fn is_empty(&self) -> bool {
        self.cuts.is_empty()
    }

    /// Whether `version`, one that the set's dialects can spell, is a member.
    pub fn contains(&self, version: &Version) -> bool {
        self.cuts.contains(version)
    }

    /// The versions in either set.
    #[must_use]
    pub fn union(&self, other: &VersionSet) -> VersionSet {
        self.combine(other, Cuts::union)
    }

    /// The versions in both sets.
    #[must_use]
    pub fn intersection(&self, other: &VersionSet) -> VersionSet {
        self.combine(other, Cuts::intersection)
    }

    /// The versions in this set and not in `other`.
    #[must_use]
    pub fn difference(&self, other: &VersionSet) -> VersionSet {
        self.combine(other, Cuts::difference)
    }

    pub(crate) fn symmetric_difference(&self, other: &VersionSet) -> VersionSet {
        self.combine(other, Cuts::symmetric_difference)
    }

    /// Every other version, prereleases included.
    #[must_use]
    pub fn complement(&self) -> VersionSet {
        VersionSet { cuts: self.cuts.complement(), universe: self.universe }
    }

    /// The members that are releases.
    #[must_use]
    pub fn releases(&self) -> VersionSet {
        self.on(Track::Release)
    }

    /// The members that are prereleases.
    #[must_use]
    pub fn prereleases(&self) -> VersionSet {
        self.on(Track::Prerelease)
    }

    fn on(&self, track: Track) -> VersionSet {
        VersionSet { cuts: self.cuts.on(track), universe: self.universe }
    }

    /// Whether every member is also in `other`.
    pub fn is_subset(&self, other: &VersionSet) -> bool {
        let universe = self.universe.common(other.universe);
        self.within(universe).is_subset(&other.within(universe))
    }

    /// How this set stands to `other`.
    pub fn relation(&self, other: &VersionSet) -> Relation {
        match (self.is_subset(other), other.is_subset(self)) {
            (true, true) => Relation::Equal,
            (true, false) => Relation::Subset,
            (false, true) => Relation::Superset,
            _ if self.intersection(other).is_empty() => Relation::Disjoint,
            _ => Relation::Overlap,
        }
    }

    /// The least member.
    ///
    /// Besides the empty set, one that starts just above a release has none where versions may be
    /// long: `>1.0.0` holds 1.0.0.1, 1.0.0.0.1 and so on.
    pub fn least(&self) -> Option<Version> {
        let firsts = Track::BOTH.map(|track| self.cuts.intervals(track).next());
        let (version, side) = firsts.into_iter().flatten().map(|(low, _)| low.place()).min()?;
        (side == Side::Before).then_some(version)
    }

    /// A member to show to a person: a release if there is one. Only the empty set has none.
    pub fn example(&self) -> Option<Version> {
        let (low, high) = Track::BOTH.into_iter().find_map(|track| self.cuts.intervals(track).next())?;
        let member = self.universe.member(&low, &high);
        if member.prerelease() == "0" {
            let familiar = member.relabelled("rc.1");
            if self.contains(&familiar) {
                return Some(familiar);
            }
        }
        Some(member)
    }

    /// The rising intervals whose releases are the set's releases.
    pub fn release_bounds(&self) -> impl Iterator<Item = (Bound<Version>, Bound<Version>)> + '_ {
        self.bounds(Track::Release)
    }

    /// The rising intervals whose prereleases are the set's prereleases.
    pub fn prerelease_bounds(&self) -> impl Iterator<Item = (Bound<Version>, Bound<Version>)> + '_ {
        self.bounds(Track::Prerelease)
    }

    fn bounds(&self, track: Track) -> impl Iterator<Item = (Bound<Version>, Bound<Version>)> + '_ {
        let bound = |cut: Cut, included: Side| match cut.place() {
            (version, side) if side == included => Bound::Included(version),
            (version, _) => Bound::Excluded(version),
        };
        self.cuts.intervals(track).map(move |(low, high)| {
            let upper = if high == track.end() { Bound::Unbounded } else { bound(high, Side::After) };
            (bound(low, Side::Before), upper)
        })
    }

    fn combine(&self, other: &VersionSet, operation: fn(&Cuts, &Cuts) -> Cuts) -> VersionSet {
        let universe = self.universe.common(other.universe);
        VersionSet { cuts: operation(&self.within(universe), &other.within(universe)), universe }
    }

    fn within(&self, universe: Universe) -> Cow<'_, Cuts> {
        if universe == self.universe {
            Cow::Borrowed(&self.cuts)
        } else {
            Cow::Owned(universe.narrow(&self.cuts))
        }
    }
}

impl PartialEq for VersionSet {
    fn eq(&self, other: &VersionSet) -> bool {
        let universe = self.universe.common(other.universe);
        self.within(universe) == other.within(universe)
    }
}
