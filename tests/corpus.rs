//! The corpus against both readings.

mod common;

use std::collections::BTreeSet;

use common::{assert_none, cases, root};
use semvm::VersionList;

#[test]
fn every_case_gets_its_answer() {
    let wrong = cases().into_iter().filter_map(|case| {
        let answer = case.answer(case.kind.is_some());
        let may_refuse = case.kind.as_deref() == Some("mangled") && answer.is_none();
        (answer != case.matches && !may_refuse).then(|| {
            format!(
                "{} {:?} {:?}: {answer:?}, not {:?}",
                case.dialect,
                case.constraint,
                case.options.names().collect::<Vec<_>>(),
                case.matches
            )
        })
    });
    assert_none(wrong.collect());
}

#[test]
fn the_readings_differ_exactly_where_a_defect_is_reported() {
    let wrong = cases().into_iter().filter_map(|case| {
        let differ = match (case.parse(false), case.parse(true)) {
            _ if case.answer(false) != case.answer(true) => true,
            (Ok(default), Ok(library)) => default.to_set().ok()? != library.to_set().ok()?,
            _ => false,
        };
        let defects = case.dialect.defects(&case.constraint, case.options);
        (differ == defects.is_empty()).then(|| format!("{} {:?}: {defects:?}", case.dialect, case.constraint))
    });
    assert_none(wrong.collect());
}

#[test]
fn the_docs_have_a_row_for_each_defect_and_no_other() {
    let seen: BTreeSet<&str> = cases()
        .iter()
        .flat_map(|case| case.dialect.defects(&case.constraint, case.options))
        .map(|defect| defect.name())
        .collect();
    let docs = std::fs::read_to_string(root().join("docs/defects.md")).unwrap();
    let rows: BTreeSet<&str> =
        docs.lines().filter_map(|line| line.strip_prefix("| `")?.split('`').next()).collect();
    assert_eq!(seen, rows);
}

#[test]
fn lists_indexes_and_text_agree_with_single_matches() {
    for case in cases() {
        let versions = case.valid_versions();
        let list: VersionList = versions.iter().collect();
        let index = list.index();
        let text = case.versions.join("\n");
        for constraint in [case.parse(false), case.parse(true)].into_iter().flatten() {
            let matching: Vec<_> =
                versions.iter().filter(|version| constraint.matches(version)).cloned().collect();
            assert!(
                versions.iter().all(|version| constraint.parse_version(version.as_str()).is_err()
                    || constraint.matches_text(version.as_str())
                        == Some(matching.iter().any(|same| same.as_str() == version.as_str()))),
                "{constraint:?}"
            );
            assert_eq!(list.matching(&constraint).collect::<Vec<_>>(), matching, "{constraint:?}");
            assert_eq!(index.count(&constraint), matching.len(), "{constraint:?}");
            assert_eq!(index.newest(&constraint).as_ref(), matching.iter().max(), "{constraint:?}");
            assert_eq!(index.oldest(&constraint).as_ref(), matching.iter().min(), "{constraint:?}");
            let written = matching.iter().map(|version| version.as_str()).filter(|text| !text.is_empty());
            assert!(constraint.filter(&text).flatten().eq(written), "{constraint:?}");
        }
    }
}
