//! Sets of versions and their algebra.
//!
//! A set is a rising list of *cuts*, which are places between versions. They open and close it in turn, so
//! `^1.2 || >=3` is the cuts below 1.2.0, below 2.0.0 and below 3.0.0, and the end. Union, intersection and
//! difference are each one merge of two such lists.
//!
//! cut.rs and beside.rs have the cut, and cuts.rs the list. [`VersionSet`] adds the *universe* of universe.rs, the versions
//! that a dialect can spell, since those decide whether an interval is empty. formula.rs is what lowering
//! makes, and difference.rs compares formulas that are no sets. relation.rs and plain.rs compare sets, also
//! of two orders, and between.rs finds an example in an interval. describe.rs and sql.rs write a set out.

mod beside;
mod between;
mod cut;
mod cuts;
mod describe;
mod difference;
mod formula;
mod plain;
mod relation;
mod sql;
#[cfg(test)]
mod tests;
mod universe;

use std::borrow::Cow;
use std::ops::Bound;

pub(crate) use self::cut::{Cut, Edge, Side, Track, successor};
pub(crate) use self::cuts::Cuts;
pub(crate) use self::difference::Difference;
pub(crate) use self::formula::{Formula, Test};
pub use self::relation::Relation;
pub use self::sql::SqlQuoting;
pub(crate) use self::universe::Universe;
use crate::order::Order;
use crate::version::Version;

/// A set of versions in a normal form, from [`Constraint::to_set`](crate::Constraint::to_set).
///
/// A set is about the versions that its dialect can spell, and knows which of them exist: in
/// `masterminds`, nothing lies between 1.0.0 and 1.0.1. Sets of two dialects are combined and
/// compared, `==` included, over the versions that both can spell. Where their orders differ, as
/// for `pypi` and `npm`, those are the plain releases, and the result is in SemVer. Such sets are
/// equal, or one a subset, only if their [`relation`](VersionSet::relation) says so.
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
        Track::BOTH.into_iter().all(|track| self.intervals(track).next().is_none())
    }

    /// Whether `version`, one that the set's dialects can spell, is a member.
    pub fn contains(&self, version: &Version) -> bool {
        version.in_order(self.universe.order()).is_some_and(|version| self.cuts.contains(&version))
    }

    /// The intervals on one track that have members.
    pub(crate) fn intervals(&self, track: Track) -> impl Iterator<Item = (Cut, Cut)> + '_ {
        let is_narrowed = self.universe.order() == Order::SemVer;
        self.cuts
            .intervals(track)
            .filter(move |(low, high)| is_narrowed || self.universe.member(low, high).is_some())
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
        VersionSet::new(&self.cuts.complement(), self.universe)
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
        if self.crosses(other) {
            return matches!(self.relation(other), Relation::Equal | Relation::Subset);
        }
        let universe = self.universe.common(other.universe);
        self.within(universe).is_subset(&other.within(universe))
            || universe.order() != Order::SemVer && self.difference(other).is_empty()
    }

    /// The least member.
    ///
    /// Besides the empty set, one that starts just above a release has none where versions may be
    /// long: `>1.0.0` holds 1.0.0.1, 1.0.0.0.1 and so on. In the orders other than SemVer, only a set that starts at a
    /// member is said to have one.
    pub fn least(&self) -> Option<Version> {
        let firsts = Track::BOTH.map(|track| self.intervals(track).next());
        let places: Option<Vec<_>> = firsts.iter().flatten().map(|(low, _)| self.place(low)).collect();
        let (version, side) = places?.into_iter().min()?;
        let is_real = self.universe.order() == Order::SemVer || !version.as_str().ends_with('*');
        (side == Side::Before && is_real && self.contains(&version)).then_some(version)
    }

    /// What a cut is next to. In the orders other than SemVer, a track may have no first version.
    fn place(&self, cut: &Cut) -> Option<(Version, Side)> {
        if self.universe.order() == Order::SemVer {
            Some(cut.place())
        } else {
            cut.held().map(Cow::into_owned)
        }
    }

    /// A member to show to a person: a release if there is one. Only the empty set has none.
    pub fn example(&self) -> Option<Version> {
        let intervals = Track::BOTH.into_iter().flat_map(|track| self.cuts.intervals(track));
        let mut members = intervals.filter_map(|(low, high)| self.universe.member(&low, &high));
        let first = members.next()?;
        let member =
            std::iter::once(first.clone()).chain(members.take(8)).find(between::is_natural).unwrap_or(first);
        if member.prerelease() == "0" && member.order() == Order::SemVer {
            let familiar = member.relabelled("rc.1");
            if self.contains(&familiar) {
                return Some(familiar);
            }
        }
        Some(member)
    }

    /// The rising intervals whose releases are the set's releases.
    ///
    /// Outside SemVer a bound may be a limit that is no version itself, and ends in a star: `1.0+*`
    /// follows the local versions of 1.0, and `2-*` comes before the prereleases of 2.
    pub fn release_bounds(&self) -> impl Iterator<Item = (Bound<Version>, Bound<Version>)> + '_ {
        self.bounds(Track::Release)
    }

    /// The rising intervals whose prereleases are the set's prereleases.
    pub fn prerelease_bounds(&self) -> impl Iterator<Item = (Bound<Version>, Bound<Version>)> + '_ {
        self.bounds(Track::Prerelease)
    }

    fn bounds(&self, track: Track) -> impl Iterator<Item = (Bound<Version>, Bound<Version>)> + '_ {
        let bound = |cut: Cut, included: Side| match self.place(&cut) {
            Some((version, side)) if side == included => Bound::Included(version),
            Some((version, _)) => Bound::Excluded(version),
            None => Bound::Unbounded,
        };
        self.intervals(track).map(move |(low, high)| {
            let upper = if high == track.end() { Bound::Unbounded } else { bound(high, Side::After) };
            (bound(low, Side::Before), upper)
        })
    }

    fn combine(&self, other: &VersionSet, operation: fn(&Cuts, &Cuts) -> Cuts) -> VersionSet {
        let universe = self.universe.common(other.universe);
        VersionSet { cuts: operation(&self.within(universe), &other.within(universe)), universe }
    }

    pub(crate) fn within(&self, universe: Universe) -> Cow<'_, Cuts> {
        if universe == self.universe {
            Cow::Borrowed(&self.cuts)
        } else {
            Cow::Owned(universe.adopt(&self.cuts, self.universe.order()))
        }
    }
}

impl PartialEq for VersionSet {
    fn eq(&self, other: &VersionSet) -> bool {
        if self.crosses(other) {
            return self.relation(other) == Relation::Equal;
        }
        let universe = self.universe.common(other.universe);
        self.within(universe) == other.within(universe)
            || universe.order() != Order::SemVer && self.symmetric_difference(other).is_empty()
    }
}
