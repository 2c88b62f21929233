//! Comparing sets of different orders, by what those have in common.
//!
//! npm and dpkg rank `1.0.0-1` differently, but both rank *plain releases* such as 1.2.3 by their numbers.
//! This file finds the bounds of a set that are no plain release, such as `1:2.0`, since an answer that rests
//! on one of those cannot be given.

use super::{Cut, Cuts, Side, Track, Universe, VersionSet};
use crate::order::Order;
use crate::version::Version;

impl VersionSet {
    /// The versions at which the set starts and stops, as near as can be to how they were written.
    pub(crate) fn written_bounds(&self) -> Vec<Version> {
        let is_semver = self.universe.order() == Order::SemVer;
        // Elsewhere, the cuts among the releases hold the prereleases that were named.
        let cuts = self.cuts.as_slice().iter().filter(|cut| is_semver || cut.track() == Track::Release);
        let written = |(version, _): &(Version, Side)| match version.prerelease().strip_suffix(".0") {
            Some(shorter) if is_semver => version.relabelled(shorter),
            _ => version.stem(),
        };
        let mut bounds: Vec<Version> = cuts.filter_map(Cut::held).map(|held| written(&held)).collect();
        bounds.sort();
        bounds.dedup();
        bounds
    }

    /// The bounds that are no plain release of `common`, which this set shares with one of `other`.
    pub(crate) fn outside_bounds(&self, common: Universe, other: Order) -> Vec<Version> {
        let is_outside = |bound: &Version| {
            let numbers = bound.parts().numbers();
            // To dpkg 1.0 is not 1.0.0, which matters where the set has just one of them.
            let is_split = || {
                let padded = Version::plain(&numbers, bound.order());
                padded.is_none_or(|padded| self.contains(&padded) != self.contains(bound))
            };
            !bound.is_plain()
                || numbers.len() > common.length
                || numbers[0] > common.max_major
                || numbers.iter().any(|&number| number > common.max_number)
                || other.pads() && is_split()
        };
        let mut bounds = self.written_bounds();
        let has_plain = || !self.within(common).is_empty() || bounds.iter().any(|bound| self.contains(bound));
        let lone = (!has_plain()).then(|| self.example()).flatten();
        bounds.retain(is_outside);
        if bounds.is_empty() { Vec::from_iter(lone) } else { bounds }
    }
}

impl Universe {
    /// The release that an outside bound is next to, unless it lies far from its numbers, as it does
    /// with an epoch.
    pub(crate) fn nearest(self, bound: &Version) -> Option<Cuts> {
        let numbers = bound.parts().numbers();
        let point =
            self.narrow(&Cuts::only(&Version::assemble(&numbers[..numbers.len().min(self.length)], "")));
        point.as_slice().contains(&self.place(bound)).then_some(point)
    }

    /// Where a version of any order lies among this universe's releases.
    pub(crate) fn place(self, version: &Version) -> Cut {
        let below = Cuts::interval(Cut::START, Cut::beside(Track::Release, Side::Before, version));
        self.adopt(&below, version.order()).as_slice().last().cloned().unwrap_or(Cut::START)
    }
}
