//! A *shelf*: the rules of one package, arranged so that a version quickly finds those that hold it.
//!
//! All cuts of all the rules are sorted and numbered, so each interval is two small numbers, and a version
//! has a *rank*: how many cuts lie below it. The ranks are divided into windows, each with a list of the
//! intervals that reach into it. A search is then one binary search and one look through a short list.
//!
//! A window ends before its list grows to twice what any version in it matches. So the lists take linear room
//! in all, and a search takes time only for its hits.

use std::sync::Arc;

use super::distribution::Distribution;
use super::ecosystem::Ecosystem;
use crate::Dialect;
use crate::order::key;
use crate::set::{Cut, Cuts};

/// A list this short is read faster than it is divided.
const SLACK: usize = 4;

/// What one rule says of one package.
#[derive(Clone, Debug)]
pub(super) struct Entry {
    pub(super) rule: Arc<Rule>,
    pub(super) distribution: Arc<Distribution>,
    pub(super) set: Cuts,
    /// Where the ecosystem has another order than SemVer's and the rule has ranges of the type `SEMVER`: the rest
    /// of `set`, and those ranges in SemVer's order.
    pub(super) by_semver: Option<Box<[Cuts; 2]>>,
    /// Listed versions that have no place in the order.
    pub(super) texts: Vec<String>,
    /// The versions that the rule names as fixed, and then as the last affected, each followed by a space.
    pub(super) ends: [Box<str>; 2],
    /// It is about a source package that has this one among its binaries.
    pub(super) is_binary: bool,
}

/// What all entries of a rule share.
#[derive(Clone, Debug, Default)]
pub(super) struct Rule {
    /// Rules are numbered as they were added.
    pub(super) number: usize,
    pub(super) id: Arc<str>,
    pub(super) aliases: Box<[Box<str>]>,
    pub(super) upstream: Box<[Box<str>]>,
    pub(super) summary: Option<Box<str>>,
    /// Each type and its score.
    pub(super) severity: Box<[[Box<str>; 2]]>,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Interval {
    low: u32,
    high: u32,
    pub(super) entry: u32,
    /// Where the rule's id is in [`Columns`].
    id: [u32; 2],
}

/// What each search reads, for all shelves end to end. Scattered, it would not stay in the cache.
#[derive(Clone, Debug, Default)]
pub(super) struct Columns {
    /// For each rank, the key of the cut above it, and where its window's list lies in `intervals`.
    ranks: Vec<(u64, [u32; 2])>,
    intervals: Vec<Interval>,
    ids: Vec<u8>,
}

#[derive(Clone, Debug)]
pub(super) struct Shelf {
    /// Where its ranks are.
    ranks: [u32; 2],
    pub(super) dialect: Dialect,
    /// Whether a version's key and text do not tell all, as where a rule has several entries.
    pub(super) needs_whole_url: bool,
    pub(super) rest: Box<Rest>,
}

/// What most searches do without.
#[derive(Clone, Debug)]
pub(super) struct Rest {
    pub(super) ecosystem: &'static Ecosystem,
    pub(super) entries: Vec<Entry>,
    cuts: Vec<Cut>,
}

impl Columns {
    #[inline]
    pub(super) fn id(&self, interval: &Interval) -> &[u8] {
        &self.ids[interval.id[0] as usize..interval.id[1] as usize]
    }
}

impl Shelf {
    pub(super) fn new(
        ecosystem: &'static Ecosystem,
        dialect: Dialect,
        mut entries: Vec<Entry>,
        columns: &mut Columns,
    ) -> Shelf {
        fn identity(entry: &Entry) -> (usize, &Distribution, bool) {
            (entry.rule.number, &entry.distribution, entry.is_binary)
        }
        entries.sort_by(|a, b| identity(a).cmp(&identity(b)));
        for parts in entries.chunk_by_mut(|a, b| identity(a) == identity(b)).filter(|parts| parts.len() > 1) {
            if parts.iter().any(|part| part.by_semver.is_some()) {
                let split = |part: &Entry, side: usize| match &part.by_semver {
                    Some(sets) => sets[side].clone(),
                    None if side == 0 => part.set.clone(),
                    None => Cuts::none(),
                };
                let merged = [0, 1]
                    .map(|side| parts.iter().fold(Cuts::none(), |all, part| all.union(&split(part, side))));
                parts[0].by_semver = Some(Box::new(merged));
            }
            let mut sets: Vec<Cuts> = parts.iter_mut().map(|part| std::mem::take(&mut part.set)).collect();
            parts[0].set = Cuts::reduce(&mut sets, Cuts::union);
            parts[0].texts = parts.iter_mut().flat_map(|part| std::mem::take(&mut part.texts)).collect();
            parts[0].ends =
                [0, 1].map(|kind| parts.iter().map(|part| &*part.ends[kind]).collect::<String>().into());
        }
        entries.dedup_by(|a, b| identity(a) == identity(b));
        entries.shrink_to_fit();

        let mut cuts: Vec<&Cut> = entries.iter().flat_map(|entry| entry.set.as_slice()).collect();
        cuts.sort();
        cuts.dedup();
        // A version's rank is the count of cuts below it.
        let rank = |cut: &Cut| cuts.partition_point(|&other| other <= cut) as u32;
        let mut waiting = Vec::new();
        for (entry, Entry { set, rule, .. }) in (0..).zip(&entries) {
            let id = &rule.id;
            columns.ids.extend(id.bytes());
            let id = [columns.ids.len() - id.len(), columns.ids.len()].map(|at| at as u32);
            waiting.extend(set.as_slice().chunks_exact(2).map(|pair| Interval {
                low: rank(&pair[0]),
                high: rank(&pair[1]),
                entry,
                id,
            }));
        }
        waiting.sort_by_key(|interval| interval.low);
        let (first, windows) =
            (columns.ranks.len(), divide(&waiting, cuts.len() + 1, &mut columns.intervals));
        columns.ranks.extend(cuts.iter().map(|cut| cut.key()).chain([u64::MAX]).zip(windows));
        let needs_whole_url = !ecosystem.is_plainly_spelled()
            || entries
                .iter()
                .any(|entry| *entry.distribution != Distribution::default() || entry.by_semver.is_some());
        let rest = Box::new(Rest { ecosystem, cuts: cuts.into_iter().cloned().collect(), entries });
        Shelf { ranks: [first as u32, columns.ranks.len() as u32], dialect, needs_whole_url, rest }
    }

    /// The intervals that hold a version, in the order of their entries.
    #[inline]
    pub(super) fn holding<'c>(
        &self,
        columns: &'c Columns,
        key: u64,
        text: &[u8],
    ) -> impl Iterator<Item = &'c Interval> + use<'c> {
        let ranks = &columns.ranks[self.ranks[0] as usize..self.ranks[1] as usize];
        let mut rank = ranks.partition_point(|&(other, _)| other <= key);
        if !key::is_exact(key) && ranks[..rank].last().is_some_and(|&(other, _)| other == key) {
            let lower = ranks.partition_point(|&(other, _)| other < key);
            rank = lower + self.rest.cuts[lower..rank].partition_point(|cut| cut.is_below(key, || text));
        }
        let (_, [start, end]) = ranks[rank];
        let holds = move |interval: &&Interval| {
            (rank as u32).wrapping_sub(interval.low) < interval.high - interval.low
        };
        columns.intervals[start as usize..end as usize].iter().filter(holds)
    }
}

/// Each rank's window, whose list is added to `lists`. `waiting` is in the order of its lower ends.
fn divide(mut waiting: &[Interval], ranks: usize, lists: &mut Vec<Interval>) -> Vec<[u32; 2]> {
    let mut ending = vec![0; ranks];
    waiting.iter().for_each(|interval| ending[interval.high as usize] += 1);
    let (mut windows, mut list) = (Vec::new(), Vec::<Interval>::new());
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
    windows
}
