//! `semvm match`. python/tests/test_osv.py holds it to a plain implementation of OSV's algorithm.
#![cfg(feature = "cli")]

#[path = "common/command.rs"]
mod command;

use command::{Output, as_saved, folder, semvm};
use serde_json::{Value, json};

fn record(id: &str, ecosystem: &str, name: &str, events: Value) -> String {
    let ranges = json!([{"type": "ECOSYSTEM", "events": events}]);
    json!({"id": id, "affected": [{"package": {"ecosystem": ecosystem, "name": name}, "ranges": ranges}]})
        .to_string()
        + "\n"
}

fn below(id: &str, ecosystem: &str, name: &str, fixed: &str) -> String {
    record(id, ecosystem, name, json!([{"introduced": "0"}, {"fixed": fixed}]))
}

fn run(rules: &str, flags: &[&str], list: impl AsRef<[u8]>) -> Output {
    let files = folder(&[("rules", rules)]);
    semvm(&[&["match", "--rules", files.path().join("rules").to_str().unwrap()], flags].concat(), list)
}

#[test]
fn names_are_compared_as_each_ecosystem_does() {
    for (ecosystem, name, affected, others) in [
        (
            "PyPI",
            "Zope.App",
            "pypi/zope-app@1 pypi/ZOPE_.app@1 pypi/zope--app@1%2Blocal",
            "pypi/zopeapp@1 npm/zope-app@1.0.0",
        ),
        ("npm", "@a/B", "npm/%40a/B@1.0.0 npm/@a/B@1.0.0?x=y@z#sub", "npm/%40a/b@1.0.0"),
        ("crates.io", "a_b", "cargo/A-b@1.0.0", "cargo/ab@1.0.0"),
        (
            "Go",
            "example.com/Big",
            "golang/example.com/Big@v1.0.0+incompatible golang/example.com/big@v0.0.0-2020-ab",
            "golang/example.com/BIG@v1.0.0",
        ),
        ("Go", "stdlib", "golang/stdlib@go1.21rc2 golang/stdlib@1.21", "golang/stdlib@go2.0"),
        ("Maven", "org.a:b", "maven/org.a/b@2.0.0-SNAPSHOT", "maven/org.a/b@2.0.0.Final"),
        (
            "Debian:12",
            "curl",
            "deb/debian/curl@1?distro=bookworm deb/debian/libcurl4@1?upstream=curl&distro=debian-12.4 deb/debian/curl@1",
            "deb/debian/curl@1?distro=debian-11 deb/ubuntu/curl@1",
        ),
        ("Alpine:v3.1", "a", "apk/alpine/a@1?distro=3.1.4", "apk/alpine/a@1?distro=alpine-3.18.4"),
        (
            "Red Hat:enterprise_linux:9::baseos",
            "a",
            "rpm/redhat/a@1?distro=rhel-9.2",
            "rpm/redhat/a@1?epoch=1",
        ),
    ] {
        let lines = |urls: &str, end: &str| {
            urls.split(' ').map(|url| format!("pkg:{url}{end}\n")).collect::<String>()
        };
        run(&below("A", ecosystem, name, "2.0.0"), &[], lines(others, "") + &lines(affected, ""))
            .is(0, &lines(affected, "\tA"))
            .is_quiet();
    }
}

#[test]
fn json_has_only_a_fix_that_the_rule_names() {
    for (ecosystem, end, expected) in [
        ("npm", json!({"fixed": "2.0.0-rc.1"}), json!(["2.0.0-rc.1", null])),
        ("npm", json!({"fixed": "2.0.0"}), json!(["2.0.0", null])),
        ("npm", json!({"last_affected": "1.5.0"}), json!([null, "1.5.0"])),
        ("npm", json!({"limit": "*"}), json!([null, null])),
        ("PyPI", json!({"limit": "3.0rc1"}), json!([null, null])),
        ("PyPI", json!({"last_affected": "1.5"}), json!([null, "1.5"])),
    ] {
        for version in ["1.0.0", "1.0.0-a.1"] {
            let rules = record("A", ecosystem, "a", json!([end, {"introduced": "0"}]));
            let hit = run(&rules, &["--format", "json"], format!("pkg:{ecosystem}/a@{version}")).json();
            assert_eq!(json!([hit["fixed"], hit["last_affected"]]), expected, "{end} {version}");
        }
    }
}

#[test]
fn tables_serve_as_rules_and_as_lists() {
    let rules = "ID;Package;Constraint\nA;pkg:pypi/a;\">=1,<2\"\nB;a;vers:pypi/1.5\nC;pkg:helm/a;~>1.2\nB;a;vers:pypi/<2\n";
    for list in as_saved("note,Name,Version\n\"x, y\",A,1.5\n,a,2\n") {
        run(rules, &[], list).is(0, "\"x, y\",A,1.5\tA\n\"x, y\",A,1.5\tB\n").says("taken for pypi's");
    }
    run(rules, &["-c"], "Package Version\n------- -------\na       1.0\n").is(0, "2\n");
    run(rules, &["-c"], r#"[{"name": "a", "version": "0.1"}, "pkg:helm/a@1.9.0"]"#).is(0, "2\n");
    run(rules, &["-d", "helm"], "purl\npkg:helm/a@1.9.0\n").is(1, "").is_quiet();
    run(rules, &[], "thing,version\na,1\n").is(2, "").says("--package-column");
    run("id,package,constraint\nA,a,^1\n", &[], "pkg:npm/a@1.2.0\n").is(0, "pkg:npm/a@1.2.0\tA\n");
    let both = below("A", "npm", "a", "2.0.0") + &below("B", "PyPI", "a", "2");
    run(&both, &[], "name,version\na,1.0.0\n").is(2, "").says("several ecosystems");
    run(&both, &["-d", "pypi"], "name,version\na,1.0.0\n").is(0, "a,1.0.0\tB\n");
}

#[test]
fn what_cannot_be_read_is_reported() {
    let good = below("A", "npm", "a", "2.0.0");
    let rules =
        [&good, "{\"id\": \n", &below("B", "npm", "a", "two"), &below("C", "CRAN", "a", "2")].concat();
    run(&rules, &[], "pkg:npm/a@1.0.0\n")
        .is(0, "pkg:npm/a@1.0.0\tA\n")
        .says("line 2")
        .says("line 3: B: `two`")
        .says("1 CRAN");
    run(&rules, &["--strict"], "").is(2, "");
    let list = "pkg:npm/a@1.0.0\npkg:npm/a@latest\npkg:npm/a\na 1\npkg:npm/b@latest\npkg:npm/a@1.1.0\n";
    run(&good, &["-c"], list).is(0, "2\n").says("3 records").says("line 2").says("no version");
    run(&good, &["--strict"], list).is(2, "pkg:npm/a@1.0.0\tA\n").says("line 2");
    run("", &[], "").is(2, "").says("no rule");
}

#[test]
fn a_folder_may_hold_json_and_yaml() {
    let yaml = "id: B\naffected:\n- package: {ecosystem: PyPI, name: a}\n  versions:\n  - 1.10\n  - 1.10p\n";
    let files = folder(&[
        ("a/A.json", &format!("{{\"vulns\": [{}]}}", below("A", "PyPI", "a", "2"))),
        ("b/B.yaml", yaml),
        ("README.md", "x"),
    ]);
    semvm(&["match", "--rules", files.path().to_str().unwrap()], "pkg:pypi/a@1.10\npkg:pypi/a@1.10p\n")
        .is(0, "pkg:pypi/a@1.10\tA\npkg:pypi/a@1.10\tB\npkg:pypi/a@1.10p\tB\n");
}

#[test]
fn threads_keep_the_order_of_many_hits() {
    let rules: String =
        (0..40).map(|rule| below(&format!("R{rule}"), "npm", "a", &format!("{rule}.0.0"))).collect();
    let urls = || (0..50_000).map(|line| (line % 41, format!("pkg:npm/a@{}.{line}.0", line % 41)));
    let expected: String = urls()
        .flat_map(|(major, url)| (major + 1..40).map(move |rule| format!("{url}\tR{rule}\n")))
        .collect();
    assert!(run(&rules, &["-j", "4"], urls().map(|(_, url)| url + "\n").collect::<String>()).out == expected);
}
