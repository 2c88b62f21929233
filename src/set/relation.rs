//! How two sets stand to each other: equal, subset, superset, overlapping or disjoint.
//!
//! The answer follows from which of three regions have a member: only the first set, only the second, and
//! both. For `~1.2` and `^1.2`, only the first region is empty, so that is a subset, and 1.3.0 shows why.

use super::{Cuts, Universe, VersionSet};
use crate::error::{Error, ErrorKind};
use crate::text::quote;
use crate::version::Version;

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
    /// Their orders differ, and the answer rests on a bound that only one of the two can place.
    /// [`VersionSet::try_relation`] names it.
    Undecided,
}

/// A member of only the first set, of only the second, and of both.
pub(crate) type Witnesses = [Option<Version>; 3];

impl Relation {
    fn of([ours, theirs, both]: [bool; 3]) -> Relation {
        match (ours, theirs, both) {
            (false, false, _) => Relation::Equal,
            (false, true, _) => Relation::Subset,
            (true, false, _) => Relation::Superset,
            (true, true, true) => Relation::Overlap,
            (true, true, false) => Relation::Disjoint,
        }
    }
}

impl VersionSet {
    /// How this set stands to `other`.
    pub fn relation(&self, other: &VersionSet) -> Relation {
        self.try_relation(other).unwrap_or(Relation::Undecided)
    }

    /// As [`relation`](VersionSet::relation), with [`ErrorKind::Order`] where that is undecided.
    pub fn try_relation(&self, other: &VersionSet) -> Result<Relation, Error> {
        self.compare(other).map(|(relation, _)| relation)
    }

    /// Whether the two are still in orders of their own, and those differ.
    pub(crate) fn crosses(&self, other: &VersionSet) -> bool {
        self.universe.order() != other.universe.order()
            && !self.universe.is_plain()
            && !other.universe.is_plain()
    }

    pub(crate) fn compare(&self, other: &VersionSet) -> Result<(Relation, Witnesses), Error> {
        let regions = [self.difference(other), other.difference(self), self.intersection(other)];
        let mut witnesses = regions.each_ref().map(VersionSet::example);
        if self.crosses(other) && (self.is_empty() || other.is_empty()) {
            witnesses = [self.example(), other.example(), None];
        } else if self.crosses(other) {
            let common = self.universe.common(other.universe);
            let sides = [(self, other), (other, self)];
            let outside = sides.map(|(ours, theirs)| ours.outside_bounds(common, theirs.universe.order()));
            if let Some(first) = outside.iter().flatten().next() {
                return despite([self, other], &outside, common).ok_or_else(|| undecided(first, &outside));
            }
            self.add_short_witnesses(other, &mut witnesses);
        }
        Ok((Relation::of(witnesses.each_ref().map(Option::is_some)), witnesses))
    }

    /// Two orders that both tell 1.0 from 1.0.0 have those in common too.
    fn add_short_witnesses(&self, other: &VersionSet, witnesses: &mut Witnesses) {
        let orders = [self, other].map(|set| set.universe.order());
        let bounds = [self, other].map(VersionSet::written_bounds).concat();
        let texts = bounds.iter().flat_map(|bound| [bound.to_string(), format!("{bound}.0")]);
        for text in texts.filter(|_| !orders[0].pads() && !orders[1].pads()) {
            let [Some(ours), Some(theirs)] =
                orders.map(|order| Version::scanned(0, text.as_bytes()).reread(order))
            else {
                continue;
            };
            let region = match (self.contains(&ours), other.contains(&theirs)) {
                (true, false) => 0,
                (false, true) => 1,
                (true, true) => 2,
                (false, false) => continue,
            };
            witnesses[region].get_or_insert(ours);
        }
    }
}

/// The relation, if it is the same whether or not each set has the releases next to its `outside` bounds.
fn despite(
    sets: [&VersionSet; 2],
    outside: &[Vec<Version>; 2],
    common: Universe,
) -> Option<(Relation, Witnesses)> {
    let points =
        |side: usize| outside[side].iter().map(|bound| common.nearest(bound)).collect::<Option<Vec<Cuts>>>();
    let unsure = [points(0)?, points(1)?].map(|mut points| Cuts::reduce(&mut points, Cuts::union));
    let plain = sets.map(|set| set.within(common));
    let most = [0, 1].map(|side| plain[side].union(&unsure[side]));
    // A set that has members has some there, if it has none elsewhere.
    let least = [0, 1].map(|side| match plain[side].difference(&unsure[side]) {
        rest if rest.is_empty() && !sets[side].is_empty() => most[side].clone(),
        rest => rest,
    });
    let regions = |[a, b]: &[Cuts; 2]| [a.difference(b), b.difference(a), a.intersection(b)];
    let relation = |sets: &[Cuts; 2]| Relation::of(regions(sets).map(|region| !region.is_empty()));
    let anywhere = unsure[0].union(&unsure[1]);
    let witnesses =
        regions(&most).map(|region| VersionSet::new(&region.difference(&anywhere), common).example());
    // A bound lies a little to one side of its release, which counts where the other set ends there too.
    let touches = |side: usize| {
        let mut ends = [&most[1 - side], &least[1 - side]].into_iter().flat_map(Cuts::as_slice);
        ends.any(|end| *end != super::Cut::START && unsure[side].as_slice().contains(end))
    };
    let is_sure = witnesses.iter().all(Option::is_some)
        || relation(&most) == relation(&least) && !touches(0) && !touches(1);
    is_sure.then(|| (relation(&most), witnesses))
}

fn undecided(first: &Version, outside: &[Vec<Version>; 2]) -> Error {
    let named: Vec<String> = outside.iter().flatten().take(4).map(|bound| quote(bound.as_str())).collect();
    let message = format!(
        "the two dialects order versions differently, and the answer rests on {}, which they do not place alike",
        named.join(" and ")
    );
    Error::new(ErrorKind::Order, message, first.as_str(), 0..first.as_str().len())
}
