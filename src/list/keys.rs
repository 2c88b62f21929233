//! From a block of rows to their keys, by the cheapest stage that can read each.

use crate::order::Order;
use crate::order::plain::PlainKeys;
use crate::version::spelling::Spelling;
use crate::vm::{Kernel, Mask, Rows, UNREAD};

/// Gives each usual row its key. The others get [`UNREAD`], and their bits are returned.
pub(crate) fn read_usual(kernel: Kernel, rows: Rows<'_>, spelling: &Spelling, keys: &mut [u64]) -> Mask {
    if spelling.order == Order::SemVer {
        kernel.read_plain(rows, keys);
    } else {
        kernel.read_dotted(rows, keys);
        kernel.key_dotted(PlainKeys::of(spelling.order), keys);
    }
    let read = kernel.between(keys, 0, UNREAD);
    let mut unread = std::array::from_fn(|word| present(keys.len(), word) & !read[word]);
    if spelling.order != Order::SemVer || spelling.single_letters {
        kernel.read_labelled(rows, spelling.order, keys, &mut unread);
    }
    unread
}

/// One word of the mask of `count` rows.
#[inline]
pub(super) fn present(count: usize, word: usize) -> u64 {
    ((1_u128 << count.saturating_sub(64 * word).min(64)) - 1) as u64
}
