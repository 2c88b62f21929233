//! vers, read and written.

mod common;

use common::{assert_none, cases, check_all, extra};
use semvm::{Constraint, Dialect, ErrorKind};
use serde_json::Value;

#[test]
fn the_type_picks_the_order() {
    for (text, inside, outside) in [
        ("vers:npm/>=1.0.0|!=1.5.0|<2.0.0|3.0.0", "2.0.0-rc.1", "1.5.0"),
        ("vers:pypi/>1.0|<2.0", "1.0.post1", "2"),
        ("vers:deb/<1.0|>=1:0", "1.0~rc1", "9"),
        ("vers:pypi/1%212", "1!2.0", "2"),
    ] {
        let range: Constraint = text.parse().unwrap();
        assert_eq!(
            [inside, outside].map(|text| range.matches(&range.parse_version(text).unwrap())),
            [true, false],
            "{text}"
        );
    }
    assert_eq!(Constraint::new("vers:deb/1", Dialect::Npm).unwrap_err().kind(), ErrorKind::Order);
}

#[test]
fn an_error_shows_the_canonical_form() {
    for text in ["vers:npm/<2.0.0|>=1.0.0", "vers:npm/>= 1.0.0 | <2.0.0", "VERS:NPM/|>=1.0.0|<2.0.0|"] {
        assert!(
            text.parse::<Constraint>().unwrap_err().message().ends_with("write vers:npm/>=1.0.0|<2.0.0"),
            "{text}"
        );
    }
}

#[test]
fn every_corpus_constraint_is_written_exactly_or_with_a_true_witness() {
    check_all(&cases(), |case| {
        let Some(source) = case.parse(false).ok().filter(|source| source.to_set().is_ok()) else {
            return Ok(());
        };
        let translation = source.to_vers(false).map_err(|error| format!("{source:?}: {error}"))?;
        let range = translation.constraint();
        let differs = |version: &&semvm::Version| {
            common::ranks(&source, version)
                && range.parse_version(version.as_str()).is_ok()
                && source.matches(version) != range.matches(version)
        };
        match translation.witness() {
            Some(lost) if range.parse_version(lost.as_str()).is_err() => {
                ensure!(translation.rounded().contains(lost), "{source:?} does not report {lost}")
            }
            Some(witness) => ensure!(
                source.matches(witness) != range.matches(witness)
                    || common::compares_text(&source) && translation.rounded().contains(witness),
                "{source:?} as {range}: false witness {witness}"
            ),
            None => ensure!(
                !case.valid_versions().iter().any(|version| differs(&version)),
                "{source:?} as {range}"
            ),
        }
        Ok(())
    });
}

#[test]
#[ignore = "needs the test files of the specification"]
fn the_ranges_of_the_specification_pass() {
    let mut wrong = Vec::new();
    for file in extra("vers").read_dir().unwrap() {
        let file: Value = serde_json::from_slice(&std::fs::read(file.unwrap().path()).unwrap()).unwrap();
        for test in file["tests"].as_array().unwrap() {
            let (input, expected) = (&test["input"], &test["expected_output"]);
            let text = |value: &Value| value.as_str().unwrap().to_owned();
            // The recommended tests have unsorted ranges, for which the error has the canonical form.
            let read = |value: &Value| {
                text(value).parse::<Constraint>().or_else(|error| {
                    match error.message().split_once("; write ") {
                        Some((_, canonical)) if test["test_group"] == "recommended" => canonical.parse(),
                        _ => Err(error),
                    }
                })
            };
            let passes = match test["test_type"].as_str().unwrap() {
                "containment" => read(&input["vers"]).is_ok_and(|range| {
                    range.matches(&range.parse_version(&text(&input["version"])).unwrap()) == *expected
                }),
                "from_native" => {
                    let native = Constraint::new(
                        &text(&input["native_range"]),
                        text(&input["scheme"]).parse().unwrap(),
                    )
                    .unwrap();
                    native.to_vers(true).unwrap().constraint().as_str() == expected
                }
                "validate" => read(input).is_ok_and(|range| range.as_str() == expected),
                "parse" => match (read(input), expected["version_constraints"][0][1].as_str()) {
                    // The syntax is right, and what it decodes to is no version of the type.
                    (Err(error), Some(version)) => {
                        error.message().starts_with(&format!("`{version}` is no version"))
                    }
                    (read, version) => read.is_ok() == version.is_some(),
                },
                _ => continue,
            };
            wrong.extend((!passes).then(|| format!("{} {input} {expected}", test["test_type"])));
        }
    }
    assert_none(wrong);
}
