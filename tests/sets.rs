//! Sets against the VM, and the laws of their algebra.

mod common;

use std::ops::Bound;

use common::{cases, check_all};
use fastrand::Rng;
use semvm::{Constraint, Dialect, ErrorKind, Options, Relation, Version, VersionSet};

fn set(text: &str, dialect: Dialect) -> VersionSet {
    Constraint::new(text, dialect).unwrap().to_set().unwrap()
}

#[test]
fn membership_equals_the_vm_over_the_corpus() {
    check_all(&cases(), |case| {
        for constraint in [case.parse(false), case.parse(true)].into_iter().flatten() {
            let Ok(set) = constraint.to_set() else {
                ensure!(
                    constraint.options().names().any(|name| name == "bug-compatible")
                        || case.dialect == Dialect::Gradle && case.constraint.ends_with('+'),
                    "{constraint:?} has no set"
                );
                continue;
            };
            let program = set.compile();
            for version in
                case.valid_versions().into_iter().filter(|version| common::ranks(&constraint, version))
            {
                let expected = constraint.matches(&version);
                ensure!(
                    set.contains(&version) == expected && program.matches(&version) == expected,
                    "{constraint:?} on {version}"
                );
                ensure!(
                    constraint.why_not(&version).is_none() == expected,
                    "{constraint:?} explains {version}"
                );
            }
        }
        Ok(())
    });
}

#[test]
fn the_laws_hold_and_every_witness_is_true() {
    let cases: Vec<_> = cases()
        .into_iter()
        .filter_map(|case| Some((case.parse(false).ok()?, case.valid_versions())))
        .filter(|(constraint, _)| constraint.to_set().is_ok() && !common::compares_text(constraint))
        .collect();
    let mut rng = Rng::with_seed(1);
    for _ in 0..10_000 {
        // Neighbours in the corpus share a dialect, and distant cases mostly do not.
        let (first, spread) = (rng.usize(..cases.len()), if rng.bool() { 50 } else { cases.len() });
        let picked = [0; 3].map(|_| &cases[(first + rng.usize(..spread)) % cases.len()]);
        let [x, y, _] = picked.map(|(constraint, _)| constraint);
        let [a, b, c] = &picked.map(|(constraint, _)| constraint.to_set().unwrap());
        let context = format!("{:?}", picked.map(|(constraint, _)| constraint));

        assert_eq!(a.union(b), b.union(a), "{context}");
        assert_eq!(a.union(b).union(c), a.union(&b.union(c)), "{context}");
        assert_eq!(a.intersection(&b.union(c)), a.intersection(b).union(&a.intersection(c)), "{context}");
        assert_eq!(a.union(b).complement(), a.complement().intersection(&b.complement()), "{context}");
        assert_eq!(a.difference(b), a.intersection(&b.complement()), "{context}");
        assert_eq!(a.complement().complement(), *a, "{context}");

        if a.try_relation(b).is_err() {
            assert_eq!(a.relation(b), Relation::Undecided, "{context}");
            continue;
        }
        // The key of one version tells the order. Across orders, a difference has only the plain releases, which
        // `relate` says in a note, while a relation heeds every bound.
        let [ours, theirs] = [x, y].map(|constraint| constraint.parse_version("1.0.0").unwrap().sort_key());
        let is_within = matches!(a.relation(b), Relation::Equal | Relation::Subset);
        assert_eq!(a.is_subset(b), is_within, "{context}");
        assert_eq!(is_within, a.difference(b).is_empty() && (ours == theirs || is_within), "{context}");
        assert_eq!(a.relation(b) == Relation::Equal, a == b, "{context}");

        let spelled = |version: &Version| {
            [x, y]
                .iter()
                .all(|side| side.parse_version(version.as_str()).is_ok() && side.try_matches(version).is_ok())
        };
        let neither = a.union(b).complement();
        for (region, verdicts) in [
            (a.difference(b), (true, false)),
            (b.difference(a), (false, true)),
            (a.intersection(b), (true, true)),
            (neither, (false, false)),
        ] {
            assert_eq!(region.example().is_none(), region.is_empty(), "{context}");
            for witness in [region.example(), region.prereleases().example(), region.least()].iter().flatten()
            {
                assert!(spelled(witness), "{witness} {context}");
                assert_eq!((x.matches(witness), y.matches(witness)), verdicts, "{witness} {context}");
            }
            for version in picked.iter().flat_map(|(_, versions)| versions).filter(|version| spelled(version))
            {
                assert_eq!(
                    region.contains(version),
                    (x.matches(version), y.matches(version)) == verdicts,
                    "{version} {context}"
                );
                let is_native =
                    [x, y].iter().all(|side| side.parse_version(version.as_str()).unwrap() == *version);
                assert!(
                    !is_native
                        || !region.contains(version)
                        || region.least().is_none_or(|least| least <= *version),
                    "{version} {context}"
                );
            }
        }
    }
}

#[test]
fn versions_are_discrete() {
    assert!(set(">1.0.0, <1.0.1", Dialect::Masterminds).is_empty());
    assert_eq!(set(">1.0.0", Dialect::Masterminds), set(">=1.0.1", Dialect::Masterminds));
    assert_eq!(set(">1.0.0 <1.0.1", Dialect::Blang).example().unwrap().as_str(), "1.0.1-rc.1");
    assert_eq!(set(">1.0.0, <1.0.1", Dialect::AquaVersion).example().unwrap().as_str(), "1.0.0.1");
    assert_eq!(set(">1.0.0, <1.0.0.0.1", Dialect::AquaVersion).example().unwrap().as_str(), "1.0.0.0.0.1");
    assert_eq!(set(">1.0.0", Dialect::AquaVersion).least(), None);
    assert!(set(">1.0.0-a <1.0.0-a.0", Dialect::Blang).is_empty());
    assert!(set(">1.2.18446744073709551615 <1.3.0-0", Dialect::Blang).is_empty());
    assert!(set(">1.2.9007199254740991 <1.3.0", Dialect::Npm).is_empty());
}

#[test]
fn two_dialects_meet_on_the_versions_that_both_can_spell() {
    let everything = set("", Dialect::Relaxed);
    for (bound, least) in [
        ("1.0.0.1", "1.0.1-0"),
        ("1.0.0-a~", "1.0.0-b"),
        ("1.0.0-az~1", "1.0.0-b"),
        ("1.0.0-0~", "1.0.0-1-"),
        ("1.0.0-a.~", "1.0.0-a-"),
        ("1.0.0-a.99.z~", "1.0.0-a.100"),
        ("1.0.0-19.~", "1.0.0-20"),
        ("1.0.0~a", "1.0.0"),
    ] {
        assert_eq!(
            set(&format!(">={bound}"), Dialect::AquaVersion)
                .intersection(&everything)
                .least()
                .unwrap()
                .as_str(),
            least
        );
    }
}

#[test]
fn bounds_can_be_inspected() {
    let version = |text: &str| Version::parse(text).unwrap();
    let set = set("^1.2.3-beta || >=3", Dialect::Npm);
    let releases = [
        (Bound::Included(version("1.2.3")), Bound::Excluded(version("2.0.0"))),
        (Bound::Included(version("3.0.0")), Bound::Unbounded),
    ];
    assert_eq!(set.release_bounds().collect::<Vec<_>>(), releases);
    assert_eq!(
        set.prerelease_bounds().collect::<Vec<_>>(),
        [(Bound::Included(version("1.2.3-beta")), Bound::Excluded(version("1.2.4-0")))]
    );
    assert_eq!(set.to_string(), "releases >=1.2.3 <2.0.0 || >=3.0.0; prereleases >=1.2.3-beta <1.2.3");
}

#[test]
fn a_reading_without_a_set_says_so_and_still_matches() {
    let constraint =
        Constraint::with_options("<=100.2.x", Dialect::MastermindsV1, Options::new().bug_compatible(true))
            .unwrap();
    assert_eq!(constraint.to_set().unwrap_err().kind(), ErrorKind::Unrepresentable);
    assert_eq!(
        [(99, 2), (99, 3), (101, 0)].map(|(major, minor)| constraint.matches(&Version::new(major, minor, 9))),
        [true, false, false]
    );
    assert_eq!(constraint.defects()[0].name(), "minor-alone");
}
