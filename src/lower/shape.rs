//! The shape of a comparison: its operator and the form of its version, without the values of the numbers.
//!
//! That is all that a dialect needs to say how far a comparison reaches. `^0.2` and `^0.7` have one shape, a
//! caret before two numbers of which the first is zero, and for both npm answers "up to the next minor
//! version".

use crate::Options;
use crate::syntax::{Comparison, Op, Pattern};

#[derive(Clone, Copy)]
pub(crate) struct ComparisonShape {
    pub(crate) op: Op,
    pub(crate) pattern: PatternShape,
    /// The end of a hyphen range.
    pub(crate) upper: Option<PatternShape>,
}

/// A pattern without the values of its numbers.
#[derive(Clone, Copy)]
pub(crate) struct PatternShape {
    /// The count of numbers before any wildcard.
    pub(crate) given: usize,
    /// How many of those are zeros, before any other.
    pub(crate) zeros: usize,
    pub(crate) has_wildcard: bool,
    pub(crate) has_prefix: bool,
    pub(crate) is_prerelease: bool,
}

impl Comparison<'_> {
    pub(crate) fn shape(&self) -> ComparisonShape {
        ComparisonShape {
            op: self.op,
            pattern: self.pattern.form(),
            upper: self.upper.as_deref().map(Pattern::form),
        }
    }
}

impl Pattern<'_> {
    pub(crate) fn form(&self) -> PatternShape {
        PatternShape {
            given: self.given(),
            zeros: self.numbers.iter().take_while(|&&number| number == 0).count(),
            has_wildcard: self.has_wildcard(),
            has_prefix: self.has_prefix(),
            is_prerelease: self.is_prerelease(),
        }
    }
}

impl PatternShape {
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
