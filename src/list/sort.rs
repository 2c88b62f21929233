//! Sorting a list: by its keys, and then the ties.
//!
//! Real lists repeat themselves: 1.0.0 alone is 3% of the npm list. So while there are few distinct keys,
//! only those are compared, and each position is written once, straight to its place. Any other list
//! goes to radix.rs.

use std::collections::HashMap;
use std::ops::Range;

use super::hash::KeyHasher;
use super::{VersionList, radix};
use crate::order::semver::{Identifier, Parts, identifiers};
use crate::order::{Order, key};

/// A table of more distinct keys leaves the processor's cache, and costs more than it saves.
const MOST_BUCKETS: usize = 1 << 16;

impl VersionList {
    /// The list's positions in version order. Equal versions keep their order.
    pub fn sorted_positions(&self) -> Vec<usize> {
        if i32::try_from(self.len()).is_err() || !self.mixed.is_empty() {
            let mut sorted: Vec<usize> = (0..self.len()).collect();
            sorted.sort_by(|&a, &b| self.compare(a, b));
            return sorted;
        }
        let mut ties = Ties::default();
        let mut on_tie = |run: &mut [usize]| {
            if !key::is_exact(self.keys[run[0]]) {
                ties.sort(self, run);
            }
        };
        let Some((mut sorted, ends)) = counted(&self.keys) else { return radix::sorted(&self.keys, on_tie) };
        let mut start = 0;
        for end in ends {
            let run = &mut sorted[std::mem::replace(&mut start, end as usize)..end as usize];
            if run.len() > 1 {
                on_tie(run);
            }
        }
        sorted
    }
}

/// Positions in the stable order of their keys' ranks, and where each run of one rank ends.
type Runs = (Vec<usize>, Vec<u32>);

/// It gives up if there are too many distinct keys.
fn counted(keys: &[u64]) -> Option<Runs> {
    // A sparse table nearly always has a key in the first place that is tried.
    let mut buckets: HashMap<u64, u32, KeyHasher> =
        HashMap::with_capacity_and_hasher(keys.len().min(1 << 15), KeyHasher::default());
    let (mut next, mut bucket_of) = (Vec::<u32>::new(), Vec::with_capacity(keys.len()));
    for keys in keys.chunks(4096) {
        bucket_of.extend(keys.iter().map(|&key| {
            let bucket = *buckets.entry(key::rank(key)).or_insert_with(|| {
                next.push(0);
                next.len() as u32 - 1
            });
            next[bucket as usize] += 1;
            bucket
        }));
        // A list that starts with hardly a repeat is not tried further.
        (next.len() <= MOST_BUCKETS.min(bucket_of.len() - bucket_of.len() / 32)).then_some(())?;
    }

    let mut ranks: Vec<(u64, u32)> = buckets.into_iter().collect();
    ranks.sort_unstable();
    let (mut start, mut ends) = (0, Vec::with_capacity(ranks.len()));
    for (_, bucket) in ranks {
        start += std::mem::replace(&mut next[bucket as usize], start);
        ends.push(start);
    }
    let mut sorted = vec![0; keys.len()];
    for (position, bucket) in bucket_of.into_iter().enumerate() {
        let slot = &mut next[bucket as usize];
        sorted[*slot as usize] = position;
        *slot += 1;
    }
    Some((sorted, ends))
}

/// Room to sort versions whose keys tie, each with the rest of its order spelled in bytes.
#[derive(Default)]
struct Ties {
    entries: Vec<Tie>,
    bytes: Vec<u8>,
}

struct Tie {
    /// The first bytes, which settle most comparisons without a look elsewhere.
    head: u128,
    /// Where the others are.
    tail: Range<usize>,
    position: usize,
}

impl Ties {
    fn sort(&mut self, list: &VersionList, run: &mut [usize]) {
        let wide = list.keys[run[0]] & key::WIDE != 0;
        // The texts are scattered. Touching them all first lets their cache misses overlap.
        let texts: Vec<&[u8]> = run.iter().map(|&position| list.text(position)).collect();
        std::hint::black_box(texts.iter().filter_map(|text| text.first()).max());
        for (&position, text) in run.iter().zip(texts) {
            self.push(list.order, wide, position, text);
        }
        self.entries.sort_by_key(|tie| tie.head);
        for same_head in self.entries.chunk_by_mut(|a, b| a.head == b.head) {
            same_head.sort_by_key(|tie| &self.bytes[tie.tail.clone()]);
        }
        run.iter_mut().zip(self.entries.drain(..)).for_each(|(position, tie)| *position = tie.position);
        self.bytes.clear();
    }

    fn push(&mut self, order: Order, wide: bool, position: usize, text: &[u8]) {
        let start = self.bytes.len();
        match order {
            Order::SemVer => self.spell_semver(wide, Parts::of(text)),
            _ => self.bytes.extend_from_slice(order.bytes(text).get(7..).unwrap_or_default()),
        }
        let end = self.bytes.len().max(start + 16);
        self.bytes.extend([0; 16]);
        let head = self.bytes[start..].first_chunk().map_or(0, |&head| u128::from_be_bytes(head));
        self.entries.push(Tie { head, tail: start + 16..end, position });
    }

    fn spell_semver(&mut self, wide: bool, parts: Parts<'_>) {
        if wide {
            for number in parts.numbers() {
                let zeros = number.leading_zeros() as usize / 8;
                self.bytes.push(10 - zeros as u8);
                self.bytes.extend(&number.to_be_bytes()[zeros..]);
            }
            self.bytes.push(u8::from(parts.prerelease.is_empty()));
        }
        // A number starts with a byte below any word's, and a word ends with a byte below all.
        for identifier in identifiers(parts.prerelease) {
            match identifier {
                Identifier::Number(length, digits) => {
                    self.bytes.extend((0x100 + length as u16).to_be_bytes());
                    self.bytes.extend(digits);
                }
                Identifier::Word(word) => {
                    self.bytes.extend(word);
                    self.bytes.push(0);
                }
            }
        }
    }
}
