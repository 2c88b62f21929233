//! The scanners for the usual version: three small numbers, such as 1.22.333.
//!
//! 97% of the npm list have that form in at most eight bytes. The lengths of the numbers are unpredictable, so a
//! loop over bytes spends most of its time on missed branches. Here all bytes are classified at once, in one
//! register. Whatever is accepted is a version in every dialect; the rest is left to [`scan`](super::scan).
//!
//! Inlining is forced for WebAssembly, which is compiled for size.

use crate::order::key;

pub(super) const ONES: u64 = 0x0101_0101_0101_0101;
pub(super) const HIGH_BITS: u64 = 0x80 * ONES;

/// The bytes of `text` in a word, first byte lowest, if there are five to eight.
#[inline(always)]
pub(crate) fn load(text: &[u8]) -> Option<u64> {
    if !(5..=8).contains(&text.len()) {
        return None;
    }
    let head = u64::from(u32::from_le_bytes(*text.first_chunk()?));
    let tail = u64::from(u32::from_le_bytes(*text.last_chunk()?));
    Some(head | tail << (8 * (text.len() - 4)))
}

/// The key of `text`, if it is a plain `major.minor.patch` with at most eight bytes in all or three digits in
/// each number.
#[inline(always)]
pub(crate) fn key(text: &[u8]) -> Option<u64> {
    match load(text) {
        Some(word) => scan(word, text.len()),
        None => scan_apart(text),
    }
}

/// The key of three numbers of up to three digits, with no branch on their lengths. Each is read on its own, from
/// the four bytes that start with it. The last is read from its end.
#[inline(always)]
pub(crate) fn scan_apart(text: &[u8]) -> Option<u64> {
    (5..=11).contains(&text.len()).then_some(())?;
    let values = |four: &[u8; 4]| u64::from(u32::from_le_bytes(*four) ^ 0x3030_3030);
    let others = |values: u64| ((values + 0x7676_7676) | values) & 0x8080_8080;
    let (first, last) = (values(text.first_chunk()?), values(text.last_chunk()?));
    let major = (others(first) as u32).trailing_zeros() / 8;
    let from = (major + 1).min(text.len() as u32 - 4);
    let second = values(text.get(from as usize..)?.first_chunk()?) >> (8 * (major + 1 - from));
    let (minor, patch) = (others(second).trailing_zeros() / 8, (others(last) as u32).leading_zeros() / 8);
    if (major.wrapping_sub(1) > 2) | (minor.wrapping_sub(1) > 2) | (patch.wrapping_sub(1) > 2)
        || text.len() != (major + minor + patch + 2) as usize
    {
        return None;
    }
    let has_dots = (text[major as usize] == b'.') & (text[(major + 1 + minor) as usize] == b'.');
    let numbers =
        [number(first, 0, 8 * major), number(second, 0, 8 * minor), number(last, 32 - 8 * patch, 32)];
    // A number with a leading zero is less than its length promises.
    let is_least = |index: usize, length: u32| numbers[index] >= [0, 0, 10, 100][length as usize];
    (has_dots & is_least(0, major) & is_least(1, minor) & is_least(2, patch))
        .then(|| key::of_small(numbers[0], numbers[1], numbers[2]))
}

/// The key of the `length` bytes in `word`, if they are a plain `major.minor.patch`.
#[inline(always)]
pub(crate) fn scan(word: u64, length: usize) -> Option<u64> {
    let bits = 8 * length as u32;
    let present = u64::MAX >> (64 - bits);
    let values = (word ^ (0x30 * ONES)) & present;

    // The high bit of each byte that is no digit. There must be two, and both must be dots.
    let others = (values.wrapping_add(0x76 * ONES) | values) & HIGH_BITS;
    let second = others & others.wrapping_sub(1);
    let two = (second != 0) & (second & second.wrapping_sub(1) == 0);
    let dots = values & ((others >> 7) * 0xff) == (others >> 7) * u64::from(b'.' ^ 0x30);

    // A number starts at the first byte and after each dot: with a digit, and with no zero
    // before a further digit.
    let digits = !others & HIGH_BITS & present;
    let starts = others << 8 | 0x80;
    let zeros = !values.wrapping_add(0x7f * ONES) & HIGH_BITS;
    let well_formed = (starts & !digits == 0) & (others >> 56 == 0) & (starts & zeros & digits >> 8 == 0);
    if !(two & dots & well_formed) {
        return None;
    }

    let (first_dot, second_dot) = (others.trailing_zeros() - 7, second.trailing_zeros() - 7);
    Some(key::of_small(
        number(values, 0, first_dot),
        number(values, first_dot + 8, second_dot),
        number(values, second_dot + 8, bits),
    ))
}

/// The value of the one to four digits between two bit positions.
#[inline(always)]
fn number(values: u64, start: u32, end: u32) -> u64 {
    let digits = ((values >> start) as u32) << (32 - (end - start));
    let pairs = (digits.wrapping_mul(10) + (digits >> 8)) & 0x00ff_00ff;
    u64::from(pairs.wrapping_mul(100 << 16 | 1) >> 16)
}
