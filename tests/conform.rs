//! The conformance runner, on honest, wrong and broken adapters.
#![cfg(all(feature = "cli", unix))]

#[path = "common/command.rs"]
mod command;

use std::path::Path;

use command::{SEMVM, folder, semvm, semvm_in};
use serde_json::json;

/// `cargo test` builds the examples beside the command.
fn semver_adapter() -> String {
    let adapter = Path::new(SEMVM).with_file_name("examples/semver-adapter");
    assert!(adapter.exists(), "run `cargo test` without naming a test file, so that it builds the adapter");
    format!("'{}'", adapter.display())
}

const CASES: &str = r#"{"dialect":"npm","constraint":">=1.0.0 <=2.0.0","versions":["2.0.0"],"valid":true,"matches":"1"}
{"dialect":"npm","constraint":"<=2.x","versions":["1.0.0","2.0.0"],"valid":true,"matches":"11"}
{"dialect":"npm","constraint":"^1.0.0-a","versions":["1.0.0"],"valid":true,"matches":"1"}
{"dialect":"blang","kind":"plain","constraint":"!=1.x","versions":["2.0.0"],"valid":true,"matches":"0"}
{"dialect":"package-operator","kind":"mangled","constraint":"^^1","versions":["1.0.0"],"valid":true,"matches":"1"}
"#;

/// Reads `<=` as `<`.
fn wrong_adapter() -> String {
    format!(r#"while read -r line; do printf '%s\n' "$line" | sed 's/<=/</g'; done | '{SEMVM}' batch"#)
}

#[test]
fn fresh_constraints_agree_with_the_live_semver_crate() {
    let report = semvm(
        &[
            "conform",
            "-d",
            "cargo",
            "--generate",
            "5000",
            "--seed",
            "11",
            "--adapter",
            &semver_adapter(),
            "--format",
            "json",
        ],
        "",
    )
    .json();
    assert_eq!((&report["passed"], &report["failures"]), (&json!(5000), &json!([])));
    assert!(
        ["operator", "wildcard", "prerelease", "syntax"]
            .iter()
            .all(|feature| report["dialects"][0]["features"][feature]["passed"].as_u64() > Some(500))
    );
}

#[test]
fn an_adapter_skips_the_dialects_that_it_lacks() {
    let corpus = Path::new(env!("CARGO_MANIFEST_DIR")).join("corpus/expected");
    let report =
        semvm_in(&corpus, &["conform", ".", "--adapter", &semver_adapter(), "--format", "json"]).json();
    assert!(
        report["passed"].as_u64() > Some(0) && report["skipped"].as_u64() > Some(0) && report["failed"] == 0
    );
    semvm_in(&corpus, &["conform", ".", "-d", "npm", "--adapter", &semver_adapter()])
        .is(2, "")
        .says("no case was run");
}

#[test]
fn failures_come_smallest_first_in_every_format() {
    let files = folder(&[("cases.jsonl", CASES)]);
    assert!(semvm_in(files.path(), &["conform", "."]).out.ends_with("5 passed, 0 failed\n"));
    let run = |format: &str| {
        semvm_in(files.path(), &["conform", "cases.jsonl", "--adapter", &wrong_adapter(), "--format", format])
    };
    let text = run("text");
    let failed: Vec<&str> = text.out.lines().filter(|line| line.starts_with("FAILED")).collect();
    assert_eq!(
        (text.status, failed),
        (
            1,
            vec![
                "FAILED npm `<=2.x` (cases.jsonl:2): wrongly refuses a release under `<=`",
                "FAILED npm `>=1.0.0 <=2.0.0` (cases.jsonl:1): wrongly refuses a release under `<= >=`"
            ]
        )
    );
    let report = run("json").json();
    assert_eq!(report["failures"][0]["cause"], "for `2.0.0`, expected a match, got no match");
    assert_eq!(
        report["dialects"][2]["features"]["wildcard"],
        json!({"passed": 0, "failed": 1, "refused": 0, "empty": 0, "warned": 0})
    );
    assert!(run("junit").out.contains(r#"<testcase classname="npm" name="npm `&lt;=2.x` (cases.jsonl:2)">"#));
}

#[test]
fn a_wrong_adapter_is_caught_and_shrunk_to_a_corpus_line() {
    let files = folder(&[]);
    let arguments = [
        "conform",
        "-d",
        "cargo",
        "--generate",
        "200",
        "--seed",
        "3",
        "--adapter",
        &wrong_adapter(),
        "--save",
        "found.jsonl",
        "--format",
        "json",
    ];
    let output = semvm_in(files.path(), &arguments);
    let case = output.json()["failures"][0]["case"].take();
    assert_eq!(
        (
            output.status,
            case["constraint"].as_str().unwrap().len(),
            case["versions"].as_array().unwrap().len()
        ),
        (1, 3, 1),
        "{case}"
    );
    assert_eq!(semvm_in(files.path(), &["conform", "found.jsonl"]).status, 1);
    assert_eq!(semvm_in(files.path(), &["conform", "found.jsonl", "--adapter", &wrong_adapter()]).status, 0);
}

#[test]
fn a_crash_a_stall_and_rubbish_fail_their_case_and_the_run_goes_on() {
    let files = folder(&[("cases.jsonl", CASES)]);
    for (misdeed, cause) in [
        ("echo boom >&2; sleep 0.1; exit 3", "(exit status: 3) after printing `boom`"),
        ("sleep 600", "stalled"),
        ("echo hello", "rubbish, `hello`"),
        (r#"echo '{"valid":true,"matches":"1"}'"#, "each of the 2 versions"),
    ] {
        let adapter = format!(
            r#"while read -r line; do case "$line" in *2.x*) {misdeed};; *) printf '%s\n' "$line" | '{SEMVM}' batch;; esac; done"#
        );
        let report = semvm_in(
            files.path(),
            &["conform", ".", "--adapter", &adapter, "--timeout", "3", "--format", "json"],
        )
        .json();
        assert_eq!((&report["passed"], &report["failed"]), (&json!(4), &json!(1)), "{report}");
        assert!(report["failures"][0]["cause"].as_str().unwrap().contains(cause), "{report}");
    }
}

#[test]
fn a_file_that_holds_no_cases_is_an_error() {
    let files = folder(&[("cases.jsonl", &format!("{CASES}{{\"constraint\":\"1\"}}\n"))]);
    semvm_in(files.path(), &["conform", "."]).is(2, "").says("line 6 is no case");
}

#[test]
fn with_semvm_as_the_judge_its_answer_is_the_one_that_is_saved() {
    let adapter = r#"while read -r line; do echo '{"valid": false}'; done"#;
    let run = |format: &str| {
        command::semvm(
            &[
                "conform",
                "-d",
                "npm",
                "--generate",
                "30",
                "--judge",
                "semvm",
                "--adapter",
                adapter,
                "--format",
                format,
            ],
            "",
        )
    };
    let report = run("json").json();
    let failures = report["failures"].as_array().unwrap();
    assert!(!failures.is_empty() && failures.iter().all(|failure| failure["case"]["valid"] == true));
    assert_eq!(run("text").out.matches("cannot read a valid constraint").count(), 1);
}
