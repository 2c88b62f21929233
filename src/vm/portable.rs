//! The kernels in safe code for any processor. The vector kernels finish their tails here.

use super::{Mask, UNREAD};
use crate::version::word;

#[inline]
pub(super) fn mark_between(keys: &[u64], low: u64, high: u64, mask: &mut [u64]) {
    for (keys, word) in keys.chunks(64).zip(mask) {
        let inside = |key: &u64| u64::from(key.wrapping_sub(low) < high - low);
        *word |= keys.iter().rev().fold(0, |bits, key| bits << 1 | inside(key));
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

/// The first line starts at `start`.
pub(super) fn read_lines(text: &[u8], mut start: usize, ends: &[usize], prefix: bool, keys: &mut [u64]) {
    for (&end, key) in ends.iter().zip(keys) {
        let line = &text[start..end];
        let line = line.strip_suffix(b"\r").unwrap_or(line);
        let line = line.strip_prefix(b"v").filter(|_| prefix).unwrap_or(line);
        *key = word::load(line).and_then(|word| word::scan(word, line.len())).unwrap_or(UNREAD);
        start = end + 1;
    }
}
