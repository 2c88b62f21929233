//! What a dialect needs to know of a comparison to say how far it reaches.

use crate::Options;
use crate::syntax::{Comparison, Op, Pattern};

#[derive(Clone, Copy)]
pub(crate) struct Sketch {
    pub(crate) op: Op,
    pub(crate) pattern: Form,
    /// The end of a hyphen range.
    pub(crate) upper: Option<Form>,
}

/// A pattern without the values of its numbers.
#[derive(Clone, Copy)]
pub(crate) struct Form {
    /// The count of numbers before any wildcard.
    pub(crate) given: usize,
    /// How many of those are zeros, before any other.
    pub(crate) zeros: usize,
    pub(crate) has_wildcard: bool,
    pub(crate) has_prefix: bool,
    pub(crate) is_prerelease: bool,
}

impl Comparison<'_> {
    pub(crate) fn sketch(&self) -> Sketch {
        Sketch { op: self.op, pattern: self.pattern.form(), upper: self.upper.as_deref().map(Pattern::form) }
    }
}

impl Pattern<'_> {
    pub(crate) fn form(&self) -> Form {
        Form {
            given: self.given(),
            zeros: self.numbers.iter().take_while(|&&number| number == 0).count(),
            has_wildcard: self.has_wildcard(),
            has_prefix: self.has_prefix(),
            is_prerelease: self.is_prerelease(),
        }
    }
}

impl Form {
    /// Whether it stands for many versions, in a dialect that reads `1.2` as `1.2.x`.
    #[inline]
    pub(crate) fn is_partial(self, options: Options) -> bool {
        self.has_wildcard || self.given < 3 && !options.zero_padding
    }

    #[inline]
    pub(crate) fn is_zero(self) -> bool {
        self.zeros == self.given
    }

    /// How many numbers `^` keeps: up to the first that is not zero, or else all that are given.
    #[inline]
    pub(crate) fn caret_keeps(self) -> usize {
        self.given.min(self.zeros + 1)
    }

    /// How many numbers `~` keeps: the major and minor, or all but the last of a long version.
    #[inline]
    pub(crate) fn tilde_keeps(self) -> usize {
        if self.given > 2 { self.given - 1 } else { self.given }
    }

    /// How many numbers `~>` keeps: all but the last, and at least the major.
    #[inline]
    pub(crate) fn pessimistic_keeps(self) -> usize {
        if self.given > 1 && !self.has_wildcard { self.given - 1 } else { self.given }
    }
}
