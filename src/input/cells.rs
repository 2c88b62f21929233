//! Finding the cells of a line that has spaces between them.

use std::ops::Range;

use crate::list::lines::trim;

pub(super) fn characters(text: &[u8]) -> usize {
    text.iter().filter(|&&byte| byte & 0xc0 != 0x80).count()
}

/// The parts of a line between runs of at least `gap` spaces.
pub(super) fn cells_between(line: &[u8], gap: usize) -> impl Iterator<Item = Range<usize>> + Clone + '_ {
    let mut at = 0;
    std::iter::from_fn(move || {
        let start = at + line[at..].iter().position(|byte| !byte.is_ascii_whitespace())?;
        at = (start..line.len())
            .find(|&at| line[at..].iter().take(gap).all(u8::is_ascii_whitespace))
            .unwrap_or(line.len());
        Some(start..at)
    })
}

/// A row with as many cells as the header goes by their count, and any other by their places.
pub(super) fn aligned_cell<'l>(
    line: &'l [u8],
    index: usize,
    count: usize,
    under: &Range<usize>,
) -> Option<&'l [u8]> {
    let is_under = |cell: &Range<usize>| {
        characters(&line[..cell.start]) < under.end && under.start < characters(&line[..cell.end])
    };
    let by_count = |gap: usize| {
        Some(cells_between(line, gap)).filter(|cells| cells.clone().count() == count)?.nth(index)
    };
    let is_lined_up = cells_between(line, 2).nth(1).is_some();
    let by_place = || cells_between(line, 1).take(4 * count + 64).find(is_under);
    let cell =
        by_count(2).or_else(|| if is_lined_up { by_place() } else { cells_between(line, 1).nth(index) })?;
    Some(&line[cell])
}

/// A cell without the white space and any quotes around it.
#[inline]
pub(super) fn unquoted(cell: &[u8]) -> &[u8] {
    match trim(cell) {
        [b'"', inner @ .., b'"'] => trim(inner),
        cell => cell,
    }
}
