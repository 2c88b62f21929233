//! Translation between two orders of versions, such as PyPI's and npm's.
//!
//! The two agree only on plain releases such as 1.2.3, so the result speaks for those. A bound such as
//! `1.0.post1` stays as it is written if the target places it alike. Otherwise it is rounded to the nearest
//! plain release, and reported.

use super::sorted_bounds::{comparisons, points, sorted_bounds};
use super::{Source, Translation};
use crate::order::Order;
use crate::set::{Cuts, Track, Universe, VersionSet};
use crate::{Constraint, Dialect, Version};

/// One translation between two orders.
struct Crossing<'a> {
    source: &'a Source<'a>,
    target: Dialect,
    /// The plain releases that both dialects can spell.
    common: Universe,
    /// The source's plain releases.
    goal: VersionSet,
    releases_only: bool,
    /// The source's bounds that are no plain release of both.
    outside: Vec<Version>,
}

pub(super) fn translate(source: &Source<'_>, target: Dialect, releases_only: bool) -> Option<Translation> {
    let common = source.set.universe().common(target.universe());
    let goal = VersionSet::new(&source.set.within(common), common);
    let outside = source.set.outside_bounds(common, target.order());
    let crossing = Crossing { source, target, common, goal, releases_only, outside };
    let covering = |goal: &Cuts| source.covered(&VersionSet::new(goal, common), target, true);
    // Bounds stay as they are written where more than their numbers may count.
    let is_literal = !crossing.outside.is_empty() || !target.order().pads() || !source.dialect.order().pads();
    let kept = || crossing.by_bounds(|bound| crossing.is_alike(bound)).filter(|_| is_literal);
    let unsure = || {
        let nearest = |bound: &Version| common.nearest(&bound.relabelled(""));
        Cuts::reduce(&mut crossing.outside.iter().filter_map(nearest).collect::<Vec<Cuts>>(), Cuts::union)
    };
    let candidates: [&dyn Fn() -> Option<Constraint>; 5] = [
        &kept,
        &|| covering(crossing.goal.cuts()),
        &|| crossing.by_bounds(|_| false),
        &|| covering(&crossing.goal.cuts().union(&unsure())),
        &|| covering(&crossing.goal.cuts().difference(&unsure())),
    ];
    let mut tried = Vec::new();
    for constraint in candidates.iter().filter_map(|candidate| candidate()) {
        let translation = crossing.judge(constraint)?;
        if translation.is_exact() {
            return Some(translation);
        }
        tried.push(translation);
    }
    let rank = |closest: &Translation| (source.lost_by(&closest.constraint).is_some(), closest.is_empty());
    tried.into_iter().min_by_key(rank)
}

impl Crossing<'_> {
    /// The source's own bounds, each as it is if it `stays` and else as its numbers.
    fn by_bounds(&self, stays: impl Fn(&Version) -> bool) -> Option<Constraint> {
        let Source { set, dialect, .. } = self.source;
        let mut points = points(&set.cuts().on(Track::Release), *dialect, false);
        points.extend(self.outside.iter().cloned());
        points.sort();
        points.dedup();
        let spell = |bound: &Version| match stays(bound) {
            true => bound.to_string(),
            false => bound.relabelled("").to_string(),
        };
        let text = comparisons(&sorted_bounds(set, &points)?, &self.target.rules().syntax, spell)?;
        Constraint::new(&text, self.target).ok()
    }

    /// Whether the target spells a bound, and puts it in the same place among the plain releases and the
    /// other bounds.
    fn is_alike(&self, bound: &Version) -> bool {
        let Ok(counterpart) = self.target.parse_version(bound.as_str()) else { return false };
        let ranks_alike = |other: &Version| {
            self.target
                .parse_version(other.as_str())
                .ok()
                .is_none_or(|its| bound.cmp(other) == counterpart.cmp(&its))
        };
        bound.is_plain()
            || bound.is_prerelease() == counterpart.is_prerelease()
                && !counterpart.is_plain()
                && self.common.place(bound) == self.common.place(&counterpart)
                && self.outside.iter().take(64).all(ranks_alike)
    }

    /// Whether the target has versions of a bound's kind, so that rounding it would misplace them.
    fn has_kind_of(&self, bound: &Version) -> bool {
        let has_later = self.target.order().encoding().is_some_and(|own| own.has_later);
        match () {
            () if self.common.nearest(bound).is_none() => true,
            () if bound.is_prerelease() => !self.releases_only,
            () if bound.is_plain() => self.target.parse_version(bound.as_str()).is_ok(),
            () => has_later,
        }
    }

    /// Makes a translation of a candidate, with a witness if it differs from the source, and the bounds that it rounds.
    fn judge(&self, constraint: Constraint) -> Option<Translation> {
        let (ours, theirs) = (&self.source.set, constraint.to_set().ok()?);
        let their_bounds = theirs.written_bounds();
        let counterpart =
            |bound: &Version| self.target.parse_version(bound.as_str()).ok().filter(|_| self.is_alike(bound));
        let is_kept = |bound: &Version| {
            counterpart(bound).is_some_and(|counterpart| their_bounds.binary_search(&counterpart).is_ok())
        };
        let rounded: Vec<Version> = self.outside.iter().filter(|bound| !is_kept(bound)).cloned().collect();
        let differs = |bound: &Version| {
            let counts = !(bound.is_prerelease() && self.releases_only);
            counts
                && counterpart(bound)
                    .is_some_and(|counterpart| ours.contains(bound) != theirs.contains(&counterpart))
        };
        // Each way to cut the zeros off a bound of SemVer's may be the one that was written.
        let mut written = ours.written_bounds();
        if ours.universe().order() == Order::SemVer {
            let tree = self.source.dialect.tree(self.source.text).ok();
            let bounds = tree.iter().flat_map(|tree| tree.terms()).flat_map(|term| term.bounds());
            written
                .extend(bounds.filter_map(|(_, bound)| self.source.dialect.parse_version(bound.text).ok()));
        }
        let plain = VersionSet::new(&theirs.within(self.common), self.common);
        let witness = (plain.symmetric_difference(&self.goal).example())
            .or_else(|| written.into_iter().find(differs))
            .or_else(|| self.source.lost_by(&constraint))
            .or_else(|| rounded.iter().find(|bound| self.has_kind_of(bound)).cloned());
        Some(Translation { constraint, witness, crosses_orders: true, rounded })
    }
}
