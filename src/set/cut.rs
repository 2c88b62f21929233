//! Cuts: the places between versions at which a set starts or stops.
//!
//! `>=1.2.0` and `>1.1.9` start at cuts just before and just after a version. Releases and prereleases lie on
//! two separate *tracks*, because every dialect treats them differently, and a cut is on one of them. An
//! [`Edge`] is a place in the whole order, and so a cut on each track.

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;
use std::sync::Arc;

use super::beside::Beside;
use crate::order::pep440_bound::PlainBound;
use crate::order::semver::{self, Numbers};
use crate::order::{Order, key};
use crate::version::Version;

/// Releases and prereleases each have a line of their own, and a set is cut out of both.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Track {
    Release,
    Prerelease,
}

impl Track {
    pub(crate) const BOTH: [Track; 2] = [Track::Release, Track::Prerelease];

    pub(crate) fn of(version: &Version) -> Track {
        if version.is_prerelease() { Track::Prerelease } else { Track::Release }
    }

    pub(crate) fn start(self) -> Cut {
        Cut::sharp(self.bit())
    }

    pub(crate) fn end(self) -> Cut {
        match self {
            Track::Release => Track::Prerelease.start(),
            Track::Prerelease => Cut::END,
        }
    }

    fn bit(self) -> u64 {
        match self {
            Track::Release => 0,
            Track::Prerelease => key::PRERELEASE,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Side {
    Before,
    After,
}

/// A place between two neighbours on one track. Each place has exactly one `Cut`, and cuts are
/// ordered as keys are: the release track, then the prerelease track.
///
/// A cut is *sharp* if it lies below all versions that have its key, so that the key says
/// everything. Most are. Any other also holds the version that it is next to.
///
/// In the orders other than SemVer, every cut holds its version, and two may have nothing between them.
#[derive(Clone)]
pub(crate) struct Cut {
    key: u64,
    beside: Beside,
}

impl Cut {
    pub(crate) const START: Cut = Cut::sharp(0);
    pub(crate) const END: Cut = Cut::sharp(u64::MAX);

    #[inline]
    pub(crate) const fn sharp(key: u64) -> Cut {
        Cut { key, beside: Beside::Nothing }
    }

    /// The cut on `track` that is on `side` of the version with these parts.
    #[inline(always)]
    pub(crate) fn new(track: Track, side: Side, numbers: &[u64], prerelease: &str) -> Cut {
        let number = |index: usize| numbers.get(index).copied().unwrap_or(0);
        let longer = numbers.iter().skip(3).any(|&number| number != 0);
        let key = key::of_release([number(0), number(1), number(2)], longer) | track.bit();

        // Seen from one track, a version on the other has no sides.
        let (side, prerelease) = match (track, prerelease.is_empty()) {
            (Track::Release, true) => (side, ""),
            (Track::Release, false) => (Side::Before, ""),
            (Track::Prerelease, true) => (Side::After, ""),
            (Track::Prerelease, false) => (side, prerelease),
        };
        let is_least = prerelease.bytes().all(|byte| byte == b'0');
        match side {
            _ if key & key::WIDE != 0 => Cut::blunt(key, side, numbers, prerelease),
            Side::Before if is_least => Cut::sharp(key),
            Side::After if prerelease.is_empty() => Cut::sharp(key | key::WIDE),
            _ => Cut::blunt(key, side, numbers, prerelease),
        }
    }

    #[inline(never)]
    fn blunt(key: u64, side: Side, numbers: &[u64], prerelease: &str) -> Cut {
        // Nothing lies between the prereleases `a` and `a.0`.
        let beside = if side == Side::After && !prerelease.is_empty() {
            (Version::assemble(numbers, &format!("{prerelease}.0")), Side::Before)
        } else {
            (Version::assemble(numbers, prerelease), side)
        };
        Cut { key, beside: Beside::Version(Arc::new(beside)) }
    }

    /// The cut beside a prerelease, from its key and its canonical text.
    #[inline(always)]
    pub(crate) fn of_prerelease(key: u64, side: Side, text: &[u8]) -> Cut {
        Cut { key, beside: Beside::prerelease(key, side, text) }
    }

    #[inline]
    pub(crate) fn of_pep440((bound, key): (PlainBound, u64)) -> Cut {
        Cut { key, beside: Beside::Pep440(bound) }
    }

    pub(crate) fn beside(track: Track, side: Side, version: &Version) -> Cut {
        if version.order() == Order::SemVer {
            return Cut::new(track, side, &version.parts().numbers(), version.prerelease());
        }
        // No version has the key that follows a narrow one.
        let key = version.key() & !key::PRERELEASE | track.bit() | u64::from(side == Side::After);
        Cut { key, beside: Beside::Version(Arc::new((version.clone(), side))) }
    }

    /// The version that the cut holds, if it holds one.
    pub(crate) fn held(&self) -> Option<Cow<'_, (Version, Side)>> {
        self.beside.held(self.key)
    }

    #[inline]
    pub(crate) fn key(&self) -> u64 {
        self.key
    }

    #[inline]
    pub(crate) fn is_sharp(&self) -> bool {
        match &self.beside {
            Beside::Nothing | Beside::Pep440(_) => true,
            Beside::Prerelease(_) => false,
            Beside::Version(held) => held.0.order() != Order::SemVer && held.0.key() & key::WIDE == 0,
        }
    }

    /// The track that has versions above this cut.
    pub(crate) fn track(&self) -> Track {
        if self.key & key::PRERELEASE == 0 { Track::Release } else { Track::Prerelease }
    }

    /// Whether the cut lies below the version with this key, whose text is needed for a tie alone.
    #[inline]
    pub(crate) fn is_below<'a>(&self, key: u64, text: impl FnOnce() -> &'a [u8]) -> bool {
        if key != self.key {
            return key > self.key;
        }
        let (version, side) = match &self.beside {
            Beside::Prerelease(own) => return own.with_bytes(|own| semver::settle(key, text(), own).is_ge()),
            Beside::Version(held) if !self.is_sharp() => &**held,
            _ => return true,
        };
        let order = match version.order() {
            Order::SemVer => semver::settle(key, text(), version.bytes()),
            _ => version.rank_of(text()),
        };
        order.is_gt() || order.is_eq() && *side == Side::Before
    }

    /// The version that the cut is next to. In SemVer, `After` comes only with a release.
    /// Not for `END`.
    pub(crate) fn place(&self) -> (Version, Side) {
        if let Some(held) = self.held() {
            return held.into_owned();
        }
        let numbers = key::numbers(self.key);
        match (self.key & key::WIDE, self.track()) {
            (0, Track::Release) => (Version::assemble(&numbers, ""), Side::Before),
            (0, Track::Prerelease) => (Version::assemble(&numbers, "0"), Side::Before),
            _ => (Version::assemble(&numbers, ""), Side::After),
        }
    }
}

/// Keys decide, and among cuts with one key the versions that they hold.
impl Ord for Cut {
    #[inline]
    fn cmp(&self, other: &Cut) -> Ordering {
        self.key.cmp(&other.key).then_with(|| match (&self.beside, &other.beside) {
            (Beside::Nothing, Beside::Nothing) => Ordering::Equal,
            (Beside::Nothing, _) => Ordering::Less,
            (_, Beside::Nothing) => Ordering::Greater,
            _ => by_versions(self, other),
        })
    }
}

#[inline(never)]
fn by_versions(left: &Cut, right: &Cut) -> Ordering {
    left.held().cmp(&right.held())
}

impl PartialOrd for Cut {
    #[inline]
    fn partial_cmp(&self, other: &Cut) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Cut {
    #[inline]
    fn eq(&self, other: &Cut) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Cut {}

impl fmt::Debug for Cut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cut").field("key", &self.key).field("beside", &self.held()).finish()
    }
}

impl fmt::Display for Cut {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if *self == Cut::END {
            return f.write_str("the end");
        }
        let track = match self.track() {
            Track::Release => "releases",
            Track::Prerelease => "prereleases",
        };
        if *self == self.track().start() {
            return write!(f, "the first of the {track}");
        }
        match self.place() {
            (version, Side::Before) => write!(f, "{track} from {version}"),
            (version, Side::After) => write!(f, "{track} above {version}"),
        }
    }
}

/// A place in version order, which cuts both tracks.
#[derive(Clone, Debug)]
pub(crate) struct Edge {
    pub(super) release: Cut,
    pub(super) prerelease: Cut,
}

impl Edge {
    /// Below every version.
    pub(crate) const BOTTOM: Edge = Edge { release: Cut::START, prerelease: Cut::sharp(key::PRERELEASE) };
    /// Above every version.
    pub(crate) const TOP: Edge = Edge { release: Cut::sharp(key::PRERELEASE), prerelease: Cut::END };

    #[inline(always)]
    pub(crate) fn new(side: Side, numbers: &[u64], prerelease: &str) -> Edge {
        Edge {
            release: Cut::new(Track::Release, side, numbers, prerelease),
            prerelease: Cut::new(Track::Prerelease, side, numbers, prerelease),
        }
    }

    pub(crate) fn beside(side: Side, version: &Version) -> Edge {
        let release = Cut::beside(Track::Release, side, version);
        let prerelease = match version.order() {
            Order::SemVer => Cut::beside(Track::Prerelease, side, version),
            // Both hold the same version.
            _ => Cut { key: release.key | key::PRERELEASE, ..release.clone() },
        };
        Edge { release, prerelease }
    }

    /// This edge among the releases, and `other` among the prereleases.
    pub(crate) fn for_prereleases(self, other: Edge) -> Edge {
        Edge { prerelease: other.prerelease, ..self }
    }

    /// Just before `prerelease` of the first version that does not start with `stem`.
    ///
    /// If a number has no successor, there is no such release to hold prereleases, and the edge is
    /// below the next version that exists.
    #[inline]
    pub(crate) fn beyond(stem: &[u64], prerelease: &str) -> Edge {
        match successor(stem, u64::MAX) {
            Some(next) => {
                Edge::new(Side::Before, &next, if next.len() == stem.len() { prerelease } else { "0" })
            }
            None => Edge::TOP,
        }
    }
}

/// `stem` with its last number raised by one, carrying where a number is at `max`.
#[inline]
pub(crate) fn successor(stem: &[u64], max: u64) -> Option<Numbers> {
    let last = stem.iter().rposition(|&number| number < max)?;
    let mut next = Numbers::from_slice(&stem[..=last]);
    next[last] += 1;
    Some(next)
}
