//! Plain releases, which are all that sets of different orders have in common.

use super::{Cut, Cuts, Side, Track};
use crate::order::Order;
use crate::version::Version;

/// The releases of three numbers up to `max` that a set of `order` holds, as a set of SemVer's.
pub(super) fn releases(set: &Cuts, order: Order, max: [u64; 3]) -> Cuts {
    let mut plain = Cuts::none();
    for cut in set.on(Track::Release).as_slice() {
        let is_above = |[major, minor, patch]: [u64; 3]| {
            let version = Version::new(major, minor, patch).in_order(order);
            version.is_none_or(|version| cut.is_below(version.key(), || version.bytes()))
        };
        // The least release above the cut, a number at a time: first as low as the rest allows.
        let mut numbers = max;
        if !is_above(numbers) {
            plain.toggle(Track::Release.end());
            continue;
        }
        for (index, max) in max.into_iter().enumerate() {
            let mut with = |number: u64| {
                numbers[index] = number;
                is_above(numbers)
            };
            let (mut low, mut high) = (0, 1);
            while high < max && !with(high) {
                (low, high) = (high + 1, high.saturating_mul(4).min(max));
            }
            while low < high {
                let middle = low + (high - low) / 2;
                (low, high) = if with(middle) { (low, middle) } else { (middle + 1, high) };
            }
            numbers[index] = low;
        }
        plain.toggle(Cut::new(Track::Release, Side::Before, &numbers, ""));
    }
    plain
}
