//! Small projects, on each of which the linter is as loud or as quiet as their tool demands.
#![cfg(feature = "cli")]

#[path = "common/command.rs"]
mod command;
mod common;

use command::{folder, semvm_in};
use serde_json::Value;

fn laid_out(case: &Value) -> tempfile::TempDir {
    folder(
        &case["files"]
            .as_object()
            .unwrap()
            .iter()
            .map(|(name, text)| (&**name, text.as_str().unwrap()))
            .collect::<Vec<_>>(),
    )
}

#[test]
fn each_project_is_loud_or_quiet() {
    let cases: Vec<Value> =
        include_str!("fixtures/lint.jsonl").lines().map(|line| line.parse().unwrap()).collect();
    common::check_all(&cases, |case| {
        let findings = semvm_in(laid_out(case).path(), &["lint", "--format", "json"]).json();
        let mut loud = findings.as_array().unwrap().iter().filter(|finding| finding["severity"] != "info");
        let holds = match case["expected"] == "loud" {
            true => loud.any(|finding| finding["file"] == case["file"] && finding["line"] == case["line"]),
            false => loud.next().is_none(),
        };
        ensure!(holds, "{}: {findings}", case["name"]);
        Ok(())
    });
}

#[test]
fn a_fix_changes_only_what_is_at_fault() {
    for (name, before, after) in [
        ("requirements.txt", "a[b] >=7.* ; os_name == 'nt'  # c\r\n", "a[b] >=7 ; os_name == 'nt'  # c\r\n"),
        ("setup.py", "setup(python_requires='>=3.7, <=3.11')", "setup(python_requires='>=3.7, <3.12')"),
        (
            "meta.yaml",
            "requirements:\n  run:\n  - a >= 0.1  # [win]\n",
            "requirements:\n  run:\n  - a >=0.1  # [win]\n",
        ),
        ("composer.json", r#"{"require":{"a/b":"^4.4|5.0"}}"#, r#"{"require":{"a/b":"^4.4|^5.0"}}"#),
        (
            "main.tf",
            "terraform {\n  required_version = \">= 1.0\"\n}\nmoved {}\n",
            "terraform {\n  required_version = \">= 1.1\"\n}\nmoved {}\n",
        ),
        (
            "a.tpl",
            "{{ if ge (int $.Capabilities.KubeVersion.Minor) 19 }}",
            "{{ if semverCompare \">=1.19-0\" $.Capabilities.KubeVersion.Version }}",
        ),
        (
            "package.json",
            r#"{"peerDependencies":{"a":"^4"},"devDependencies":{"a":"^5.1"}}"#,
            r#"{"peerDependencies":{"a":"^4 || ^5"},"devDependencies":{"a":"^5.1"}}"#,
        ),
    ] {
        let project = folder(&[(name, before)]);
        semvm_in(project.path(), &["lint", "--unsafe-fixes"]).is(0, "");
        assert_eq!(std::fs::read_to_string(project.path().join(name)).unwrap(), after);
    }
}

#[test]
fn a_finding_links_to_the_file_that_it_rests_on() {
    let project = folder(&[
        ("Cargo.toml", "[dependencies]\na = { path = 'a', version = '0.4' }"),
        ("a/Cargo.toml", "[package]\nversion = '0.5.0'"),
        ("tests/broken/package.json", "{"),
    ]);
    let findings = semvm_in(project.path(), &["lint", "--format", "json"]).json();
    assert_eq!((findings.as_array().unwrap().len(), &findings[0]["related"]["line"]), (1, &2.into()));
    assert_eq!((&findings[0]["fix"], &findings[0]["safe"]), (&">=0.4, <0.6".into(), &false.into()));
}
