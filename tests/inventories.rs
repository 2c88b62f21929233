//! `semvm match` on the inventories and rules that people have.
#![cfg(feature = "cli")]

#[path = "common/command.rs"]
mod command;
mod common;

use std::io::Write;

use command::{folder, semvm, semvm_in};
use serde_json::Value;

fn texts(value: &Value) -> Vec<&str> {
    value.as_array().into_iter().flatten().map(|text| text.as_str().unwrap()).collect()
}

fn zipped(members: &serde_json::Map<String, Value>) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, text) in members {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(text.as_str().unwrap().as_bytes()).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn each_small_case_has_its_hits_and_status() {
    let cases: Vec<Value> =
        include_str!("fixtures/match.jsonl").lines().map(|line| line.parse().unwrap()).collect();
    common::check_all(&cases, |case| {
        let files = case["files"].as_object().unwrap();
        let scratch = folder(
            &files.iter().map(|(name, text)| (&**name, text.as_str().unwrap_or(""))).collect::<Vec<_>>(),
        );
        for (name, members) in files.iter().filter_map(|(name, file)| Some((name, file.as_object()?))) {
            std::fs::write(scratch.path().join(name), zipped(members)).unwrap();
        }
        let output = semvm_in(scratch.path(), &texts(&case["args"]));
        let has_pair =
            |pair: &Value| output.out.lines().any(|line| texts(pair).iter().all(|part| line.contains(part)));
        let holds = case["exit"] == output.status
            && case["hits"].as_array().unwrap().iter().all(has_pair)
            && !texts(&case["never"]).iter().any(|text| output.out.contains(text))
            && texts(&case["stderr"]).iter().all(|text| output.err.contains(text));
        ensure!(holds, "{}: {output:?}", case["name"]);
        Ok(())
    });
}

const RULES: [&str; 3] = ["match", "--rules", "examples/advisories.jsonl"];

#[test]
fn every_record_is_accounted_for() {
    let list = "acme-web==2.3\nother==1\nlocal @ file:///a\n";
    semvm(&[&RULES[..], &["--summary", "--fail-on-hit"]].concat(), list)
        .is(1, "acme-web==2.3\tEXAMPLE-1\n")
        .says("3 records: 1 judged, 1 with no rules, 1 not judged; 1 hit of 3 rules")
        .says("line 3");
    semvm(&[&RULES[..], &["--fail-on-hit"]].concat(), "acme-web==9\n").is(0, "").is_quiet();
    assert_eq!(semvm(&[&RULES[..], &["--strict"]].concat(), list).status, 2);
}

#[test]
fn what_is_cut_off_or_nests_too_deep_is_an_error() {
    let json = include_str!("../examples/sbom.cdx.json").trim_end();
    let xml = r#"<bom xmlns="http://cyclonedx.org/schema/bom/1.4"><components><component><purl>pkg:pypi/acme-web@2.3</purl></component></components></bom>"#;
    for whole in [json, xml] {
        assert_eq!(semvm(&RULES, whole).status, 0);
        (60..whole.len())
            .step_by(7)
            .for_each(|end| assert_eq!(semvm(&RULES, &whole[..end]).status, 2, "{}", &whole[..end]));
    }
    semvm(&RULES, format!(r#"{{"bomFormat":"CycloneDX",{}"#, r#""components":[{"#.repeat(60)))
        .says("limit of 48 levels");
    semvm(
        &RULES,
        format!(r#"{{"bomFormat":"CycloneDX","components":[{{"name":"{}"}}]}}"#, "a".repeat(2 << 20)),
    )
    .says("limit of 1 MiB");
    let (scratch, members) =
        (folder(&[]), serde_json::json!({ "a.json": include_str!("../examples/advisories.jsonl") }));
    let zip = zipped(members.as_object().unwrap());
    std::fs::write(scratch.path().join("all.zip"), &zip[..zip.len() - 30]).unwrap();
    semvm_in(scratch.path(), &["match", "--rules", "."]).is(2, "").says("cannot read the zip");
}

#[test]
fn a_zip_with_any_byte_changed_gives_the_same_hits_or_says_why_not() {
    for method in [zip::CompressionMethod::Stored, zip::CompressionMethod::Deflated] {
        let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
        let options = zip::write::SimpleFileOptions::default().compression_method(method);
        zip.add_directory("rules", options).unwrap();
        for id in ["A", "B"] {
            zip.start_file(format!("rules/{id}.json"), options.large_file(id == "B")).unwrap();
            let affected = r#"{"package":{"ecosystem":"npm","name":"a"},"versions":["1.0.0"]}"#;
            write!(zip, r#"{{"id":"{id}","affected":[{affected}]}}"#).unwrap();
        }
        let (whole, scratch) = (zip.finish().unwrap().into_inner(), folder(&[("list", "pkg:npm/a@1.0.0\n")]));
        let run = |bytes: &[u8]| {
            std::fs::write(scratch.path().join("all.zip"), bytes).unwrap();
            semvm_in(scratch.path(), &["match", "--rules", "all.zip", "list"])
        };
        let hits = "pkg:npm/a@1.0.0\tA\npkg:npm/a@1.0.0\tB\n";
        run(&whole).is(0, hits).is_quiet();
        for at in 0..whole.len() {
            let mut changed = whole.clone();
            changed[at] ^= 1;
            let output = run(&changed);
            assert!(output.out == hits || output.status <= 2 && !output.err.is_empty(), "{method:?} {at}");
        }
    }
}

#[test]
fn a_release_comes_from_the_flag_or_the_system_and_an_unknown_one_is_named() {
    let rule = |release: &str| {
        format!(
            r#"{{"id":"{release}","affected":[{{"package":{{"ecosystem":"{release}","name":"a"}},"versions":["1-1"]}}]}}"#
        )
    };
    let rules =
        ["Debian:11", "Debian:12", "SUSE:Linux Enterprise Server 15", "SUSE:Linux Enterprise Server 15 SP5"]
            .map(rule)
            .join("\n");
    let sbom = r#"{"bomFormat":"CycloneDX","components":[{"purl":"pkg:deb/debian/a@1-1"},{"type":"operating-system","name":"debian","version":"11.2"}]}"#;
    let scratch = folder(&[
        ("r", &rules),
        ("bare", "pkg:deb/debian/a@1-1"),
        ("sbom", sbom),
        ("odd", "pkg:deb/debian/a@1-1?distro=zork"),
        ("sles", "pkg:rpm/sles/a@1-1?distro=sles-15.5"),
    ]);
    let run = |more: &[&str]| semvm_in(scratch.path(), &[&["match", "--rules", "r"], more].concat());
    run(&["bare", "--distro", "bookworm"]).is(0, "pkg:deb/debian/a@1-1\tDebian:12\n");
    run(&["sbom"]).is(0, "pkg:deb/debian/a@1-1\tDebian:11\n");
    run(&["odd", "--count"]).is(0, "2\n").says("`zork` is no release");
    run(&["sles", "--count"]).is(0, "1\n");
}

#[test]
#[ignore = "needs a folder of real SBOMs"]
fn each_real_sbom_yields_its_components() {
    let sources = std::fs::read_to_string(common::extra("sboms/SOURCES.tsv")).unwrap();
    for row in sources.lines().skip(1).map(|line| line.split('\t').collect::<Vec<_>>()) {
        let file = common::extra("sboms").join(row[0]);
        let summary = semvm(&[&RULES[..], &["--summary", file.to_str().unwrap()]].concat(), "").err;
        assert!(summary.contains(&format!("0 judged, {} with no rules", row[5])), "{}: {summary}", row[0]);
    }
}

#[test]
fn the_library_reads_lists_and_inventories_as_the_command_does() {
    let packages =
        semvm::shell::packages(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/sbom.cdx.json").as_ref())
            .unwrap();
    assert!(
        packages
            .iter()
            .flatten()
            .any(|package| package.name() == "pkg:pypi/acme-web" && package.written_version() == Some("2.3"))
    );
    for list in [r#"["1.0.0", "2.0.0"]"#, "a (2.0.0)\nAvailable versions: 1.0.0, 2.0.0\n", "1.0.0\r\n2.0.0"] {
        assert_eq!(semvm::shell::versions(list, semvm::Dialect::Npm).unwrap(), ["1.0.0", "2.0.0"], "{list}");
    }
}
