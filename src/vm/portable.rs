//! The kernels in safe code for any processor. The vector kernels finish their tails here.

use super::{Mask, UNREAD};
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

/// Whether the first lines have prefixes or carriage returns. Most lists have neither, and need not
/// pay for them. If the first lines mislead, a later stage reads those that differ.
#[cfg(target_arch = "x86_64")]
pub(super) fn is_marked(text: &[u8], ends: &[usize]) -> bool {
    ends.iter().take(16).any(|&end| text.get(end + 1) == Some(&b'v') || text[..end].ends_with(b"\r"))
}
