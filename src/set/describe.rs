//! A set as bounds that people can read.

use std::fmt;
use std::ops::Bound;

use super::{Cuts, Track, VersionSet};
use crate::order::Order;
use crate::version::Version;

impl VersionSet {
    /// Each interval on `track` as comparisons, such as `>=1.2.0 <2.0.0` or `=1.0.0`.
    pub(crate) fn comparisons(&self, track: Track) -> Vec<String> {
        let describe = |(low, high): (Bound<Version>, Bound<Version>)| {
            if let Some(only) = self.sole_member(&low, &high) {
                return format!("={only}");
            }
            let high = if track == Track::Prerelease && self.universe.order() == Order::SemVer {
                self.as_release(high)
            } else {
                high
            };
            let sides = [(low, ">"), (high, "<")].into_iter().filter_map(|(bound, symbol)| match bound {
                Bound::Included(version) => Some(format!("{symbol}={version}")),
                Bound::Excluded(version) => Some(format!("{symbol}{version}")),
                Bound::Unbounded => None,
            });
            Some(sides.collect::<Vec<String>>().join(" "))
                .filter(|sides| !sides.is_empty())
                .unwrap_or_else(|| "*".to_owned())
        };
        self.bounds(track).map(describe).collect()
    }

    /// The plainer of two equal upper bounds for prereleases: `<2.0.0`, not `<2.0.1-0` or `<=2.0.0`.
    fn as_release(&self, high: Bound<Version>) -> Bound<Version> {
        match high {
            Bound::Included(release) => Bound::Excluded(release),
            Bound::Excluded(next)
                if next.prerelease() == "0" && next.patch() > 0 && !self.universe.is_long() =>
            {
                Bound::Excluded(Version::new(next.major(), next.minor(), next.patch() - 1))
            }
            other => other,
        }
    }

    /// The version between two of this set's bounds, if there is just one.
    pub(crate) fn sole_member(&self, low: &Bound<Version>, high: &Bound<Version>) -> Option<Version> {
        let Bound::Included(first) = low else { return None };
        let alone = VersionSet::new(&Cuts::only(first), self.universe);
        let (_, end) = alone.release_bounds().chain(alone.prerelease_bounds()).next()?;
        (end == *high).then(|| first.clone())
    }
}

/// The bounds of the releases and then of the prereleases. The wording may change.
impl fmt::Display for VersionSet {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [releases, prereleases] = Track::BOTH.map(|track| self.comparisons(track).join(" || "));
        match (releases.as_str(), prereleases.as_str()) {
            ("", "") => f.write_str("nothing"),
            (releases, "") => write!(f, "releases {releases}"),
            ("", prereleases) => write!(f, "prereleases {prereleases}"),
            (releases, prereleases) => write!(f, "releases {releases}; prereleases {prereleases}"),
        }
    }
}
