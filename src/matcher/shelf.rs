//! The rules of one package, arranged so that a version finds those that hold it.
//!
//! All their cuts are ranked, which makes each interval two numbers. The ranks are then divided
//! into windows, each with the intervals that reach into it. A window ends before its list grows to
//! twice what any version in it matches, so the lists take linear room, and a search takes time
//! only for its hits.

use std::sync::Arc;

use super::ecosystem::Distribution;
use crate::Dialect;
use crate::set::{Cut, Cuts};
use crate::version::spelling::Spelling;

/// A list this short is read faster than it is divided.
const SLACK: usize = 4;

/// What one rule says of one package.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    /// Rules are numbered as they were added.
    pub(super) number: usize,
    pub(super) id: Arc<str>,
    pub(super) distribution: Distribution,
    pub(super) set: Cuts,
    /// Listed versions that have no place in the order.
    pub(super) texts: Vec<String>,
}

#[derive(Clone, Copy, Debug)]
struct Interval {
    low: u32,
    high: u32,
    entry: u32,
}

#[derive(Clone, Debug)]
pub(super) struct Shelf {
    pub(super) dialect: Dialect,
    pub(super) spelling: &'static Spelling,
    pub(super) entries: Vec<Entry>,
    keys: Vec<u64>,
    cuts: Vec<Cut>,
    /// For each rank, where its window's list lies in `intervals`.
    windows: Vec<[u32; 2]>,
    intervals: Vec<Interval>,
}

impl Shelf {
    pub(super) fn new(dialect: Dialect, mut entries: Vec<Entry>) -> Shelf {
        entries.sort_by(|a, b| (a.number, &a.distribution).cmp(&(b.number, &b.distribution)));
        let same_rule = |a: &Entry, b: &Entry| a.number == b.number && a.distribution == b.distribution;
        let merged = |parts: &mut [Entry]| {
            let mut sets: Vec<Cuts> = parts.iter_mut().map(|part| std::mem::take(&mut part.set)).collect();
            let texts = parts.iter_mut().flat_map(|part| std::mem::take(&mut part.texts)).collect();
            Entry { set: Cuts::reduce(&mut sets, Cuts::union), texts, ..parts[0].clone() }
        };
        let entries: Vec<Entry> = entries.chunk_by_mut(same_rule).map(merged).collect();

        let mut cuts: Vec<&Cut> = entries.iter().flat_map(|entry| entry.set.as_slice()).collect();
        cuts.sort_unstable();
        cuts.dedup();
        // A version's rank is the count of cuts below it.
        let rank = |cut: &Cut| cuts.partition_point(|&other| other <= cut) as u32;
        let mut waiting: Vec<Interval> = (0..)
            .zip(&entries)
            .flat_map(|(entry, Entry { set, .. })| {
                set.as_slice().chunks_exact(2).map(move |pair| (entry, pair))
            })
            .map(|(entry, pair)| Interval { low: rank(&pair[0]), high: rank(&pair[1]), entry })
            .collect();
        waiting.sort_by_key(|interval| interval.low);
        let (windows, intervals) = divide(&waiting, cuts.len() + 1);
        let (keys, cuts) = cuts.into_iter().map(|cut| (cut.key(), cut.clone())).unzip();
        Shelf {
            dialect,
            spelling: dialect.spelling_with(crate::Options::new()),
            entries,
            keys,
            cuts,
            windows,
            intervals,
        }
    }

    /// The entries that hold a version, in order.
    #[inline]
    pub(super) fn holding(&self, key: u64, text: &[u8]) -> impl Iterator<Item = &Entry> + use<'_> {
        let mut rank = self.keys.partition_point(|&other| other <= key);
        if !crate::order::key::is_exact(key) && self.keys[..rank].last() == Some(&key) {
            rank = self.cuts[..rank].partition_point(|cut| cut.is_below(key, || text));
        }
        let [start, end] = self.windows[rank];
        let holds = move |interval: &&Interval| {
            (rank as u32).wrapping_sub(interval.low) < interval.high - interval.low
        };
        self.intervals[start as usize..end as usize]
            .iter()
            .filter(holds)
            .map(|interval| &self.entries[interval.entry as usize])
    }
}

/// Each rank's window, and the windows' lists. `waiting` is in the order of its lower ends.
fn divide(mut waiting: &[Interval], ranks: usize) -> (Vec<[u32; 2]>, Vec<Interval>) {
    let mut ending = vec![0; ranks];
    waiting.iter().for_each(|interval| ending[interval.high as usize] += 1);
    let (mut windows, mut lists, mut list) = (Vec::new(), Vec::new(), Vec::<Interval>::new());
    let (mut open, mut fewest) = (0, usize::MAX);
    for rank in 0..=ranks {
        let (starting, later) =
            waiting.split_at(waiting.iter().take_while(|interval| interval.low as usize == rank).count());
        waiting = later;
        open = open + starting.len() - ending.get(rank).unwrap_or(&0);
        fewest = fewest.min(open);
        if rank == ranks || list.len() + starting.len() > 2 * fewest + SLACK {
            list.sort_by_key(|interval| interval.entry);
            windows.resize(rank, [lists.len() as u32, (lists.len() + list.len()) as u32]);
            lists.extend_from_slice(&list);
            list.retain(|interval| interval.high as usize > rank);
            fewest = open;
        }
        list.extend_from_slice(starting);
    }
    (windows, lists)
}
