//! A rule that affects a version, and where it stops.

use super::shelf::{Entry, Shelf};
use crate::Version;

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
        &self.entry.rule.id
    }

    /// The other ids of the same advisory, such as its CVE.
    pub fn aliases(&self) -> impl Iterator<Item = &'m str> + use<'m> {
        self.entry.rule.aliases.iter().map(|alias| &**alias)
    }

    /// The ids of the flaws that a distribution's advisory fixes.
    pub fn upstream(&self) -> impl Iterator<Item = &'m str> + use<'m> {
        self.entry.rule.upstream.iter().map(|id| &**id)
    }

    /// The advisory in a line.
    pub fn summary(&self) -> Option<&'m str> {
        self.entry.rule.summary.as_deref()
    }

    /// Each type of severity that the advisory gives, such as `CVSS_V3`, with its score. A word such as
    /// `HIGH` has the type `database_specific`.
    pub fn severity(&self) -> impl Iterator<Item = (&'m str, &'m str)> + use<'m> {
        self.entry.rule.severity.iter().map(|[kind, score]| (&**kind, &**score))
    }

    /// The least later version that the rule names as fixed, and does not affect.
    pub fn fixed(&self) -> Option<Version> {
        self.named(0).filter(|(fixed, _)| !self.entry.set.contains(fixed)).min().map(|(_, written)| written)
    }

    /// Where the rule stops, if it names no fix.
    pub fn last_affected(&self) -> Option<Version> {
        let held =
            self.ends().filter(|(version, side)| *side == Side::After && self.entry.set.contains(version));
        let named = self.named(1).min().map(|(_, written)| written);
        named.or_else(|| held.map(|(version, _)| version).max()).filter(|_| self.fixed().is_none())
    }

    /// The ends of one kind that are not below the version, each as it ranks and as it was written.
    fn named(&self, kind: usize) -> impl Iterator<Item = (Version, Version)> {
        let read = |text: &str| {
            let ranked = self.shelf.rest.ecosystem.version(self.shelf.dialect, text).ok()?;
            Some((ranked.clone(), self.shelf.dialect.parse_version(text).unwrap_or(ranked)))
        };
        let is_ahead = |(end, _): &(Version, Version)| {
            let by_semver = |version: &Version| {
                self.entry.by_semver.is_some()
                    && matches!([version, end].map(|side| Version::parse(side.as_str())), [Ok(ours), Ok(end)] if ours <= end)
            };
            self.version.as_ref().is_some_and(|version| version <= end || by_semver(version))
        };
        self.entry.ends[kind].split_terminator(' ').filter_map(read).filter(is_ahead)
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
