//! The vector line scanner and evaluator against reading and matching one line at a time.
#![no_main]

use semvm::{Constraint, Dialect, Version, VersionList};

/// Vectors read only rows that have this much text after them.
const TAIL: &str =
    "\n1.0.0\n1.0.0\n1.0.0\n1.0.0\n1.0.0\n1.0.0\n1.0.0\n1.0.0\n1.0.0\n1.0.0\n1.0.0\n1.0.0\n1.0.0\n";

libfuzzer_sys::fuzz_target!(|text: &str| {
    let text = &format!("{text}{}", if text.len().is_multiple_of(4) { "" } else { TAIL });
    for (dialect, constraint) in [
        (Dialect::Universal, ">=1.0.0-a <12.34.56 !2.0.0.1"),
        (Dialect::Blang, "<0.5.0 || >99999.0.1"),
        (Dialect::Pypi, ">=1.0a1,!=1.2.*,<12"),
        (Dialect::Maven, "[1.0-rc1,2.1)"),
        (Dialect::Deb, ">=1.0~rc1-1,<1:2.10"),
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

        // The same lines with nothing between them, as in a column.
        let rows: Vec<&str> = text.split('\n').collect();
        let mut offsets = vec![0];
        rows.iter().for_each(|row| offsets.push(offsets[offsets.len() - 1] + row.len()));
        let words = constraint.mask(rows.concat().as_bytes(), rows.len(), |row| offsets[row]);
        for (index, row) in rows.iter().enumerate() {
            let [matches, is_version] = [0, 1].map(|kind| words[kind][index / 64] >> (index % 64) & 1 == 1);
            assert_eq!(is_version.then_some(matches), constraint.matches_text(row));
        }
    }
});
