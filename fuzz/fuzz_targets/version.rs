//! Two versions with a space between them: the scanners against the semver crate, and every order.
#![no_main]

use semvm::{Dialect, Step, Version, VersionList};

libfuzzer_sys::fuzz_target!(|text: &str| {
    let (left, right) = text.split_once(' ').unwrap_or((text, "1.0.0"));
    for version in Dialect::ALL.iter().filter_map(|dialect| dialect.parse_version(left).ok()) {
        assert_eq!(version.normalized(), version);
        for step in [Step::Major, Step::Patch, Step::Prepatch, Step::Release] {
            assert!(version.bump(step, None).ok().is_none_or(|next| next > version), "{version:?} {step:?}");
        }
    }
    let parse = |text: &str| {
        let (ours, theirs) =
            (Version::parse(text), semver::Version::parse(text).ok().filter(|_| text.len() <= 1024));
        assert_eq!(ours.is_ok(), theirs.is_some());
        ours.ok().zip(theirs)
    };
    if let (Some((a, a_theirs)), Some((b, b_theirs))) = (parse(left), parse(right)) {
        assert_eq!(
            (a.major(), a.minor(), a.patch(), a.prerelease()),
            (a_theirs.major, a_theirs.minor, a_theirs.patch, &*a_theirs.pre)
        );
        assert_eq!(a.cmp(&b), a_theirs.cmp_precedence(&b_theirs));
    }
    for &dialect in [Dialect::AquaVersion, Dialect::Relaxed, Dialect::Npm].iter().chain(&Dialect::ALL[12..]) {
        let (Ok(a), Ok(b)) = (dialect.parse_version(left), dialect.parse_version(right)) else { continue };
        assert_eq!(a.normalized(), a);
        assert_eq!(a.sort_key().cmp(&b.sort_key()), a.cmp(&b));
        assert_eq!(VersionList::from_iter([&a, &b]).sorted_positions() == [0, 1], a <= b);
    }
});
