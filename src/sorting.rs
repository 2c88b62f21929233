//! Stable sorting where it is not the main work.
//!
//! The standard sort is compiled anew for each type and comparison, and each copy lengthens the build.
//! These functions share one copy, which sorts positions.

use std::cmp::Ordering;

pub(crate) fn sort<T: Ord>(items: &mut [T]) {
    sort_by(items, T::cmp);
}

pub(crate) fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K) {
    sort_by(items, |a, b| key(a).cmp(&key(b)));
}

/// For a key that takes work to make.
pub(crate) fn sort_by_cached_key<T, K: Ord>(items: &mut [T], key: impl FnMut(&T) -> K) {
    let keys: Vec<K> = items.iter().map(key).collect();
    arrange(ranked(keys.len(), &|a, b| keys[a].cmp(&keys[b])), &mut |a, b| items.swap(a, b));
}

pub(crate) fn sort_by<T>(items: &mut [T], compare: impl Fn(&T, &T) -> Ordering) {
    arrange(ranked(items.len(), &|a, b| compare(&items[a], &items[b])), &mut |a, b| items.swap(a, b));
}

/// The positions in order, or none if they are in order already.
#[inline(never)]
fn ranked(length: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<usize> {
    if (1..length).all(|at| compare(at - 1, at).is_le()) {
        return Vec::new();
    }
    let mut positions: Vec<usize> = (0..length).collect();
    positions.sort_by(|&a, &b| compare(a, b));
    positions
}

/// Brings the item at each of `positions` to that one's own place, a cycle at a time.
#[inline(never)]
fn arrange(mut positions: Vec<usize>, swap: &mut dyn FnMut(usize, usize)) {
    for start in 0..positions.len() {
        let mut at = start;
        loop {
            let from = std::mem::replace(&mut positions[at], at);
            if from == start {
                break;
            }
            swap(at, from);
            at = from;
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn it_equals_the_standard_stable_sort() {
        let mut rng = fastrand::Rng::with_seed(1);
        for length in 0..200 {
            let mut expected: Vec<(u8, usize)> = (0..length).map(|place| (rng.u8(..20), place)).collect();
            let (mut plain, mut cached) = (expected.clone(), expected.clone());
            expected.sort_by_key(|item| item.0);
            super::sort_by_key(&mut plain, |item| item.0);
            super::sort_by_cached_key(&mut cached, |item| item.0);
            assert_eq!([&plain, &cached], [&expected; 2]);
        }
    }
}
