//! Each sentence that says a version matches or is refused, held against the matcher, for every pair of dialects.
#![cfg(feature = "cli")]

#[path = "common/command.rs"]
mod command;
mod common;

use command::semvm;
use common::{Case, cases, check_all};
use fastrand::Rng;
use regex::Regex;
use semvm::{Constraint, Dialect};

/// The versions to try a claim about all versions on. The command says when it means fewer than all.
fn probes<'c>(cases: [&'c Case; 2], notes: &str) -> Vec<&'c str> {
    let is_plain = |text: &&str| semvm::Version::parse(text).is_ok() && !text.contains(['-', '+']);
    let is_narrowed = notes.contains("only for plain releases") || notes.contains("compares this as text");
    let all = cases.into_iter().flat_map(|case| &case.versions).map(String::as_str);
    all.chain(["0.0.1", "1.0.0", "1.2.3", "2.0.0", "99.0.0"])
        .filter(|text| !is_narrowed || is_plain(text))
        .collect()
}

fn translate(cases: [&Case; 2], [a, b]: &[Constraint; 2], patterns: &[Regex; 2]) -> Result<(), String> {
    let output =
        semvm(&["translate", "-d", a.dialect().name(), "--to", b.dialect().name(), "--", a.as_str()], "");
    let read =
        |text: &str| Constraint::new(text, b.dialect()).map_err(|error| format!("{a:?}: {output:?} {error}"));
    if output.status == 0 {
        let found = read(output.out.trim_end_matches('\n'))?;
        for text in probes(cases, &output.err) {
            let answers = a.matches_text(text).zip(found.matches_text(text));
            ensure!(
                answers.is_none_or(|(before, after)| before == after),
                "{a:?} as {found:?} differs on {text}"
            );
        }
    } else if let Some(claim) = patterns[0].captures(&output.err) {
        let claimed = [&claim[2], &claim[4]].map(|verb| Some(verb == "matches"));
        ensure!(
            [read(&claim[1])?.matches_text(&claim[3]), a.matches_text(&claim[3])] == claimed,
            "{a:?}: {output:?}"
        );
    } else if let Some(claim) = patterns[1].captures(&output.err) {
        ensure!(
            b.parse_version(&claim[1]).is_err() && a.matches_text(&claim[1]) == Some(&claim[2] == "matches"),
            "{a:?}: {output:?}"
        );
    } else {
        ensure!(output.status == 2 || output.err.contains("cannot keep the bound"), "{a:?}: {output:?}");
    }
    Ok(())
}

fn relate(cases: [&Case; 2], both @ [a, b]: &[Constraint; 2]) -> Result<(), String> {
    let output = semvm(
        &[
            "relate",
            "-d",
            a.dialect().name(),
            "--other-dialect",
            b.dialect().name(),
            "--",
            a.as_str(),
            b.as_str(),
        ],
        "",
    );
    let answers = |text: &str| a.matches_text(text).zip(b.matches_text(text));
    for line in output.out.lines() {
        let (words, version) = line.rsplit_once(' ').unwrap_or((line, ""));
        let never: &[(bool, bool)] = match words {
            "equal" => &[(true, false), (false, true)],
            "subset" => &[(true, false)],
            "superset" => &[(false, true)],
            "disjoint" => &[(true, true)],
            _ => &[],
        };
        let shown = [
            ("only A matches", (true, false)),
            ("only B matches", (false, true)),
            ("both match", (true, true)),
        ];
        ensure!(
            shown.iter().all(|&(label, claim)| label != words || answers(version) == Some(claim)),
            "{both:?}: {line}"
        );
        let common = line.strip_prefix("in common ").map(|text| Constraint::new(text, a.dialect()).unwrap());
        for (text, (x, y)) in
            probes(cases, &output.err).into_iter().filter_map(|text| Some((text, answers(text)?)))
        {
            ensure!(!never.contains(&(x, y)), "{both:?}: {line}, but not for {text}");
            ensure!(
                common.iter().all(|common| common.matches_text(text) == Some(x && y)),
                "{both:?}: {line}, but not for {text}"
            );
        }
    }
    Ok(())
}

fn intersect(cases: [&Case; 2], both @ [a, b]: &[Constraint; 2]) -> Result<(), String> {
    let output = semvm(&["intersect", "-d", a.dialect().name(), "--", a.as_str(), b.as_str()], "");
    let common =
        Constraint::new(output.out.trim_end_matches('\n'), a.dialect()).ok().filter(|_| output.status == 0);
    ensure!(common.is_some() == (output.status == 0), "{both:?}: {output:?}");
    // Where the tool joins constraints, the note says that the answer is what the joined text matches.
    let joined = output
        .err
        .contains("the tool joins them")
        .then(|| Constraint::new(&format!("{a},{b}"), a.dialect()).unwrap());
    for text in probes(cases, &output.err).into_iter().filter(|_| output.status != 2) {
        let each = a.matches_text(text).zip(b.matches_text(text)).map(|(x, y)| x && y);
        let expected = joined.as_ref().map_or(each, |joined| joined.matches_text(text));
        let found = common.as_ref().map_or(expected.map(|_| false), |common| common.matches_text(text));
        ensure!(found == expected, "{both:?}: {output:?} on {text}");
    }
    Ok(())
}

fn admit(cases: [&Case; 2], a: &Constraint) -> Result<(), String> {
    let Some(version) = probes(cases, "")
        .into_iter()
        .rfind(|text| a.matches_text(text) == Some(false) && text.len() % 2 == a.as_str().len() % 2)
    else {
        return Ok(());
    };
    let output = semvm(&["admit", "-d", a.dialect().name(), "--", a.as_str(), version], "");
    if output.status == 0 {
        let wider = Constraint::new(output.out.trim_end_matches('\n'), a.dialect()).unwrap();
        let kept = probes(cases, &output.err).into_iter().filter(|text| a.matches_text(text) == Some(true));
        ensure!(
            kept.chain([version]).all(|text| wider.matches_text(text) == Some(true)),
            "{a:?} for {version}: {wider}"
        );
    }
    Ok(())
}

#[test]
fn each_printed_claim_is_what_the_matcher_says() {
    let (all, mut rng) = (cases(), Rng::with_seed(25));
    let is_fit =
        |case: &&Case| case.kind.as_deref() != Some("mangled") && !case.constraint.contains(['\n', '\t']);
    let all: Vec<&Case> = all.iter().filter(is_fit).collect();
    let mut pick = |dialect: Dialect| loop {
        // `go` and `apk` have no cases of their own, and take those that they can read.
        let case = *rng.choice(&all).unwrap();
        let is_its = case.dialect == dialect || matches!(dialect, Dialect::Go | Dialect::Apk);
        if let Some(constraint) = is_its.then(|| Constraint::new(&case.constraint, dialect).ok()).flatten() {
            break (case, constraint);
        }
    };
    let pairs = Dialect::ALL.iter().flat_map(|&a| Dialect::ALL.iter().flat_map(move |&b| [[a, b, a]; 3]));
    let trials: Vec<_> = pairs.map(|dialects| dialects.map(&mut pick)).collect();
    let patterns = [
        r"the closest, `(.*)`, (matches|refuses) (\S+), which the original (matches|refuses)",
        r"cannot spell (\S+), which the original (matches|refuses)",
    ]
    .map(|pattern| Regex::new(pattern).unwrap());
    check_all(&trials, |[(ours, a), (theirs, b), (kin, c)]| {
        translate([ours, theirs], &[a.clone(), b.clone()], &patterns)?;
        relate([ours, theirs], &[a.clone(), b.clone()])?;
        intersect([ours, kin], &[a.clone(), c.clone()])?;
        admit([ours, kin], a)
    });
}
