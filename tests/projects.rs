//! Small projects with a fault between their files, or with something that only looks like one.
#![cfg(feature = "cli")]

#[path = "common/command.rs"]
mod command;
mod common;

use command::{folder, semvm_in};
use serde_json::Value;

#[test]
fn each_recorded_project_is_loud_at_its_fault_or_quiet() {
    let cases: Vec<Value> =
        include_str!("fixtures/projects.jsonl").lines().map(|line| line.parse().unwrap()).collect();
    common::check_all(&cases, |case| {
        let files: Vec<(&str, &str)> = case["files"]
            .as_object()
            .unwrap()
            .iter()
            .map(|(name, text)| (&**name, text.as_str().unwrap()))
            .collect();
        let project = folder(&files);
        let all: Vec<Value> =
            serde_json::from_str(&semvm_in(project.path(), &["lint", "--format", "json"]).out).unwrap();
        let loud: Vec<&Value> = all.iter().filter(|finding| finding["severity"] != "info").collect();
        let is_at = |place: &Value| {
            place["line"] == case["line"]
                && place["file"]
                    .as_str()
                    .is_some_and(|file| std::path::Path::new(file).ends_with(case["file"].as_str().unwrap()))
        };
        let holds = match loud[..] {
            [] => case["expected"] == "quiet",
            [only] => case["expected"] == "loud" && (is_at(only) || is_at(&only["related"])),
            _ => false,
        };
        ensure!(holds, "{} gives {loud:?}", case["name"]);
        Ok(())
    });
}
