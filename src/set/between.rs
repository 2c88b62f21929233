//! Finding a version between two others, in an order other than SemVer.
//!
//! Whatever lies between two versions, something lies there that is near one of them: the start of
//! its text, perhaps with the last number raised, and then one of the order's steps. Each candidate
//! is read and compared, so a version that is found is real.

use crate::order::Order;
use crate::order::bytes::raised;
use crate::version::Version;
use crate::version::spelling::Spelling;

/// After this many members that no person would write, the first of them has to do.
const MOST_UNNATURAL: usize = 32;

/// Whether a person might write it, as nobody does `1.0-`, `1..2` or `1.0A~`.
pub(super) fn is_natural(version: &Version) -> bool {
    let (text, is_sign) = (version.bytes(), |byte: &u8| !byte.is_ascii_alphanumeric());
    !text.last().is_some_and(is_sign) && !text.windows(2).any(|pair| pair.iter().all(is_sign))
}

/// The first of the versions near `bounds` that `is_wanted`, the plainest first.
pub(crate) fn find(
    order: Order,
    bounds: &[&Version],
    is_wanted: impl Fn(&Version) -> bool,
) -> Option<Version> {
    let read = &|text: &str| Version::spelled(text, &Spelling::of(order)).ok().filter(&is_wanted);
    if let Some(bound) = bounds.first().and_then(|bound| read(bound.as_str())).filter(is_natural) {
        return Some(bound);
    }
    let mut stems: Vec<String> = bounds.iter().flat_map(|bound| stems(bound.as_str())).collect();
    // No name is made up for one of Composer's branches.
    stems.retain(|stem| {
        !stem.starts_with("dev")
            || bounds.iter().any(|bound| bound.as_str().starts_with("dev") && !bound.as_str().ends_with('*'))
    });
    stems.extend(["0", "1"].map(str::to_owned));
    // A step that is repeated this often passes anything that the other bound spells.
    let far = bounds.iter().map(|bound| bound.as_str().len()).max().unwrap_or(0).min(128) + 1;
    let steps = order.encoding()?.steps;
    let endings = [0, 1, 2, 3, far].into_iter().flat_map(|times| {
        let steps = steps.iter().filter(move |[_, repeated, _]| times == 0 || !repeated.is_empty());
        steps.map(move |[head, repeated, tail]| format!("{head}{}{tail}", repeated.repeat(times)))
    });
    let candidates = [String::new()].into_iter().chain(endings);
    let mut found =
        candidates.flat_map(|ending| stems.iter().filter_map(move |stem| read(&format!("{stem}{ending}"))));
    let first = found.next()?;
    Some(std::iter::once(first.clone()).chain(found.take(MOST_UNNATURAL)).find(is_natural).unwrap_or(first))
}

/// The starts of `text` that end a number or a word, the longest first, and each number raised.
fn stems(text: &str) -> impl Iterator<Item = String> {
    let class = |byte: u8| (byte.is_ascii_digit(), byte.is_ascii_alphabetic());
    let bytes = text.as_bytes();
    let ends = (1..=text.len()).rev().filter(move |&end| {
        bytes
            .get(end)
            .is_none_or(|&next| class(next) != class(bytes[end - 1]) || !next.is_ascii_alphanumeric())
    });
    ends.flat_map(move |end| {
        [Some(text[..end].to_owned()), bytes[end - 1].is_ascii_digit().then(|| raised(&text[..end]))]
    })
    .flatten()
}
