//! Matching strings that stand end to end in a buffer, as in a column of Arrow's.

use super::keys::{present, read_usual};
use crate::Constraint;
use crate::version::scan::key_or_flaw;
use crate::version::spelling::Spelling;
use crate::vm::{BLOCK, Kernel, Mask, Program, Rows, UNREAD, ones};

impl Constraint {
    /// For the Python module, and no part of the library's API. Row `n` is the bytes of `text` from
    /// `offset(n)` to `offset(n + 1)`. Each 64 rows give a word of those that match, and one of those that
    /// are versions, as [`matches_text`](Constraint::matches_text) would have it.
    #[doc(hidden)]
    pub fn mask(&self, text: &[u8], rows: usize, offset: impl Fn(usize) -> usize) -> [Vec<u64>; 2] {
        let (kernel, spelling) = (Kernel::best(), self.dialect().spelling_with(self.options()));
        let mut words = [(); 2].map(|()| Vec::with_capacity(rows.div_ceil(64)));
        let (mut ends, mut keys) = (Vec::new(), vec![0; rows.min(BLOCK)]);
        for first in (0..rows).step_by(BLOCK) {
            let (start, count) = (offset(first), BLOCK.min(rows - first));
            ends.clear();
            ends.extend((first..first + count).map(|row| offset(row + 1) - start));
            let masks = block(self.as_ref(), (kernel, spelling), &text[start..], &ends, &mut keys[..count]);
            for (words, mask) in words.iter_mut().zip(masks) {
                words.extend_from_slice(&mask[..count.div_ceil(64)]);
            }
        }
        words
    }
}

/// Which rows match, and which are versions.
fn block(
    program: &Program,
    (kernel, spelling): (Kernel, &Spelling),
    text: &[u8],
    ends: &[usize],
    keys: &mut [u64],
) -> [Mask; 2] {
    let rows = Rows { text, ends, are_lines: false, prefix: spelling.prefix };
    let row = |index: usize| match &text[rows.span(index)] {
        row if spelling.padding && row.len() <= spelling.max_length => unpadded(row),
        row => row,
    };
    let mut versions: Mask = std::array::from_fn(|word| present(ends.len(), word));
    for index in ones(read_usual(kernel, rows, spelling, keys)) {
        match key_or_flaw(row(index), spelling) {
            Ok(key) => keys[index] = key,
            Err(_) => versions[index / 64] ^= 1 << (index % 64),
        }
    }
    let text = |index: usize| if keys[index] == UNREAD { &[][..] } else { row(index) };
    let matching = program.run_block(kernel, keys, text, None);
    [std::array::from_fn(|word| matching[word] & versions[word]), versions]
}

fn unpadded(row: &[u8]) -> &[u8] {
    match row {
        [first, .., last] if first.is_ascii_graphic() && last.is_ascii_graphic() => row,
        _ => str::from_utf8(row).map_or(row, |row| row.trim().as_bytes()),
    }
}
