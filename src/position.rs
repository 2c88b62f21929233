//! From byte offsets to lines and columns.

use std::ops::Range;

use crate::error::Span;

/// Everything counts from 0.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Position {
    pub(crate) line: usize,
    pub(crate) characters: usize,
    pub(crate) utf16_units: usize,
}

/// Walks through a text, so that rising offsets take linear time in all.
#[derive(Clone)]
pub(crate) struct Locator<'t> {
    text: &'t str,
    offset: usize,
    position: Position,
}

impl<'t> Locator<'t> {
    pub(crate) fn new(text: &'t str) -> Locator<'t> {
        Locator { text, offset: 0, position: Position::default() }
    }

    pub(crate) fn range(&mut self, span: &Span) -> Range<Position> {
        self.at(span.start)..self.clone().at(span.end)
    }

    /// A line ends in LF, CRLF or CR. A byte-order mark takes no column.
    pub(crate) fn at(&mut self, offset: usize) -> Position {
        if offset < self.offset {
            *self = Locator::new(self.text);
        }
        let mut rest = self.text[self.offset..].chars();
        while let Some(c) = rest.next().filter(|_| self.offset < offset) {
            match c {
                '\r' if rest.as_str().starts_with('\n') => {}
                '\n' | '\r' => {
                    self.position = Position { line: self.position.line + 1, ..Position::default() }
                }
                _ => {
                    self.position.characters += usize::from(c != '\u{feff}' || self.offset > 0);
                    self.position.utf16_units += c.len_utf16();
                }
            }
            self.offset += c.len_utf8();
        }
        self.position
    }
}
