//! From text straight to its matching lines.

use super::lines::Lines;
use crate::error::Error;
use crate::version::spelling::Spelling;
use crate::vm::{Kernel, Mask, Ones, Program, ones};

/// The matching lines of a text, from [`Constraint::filter`](crate::Constraint::filter).
#[derive(Debug)]
pub struct Filter<'p, 't> {
    program: &'p Program,
    text: &'t str,
    lines: Lines<'t>,
    /// The lines of this block that are still to be given: matches, and those that are no version.
    pending: Ones,
}

impl<'p, 't> Filter<'p, 't> {
    pub(crate) fn new(program: &'p Program, text: &'t str, spelling: &'static Spelling) -> Filter<'p, 't> {
        let lines = Lines::new(text.as_bytes(), spelling, Kernel::best());
        Filter { program, text, lines, pending: ones(Mask::default()) }
    }

    fn next_block(&mut self) -> Option<usize> {
        while self.lines.advance() {
            let (matching, refused) = (self.lines.select(self.program, false), self.lines.refused());
            self.pending = ones(std::array::from_fn(|word| matching[word] | refused[word]));
            if let Some(index) = self.pending.next() {
                return Some(index);
            }
        }
        None
    }
}

impl<'t> Iterator for Filter<'_, 't> {
    type Item = Result<&'t str, Error>;

    #[inline]
    fn next(&mut self) -> Option<Result<&'t str, Error>> {
        let index = self.pending.next().or_else(|| self.next_block())?;
        Some(match self.lines.error(index, self.text) {
            Some(error) => Err(error),
            None => Ok(&self.text[self.lines.span(index)]),
        })
    }

    /// The place in a block stays in registers here, where `next` must store it.
    #[inline]
    fn fold<T, F: FnMut(T, Self::Item) -> T>(mut self, mut total: T, mut combine: F) -> T {
        while let Some(first) = self.next() {
            total = combine(total, first);
            let (lines, text) = (&self.lines, self.text);
            for index in std::mem::replace(&mut self.pending, ones(Mask::default())) {
                total = combine(
                    total,
                    lines.error(index, text).map_or_else(|| Ok(&text[lines.span(index)]), Err),
                );
            }
        }
        total
    }
}
