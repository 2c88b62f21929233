//! The texts of a block as the kernels read them: one buffer, and where each row ends in it. The rows are the
//! lines of a list, or the strings of an Arrow column.

use crate::error::Span;

/// Texts that stand one after another in a buffer.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rows<'t> {
    /// It may go on after the last row, which lets a kernel load whole vectors.
    pub(crate) text: &'t [u8],
    pub(crate) ends: &'t [usize],
    /// Whether a line feed follows each row, as in a file, or nothing, as in a column of Arrow's. A
    /// kernel may pass over the carriage return of a line.
    pub(crate) are_lines: bool,
    /// Whether a kernel may pass over a `v` at the start of a row.
    pub(crate) prefix: bool,
}

impl<'t> Rows<'t> {
    /// The bytes between two rows.
    #[inline]
    pub(super) fn gap(&self) -> usize {
        usize::from(self.are_lines)
    }

    #[inline(always)]
    pub(crate) fn span(&self, index: usize) -> Span {
        index.checked_sub(1).map_or(0, |previous| self.ends[previous] + self.gap())..self.ends[index]
    }

    /// Where a row is without what a kernel may pass over.
    #[inline(always)]
    pub(super) fn bare_span(&self, index: usize) -> Span {
        let Span { start, end } = self.span(index);
        let row = &self.text[start..end];
        let (has_prefix, has_return) = (row.first() == Some(&b'v'), row.last() == Some(&b'\r'));
        start + usize::from(self.prefix & has_prefix)..end - usize::from(self.are_lines & has_return)
    }

    #[inline(always)]
    pub(super) fn bare(&self, index: usize) -> &'t [u8] {
        &self.text[self.bare_span(index)]
    }

    /// Whether the first rows have prefixes or carriage returns. Most lists have neither, and need not
    /// pay for them. If the first rows mislead, the general scanner reads those that differ.
    #[cfg_attr(not(any(target_arch = "x86_64", target_arch = "aarch64")), allow(dead_code))]
    pub(super) fn are_marked(&self) -> bool {
        (0..self.ends.len().min(16)).any(|index| self.bare_span(index) != self.span(index))
    }
}
