//! A list in sorted order, where a query is a few binary searches.

use std::ops::Range;

use super::VersionList;
use crate::order::key;
use crate::set::{Cut, Track};
use crate::version::Version;
use crate::vm::Program;

/// A sorted view of a [`VersionList`], for asking very many constraints about one list.
///
/// It gives the list's own answers, in time that grows with the logarithm of its length.
#[derive(Clone, Debug)]
pub struct VersionIndex<'a> {
    list: &'a VersionList,
    /// The list's keys in rising order, and the position of each in the list.
    keys: Vec<u64>,
    positions: Vec<usize>,
}

impl VersionList {
    /// Sorts the list into an index. That costs about as much as a hundred queries on the list.
    pub fn index(&self) -> VersionIndex<'_> {
        let is_release = |&position: &usize| self.keys[position] & key::PRERELEASE == 0;
        let (mut positions, prereleases): (Vec<usize>, Vec<usize>) =
            self.sorted_positions().into_iter().partition(is_release);
        positions.extend(prereleases);
        VersionIndex {
            list: self,
            keys: positions.iter().map(|&position| self.keys[position]).collect(),
            positions,
        }
    }
}

impl VersionIndex<'_> {
    /// How many versions match.
    pub fn count(&self, constraint: &impl AsRef<Program>) -> usize {
        match self.cuts(constraint.as_ref()) {
            Some(cuts) => cuts.chunks_exact(2).map(|pair| self.below(&pair[1]) - self.below(&pair[0])).sum(),
            None => self.list.count(constraint),
        }
    }

    /// The greatest matching version. Of equal ones, it is the first in the list.
    pub fn newest(&self, constraint: &impl AsRef<Program>) -> Option<Version> {
        let Some(cuts) = self.cuts(constraint.as_ref()) else { return self.list.newest(constraint) };
        let first_of_last = |run: Range<usize>| {
            let last = self.positions[run.end - 1];
            let equal_key =
                run.start + self.keys[run.clone()].partition_point(|&key| key < self.keys[run.end - 1]);
            let tied = &self.positions[equal_key..run.end];
            let exact = key::is_exact(self.keys[equal_key]);
            tied[if exact {
                0
            } else {
                tied.partition_point(|&position| self.list.compare(position, last).is_lt())
            }]
        };
        let candidates =
            Track::BOTH.into_iter().filter_map(|track| self.runs(cuts, track).next_back().map(first_of_last));
        self.list.get(candidates.max_by(|&a, &b| self.list.compare(a, b))?)
    }

    /// The least matching version. Of equal ones, it is the first in the list.
    pub fn oldest(&self, constraint: &impl AsRef<Program>) -> Option<Version> {
        let Some(cuts) = self.cuts(constraint.as_ref()) else { return self.list.oldest(constraint) };
        let candidates = Track::BOTH
            .into_iter()
            .filter_map(|track| Some(self.positions[self.runs(cuts, track).next()?.start]));
        self.list.get(candidates.min_by(|&a, &b| self.list.compare(a, b))?)
    }

    /// The cuts of a program that the index can answer.
    fn cuts<'p>(&self, program: &'p Program) -> Option<&'p [Cut]> {
        program.intervals().filter(|_| self.list.is_all_in(program.order()))
    }

    /// The stretches of the index that match on one track, leaving out empty ones.
    fn runs<'c>(
        &'c self,
        cuts: &'c [Cut],
        track: Track,
    ) -> impl DoubleEndedIterator<Item = Range<usize>> + 'c {
        let run = move |pair: &[Cut]| {
            let (start, end) = (track.start(), track.end());
            let (low, high) = ((&pair[0]).max(&start), (&pair[1]).min(&end));
            if low < high { self.below(low)..self.below(high) } else { 0..0 }
        };
        cuts.chunks_exact(2).map(run).filter(|run| !run.is_empty())
    }

    /// How many entries lie below `cut`.
    fn below(&self, cut: &Cut) -> usize {
        let lower_keys = self.keys.partition_point(|&key| key < cut.key());
        if cut.is_sharp() {
            return lower_keys;
        }
        let is_above = |position: usize| cut.is_below(self.list.keys[position], || self.list.text(position));
        lower_keys + self.positions[lower_keys..].partition_point(|&position| !is_above(position))
    }
}
