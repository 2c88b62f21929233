//! Why a text is no version.

use crate::error::{Error, ErrorKind, Span};
use crate::text::quote;

/// The most bytes in a version.
pub(crate) const MAX_LENGTH: usize = 1024;

/// What the scanner found wrong, and at which byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct ScanError {
    pub(crate) kind: ScanErrorKind,
    pub(crate) at: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ScanErrorKind {
    Prefix,
    /// The number with this index (0 is the major) is absent.
    MissingNumber(u8),
    TooManyNumbers,
    LeadingZero,
    Overflow(u64),
    TooLong(usize),
    EmptyIdentifier,
    Unexpected,
    Unfinished,

    SingleLetter,
}

impl ScanError {
    pub(crate) fn new(kind: ScanErrorKind, at: usize) -> ScanError {
        ScanError { kind, at }
    }

    pub(crate) fn moved_by(self, offset: usize) -> ScanError {
        ScanError { at: self.at + offset, ..self }
    }

    /// The error for the `text` that was scanned.
    #[cold]
    pub(crate) fn error(self, text: &str) -> Error {
        let span = self.span(text);
        let found = &text[span.clone()];
        let message = match self.kind {
            ScanErrorKind::Prefix => "a `v` prefix is not allowed".to_owned(),
            ScanErrorKind::MissingNumber(index) => {
                let name = ["major number", "minor number", "patch number", "number"][usize::from(index)];
                match found {
                    "" => format!("missing {name}"),
                    _ => format!("expected a {name}, found {}", quote(found)),
                }
            }
            ScanErrorKind::TooManyNumbers => "a version has at most three numbers".to_owned(),
            ScanErrorKind::LeadingZero => format!("{} has a leading zero", quote(found)),
            ScanErrorKind::Overflow(u64::MAX) => format!("{} is over the limit of 64 bits", quote(found)),
            ScanErrorKind::Overflow(max) => format!("{} is over this dialect's limit of {max}", quote(found)),
            ScanErrorKind::TooLong(MAX_LENGTH) => "the version is over the limit of 1 KiB".to_owned(),
            ScanErrorKind::TooLong(max) => format!("the version is over this dialect's limit of {max} bytes"),
            ScanErrorKind::Unfinished => "the version ends too soon".to_owned(),

            ScanErrorKind::SingleLetter => "the library refuses an identifier of one letter".to_owned(),
            ScanErrorKind::EmptyIdentifier => "an identifier is empty".to_owned(),
            ScanErrorKind::Unexpected => format!("unexpected {} in a version", quote(found)),
        };
        let kind = match self.kind {
            ScanErrorKind::Overflow(_) | ScanErrorKind::TooLong(_) => ErrorKind::Limit,
            _ => ErrorKind::Syntax,
        };
        Error::new(kind, message, text, span)
    }

    fn span(self, text: &str) -> Span {
        let rest = &text[self.at..];
        let length = match self.kind {
            ScanErrorKind::LeadingZero | ScanErrorKind::Overflow(_) => {
                rest.bytes().take_while(u8::is_ascii_digit).count()
            }
            ScanErrorKind::TooLong(_) | ScanErrorKind::TooManyNumbers => rest.len(),
            ScanErrorKind::EmptyIdentifier => 0,
            _ => rest.chars().next().map_or(0, char::len_utf8),
        };
        self.at..self.at + length
    }
}
