//! Translations against the VM.

mod common;

use common::{cases, check_all};
use semvm::{Constraint, Dialect, Translation, Version};

fn verify(
    source: &Constraint,
    translation: &Translation,
    versions: &[Version],
    releases_only: bool,
) -> Result<(), String> {
    let target = translation.constraint();
    let context = format!("{} {source:?} as {} {target}", source.dialect(), target.dialect());
    let spelled = |version: &Version| {
        [source, target].iter().all(|side| side.dialect().parse_version(version.as_str()).is_ok())
    };
    let is_plain = |version: &Version| {
        Version::parse(version.as_str()).is_ok() && !version.as_str().contains(['-', '+'])
    };
    let counts = |version: &Version| {
        spelled(version)
            && common::ranks(source, version)
            && common::ranks(target, version)
            && !(releases_only && version.is_prerelease())
            && (is_plain(version) || !translation.crosses_orders())
    };
    match translation.witness() {
        Some(witness) => {
            // The witness tells the two apart, or is reported as a bound that the target cannot keep.
            let answers = source.matches_text(witness.as_str()).zip(target.matches_text(witness.as_str()));
            let is_lost = translation.rounded().contains(witness)
                && (!spelled(witness)
                    || translation.crosses_orders()
                    || common::compares_text(source)
                    || common::compares_text(target));
            ensure!(
                answers.is_some_and(|(before, after)| before != after) || is_lost,
                "{context}: false witness {witness}"
            );
            ensure!(
                !(releases_only && witness.is_prerelease()) || is_lost || translation.crosses_orders(),
                "{context}: {witness} is no release"
            );
            ensure!(source.dialect() != target.dialect(), "{context}: inexact");
        }
        None => {
            let differing = versions
                .iter()
                .find(|version| counts(version) && source.matches(version) != target.matches(version));
            ensure!(differing.is_none(), "{context}: differs on {differing:?}");
        }
    }
    Ok(())
}

#[test]
fn every_corpus_constraint_translates_truthfully_to_every_dialect() {
    check_all(&cases(), |case| {
        let Ok(source) = case.parse(false) else { return Ok(()) };
        if source.to_set().is_err() {
            return Ok(());
        }
        let versions = case.valid_versions();
        // Across orders a translation takes longer, so each case has one of the other orders.
        let (semver, others) = Dialect::ALL.split_at(12);
        let targets =
            if semver.contains(&case.dialect) { semver } else { &semver[case.constraint.len() % 12..][..1] };
        for &target in targets.iter().chain([&others[case.constraint.len() % others.len()]]) {
            verify(
                &source,
                &source.translate(target).map_err(|error| format!("{source:?} {target}: {error}"))?,
                &versions,
                false,
            )?;
            let releases =
                source.translate_releases(target).map_err(|error| format!("{source:?} {target}: {error}"))?;
            verify(&source, &releases, &versions, true)?;
            // A dialect with OR can write any releases, unless the translation reports another order or a lost bound.
            let has_or = Constraint::new("=1.0.0 || =2.0.0", target).is_ok()
                && releases.rounded().is_empty()
                && !releases.crosses_orders()
                // No translation is made empty, and `rpm-requires` has bounds beyond all of a version's releases.
                // Either way the command reports the witness, which `verify` has run.
                && !source.to_set().unwrap().releases().is_empty()
                && (case.dialect == target || ![case.dialect, target].contains(&Dialect::RpmRequires));
            ensure!(releases.is_exact() || !has_or, "{source:?}: the releases have no form in {target}");
        }
        Ok(())
    });
}

#[test]
fn the_forms_are_customary_and_avoid_defects() {
    for (from, text, to, expected) in [
        ("helm", ">=1.2.3, <2.0.0", "npm", "^1.2.3"),
        ("npm", "^0.2.3", "masterminds-v1", "~0.2.3"),
        ("npm", "^1.2", "terraform", "~>1.2"),
        ("cargo", "1.2.3", "terraform", ">=1.2.3, <2.0.0"),
        ("npm", "^1.2.3-beta", "cargo", "^1.2.3-beta"),
        ("helm", "^1.2 !=1.5.0", "terraform-provider", "~>1.2, !=1.5.0"),
        ("helm", "^1.2 !=1.5.0", "npm", ">=1.2.0 <1.5.0 || ^1.5.1"),
        ("olm", ">=1.0.0 <2.0.0", "arduino", ">=1.0.0 && <2.0.0"),
        ("olm", ">=1.0.0 <2.0.0", "helm", ">=1.0.0, <2.0.0, >=0.0.0-0"),
        ("olm", "!=1.5.0", "terraform", "!=1.5.0"),
        ("npm", ">=1.0.0 <1.0.3", "olm", "=1.0.0 || =1.0.1 || =1.0.2"),
        ("olm", "!=1.2.x", "olm", "<1.2.0 || >=1.3.0"),
        ("helm", "^*", "helm", "*"),
        ("package-operator", "<1.0.5", "package-operator", "<=1.0.4"),
    ] {
        let translation =
            Constraint::new(text, from.parse().unwrap()).unwrap().translate(to.parse().unwrap()).unwrap();
        assert_eq!(translation.constraint().as_str(), expected, "{from} {text} to {to}");
        assert!(
            translation.is_exact() && translation.constraint().defects().is_empty(),
            "{from} {text} to {to}"
        );
    }
}

#[test]
fn what_a_dialect_cannot_say_has_a_witness() {
    let either = Constraint::new("^1 || ^3", Dialect::Npm).unwrap();
    assert_eq!(either.translate_releases(Dialect::Cargo).unwrap().witness().unwrap().as_str(), "2.0.0");
    assert!(either.translate(Dialect::Blang).unwrap().witness().unwrap().is_prerelease());
}
