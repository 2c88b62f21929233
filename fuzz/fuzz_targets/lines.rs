//! The vector line scanner and evaluator against reading and matching one line at a time.
#![no_main]

use semvm::{Constraint, Dialect, Version, VersionList};

libfuzzer_sys::fuzz_target!(|text: &str| {
    for (dialect, constraint) in [
        (Dialect::Universal, ">=1.0.0-a <12.34.56 !2.0.0.1"),
        (Dialect::Blang, "<0.5.0 || >99999.0.1"),
        (Dialect::Pypi, ">=1.0a1,!=1.2.*,<12"),
        (Dialect::Maven, "[1.0-rc1,2.1)"),
    ] {
        let constraint = Constraint::new(constraint, dialect).expect("a constraint");
        let lines =
            text.split('\n').map(|line| line.trim_matches(|c: char| c.is_whitespace() || c == '\u{feff}'));
        let parsed: Vec<Option<Version>> =
            lines.filter(|line| !line.is_empty()).map(|line| dialect.parse_version(line).ok()).collect();

        let expected =
            parsed.iter().filter(|line| line.as_ref().is_none_or(|version| constraint.matches(version)));
        assert!(
            constraint
                .filter(text)
                .map(Result::ok)
                .eq(expected.map(|line| line.as_ref().map(Version::as_str)))
        );
        let list = VersionList::parse(text, dialect).ok().map(|list| list.iter().collect::<Vec<Version>>());
        assert_eq!(list, parsed.into_iter().collect());
    }
});
