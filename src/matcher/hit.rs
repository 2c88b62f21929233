//! A rule that affects a version, and where it stops.

use super::shelf::{Entry, Shelf};
use crate::Version;
use crate::order::Order;
use crate::set::{Cut, Side, Track};

/// A rule that affects a version, from [`Matcher::matches`](super::Matcher::matches).
#[derive(Clone, Debug)]
pub struct Hit<'m> {
    pub(super) shelf: &'m Shelf,
    pub(super) entry: &'m Entry,
    /// Absent if the rule lists text that is no version.
    pub(super) version: Option<Version>,
}

impl<'m> Hit<'m> {
    /// The rule's id.
    pub fn id(&self) -> &'m str {
        &self.entry.id
    }

    /// The least later version that the rule does not affect, if there is a least one. It is a
    /// prerelease only where the rule ends at one.
    pub fn fixed(&self) -> Option<Version> {
        let next = |(version, side): (Version, Side)| match side {
            Side::Before => self.shelf.dialect.parse_version(version.as_str()).ok(),
            Side::After => version.bump_patch().ok().filter(|_| version.order() == Order::SemVer),
        };
        self.ends().filter_map(next).filter(|version| !self.entry.set.contains(version)).min()
    }

    /// Where the rule stops if no version is the next, as none is after PyPI's 1.0.
    pub fn last_affected(&self) -> Option<Version> {
        let last =
            self.ends().filter(|(version, side)| *side == Side::After && self.entry.set.contains(version));
        last.map(|(version, _)| version).max().filter(|_| self.fixed().is_none())
    }

    /// On each track, the end of the interval that the version stands in.
    fn ends(&self) -> impl Iterator<Item = (Version, Side)> {
        Track::BOTH.into_iter().filter_map(|track| {
            let (cuts, place) =
                (self.entry.set.as_slice(), Cut::beside(track, Side::Before, self.version.as_ref()?));
            let passed = cuts.partition_point(|cut| *cut <= place);
            cuts.get(passed).filter(|&end| passed % 2 == 1 && *end < track.end()).map(Cut::place)
        })
    }
}
