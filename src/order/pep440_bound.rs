//! A bound of PyPI's that is a plain release, as in `>=1.2`, kept as its numbers.
//!
//! Its key is made straight from those. Its text and bytes are only needed to explain it, and are made then.

use super::Order;
use super::bytes::{Head, ZERO};
use super::pep440::{ABOVE_LOCALS, ABOVE_POSTS, END};
use crate::version::spelling::Spelling;
use crate::version::{Version, dotted};

/// Where a bound lies, from its release.
#[derive(Clone, Copy, PartialEq)]
#[repr(u8)]
pub(crate) enum Edge {
    Below = END,
    AboveLocals = ABOVE_LOCALS,
    AbovePosts = ABOVE_POSTS,
}

#[derive(Clone, Copy)]
pub(crate) struct PlainBound {
    numbers: [u16; 4],
    count: u8,
    edge: Edge,
}

impl PlainBound {
    /// The bound at the first `count` numbers, and the key of its cut among the releases. There is none where
    /// the key could not hold all of it.
    #[inline(always)]
    pub(crate) fn new(numbers: [u64; 4], count: usize, edge: Edge) -> Option<(PlainBound, u64)> {
        let (mut head, mut kept) = (Head::default(), Head::default());
        head.push(ZERO);
        kept.push(ZERO);
        for &number in &numbers[..count] {
            head.push_value(number)?;
            // Zeros at the end of a release are dropped.
            kept = if number > 0 { head } else { kept };
        }
        kept.push(edge as u8);
        let bound = PlainBound { numbers: numbers.map(|number| number as u16), count: count as u8, edge };
        (!kept.is_full()).then(|| (bound, kept.key(false) | u64::from(bound.is_above())))
    }

    #[inline]
    pub(crate) fn is_above(self) -> bool {
        self.edge != Edge::Below
    }

    pub(crate) fn version(self) -> Option<Version> {
        let text = dotted(&self.numbers.map(u64::from)[..usize::from(self.count)]);
        let release = Version::spelled(&text, &Spelling::of(Order::Pep440)).ok()?;
        Some(match self.edge {
            Edge::Below => release,
            Edge::AboveLocals => release.limit(Version::LOCALS, ABOVE_LOCALS),
            Edge::AbovePosts => release.limit(".post*", ABOVE_POSTS),
        })
    }
}
