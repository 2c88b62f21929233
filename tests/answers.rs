//! Commands whose answer, cause or status is easy to get wrong. Each case says why its result is the right one.
#![cfg(feature = "cli")]

#[path = "common/command.rs"]
mod command;
mod common;

use std::io::Write;
use std::process::{Command, Stdio};

use command::{SEMVM, folder, run, semvm, semvm_in};
use regex::Regex;
use serde_json::Value;

fn texts(list: &Value) -> impl Iterator<Item = &str> {
    list.as_array().into_iter().flatten().map(|item| item.as_str().unwrap())
}

#[test]
fn each_recorded_command_says_what_it_should() {
    let cases: Vec<Value> =
        include_str!("fixtures/commands.jsonl").lines().map(|line| line.parse().unwrap()).collect();
    common::check_all(&cases, |case| {
        let files: Vec<(&str, &str)> = case["files"]
            .as_object()
            .unwrap()
            .iter()
            .map(|(name, text)| (&**name, text.as_str().unwrap()))
            .collect();
        let project = folder(&files);
        let output = run(
            Command::new(SEMVM).args(texts(&case["args"])).current_dir(project.path()),
            case["stdin"].as_str().unwrap_or(""),
        );
        let (all, has) = (format!("{}{}", output.out, output.err), |pattern: &str, text: &str| {
            Regex::new(pattern).unwrap().is_match(text)
        });
        let statuses = case["exit"].as_array().cloned().unwrap_or(vec![case["exit"].clone()]);
        ensure!(
            case["exit"].is_null() || statuses.contains(&output.status.into()),
            "{}: {output:?}",
            case["name"]
        );
        ensure!(
            texts(&case["says"]).all(|pattern| has(pattern, &all)),
            "{} lacks a text: {all}",
            case["name"]
        );
        ensure!(
            !texts(&case["never"]).any(|pattern| has(pattern, &all)),
            "{} has a wrong text: {all}",
            case["name"]
        );
        for (name, pattern) in case["after"].as_object().into_iter().flatten() {
            let text = std::fs::read_to_string(project.path().join(name)).unwrap();
            ensure!(has(pattern.as_str().unwrap(), &text), "{} leaves {text}", case["name"]);
        }
        Ok(())
    });
}

#[test]
fn the_words_name_the_bound_the_clash_and_the_whole_fix() {
    semvm(&["check", "~> 1.4.0", "1.7.0"], "")
        .is(1, "1.7.0 does not match: refused by `~> 1.4.0`, which ends below 1.5.0\n");
    semvm(&["intersect", "-d", "pypi", ">=1.5rc1", "<2"], "")
        .is(0, ">=1.5rc1, <2\n")
        .says("which `<2` alone refuses");
    semvm(&["intersect", "-d", "pypi", "==1.5rc1", "<2"], "").is(0, "==1.5rc1\n");
    semvm(&["translate", "-d", "npm", "--to", "gem", "<3.1.0-0"], "")
        .is(1, "")
        .says("matches 3.1.0-0, which the original refuses");
    let explained = semvm(&["explain", "-d", "terraform", ">= 1.8, ~> 2.31, < 4.0, ~> 3.4"], "").out;
    assert!(
        explained.contains("Matches nothing: `~> 2.31` and `~> 3.4` have no release in common."),
        "{explained}"
    );
    let long = format!("1.0.0-{} <2.0.0", "a".repeat(80));
    assert!(
        semvm(&["check", "-d", "npm", &long, "1.5.0"], "").out.ends_with(&format!("`>={long}` admits it.\n"))
    );
    semvm(&["bump", "patch", "v1.2.3-4-gabc1234-dirty"], "").is(0, "v1.2.4\n").says("git describe");
}

#[test]
fn the_status_is_that_of_the_work_when_nobody_reads_the_output() {
    let dependencies: Vec<String> = (0..3000).map(|number| format!(r#""p{number}": ">=2 <1""#)).collect();
    let project = folder(&[
        ("package.json", &format!(r#"{{"dependencies": {{{}}}}}"#, dependencies.join(",\n"))),
        ("rules.csv", "id,package,constraint\nA,pkg:npm/a,<2\n"),
        ("urls", &"pkg:npm/a@1.0.0\n".repeat(100_000)),
        ("list", &("1.0.0\n".repeat(300_000) + "none\n")),
    ]);
    for (arguments, status) in [
        (&["lint"][..], 1),
        (&["match", "--rules", "rules.csv", "--fail-on-hit", "urls"], 1),
        (&["match", "--rules", "rules.csv", "urls"], 0),
        (&["check", "1", "2.0.0"], 1),
        (&["filter", "1", "list"], 0),
        (&["filter", "--strict", "1", "list"], 2),
    ] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let ended = Command::new(SEMVM)
            .args(arguments)
            .current_dir(project.path())
            .stdout(writer)
            .stderr(Stdio::null())
            .status();
        assert_eq!(ended.unwrap().code(), Some(status), "{arguments:?}");
    }
}

#[test]
fn an_inventory_may_be_packed_with_gzip() {
    let project = folder(&[("rules.csv", "id,package,constraint\nA,pkg:npm/a,<2\n")]);
    let mut packed = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::default());
    packed.write_all(br#"{"bomFormat":"CycloneDX","components":[{"purl":"pkg:npm/a@1.0.0"}]}"#).unwrap();
    let packed = packed.finish().unwrap();
    let matched = |bytes: &[u8]| {
        run(Command::new(SEMVM).args(["match", "--rules", "rules.csv"]).current_dir(project.path()), bytes)
    };
    matched(&packed).is(0, "pkg:npm/a@1.0.0\tA\n");
    assert_eq!(matched(&packed[..packed.len() - 12]).status, 2);
}

#[cfg(unix)]
#[test]
fn endless_rules_are_refused_at_once() {
    semvm(&["match", "--rules", "/dev/zero"], "").is(2, "").says("no text");
}

#[cfg(unix)]
#[test]
fn a_file_that_cannot_be_fixed_keeps_its_findings_and_gets_no_neighbour() {
    let text = format!("kubeVersion: '>=1.25'\n# {}\n", "a".repeat(9000));
    let project = folder(&[("Chart.yaml", &text)]);
    let path = project.path().join("Chart.yaml");
    let cut_short = command::shell("ulimit -f 2; semvm lint --fix", project.path());
    std::fs::set_permissions(&path, std::os::unix::fs::PermissionsExt::from_mode(0o444)).unwrap();
    for output in [cut_short, semvm_in(project.path(), &["lint", "--fix"])] {
        assert!(output.status == 2 && output.out.contains("prerelease-excluded"), "{output:?}");
    }
    assert_eq!(
        (project.path().read_dir().unwrap().count(), std::fs::read_to_string(path).unwrap()),
        (1, text)
    );
}
