//! Whatever semvm suggests for a constraint of one dialect in another is true to what was written.
#![cfg(feature = "cli")]

#[path = "common/command.rs"]
mod command;
mod common;

use command::semvm;
use common::{cases, check_all};
use semvm::lint::Linter;
use semvm::{Constraint, Dialect, VersionSet};

/// The runs of numbers in a text, without the zeros that a respelling may add or drop.
fn numbers(text: &str) -> Vec<Vec<u128>> {
    let runs = text.split(|c: char| !c.is_ascii_digit() && c != '.');
    let mut all: Vec<Vec<u128>> =
        runs.map(|run| run.split('.').filter_map(|part| part.parse().ok()).collect()).collect();
    all.iter_mut()
        .for_each(|run| run.truncate(run.iter().rposition(|&number| number > 0).map_or(0, |last| last + 1)));
    all.retain(|run| !run.is_empty());
    all
}

fn is_all(set: &VersionSet) -> bool {
    set.complement().releases().is_empty()
}

fn carry(source: &Constraint, target: Dialect) -> Result<(), String> {
    let (text, Ok(set)) = (source.as_str(), source.to_set()) else { return Ok(()) };
    let context = format!("{} {text:?} in {target}", source.dialect());
    let far = source.dialect().parse_version("0.0.1").is_ok_and(|low| !set.contains(&low));
    let is_pasted = Constraint::new(text, target).is_err();
    for finding in Linter::new().check(text, target).iter().filter(|_| is_pasted) {
        let Some(fix) = finding.fix() else { continue };
        let fixed = Constraint::new(fix, target).map_err(|error| format!("{context}: {fix}: {error}"))?;
        ensure!(!fixed.to_set().is_ok_and(|fixed| fixed.is_empty()), "{context}: {fix} is empty");
        if finding.has_safe_fix() {
            ensure!(
                numbers(text).iter().all(|run| numbers(fix).contains(run)),
                "{context}: {fix} loses a version"
            );
            ensure!(
                !far || !fixed.to_set().is_ok_and(|fixed| is_all(&fixed)),
                "{context}: {fix} is unbounded"
            );
        }
    }
    for found in [source.translate(target), source.translate_releases(target)]
        .iter()
        .flatten()
        .filter(|found| found.is_exact())
    {
        let (written, after) = (found.constraint(), found.constraint().to_set().unwrap());
        ensure!(set.is_empty() || !after.is_empty(), "{context}: {written} is empty");
        ensure!(!far || !is_all(&after), "{context}: {written} is unbounded");
    }
    Ok(())
}

#[test]
fn no_fix_or_translation_loses_what_was_written() {
    let (mut rng, mut cases) = (fastrand::Rng::with_seed(16), cases());
    rng.shuffle(&mut cases);
    let of = |dialect: Dialect| {
        cases.iter().filter(move |case| case.dialect == dialect).filter_map(|case| case.parse(false).ok())
    };
    let sources: Vec<Constraint> = Dialect::ALL.iter().flat_map(|&dialect| of(dialect).take(20)).collect();
    check_all(&sources, |source| Dialect::ALL.iter().try_for_each(|&target| carry(source, target)));
}

/// Each line of the file that `SEMVM_EXTRA_CONSTRAINTS` names is a dialect, a tab and a constraint.
/// Without that file, a sample of the real cases is taken.
#[test]
#[ignore = "needs real constraints"]
fn nor_does_any_for_real_constraints() {
    let listed =
        std::env::var_os("SEMVM_EXTRA_CONSTRAINTS").map(|file| std::fs::read_to_string(file).unwrap());
    let lines = listed.iter().flat_map(|text| text.lines()).filter_map(|line| line.split_once('\t'));
    let mut sources: Vec<Constraint> =
        lines.map(|(dialect, text)| Constraint::new(text, dialect.parse().unwrap()).unwrap()).collect();
    sources.extend(
        cases()
            .iter()
            .filter(|case| case.kind.as_deref() == Some("real"))
            .step_by(if listed.is_some() { 1 } else { 20 })
            .filter_map(|case| case.parse(false).ok()),
    );
    assert!(sources.len() > 100);
    println!("{} constraints", sources.len());
    check_all(&sources, |source| Dialect::ALL.iter().try_for_each(|&target| carry(source, target)));
}

#[test]
fn advice_holds_the_version_and_all_that_matched() {
    let cases: Vec<_> = cases().into_iter().step_by(4).collect();
    check_all(&cases, |case| {
        let Ok(before) = case.parse(false) else { return Ok(()) };
        let has_or = Constraint::new("=1.0.0 || =2.0.0", case.dialect).is_ok();
        for version in case.valid_versions().iter().filter(|version| !before.matches(version)).take(4) {
            let context = format!("{} {:?} for {version}", case.dialect, case.constraint);
            match before.admit(version) {
                Ok(after) => {
                    let kept = case
                        .valid_versions()
                        .iter()
                        .all(|other| !before.matches(other) || after.matches(other));
                    ensure!(after.matches(version) && kept, "{context}: {after}");
                    ensure!(
                        before.to_set().ok().is_none_or(|set| set.is_subset(&after.to_set().unwrap())),
                        "{context}: {after}"
                    );
                }
                Err(error) => ensure!(
                    !has_or || version.is_prerelease() || case.kind.as_deref() == Some("mangled"),
                    "{context}: {error}"
                ),
            }
            ensure!(
                before.move_to(version).map_or(version.is_prerelease(), |moved| moved.matches(version)),
                "{context}: no move"
            );
        }
        Ok(())
    });
}

#[test]
fn a_fix_is_safe_only_as_a_respelling() {
    for (dialect, text, fix, is_safe) in [
        ("helm", "!=2.3.9.3", None, false),
        ("gradle", ">=v18", None, false),
        ("maven", "<2.9.10.8", Some("(,2.9.10.8)"), true),
        ("maven", ">=2.0, <2.4", Some("[2.0,2.4)"), true),
        ("pip", "[1.0,2.0)", Some(">=1.0, <2.0"), true),
        ("terraform", "~=1.2", Some("~>1.2"), false),
        ("olm", "<v1.17.0", Some("<1.17.0"), true),
    ] {
        let finding = Linter::new().check(text, dialect.parse().unwrap()).remove(0);
        assert_eq!((finding.fix(), finding.has_safe_fix()), (fix, is_safe), "{dialect} {text}");
    }
    for (dialect, text) in [("deb", "(= 1.2.3-1)"), ("pip", "(==0.2)")] {
        semvm(&["lint", "-d", dialect, "--constraint", text, "--fix"], "").is(0, &format!("{text}\n"));
    }
}

#[test]
fn across_orders_a_bound_is_kept_or_named() {
    let translate =
        |from: &str, to: &str, text: &str| semvm(&["translate", "-d", from, "--to", to, text], "");
    translate("gem", "pip", "~> 6.1.7.9").is(0, "~=6.1.7.9\n");
    translate("gem", "npm", ">= 6.1.7.9").is(0, ">6.1.7\n").says("`6.1.7.9`");
    translate("gem", "npm", "~> 6.1.7.9").is(1, "").says("the closest");
    translate("deb", "rpm", ">=1:1.0-1").is(0, ">=1:1.0-1\n");
    translate("npm", "deb", ">=1.0.0-rc.1").is(1, "").says("`1.0.0-rc.1`");
    semvm(&["translate", "-d", "pip", "--to", "npm", "--releases-only", "==1.0rc1"], "").is(1, "");
    let relate = |a: &str, b: &str| semvm(&["relate", "-d", "deb", a, "--other-dialect", "rpm", b], "");
    assert!(relate("=1.0-1", "=9.0-1").out.starts_with("disjoint"));
    relate(">=1.0-1", ">=1.0-2").is(2, "").says("`1.0-1`");
    relate("=1.0", "=1.0").is(0, "equal\n");
}

#[test]
fn hints_keep_the_order() {
    let maven = semvm(&["check", "-d", "maven", ">=2.0, <2.4", "2.1"], "");
    assert!(!maven.is(2, "").says("`[2.0,2.4)`").err.contains("rpm"));
    assert!(
        !semvm(&["check", "vers:npm/>=2.0.0|<1.0.0", "1.0.0"], "").says("sorts above").err.contains("write")
    );
}
