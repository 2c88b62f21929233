//! The normal form of a set: a rising list of cuts, which open and close it in turn.
//!
//! A version is a member if an odd number of cuts lie below it. No two cuts in a list are equal, so equal
//! sets have equal lists.

use smallvec::{SmallVec, smallvec};

use super::cut::{Cut, Edge, Side, Track};
use crate::version::Version;

/// Intervals that are not empty and do not touch, so equal sets have equal lists.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub(crate) struct Cuts(SmallVec<[Cut; 4]>);

impl Cuts {
    pub(crate) fn none() -> Cuts {
        Cuts::default()
    }

    pub(crate) fn all() -> Cuts {
        Cuts(smallvec![Cut::START, Cut::END])
    }

    pub(crate) fn track(track: Track) -> Cuts {
        Cuts(smallvec![track.start(), track.end()])
    }

    pub(crate) fn interval(low: Cut, high: Cut) -> Cuts {
        let mut cuts = Cuts::none();
        cuts.push_interval(low, high);
        cuts
    }

    /// The releases and prereleases between two edges.
    #[inline]
    pub(crate) fn between(low: Edge, high: Edge) -> Cuts {
        // The usual case, made in one step.
        if low.release.key() < high.release.key()
            && high.release.key() < low.prerelease.key()
            && low.prerelease.key() < high.prerelease.key()
        {
            return Cuts(SmallVec::from_buf([low.release, high.release, low.prerelease, high.prerelease]));
        }
        let mut cuts = Cuts::none();
        cuts.push_interval(low.release, high.release);
        cuts.push_interval(low.prerelease, high.prerelease);
        cuts
    }

    /// The interval between two cuts whose keys tell their order.
    #[inline(always)]
    pub(crate) fn by_keys(low: Cut, high: Cut) -> Cuts {
        if low.key() >= high.key() {
            return Cuts::none();
        }
        Cuts(SmallVec::from_buf_and_len([low, high, Cut::END, Cut::END], 2))
    }

    #[inline(always)]
    pub(crate) fn of_rising(cuts: Vec<Cut>) -> Cuts {
        Cuts(SmallVec::from_vec(cuts))
    }

    /// The interval between two sharp cuts.
    #[inline]
    pub(crate) fn of_keys(low: u64, high: u64) -> Cuts {
        Cuts(SmallVec::from_buf_and_len(
            [Cut::sharp(low), Cut::sharp(high), Cut::END, Cut::END],
            if low < high { 2 } else { 0 },
        ))
    }

    #[inline]
    pub(crate) fn reserve(&mut self, intervals: usize) {
        self.0.reserve_exact(2 * intervals);
    }

    /// Adds an interval that starts no lower than any before it.
    #[inline(always)]
    pub(crate) fn extend_to(&mut self, low: Cut, high: Cut) {
        match self.0.last_mut() {
            _ if low >= high => {}
            Some(end) if *end >= low => {
                if *end < high {
                    *end = high;
                }
            }
            _ => {
                self.0.push(low);
                self.0.push(high);
            }
        }
    }

    /// One version.
    pub(crate) fn only(version: &Version) -> Cuts {
        let track = Track::of(version);
        Cuts::interval(Cut::beside(track, Side::Before, version), Cut::beside(track, Side::After, version))
    }

    #[inline(always)]
    fn push_interval(&mut self, low: Cut, high: Cut) {
        if low < high {
            self.toggle(low);
            self.0.push(high);
        }
    }

    /// Flips membership from `cut` on. It must not be below any cut so far.
    #[inline]
    pub(crate) fn toggle(&mut self, cut: Cut) {
        if self.0.last() == Some(&cut) {
            self.0.pop();
        } else {
            self.0.push(cut);
        }
    }

    #[inline]
    pub(crate) fn as_slice(&self) -> &[Cut] {
        &self.0
    }

    pub(crate) fn into_cuts(self) -> SmallVec<[Cut; 4]> {
        self.0
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub(crate) fn contains(&self, version: &Version) -> bool {
        self.holds(version.key(), version.bytes())
    }

    /// For the key and text of a version in the set's order.
    pub(crate) fn holds(&self, key: u64, text: &[u8]) -> bool {
        self.0.partition_point(|cut| cut.is_below(key, || text)) % 2 == 1
    }

    /// The intervals on one track, as their two cuts.
    pub(crate) fn intervals(&self, track: Track) -> impl DoubleEndedIterator<Item = (Cut, Cut)> + '_ {
        let clip = move |pair: &[Cut]| (pair[0].clone().max(track.start()), pair[1].clone().min(track.end()));
        self.0.chunks_exact(2).map(clip).filter(|(low, high)| low < high)
    }

    /// Takes time for this set's intervals and only the logarithm of `other`'s.
    pub(crate) fn is_subset(&self, other: &Cuts) -> bool {
        self.0.chunks_exact(2).all(|pair| {
            let passed = other.0.partition_point(|cut| *cut <= pair[0]);
            passed % 2 == 1 && pair[1] <= other.0[passed]
        })
    }

    pub(crate) fn complement(&self) -> Cuts {
        Cuts::all().difference(self)
    }

    pub(crate) fn union(&self, other: &Cuts) -> Cuts {
        self.merge(other, |ours, theirs| ours || theirs)
    }

    pub(crate) fn intersection(&self, other: &Cuts) -> Cuts {
        self.merge(other, |ours, theirs| ours && theirs)
    }

    pub(crate) fn difference(&self, other: &Cuts) -> Cuts {
        self.merge(other, |ours, theirs| ours && !theirs)
    }

    pub(crate) fn symmetric_difference(&self, other: &Cuts) -> Cuts {
        self.merge(other, |ours, theirs| ours != theirs)
    }

    /// Drops the prereleases.
    #[inline]
    pub(crate) fn keep_releases(&mut self) {
        let end = Track::Release.end();
        let kept = self.0.iter().take_while(|cut| cut.key() < end.key()).count();
        self.0.truncate(kept);
        if kept % 2 == 1 {
            self.0.push(end);
        }
    }

    /// The members on one track.
    pub(crate) fn on(&self, track: Track) -> Cuts {
        self.intersection(&Cuts::track(track))
    }

    /// One sweep over both lists. `keep` must refuse what is in neither set.
    #[inline]
    fn merge(&self, other: &Cuts, keep: impl Fn(bool, bool) -> bool) -> Cuts {
        let (ours, theirs) = (self.as_slice(), other.as_slice());
        let (mut i, mut j, mut inside) = (0, 0, false);
        let mut merged = Cuts::none();
        loop {
            let (cut, order) = match (ours.get(i), theirs.get(j)) {
                (Some(a), Some(b)) => {
                    let order = a.cmp(b);
                    (if order.is_le() { a } else { b }, order)
                }
                (Some(a), None) => (a, std::cmp::Ordering::Less),
                (None, Some(b)) => (b, std::cmp::Ordering::Greater),
                (None, None) => return merged,
            };
            i += usize::from(order.is_le());
            j += usize::from(order.is_ge());
            if keep(i % 2 == 1, j % 2 == 1) != inside {
                inside = !inside;
                merged.0.push(cut.clone());
            }
        }
    }

    /// Combines sets in a balanced tree, so that n of them take n log n.
    pub(crate) fn reduce(sets: &mut [Cuts], combine: fn(&Cuts, &Cuts) -> Cuts) -> Cuts {
        match sets {
            [] => Cuts::none(),
            [set] => std::mem::take(set),
            [left, right] => combine(left, right),
            _ => {
                let (left, right) = sets.split_at_mut(sets.len() / 2);
                combine(&Cuts::reduce(left, combine), &Cuts::reduce(right, combine))
            }
        }
    }
}

/// For cuts that came from a `Cuts`.
impl From<&[Cut]> for Cuts {
    fn from(cuts: &[Cut]) -> Cuts {
        Cuts(cuts.into())
    }
}
