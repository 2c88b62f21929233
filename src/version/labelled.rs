//! The scanner for a short version with labels, such as `1.2.3-rc.1+b5`.
//!
//! The lengths of identifiers are unpredictable, so the labels go through a small automaton that has no branch
//! but the end of the text. It accepts only strict SemVer, and the rest is left to [`scan`](super::scan).

use super::word::{self, HIGH_BITS, ONES};
use crate::order::key::PRERELEASE;

// A state is the place of its six bits in a row of the table, so that a step is one shift.
const REFUSED: u32 = 0;
const START: u32 = 6;
const NEW_IDENTIFIER: u32 = 12;
const ZERO: u32 = 18;
/// Digits after a zero, which are fine only if a letter follows.
const LEADING_ZERO: u32 = 24;
const IDENTIFIER: u32 = 30;
const NEW_BUILD: u32 = 36;
const BUILD: u32 = 42;

const fn next(state: u32, byte: u8) -> u32 {
    let is_part = byte.is_ascii_alphanumeric() || byte == b'-';
    match (state, byte) {
        (START, b'-') | (ZERO | IDENTIFIER, b'.') => NEW_IDENTIFIER,
        (START | ZERO | IDENTIFIER, b'+') | (BUILD, b'.') => NEW_BUILD,
        (NEW_IDENTIFIER, b'0') => ZERO,
        (ZERO | LEADING_ZERO, b'0'..=b'9') => LEADING_ZERO,
        (NEW_IDENTIFIER | ZERO | LEADING_ZERO | IDENTIFIER, _) if is_part => IDENTIFIER,
        (NEW_BUILD | BUILD, _) if is_part => BUILD,
        _ => REFUSED,
    }
}

/// For each byte, the state that follows each state.
static STEPS: [u64; 256] = {
    let (mut steps, mut at) = ([0; 256], 0);
    while at < 256 * 8 {
        let (byte, state) = (at / 8, 6 * (at % 8) as u32);
        steps[byte] |= (next(state, byte as u8) as u64) << state;
        at += 1;
    }
    steps
};

/// The key of `text`, if its numbers take at most eight bytes and it has at least as many in all.
#[inline]
pub(super) fn key(text: &[u8]) -> Option<u64> {
    let head = u64::from_le_bytes(*text.first_chunk()?);
    // `+` and `-` lie below the dot and the digits.
    let marks = !((head | HIGH_BITS) - u64::from(b'.') * ONES) & HIGH_BITS;
    let (numbers, labels) = text.split_at((marks.trailing_zeros() as usize / 8).max(5));
    let release = word::scan(head, numbers.len())?;
    let state = labels.iter().fold(u64::from(START), |state, &byte| STEPS[usize::from(byte)] >> (state & 63));
    let track = if labels.first() == Some(&b'-') { PRERELEASE } else { 0 };
    matches!(state as u32 & 63, ZERO | IDENTIFIER | BUILD).then_some(release | track)
}
