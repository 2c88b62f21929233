//! The one error type.

use std::fmt;
use std::ops::Range;

/// A range of bytes in the text that was parsed.
pub(crate) type Span = Range<usize>;

/// Why a version or a constraint was refused, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Error(Box<Details>);

#[derive(Clone, Debug, PartialEq, Eq)]
struct Details {
    kind: ErrorKind,
    message: String,
    span: Span,
    column: usize,
}

/// The broad cause of an [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text is not something that the dialect accepts.
    Syntax,
    /// The text is too long or too deeply nested, or a number is too large.
    Limit,
    /// The dialect's library refuses the constraint because of one of its defects.
    Defect,
    /// The result cannot be held as a set of intervals, as PyPI's `===` cannot, or written in the dialect.
    Unrepresentable,
    /// A version is of another order than the one that is needed.
    Order,
    /// Constraints that must all hold have no version in common.
    Conflict,
}

impl Error {
    #[cold]
    pub(crate) fn new(kind: ErrorKind, message: impl Into<String>, text: &str, span: Span) -> Self {
        let before = text.char_indices().take_while(|(at, _)| *at < span.start);
        Error(Box::new(Details { kind, message: message.into(), column: before.count() + 1, span }))
    }

    /// The same error for a text that starts at `offset` in a longer one. The column stays.
    pub(crate) fn moved_by(mut self, offset: usize) -> Error {
        self.0.span = self.0.span.start + offset..self.0.span.end + offset;
        self
    }

    /// The broad cause.
    pub fn kind(&self) -> ErrorKind {
        self.0.kind
    }

    /// What is wrong, without the position. The wording may change between releases.
    pub fn message(&self) -> &str {
        &self.0.message
    }

    /// The bytes at fault. The range is empty where something is missing.
    pub fn span(&self) -> Range<usize> {
        self.0.span.clone()
    }

    /// Where the fault starts, in characters from 1. In a list, it counts from the version's start.
    pub fn column(&self) -> usize {
        self.0.column
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "column {}: {}", self.0.column, self.0.message)
    }
}

impl std::error::Error for Error {}
