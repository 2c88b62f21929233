//! Sorting a list: a radix sort on the leading bits of each version, then comparisons for the ties.

use super::VersionList;
use crate::version::key;

/// The bits that a coarse key has for each of the three numbers.
const FIELD: u32 = 10;
const DIGIT: u32 = 11;
const BUCKETS: usize = 1 << DIGIT;

impl VersionList {
    /// The list's positions in version order. Equal versions keep their order.
    pub fn sorted_positions(&self) -> Vec<usize> {
        if self.len() < BUCKETS / 8 || u32::try_from(self.len()).is_err() {
            let mut positions: Vec<usize> = (0..self.len()).collect();
            positions.sort_by(|&a, &b| self.compare(a, b));
            return positions;
        }
        let entries = self.keys.iter().zip(0..).map(|(&key, position)| coarse(key) << 32 | position);
        let mut entries = radix_sort(entries.collect());
        let position = |entry: u64| entry as u32 as usize;
        for run in entries.chunk_by_mut(|a, b| a >> 32 == b >> 32) {
            if run.len() > 1 && run[0] >> 32 & 3 != PLAIN_RELEASE {
                run.sort_by(|&a, &b| self.compare(position(a), position(b)));
            }
        }
        entries.into_iter().map(position).collect()
    }
}

/// The last two bits of a coarse key: below, at or above the release of its three numbers.
const PRERELEASE: u64 = 0;
const PLAIN_RELEASE: u64 = 1;
const ABOVE: u64 = 2;

/// A key squeezed into 32 bits that never fall as versions rise. Large numbers saturate.
#[inline]
fn coarse(key: u64) -> u64 {
    let [major, minor, patch] = key::numbers(key);
    let largest = (1 << FIELD) - 1;
    let (numbers, place) = if (major | minor | patch) <= largest && key & key::WIDE == 0 {
        ([major, minor, patch], if key::is_exact(key) { PLAIN_RELEASE } else { PRERELEASE })
    } else if major > largest {
        ([largest; 3], ABOVE)
    } else if minor > largest {
        ([major, largest, largest], ABOVE)
    } else {
        ([major, minor, patch.min(largest)], ABOVE)
    };
    ((numbers[0] << FIELD | numbers[1]) << FIELD | numbers[2]) << 2 | place
}

/// A stable sort on the upper half of each entry.
fn radix_sort(mut entries: Vec<u64>) -> Vec<u64> {
    let bucket = |entry: u64, pass: usize| (entry >> (32 + DIGIT * pass as u32)) as usize % BUCKETS;
    let mut counts = [[0_u32; BUCKETS]; 3];
    for &entry in &entries {
        for (pass, counts) in counts.iter_mut().enumerate() {
            counts[bucket(entry, pass)] += 1;
        }
    }
    let mut spare = vec![0; entries.len()];
    for (pass, next) in counts.iter_mut().enumerate() {
        let mut start = 0;
        for count in next.iter_mut() {
            start += std::mem::replace(count, start);
        }
        for &entry in &entries {
            let slot = &mut next[bucket(entry, pass)];
            spare[*slot as usize] = entry;
            *slot += 1;
        }
        std::mem::swap(&mut entries, &mut spare);
    }
    entries
}
