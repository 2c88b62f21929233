//! The ways in which one interval might be written, the most customary first.
//!
//! For the releases from 1.2.0 to below 2.0.0 these are `^1.2.0`, `~1.2.0`, `~>1.2`, `1.2.*` and so on, and
//! then pairs such as `>=1.2.0, <2.0.0`. Many are wrong for the dialect at hand. They are only candidates,
//! and cover.rs tries each.

use crate::Version;
use crate::lower::rules::Syntax;
use crate::order::Order;
use crate::set::{Cut, Cuts, Side, Track};
use crate::version::dotted;

pub(super) struct Speller<'a> {
    syntax: &'static Syntax,
    /// Of two equal bounds, the one that the author wrote is preferred.
    source: &'a str,
    goal: &'a Cuts,
}

/// An operator and its version, or no bound at all.
type Bound = Option<(&'static str, Version)>;

impl<'a> Speller<'a> {
    /// The terms of branches that may match nothing.
    pub(super) const NOTHING: [&'static [&'static str]; 4] =
        [&["<0.0.0-0"], &["<0.0.0"], &[">=2.0.0", "<=1.0.0"], &["!=0.0.0", "=0.0.0"]];

    pub(super) fn new(syntax: &'static Syntax, source: &'a str, goal: &'a Cuts) -> Speller<'a> {
        Speller { syntax, source, goal }
    }

    /// Candidates for the interval between two cuts of a track. The empty one has no bounds.
    pub(super) fn branches(
        &self,
        low: &Cut,
        high: &Cut,
        is_single: bool,
    ) -> impl Iterator<Item = String> + use<> {
        let (lows, highs) = (self.lower_bounds(low), self.upper_bounds(high, low.track()));
        let mut short = Vec::new();
        if is_single {
            short.push(format!("{}{}", self.syntax.equals, low.place().0));
        }
        if *high == low.track().end() {
            short.extend((*low == Cut::START && !self.syntax.wildcards.is_empty()).then(|| "*".to_owned()));
        } else if *low != Cut::START {
            let starts = lows.iter().flatten().filter(|(symbol, _)| *symbol == ">=");
            short.extend(starts.flat_map(|(_, version)| self.shorthands(version)));
        }

        let and = self.syntax.and_text();
        let term = |bound: &Bound| bound.as_ref().map(|(symbol, version)| format!("{symbol}{version}"));
        let (lows, highs): (Vec<_>, Vec<_>) =
            (lows.iter().map(term).collect(), highs.iter().map(term).collect());
        // A term that changes no bound may still be needed to let prereleases in.
        let openers = [None]
            .into_iter()
            .chain((self.syntax.labels && self.has_prereleases()).then(|| Some(">=0.0.0-0".to_owned())));
        let pairs = (0..lows.len()).flat_map({
            let count = highs.len();
            move |low| (0..count).map(move |high| (low, high))
        });
        let long = openers.flat_map(move |opener| pairs.clone().map(move |pair| (opener.clone(), pair))).map(
            move |(opener, (low, high))| {
                [&lows[low], &highs[high], &opener]
                    .into_iter()
                    .flatten()
                    .map(String::as_str)
                    .collect::<Vec<&str>>()
                    .join(and)
            },
        );
        short.into_iter().chain(long)
    }

    fn has_prereleases(&self) -> bool {
        self.goal.as_slice().last().is_some_and(|last| *last > Track::Prerelease.start())
    }

    fn shorthands(&self, start: &Version) -> Vec<String> {
        let known = |symbol: &&str| self.syntax.has_operator(symbol);
        let mut texts: Vec<String> = ["^", "~", "~>", "~="]
            .into_iter()
            .filter(known)
            .map(|symbol| format!("{symbol}{start}"))
            .collect();
        let numbers = start.parts().numbers();
        for given in [2, 1]
            .into_iter()
            .filter(|&given| !start.is_prerelease() && numbers[given..].iter().all(|&number| number == 0))
        {
            let stem = dotted(&numbers[..given]);
            texts.extend(["~>", "~="].into_iter().find(known).map(|symbol| format!("{symbol}{stem}")));
            texts.extend(self.syntax.wildcards.get(..1).map(|wildcard| format!("{stem}.{wildcard}")));
        }
        texts
    }

    fn lower_bounds(&self, cut: &Cut) -> Vec<Bound> {
        let (version, side) = cut.place();
        let mut bounds: Vec<Bound> = Vec::new();
        if cut.track() == Track::Release {
            // The prereleases that lead up to the first release may belong to the same branch.
            let below = Cut::beside(Track::Prerelease, side, &version);
            let leading = self.around(self.goal.as_slice().partition_point(|cut| *cut < below));
            bounds.extend(leading.into_iter().flat_map(|(low, _)| self.bounds_at(&low, [">=", ">"])));
        }
        if *cut == cut.track().start() {
            bounds.insert(0, None);
        }
        bounds.extend(self.bounds_at(cut, [">=", ">"]));
        if cut.track() == Track::Prerelease {
            let release = Cut::beside(Track::Release, side, &version);
            let earlier = self.goal.as_slice().partition_point(|cut| *cut < release);
            let start = earlier.checked_sub(1).map(|last| &self.goal.as_slice()[last & !1]);
            bounds.extend(start.into_iter().flat_map(|start| self.bounds_at(start, [">=", ">"])).take(1));
        }
        self.finished(bounds)
    }

    fn upper_bounds(&self, cut: &Cut, track: Track) -> Vec<Bound> {
        if *cut == track.end() {
            return vec![None];
        }
        let (version, side) = cut.place();
        let mut bounds: Vec<Bound> = Vec::new();
        if track == Track::Release && side == Side::Before {
            // So may the prereleases of the first release that is left out.
            let first = Cut::beside(Track::Prerelease, side, &version.relabelled("0"));
            let trailing = self.around(self.goal.as_slice().partition_point(|cut| *cut <= first));
            let end =
                trailing.map(|(_, high)| high).filter(|high| high.key() == first.key() && *high != Cut::END);
            bounds.extend(end.into_iter().flat_map(|high| self.bounds_at(&high, ["<", "<="])));
        }
        bounds.extend(self.bounds_at(cut, ["<", "<="]));
        if track == Track::Prerelease {
            bounds.push(Some(("<=", version.relabelled(""))));
        }
        self.finished(bounds)
    }

    /// The interval of prereleases that is open after this many of the goal's cuts.
    fn around(&self, passed: usize) -> Option<(Cut, Cut)> {
        let cuts = self.goal.as_slice();
        let interval = (passed % 2 == 1)
            .then(|| (cuts[passed - 1].clone().max(Track::Prerelease.start()), cuts[passed].clone()));
        interval.filter(|(low, high)| low < high)
    }

    /// Bounds that cut its own track at `cut`, given the operators for just before a version and
    /// just after it.
    fn bounds_at(&self, cut: &Cut, [before, after]: [&'static str; 2]) -> Vec<Bound> {
        let (version, side) = cut.place();
        if side == Side::After {
            let bounds = [
                Some((after, version.clone())),
                (cut.track() == Track::Prerelease).then_some((before, version)),
            ];
            return bounds.into_iter().filter(Option::is_some).collect();
        }
        let mut bounds = vec![(before, version.clone())];
        if let Some(shorter) = version.prerelease().strip_suffix(".0") {
            bounds.insert(0, (after, version.relabelled(shorter)));
        } else if matches!(version.prerelease(), "" | "0") {
            if let [major, minor, patch @ 1..=u64::MAX] = *version.parts().numbers() {
                let previous = Version::new(major, minor, patch - 1);
                let was_written = self.source.contains(previous.as_str())
                    && !self.source.contains(version.relabelled("").as_str());
                bounds.insert(if was_written { 0 } else { 1 }, (after, previous.clone()));
                bounds.extend(version.is_prerelease().then_some((before, previous)));
            }
            bounds.push((before, version.relabelled(if version.is_prerelease() { "" } else { "0" })));
        }
        bounds.into_iter().map(Some).collect()
    }

    /// Without repeats or what the target cannot spell, and with no bound as the last resort.
    fn finished(&self, bounds: Vec<Bound>) -> Vec<Bound> {
        let mut unique: Vec<Bound> = Vec::new();
        for bound in bounds.into_iter().chain([None]) {
            if !unique.contains(&bound)
                && bound.as_ref().is_none_or(|(_, version)| {
                    self.syntax.labels && self.syntax.bounds.order == Order::SemVer
                        || !version.is_prerelease()
                })
            {
                unique.push(bound);
            }
        }
        unique
    }
}
