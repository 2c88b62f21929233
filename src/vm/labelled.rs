//! Reading a version with labels from the classes of its bytes, which a vector kernel finds at once.
//!
//! Whatever is accepted is strict SemVer. The rest is left to the general scanner.

use super::{Mask, UNREAD};
use crate::order::key;

/// A bit for each of 64 bytes.
pub(super) struct Classes {
    pub(super) digits: u64,
    pub(super) letters: u64,
    pub(super) zeros: u64,
    pub(super) dots: u64,
    pub(super) hyphens: u64,
    pub(super) pluses: u64,
}

#[inline(always)]
pub(super) fn read_lines(
    text: &[u8],
    ends: &[usize],
    prefix: bool,
    keys: &mut [u64],
    unread: &mut Mask,
    classify: impl Fn(&[u8; 64]) -> Classes,
    plain_key: impl Fn(&[u8; 16], usize) -> u64,
) {
    for (group, unread) in unread.iter_mut().enumerate() {
        let (mut waiting, mut read_now) = (*unread, 0);
        while waiting != 0 {
            let (index, bit) =
                (64 * group + waiting.trailing_zeros() as usize, waiting & waiting.wrapping_neg());
            waiting ^= bit;
            let start = index.checked_sub(1).map_or(0, |previous| ends[previous] + 1);
            let start = start + usize::from(prefix & (text.get(start) == Some(&b'v')));
            let Some(window) = text.get(start..).and_then(<[u8]>::first_chunk::<64>) else { break };
            let length = (ends[index] - start).min(63);
            let length = length - usize::from(length > 0 && window[length - 1] == b'\r');
            if let Some(key) = read(window, length, &classify(window), &plain_key) {
                keys[index] = key;
                read_now |= bit;
            }
        }
        *unread ^= read_now;
    }
}

#[inline(always)]
fn read(
    window: &[u8; 64],
    length: usize,
    classes: &Classes,
    plain_key: &impl Fn(&[u8; 16], usize) -> u64,
) -> Option<u64> {
    let &Classes { digits, letters, zeros, dots, hyphens, pluses } = classes;
    let end = 1 << length;
    let core = (!(digits | dots) | end).trailing_zeros() as usize;
    let (mark, labels) = (1 << core, end - (1 << core));
    let (inner, pluses) = ((digits | letters | hyphens) & labels & !mark, pluses & labels);
    let separators = (dots | pluses | hyphens & mark) & labels;
    let starts = separators << 1;
    // Adding a run's first bit carries to just past the run, where a number would end.
    let zero_ends = (digits & inner).wrapping_add(starts & zeros & digits >> 1 & labels) & !inner;
    let is_valid = (inner | separators == labels)
        & (starts & !inner == 0)
        & (zero_ends == 0)
        & (pluses & pluses.wrapping_sub(1) == 0);
    let release = plain_key(window.first_chunk()?, core);
    let track = u64::from(hyphens & mark & labels != 0) * key::PRERELEASE;
    (is_valid & (length < 62) & (release != UNREAD)).then_some(release | track)
}
