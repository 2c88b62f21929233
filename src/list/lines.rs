//! Reading text with a version on each line, a block of lines at a time.

use super::keys::{present, read_usual};
use crate::error::{Error, Span};
use crate::order::error::ScanError;
use crate::text::is_blank;
use crate::version::scan;
use crate::version::spelling::Spelling;
use crate::vm::{BLOCK, Kernel, Mask, Program, Rows, UNREAD, ones};

/// The lines of one block, and their keys.
#[derive(Debug)]
pub(crate) struct Lines<'t> {
    /// From the start of this block to the end of the text.
    text: &'t [u8],
    /// Where this block starts in the whole text.
    offset: usize,
    spelling: &'static Spelling,
    kernel: Kernel,
    count: usize,
    /// Where each line ends, not counting its line feed.
    ends: Vec<usize>,
    /// [`UNREAD`] for a line that is no version.
    keys: Vec<u64>,
    blank: Mask,
    refused: Mask,
    /// No line has more around its version than a carriage return.
    is_tidy: bool,
}

impl<'t> Lines<'t> {
    /// Starts before the first block.
    pub(crate) fn new(text: &'t [u8], spelling: &'static Spelling, kernel: Kernel) -> Lines<'t> {
        let capacity = BLOCK.min(text.len() + 65);
        Lines {
            text,
            offset: 0,
            spelling,
            kernel,
            count: 0,
            ends: vec![0; capacity],
            keys: vec![0; capacity],
            blank: Mask::default(),
            refused: Mask::default(),
            is_tidy: true,
        }
    }

    /// Moves to the next block, if there is one.
    pub(crate) fn advance(&mut self) -> bool {
        let length = self.start(self.count).min(self.text.len());
        (self.text, self.offset, self.count) = (&self.text[length..], self.offset + length, 0);
        if self.text.is_empty() {
            return false;
        }
        self.count = self.kernel.find_line_ends(self.text, &mut self.ends);
        if self.count == 0 {
            (self.count, self.ends[0]) = (1, self.text.len());
        }
        let (text, ends, prefix) = (self.text, &self.ends[..self.count], self.spelling.prefix);
        let rows = Rows { text, ends, are_lines: true, prefix };
        let unread = read_usual(self.kernel, rows, self.spelling, &mut self.keys[..self.count]);
        (self.blank, self.refused, self.is_tidy) = (Mask::default(), Mask::default(), true);
        ones(unread).for_each(|index| self.read_unusual(index));
        true
    }

    fn read_unusual(&mut self, index: usize) {
        let whole = &self.text[self.start(index)..self.ends[index]];
        let line = trim(whole);
        self.is_tidy &= line.len() == whole.strip_suffix(b"\r").unwrap_or(whole).len();
        let bit = 1 << (index % 64);
        match scan::scan(line, self.spelling).ok() {
            _ if line.is_empty() => self.blank[index / 64] |= bit,
            Some(key) => self.keys[index] = key,
            None => self.refused[index / 64] |= bit,
        }
    }

    #[inline]
    fn start(&self, index: usize) -> usize {
        index.checked_sub(1).map_or(0, |previous| self.ends[previous] + 1)
    }

    #[cfg(feature = "lists")]
    pub(crate) fn len(&self) -> usize {
        self.count
    }

    pub(crate) fn keys(&self) -> &[u64] {
        &self.keys[..self.count]
    }

    /// Where a line is in the whole text, without the white space around it.
    #[inline]
    pub(crate) fn span(&self, index: usize) -> Span {
        let Span { start, end } = self.place(index);
        self.offset + start..self.offset + end
    }

    #[inline(always)]
    fn place(&self, index: usize) -> Span {
        let (start, end) = (self.start(index), self.ends[index]);
        if self.is_tidy {
            return start..end - usize::from(self.text.get(end.wrapping_sub(1)) == Some(&b'\r'));
        }
        let inner = trimmed(&self.text[start..end]);
        start + inner.start..start + inner.end
    }

    /// A line without the white space around it.
    #[inline(always)]
    pub(crate) fn line(&self, index: usize) -> &'t [u8] {
        &self.text[self.place(index)]
    }

    /// The version on a line that has one.
    #[cfg(feature = "lists")]
    pub(crate) fn version(&self, index: usize) -> crate::Version {
        crate::Version::scanned_in(self.spelling.order, self.keys[index], self.line(index))
    }

    /// The lines that are neither blank nor a version.
    pub(crate) fn refused(&self) -> Mask {
        self.refused
    }

    /// The versions that `program` matches or, with `invert`, the other versions.
    pub(crate) fn select(&self, program: &Program, invert: bool) -> Mask {
        let text = |index: usize| if self.keys[index] == UNREAD { &[][..] } else { self.line(index) };
        let matching = program.run_block(self.kernel, self.keys(), text, None);
        let flip = if invert { u64::MAX } else { 0 };
        std::array::from_fn(|word| (matching[word] ^ flip) & self.versions(word))
    }

    /// How many lines are versions.
    #[cfg(feature = "lists")]
    pub(crate) fn version_count(&self) -> usize {
        self.kernel.count(&std::array::from_fn(|word| self.versions(word)))
    }

    /// One word of the mask of the lines that are versions.
    fn versions(&self, word: usize) -> u64 {
        present(self.count, word) & !self.blank[word] & !self.refused[word]
    }

    #[inline]
    fn is_refused(&self, index: usize) -> bool {
        self.refused[index / 64] >> (index % 64) & 1 == 1
    }

    /// What is wrong with a line, if it was refused.
    #[inline]
    pub(crate) fn flaw(&self, index: usize) -> Option<ScanError> {
        self.is_refused(index).then(|| scan::scan(self.line(index), self.spelling).err())?
    }

    /// The error for a line of `whole`, if it was refused.
    #[inline]
    pub(crate) fn error(&self, index: usize, whole: &str) -> Option<Error> {
        self.is_refused(index).then(|| self.describe(index, whole))?
    }

    #[cold]
    fn describe(&self, index: usize, whole: &str) -> Option<Error> {
        let span = self.span(index);
        Some(self.flaw(index)?.error(&whole[span.clone()]).moved_by(span.start))
    }
}

/// `line` without white space or a byte-order mark at its ends.
#[inline]
pub(crate) fn trim(line: &[u8]) -> &[u8] {
    &line[trimmed(line)]
}

#[inline]
fn trimmed(line: &[u8]) -> Span {
    match line {
        [first, .., last] if first.is_ascii_graphic() & last.is_ascii_graphic() => 0..line.len(),
        _ => trimmed_slowly(line),
    }
}

fn trimmed_slowly(line: &[u8]) -> Span {
    let start = line.len() - line.trim_ascii_start().len();
    let inner = line.trim_ascii();
    if [inner.first(), inner.last()].into_iter().flatten().any(|byte| !byte.is_ascii_graphic())
        && let Ok(text) = std::str::from_utf8(inner)
    {
        let start = start + text.len() - text.trim_start_matches(is_blank).len();
        return start..start + text.trim_matches(is_blank).len();
    }
    start..start + inner.len()
}
