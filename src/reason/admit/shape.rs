//! Writing a new bound in the style of the one that it replaces. For the version 3.4.1, the bound `v2.0`
//! gives `v3.4`, and `2.x` gives `3.x`: the prefix, the count of numbers and any wildcard stay.

use crate::Version;
use crate::order::Order;
use crate::reason::cause::starts;
use crate::version::dotted;

/// Endings that belong to a way of writing bounds, and not to one version.
const HABITS: [&str; 6] = ["-0", ".dev0", "a0", "~", "-*", "@dev"];

/// A bound as it was written.
pub(super) struct Shape<'t> {
    prefix: &'t str,
    numbers: Vec<u64>,
    /// A wildcard or one of the [`HABITS`].
    tail: &'t str,
    /// It had another ending.
    pub(super) is_labelled: bool,
}

impl<'t> Shape<'t> {
    pub(super) fn of(text: &'t str, order: Order) -> Shape<'t> {
        let (_, text) = order.split_epoch(text);
        let (prefix, rest) = text.split_at(
            ["v", "go"].iter().find(|prefix| text.starts_with(**prefix)).map_or(0, |prefix| prefix.len()),
        );
        let core = rest
            .split(|c: char| !c.is_ascii_digit() && c != '.')
            .next()
            .unwrap_or_default()
            .trim_end_matches('.');
        let tail = &rest[core.len()..];
        let is_kept = HABITS.contains(&tail) || tail.chars().all(|c| ".xX*+".contains(c));
        let numbers = core.split('.').filter_map(|number| number.parse().ok()).collect();
        Shape { prefix, numbers, tail: if is_kept { tail } else { "" }, is_labelled: !is_kept }
    }

    fn count(&self) -> usize {
        self.numbers.len().max(1)
    }

    /// The first `kept` of `numbers`, with zeros up to the author's count.
    fn with(&self, version: &Version, numbers: &[u64], kept: usize) -> String {
        let mut numbers: Vec<u64> = numbers.iter().copied().take(kept).collect();
        numbers.resize(self.count().max(kept), 0);
        let (_, rest) = version.order().split_epoch(version.as_str());
        let epoch = &version.as_str()[..version.as_str().len() - rest.len()];
        format!("{}{epoch}{}{}", self.prefix, dotted(&numbers), self.tail)
    }

    /// The version itself.
    pub(super) fn exactly(&self, version: &Version) -> String {
        match version.order() {
            Order::SemVer => format!(
                "{}{}",
                self.prefix.trim_start_matches("go"),
                version.relabelled(version.prerelease())
            ),
            _ => version.to_string(),
        }
    }

    /// Without a wildcard.
    pub(super) fn bare(self) -> Shape<'t> {
        Shape { tail: if HABITS.contains(&self.tail) && self.tail != "-*" { self.tail } else { "" }, ..self }
    }

    /// Bounds at or below a version: the nearest first or, if they should be `round`, the roundest.
    pub(super) fn floors(&self, version: &Version, round: bool) -> Vec<String> {
        let numbers: Vec<u64> = version.numbers().collect();
        let first = if round { 1 } else { self.count() };
        let mut floors: Vec<String> =
            (first..=self.count()).map(|kept| self.with(version, &numbers, kept)).collect();
        let labelled = starts(version).into_iter().filter(|_| !version.is_semver()).map(str::to_owned);
        let own = labelled.chain([self.exactly(version)]);
        let is_near = version.is_prerelease() || self.is_labelled && !round;
        floors.splice(if is_near { 0..0 } else { floors.len()..floors.len() }, own);
        floors
    }

    /// How many numbers a bound such as 2.0.0 or 1.5.0 is about.
    pub(super) fn grain(&self) -> usize {
        self.numbers.iter().rposition(|&number| number > 0).map_or(self.count(), |last| last + 1)
    }

    /// The start of the stretch that holds a version, where `kept` numbers count.
    pub(super) fn start(&self, version: &Version, kept: usize) -> String {
        self.with(version, &version.numbers().collect::<Vec<u64>>(), kept)
    }

    /// The next bound above a version that is as round as this one.
    pub(super) fn beyond(&self, version: &Version) -> String {
        let mut numbers: Vec<u64> = version.numbers().collect();
        numbers.resize(self.grain(), 0);
        numbers[self.grain() - 1] = numbers[self.grain() - 1].saturating_add(1);
        self.with(version, &numbers, self.grain())
    }

    /// A release with no more zeros than the author would write.
    pub(super) fn padded(&self, release: &Version) -> String {
        let numbers: Vec<u64> = release.numbers().collect();
        self.start(release, numbers.iter().rposition(|&number| number > 0).map_or(1, |last| last + 1))
    }
}
