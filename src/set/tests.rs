//! Each order's bytes against its keys, and the search for a version between two others.

use fastrand::Rng;

use crate::order::{Order, key};
use crate::set::{Cut, Cuts, Side, Track, VersionSet};
use crate::testing::pick;
use crate::{Dialect, Version};

/// Versions that are crowded together, in order.
fn crowd(dialect: Dialect, rng: &mut Rng) -> Vec<Version> {
    let library = &dialect.rules().library;
    let mut text = || {
        let numbers: Vec<&str> = (0..rng.usize(1..5))
            .map(|_| pick(rng, &["0", "0", "0", "1", "1", "2", "103", "104", "4200", "99999999999999999999"]))
            .collect();
        let endings: String = (0..rng.usize(..3)).map(|_| pick(rng, library.endings)).collect();
        format!(
            "{}{}{endings}",
            if rng.u8(..9) == 0 { pick(rng, library.starts) } else { "" },
            numbers[..if rng.bool() { 1 } else { numbers.len() }].join(".")
        )
    };
    let mut versions: Vec<Version> = (0..6000).filter_map(|_| dialect.parse_version(&text()).ok()).collect();
    assert!(versions.len() > 2000, "{dialect}");
    versions.sort();
    versions
}

fn dialects() -> impl Iterator<Item = Dialect> {
    Dialect::ALL.iter().copied().filter(|dialect| dialect.order() != Order::SemVer)
}

#[test]
fn each_order_is_total_and_its_keys_are_true_to_it() {
    let mut rng = Rng::with_seed(6);
    for dialect in dialects() {
        let (versions, order) = (crowd(dialect, &mut rng), dialect.order());
        for _ in 0..50_000 {
            let first = rng.usize(..versions.len());
            let reach = pick(&mut rng, &[3, versions.len()]);
            let (a, b) = (&versions[first], &versions[rng.usize(first..(first + reach).min(versions.len()))]);
            let (left, right) = (order.bytes(a.bytes()), order.bytes(b.bytes()));
            let expected = left.cmp(&right);
            assert!(expected.is_eq() || expected.is_lt() && !right.starts_with(&left), "{a} {b}");
            assert_eq!(
                [a.cmp(b), b.cmp(a).reverse(), a.sort_key().cmp(&b.sort_key())],
                [expected; 3],
                "{a} {b}"
            );
            assert_eq!(order.compare(a.key(), b.key(), || [a.bytes(), b.bytes()]), expected, "{a} {b}");
            assert!(
                key::rank(a.key()) <= key::rank(b.key()) && (expected.is_lt() || a.key() == b.key()),
                "{a} {b}"
            );
        }
    }
}

#[test]
fn whatever_lies_between_two_versions_a_member_is_found() {
    let mut rng = Rng::with_seed(7);
    for dialect in dialects() {
        let mut versions = crowd(dialect, &mut rng);
        versions.dedup();
        for (index, inner) in versions.iter().enumerate() {
            let track = Track::of(inner);
            let beside = |at: Option<usize>, side: Side| Some(Cut::beside(track, side, versions.get(at?)?));
            let low = beside(index.checked_sub(1), Side::After).unwrap_or(track.start());
            let high = beside(Some(index + 1), Side::Before).unwrap_or(track.end());
            let set = VersionSet::new(&Cuts::interval(low, high), dialect.universe());
            assert!(
                set.contains(inner) && set.example().is_some_and(|member| set.contains(&member)),
                "{inner}: {:?}",
                set.cuts()
            );
        }
    }
}
