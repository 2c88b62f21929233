//! Versions through the public API.

use semvm::{
    Constraint, Dialect, Error, ErrorKind, Program, RelaxedVersion, Version, VersionList, VersionSet,
};

fn version(text: &str) -> Version {
    Dialect::AquaVersion.parse_version(text).unwrap()
}

#[test]
fn errors_give_the_column_and_the_cause() {
    for (text, expected) in [
        ("", "column 1: missing major number"),
        ("1.2", "column 4: missing patch number"),
        ("v1.2.3", "column 1: a `v` prefix is not allowed"),
        ("1.02.3", "column 3: `02` has a leading zero"),
        ("1.é.3", "column 3: expected a minor number, found `é`"),
        ("1.2.3.4", "column 6: a version has at most three numbers"),
        ("1.2.3-a..b", "column 9: an identifier is empty"),
        ("1.2.3-rc.01", "column 10: `01` has a leading zero"),
        ("1.2.3+a_b", "column 8: unexpected `_` in a version"),
        ("1.18446744073709551616.0", "column 3: `18446744073709551616` is over the limit of 64 bits"),
    ] {
        assert_eq!(Version::parse(text).unwrap_err().to_string(), expected);
    }
    assert_eq!(Version::parse("1.02.3").unwrap_err().span(), 2..4);
}

#[test]
fn parts_and_text_are_kept() {
    let long = version("v20240101.02.3.4rc~1.2+b.5");
    assert_eq!(long.numbers().collect::<Vec<_>>(), [20240101, 2, 3, 4]);
    assert_eq!((long.prerelease(), long.build()), ("rc~1.2", "b.5"));
    assert_eq!(long.to_string(), "v20240101.02.3.4rc~1.2+b.5");
    assert_eq!(long.normalized().as_str(), "20240101.2.3.4-rc~1.2+b.5");
    assert_eq!(Dialect::Relaxed.parse_version("").unwrap(), Version::new(0, 0, 0));
}

#[test]
fn setters_validate_and_bumps_reset() {
    let start = version("v1.2.3-rc.1+b");
    let text = |result: Result<Version, Error>| result.unwrap().to_string();
    assert_eq!(text(start.with_major(7)), "v7.2.3-rc.1+b");
    assert_eq!(text(start.with_minor(7)), "v1.7.3-rc.1+b");
    assert_eq!(text(start.with_patch(7)), "v1.2.7-rc.1+b");
    assert_eq!(text(start.with_prerelease("")), "v1.2.3+b");
    assert_eq!(text(start.with_build("007")), "v1.2.3-rc.1+007");
    assert_eq!(text(start.bump_major()), "v2.0.0");
    assert_eq!(text(start.bump_minor()), "v1.3.0");
    assert_eq!(text(start.bump_patch()), "v1.2.3");
    assert_eq!(text(version("1.2").bump_patch()), "1.2.1");
    assert_eq!(start.with_prerelease("a+b").unwrap_err().column(), 2);
    assert_eq!(start.with_build("a b").unwrap_err().column(), 2);
    assert_eq!(start.with_build(&"a".repeat(1024)).unwrap_err().kind(), ErrorKind::Limit);
    assert_eq!(Version::new(1, u64::MAX, 0).bump_minor().unwrap_err().kind(), ErrorKind::Limit);
}

#[test]
fn compatibility_keeps_the_first_number_that_is_not_zero() {
    for (ours, theirs, expected) in [
        ("1.2", "1.9.0", true),
        ("1.2", "1.1.9", false),
        ("1.2", "2.0.0-rc.1", false),
        ("0.2.1", "0.2.5", true),
        ("0.2.1", "0.3.0", false),
        ("0.0.3", "0.0.4", false),
        ("0.0.3-a", "0.0.3", true),
        ("0", "0.0.1", false),
    ] {
        assert_eq!(version(ours).is_compatible_with(&version(theirs)), expected, "{ours} {theirs}");
    }
    assert!(RelaxedVersion::new("r7").is_compatible_with(&RelaxedVersion::new("r7")));
    assert!(!RelaxedVersion::new("r7").is_compatible_with(&RelaxedVersion::new("1")));
}

#[test]
fn other_text_sorts_below_every_version() {
    let mut all = ["1.0", "v2", "", "0-0", "nightly", "1.2.3.4"].map(RelaxedVersion::new);
    all.sort();
    assert_eq!(all.each_ref().map(RelaxedVersion::as_str), ["1.2.3.4", "nightly", "v2", "0-0", "", "1.0"]);
}

#[test]
fn a_list_names_the_line_that_is_no_version() {
    let error = VersionList::parse("1.0.0\r\n\r\n  1.x\r\n", Dialect::Universal).unwrap_err();
    assert_eq!((error.span(), error.column()), (13..14, 3));
    let constraint: Constraint = "1".parse().unwrap();
    let lines: Vec<_> = constraint.filter("1.0.0\nnope\n 1.5 ").map(Result::ok).collect();
    assert_eq!(lines, [Some("1.0.0"), None, Some("1.5")]);
}

#[test]
fn ordinary_versions_are_parsed_and_matched_without_allocating() {
    let constraint: Constraint = ">=1.0.0-beta.2, <2 || 20240101.1.2.3".parse().unwrap();
    let counted = allocation_counter::measure(|| {
        for text in ["1.2.3", "v1.0.0-beta.11+b5", "20240101.1.2.3"] {
            assert!(constraint.matches(&Dialect::Universal.parse_version(text).unwrap()));
        }
    });
    assert_eq!(counted.count_total, 0);
}

#[test]
fn a_longer_list_takes_no_more_allocations_in_any_order() {
    for &dialect in Dialect::ALL {
        let spellings = ["1.2", "1.2.3", "1.2.3.4", "1.2.3-1", "1.2.3.rc1", "1.2.3_rc1", "20240101.2.3"];
        let lines: String = spellings
            .iter()
            .filter(|text| dialect.parse_version(text).is_ok())
            .map(|text| format!("{text}\n"))
            .collect();
        let constraint = [">=1.2.3", "[1.2.3,)"]
            .iter()
            .rev()
            .find_map(|text| Constraint::new(text, dialect).ok())
            .unwrap();
        let [_, short, long] = [100, 100, 10_000].map(|copies| {
            let text = lines.repeat(copies);
            allocation_counter::measure(|| assert!(constraint.filter(&text).flatten().count() >= copies))
                .count_total
        });
        assert_eq!(short, long, "{dialect}");
    }
}

#[test]
fn types_cross_threads() {
    fn shared<T: Send + Sync + 'static>() {}
    shared::<(Version, RelaxedVersion, Constraint, Program, VersionList, VersionSet, Error)>();
    let error: Box<dyn std::error::Error + Send + Sync> = ">=".parse::<Constraint>().unwrap_err().into();
    assert_eq!(error.to_string(), "column 1: expected a version after `>=`");
}
