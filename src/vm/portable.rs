//! The kernels in safe code for any processor. The vector kernels finish their tails here.

use super::{Mask, Rows, UNREAD};
use crate::order::plain;
use crate::version::word;

#[inline]
pub(super) fn mark(keys: &[u64], ranges: &[[u64; 2]], mask: &mut [u64]) {
    for (keys, word) in keys.chunks(64).zip(mask) {
        for &[low, high] in ranges {
            let inside = |key: &u64| u64::from(key.wrapping_sub(low) < high - low);
            *word |= keys.iter().rev().fold(0, |bits, key| bits << 1 | inside(key));
        }
    }
}

#[inline(always)]
pub(super) fn count(mask: &Mask) -> usize {
    mask.iter().map(|word| word.count_ones() as usize).sum()
}

/// Looks from `start` on. Every position is written, and only a line feed's is kept.
pub(super) fn find_line_ends(text: &[u8], start: usize, ends: &mut [usize]) -> usize {
    let mut count = 0;
    for (at, &byte) in text.iter().enumerate().skip(start) {
        let Some(end) = ends.get_mut(count) else { break };
        *end = at;
        count += usize::from(byte == b'\n');
    }
    count
}

/// Passes over the first rows, which are `done`.
pub(super) fn read_plain(rows: Rows<'_>, done: usize, keys: &mut [u64]) {
    for (index, key) in keys.iter_mut().enumerate().skip(done) {
        let row = rows.bare(index);
        *key = word::scan_apart(row).or_else(|| word::scan(word::load(row)?, row.len())).unwrap_or(UNREAD);
    }
}

pub(super) fn read_dotted(rows: Rows<'_>, done: usize, numbers: &mut [u64]) {
    for (index, numbers) in numbers.iter_mut().enumerate().skip(done) {
        *numbers = plain::dotted(rows.bare(index)).unwrap_or(UNREAD);
    }
}

/// The ends of lines, from a kernel that gives a bit for each line feed in 64 bytes.
#[cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), allow(dead_code))]
#[inline(always)]
pub(super) fn gather_line_ends(
    text: &[u8],
    ends: &mut [usize],
    line_feeds: impl Fn(&[u8; 64]) -> u64,
) -> usize {
    /// Positions written for 64 bytes whether or not there are that many, to spare a branch.
    const USUAL: usize = 11;
    let (mut count, mut start) = (0, 0);
    for bytes in text.as_chunks::<64>().0 {
        let Some(room) = ends[count..].first_chunk_mut::<64>() else { return count };
        let mut bits = line_feeds(bytes);
        let found = bits.count_ones() as usize;
        let mut write = |end: &mut usize| {
            *end = start + bits.trailing_zeros() as usize;
            bits &= bits.wrapping_sub(1);
        };
        room[..USUAL].iter_mut().for_each(&mut write);
        if found > USUAL {
            room[USUAL..found].iter_mut().for_each(&mut write);
        }
        count += found;
        start += 64;
    }
    count + find_line_ends(text, start, &mut ends[count..])
}
