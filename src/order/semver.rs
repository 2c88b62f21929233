//! The text of a valid version, split into its parts, and SemVer 2.0.0 precedence over them.

use std::cmp::Ordering;

use smallvec::SmallVec;

use super::key;
use crate::text::first_equal;

/// A version's numbers, from the major on.
pub(crate) type Numbers = SmallVec<[u64; 4]>;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Parts<'a> {
    /// The dotted numbers, without a prefix.
    core: &'a [u8],
    /// Empty for a release.
    pub(crate) prerelease: &'a [u8],
    pub(crate) build: &'a [u8],
}

impl<'a> Parts<'a> {
    /// Splits text that a scanner has accepted.
    pub(crate) fn of(text: &'a [u8]) -> Parts<'a> {
        let (core, labels) = split_labels(text);
        let (prerelease, build) = match labels.iter().position(|&byte| byte == b'+') {
            Some(plus) => (&labels[..plus], &labels[plus + 1..]),
            None => (labels, &[][..]),
        };
        Parts { core, prerelease, build }
    }

    /// The nearest that a version of another order has: the numbers that it starts with after any
    /// epoch and, if it is a prerelease, all that follows them.
    pub(crate) fn of_other(text: &'a [u8], is_prerelease: bool) -> Parts<'a> {
        let epoch = text.iter().position(|byte| matches!(byte, b':' | b'!')).map_or(0, |end| end + 1);
        let (core, rest) = split_labels(&text[epoch..]);
        let prerelease = if rest.is_empty() { text } else { rest };
        Parts {
            core: core.strip_suffix(b".").unwrap_or(core),
            prerelease: if is_prerelease { prerelease } else { &[] },
            build: &[],
        }
    }

    /// The numbers as written. The empty version has a single 0.
    pub(crate) fn written_numbers(self) -> impl Iterator<Item = u64> + 'a {
        let value = |digits: &[u8]| {
            digits
                .iter()
                .fold(0, |sum: u64, digit| sum.saturating_mul(10).saturating_add(u64::from(digit - b'0')))
        };
        self.core.split(|&byte| byte == b'.').map(value)
    }

    /// The numbers in their one canonical form.
    pub(crate) fn numbers(self) -> Numbers {
        canonical(self.written_numbers().collect())
    }
}

/// SemVer precedence of two versions whose keys tie. Missing numbers are zeros, and build
/// metadata has no part.
pub(crate) fn settle(key: u64, left: &[u8], right: &[u8]) -> Ordering {
    if key & key::WIDE == 0 {
        return by_first_difference(left, right)
            .unwrap_or_else(|| compare_labels(split_labels(left).1, split_labels(right).1));
    }
    let (left, right) = (Parts::of(left), Parts::of(right));
    let numbers = compare_numbers(left.written_numbers(), right.written_numbers());
    numbers.then_with(|| compare_prereleases(left.prerelease, right.prerelease))
}

/// The order of two prereleases with the same numbers, where one byte tells: most differ in a letter,
/// in a number of one digit at their ends, or in a further identifier.
#[inline]
fn by_first_difference(left: &[u8], right: &[u8]) -> Option<Ordering> {
    // What follows the numbers of Go's own versions is no label.
    left.first().filter(|&&first| first != b'g')?;
    let Some(at) = first_difference(left, right) else {
        let more = left.get(right.len()).or(right.get(left.len()));
        return matches!(more, None | Some(b'.')).then(|| left.len().cmp(&right.len()));
    };
    let (a, b, before) = (left[at], right[at], *left.get(at.wrapping_sub(1))?);
    let are_letters = a.is_ascii_alphabetic() & b.is_ascii_alphabetic();
    let are_last = (at + 1 == left.len()) & (at + 1 == right.len()) & (before == b'.');
    (are_letters | are_last & a.is_ascii_digit() & b.is_ascii_digit()).then(|| a.cmp(&b))
}

/// Where two texts first differ, or `left` has a `+`. Most do so within their first word.
#[inline]
fn first_difference(left: &[u8], right: &[u8]) -> Option<usize> {
    if let (Some(&a), Some(&b)) = (left.first_chunk(), right.first_chunk()) {
        let (a, b) = (u64::from_le_bytes(a), u64::from_le_bytes(b));
        let stops = (a ^ b) | first_equal(a, b'+');
        if stops != 0 {
            return Some(stops.trailing_zeros() as usize / 8);
        }
    }
    left.iter().zip(right).position(|(&a, &b)| (a != b) | (a == b'+'))
}

/// The dotted numbers, and all from the prerelease on.
#[inline]
fn split_labels(text: &[u8]) -> (&[u8], &[u8]) {
    if let [b'g', b'o', ..] = text {
        return super::go::read(text).map(|(_, core, label)| (core, label)).unwrap_or_default();
    }
    let text = text.strip_prefix(b"v").unwrap_or(text);
    let numeric = text.iter().take_while(|byte| matches!(byte, b'0'..=b'9' | b'.'));
    match text.split_at(numeric.count()) {
        // Where the hyphen is optional, one with no identifier after it is itself an identifier.
        (core, [b'-', labels @ ..]) if !matches!(labels, [] | [b'.' | b'+', ..]) => (core, labels),
        split => split,
    }
}

/// At least three numbers, and no trailing zero beyond those.
pub(crate) fn canonical(mut numbers: Numbers) -> Numbers {
    let significant = numbers.iter().rposition(|&number| number != 0).map_or(0, |last| last + 1);
    numbers.resize(significant.max(3), 0);
    numbers
}

fn compare_numbers(mut left: impl Iterator<Item = u64>, mut right: impl Iterator<Item = u64>) -> Ordering {
    loop {
        match (left.next(), right.next()) {
            (None, None) => return Ordering::Equal,
            (a, b) if a.unwrap_or(0) != b.unwrap_or(0) => return a.unwrap_or(0).cmp(&b.unwrap_or(0)),
            _ => {}
        }
    }
}

/// Orders two prerelease labels. The empty one, a release's, is the greatest.
pub(crate) fn compare_prereleases(left: &[u8], right: &[u8]) -> Ordering {
    if left.is_empty() || right.is_empty() {
        return left.is_empty().cmp(&right.is_empty());
    }
    compare_labels(left, right)
}

/// Orders two prereleases that are not empty, and that build metadata may follow.
fn compare_labels(mut left: &[u8], mut right: &[u8]) -> Ordering {
    fn split(label: &[u8]) -> (Identifier<'_>, Option<&[u8]>) {
        let (first, rest) =
            label.split_at(label.iter().take_while(|&&byte| byte != b'.' && byte != b'+').count());
        (Identifier::new(first), rest.strip_prefix(b"."))
    }
    loop {
        // A digit sorts below a letter whether it starts a number or a word.
        if let ([a @ b'0'..=u8::MAX, ..], [b @ b'0'..=u8::MAX, ..]) = (left, right)
            && a != b
            && *a.max(b) > b'9'
        {
            return a.cmp(b);
        }
        match (split(left), split(right)) {
            ((a, Some(more_left)), (b, Some(more_right))) if a == b => {
                (left, right) = (more_left, more_right)
            }
            ((a, more_left), (b, more_right)) => {
                return (a, more_left.is_some()).cmp(&(b, more_right.is_some()));
            }
        }
    }
}

/// One dot-separated piece of a prerelease. The derived order is SemVer's.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Identifier<'a> {
    /// The count of digits and the digits, without leading zeros. Any size is exact.
    Number(usize, &'a [u8]),
    Word(&'a [u8]),
}

impl<'a> Identifier<'a> {
    fn new(text: &'a [u8]) -> Identifier<'a> {
        if !text.iter().all(u8::is_ascii_digit) {
            return Identifier::Word(text);
        }
        let zeros = text.iter().take_while(|&&digit| digit == b'0').count();
        let digits = &text[zeros.min(text.len() - 1)..];
        Identifier::Number(digits.len(), digits)
    }

    pub(crate) fn bytes(self) -> &'a [u8] {
        let (Identifier::Number(_, bytes) | Identifier::Word(bytes)) = self;
        bytes
    }
}

pub(crate) fn identifiers(prerelease: &[u8]) -> impl Iterator<Item = Identifier<'_>> {
    let pieces = prerelease.split(|&byte| byte == b'.');
    pieces.filter(|piece| !piece.is_empty()).map(Identifier::new)
}
