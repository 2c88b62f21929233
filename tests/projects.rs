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

const STALE: [(&str, &str); 2] = [
    ("Chart.yaml", "kubeVersion: '>=1.25'\ndependencies:\n- name: a\n  version: ^2\n"),
    ("Chart.lock", "dependencies:\n- name: a\n  version: 1.0.0\n"),
];

#[test]
fn a_baseline_outlasts_moved_lines_and_lets_a_new_finding_through() {
    let project = folder(&STALE);
    let lint = |arguments: &[&str]| semvm_in(project.path(), &[&["lint"], arguments].concat());
    let prints =
        || lint(&["--format", "sarif"]).json()["runs"][0]["results"][1]["partialFingerprints"].take();
    let before = prints();
    lint(&["--write-baseline", "known.json"]).is(0, "").says("wrote 2 findings");
    let chart = project.path().join("Chart.yaml");
    std::fs::write(&chart, format!("name: moved\n{}", STALE[0].1)).unwrap();
    lint(&["--baseline", "known.json"]).is(0, "");
    assert!(before.is_object() && prints() == before);
    std::fs::write(&chart, STALE[0].1.replace("^2", "^3")).unwrap();
    let output = lint(&["--baseline", "known.json"]);
    assert!(
        output.status == 1 && output.out.lines().count() == 1 && output.out.contains("`^3`"),
        "{output:?}"
    );
    assert_eq!(lint(&["--exit-zero"]).status, 0);
    lint(&["--baseline", "Chart.yaml"]).is(2, "").says("not a baseline");

    // The first format, as it was released.
    let stored = r#"{"version": 1, "findings": [{"file": "Chart.yaml", "rule": "stale-lock", "name": "a", "constraint": "^3"}]}"#;
    std::fs::write(project.path().join("known.json"), stored).unwrap();
    lint(&["--baseline", "known.json", "--allow", "prerelease-excluded"]).is(0, "");
}

#[test]
fn the_flags_for_a_build_do_what_they_say() {
    let settings = "[[overrides]]\npaths = [\"Chart.*\"]\nrules = { stale-lock = \"off\", prerelease-excluded = \"off\" }\n";
    let project = folder(&[STALE[0], STALE[1], ("ci/lint.toml", settings)]);
    let lint = |arguments: &[&str]| semvm_in(project.path(), &[&["lint"], arguments].concat());
    lint(&["--config", "ci/lint.toml"]).is(0, "");
    let listed = lint(&["--list", "--format", "json"]).json();
    assert_eq!((&listed[1]["name"], &listed[1]["locked"]), (&"a".into(), &"1.0.0".into()));
    let diff = lint(&["--diff", "--unsafe-fixes"]);
    assert!(
        diff.status == 1 && diff.out.contains("-kubeVersion: '>=1.25'\n+kubeVersion: '>=1.25-0'\n"),
        "{diff:?}"
    );
    assert_eq!(std::fs::read_to_string(project.path().join("Chart.yaml")).unwrap(), STALE[0].1);

    lint(&["Chart.lock"]).is(0, "");
    let related = lint(&["--related", "Chart.lock"]);
    assert!(
        related.out.starts_with("Chart.yaml:4:12: error[stale-lock]") && related.out.lines().count() == 1,
        "{related:?}"
    );

    let piped = |flags: &[&str], text: &str| {
        command::run(
            std::process::Command::new(command::SEMVM)
                .args(["lint", "--stdin-filename", "Chart.yaml"])
                .args(flags)
                .current_dir(project.path()),
            text,
        )
    };
    piped(&[], "dependencies: [{name: a, version: ^1}]").is(0, "");
    piped(&["--fix"], "dependencies: [{name: a, version: '≥1'}]")
        .is(0, "dependencies: [{name: a, version: '>=1'}]");
}

#[test]
fn more_kinds_of_fault_between_files_are_found() {
    let package =
        |name: &str, rest: &str| format!("[[package]]\nname = \"{name}\"\nversion = \"1.0.0\"\n{rest}\n");
    let workflow = "jobs:\n  a:\n    strategy: {matrix: {node-version: [20]}}\n    steps:\n    - uses: actions/setup-node@v4\n      with:\n        node-version: ${{ matrix.node }}\n";
    let gem = "require_relative 'lib/a/version'\nGem::Specification.new do |s|\n  s.name = 'a'\n  s.version = A::VERSION\nend\n";
    for (files, words) in [
        (
            &[("Cargo.lock", &*(package("a", "dependencies = [\"b 0.9.0\"]") + &package("b", "")))][..],
            "`b 0.9.0` refuses b 1.0.0",
        ),
        (
            &[
                ("Cargo.toml", "[workspace]\nmembers = [\"c\"]"),
                ("c/Cargo.toml", "[package]\nname = \"c\""),
                ("Cargo.lock", &package("a", "")),
            ],
            "c is missing from ../Cargo.lock",
        ),
        (&[("Cargo.toml", "[package]\nedition = \"2024\"\nrust-version = \"1.70\"")], "edition 2024"),
        (
            &[
                ("a.gemspec", gem),
                ("lib/a/version.rb", "module A\n  VERSION = \"2.0.0\".freeze\nend\n"),
                ("Gemfile.lock", "PATH\n  specs:\n    a (1.0.0)\n\nDEPENDENCIES\n  a!\n"),
            ],
            "a is at 2.0.0",
        ),
        (&[("pnpm-lock.yaml", "packages:\n  a@1.0.0: {}\n  a@1.0.0: {}\n")], "pnpm refuses the lock"),
        (&[(".github/workflows/a.yml", workflow)], "the matrix has no such key"),
        (
            &[(
                "main.tf",
                "terraform {\n required_version = \">= 0.12.7\"\n}\nlocals {\n a = setsubtract([], [])\n}\n",
            )],
            "needs `>= 0.12.21`",
        ),
        (
            &[
                (".travis.yml", "language: node_js\nnode_js: ['8', '12']"),
                ("package.json", r#"{"engines": {"node": ">=10"}}"#),
            ],
            "Node.js `8` lies outside",
        ),
        (
            &[
                ("pom.xml", "<project><artifactId>p</artifactId><version>2</version></project>"),
                (
                    "a/pom.xml",
                    "<project><parent><artifactId>p</artifactId><version>1</version></parent></project>",
                ),
            ],
            "in a repository",
        ),
        (
            &[
                ("package.json", r#"{"dependencies": {"a": "^1", "b": "^7"}}"#),
                (
                    "package-lock.json",
                    r#"{"packages": {"": {}, "node_modules/a": {"version": "1.0.0", "peerDependencies": {"b": "^5 || ^6"}}, "node_modules/b": {"version": "7.0.0"}}}"#,
                ),
            ],
            "ERESOLVE",
        ),
    ] {
        let output = semvm_in(folder(files).path(), &["lint"]);
        assert!(output.status == 1 && output.out.contains(words), "{words}: {output:?}");
    }
}

#[test]
fn a_lock_with_an_entry_too_many_or_another_copy_is_stale() {
    let cargo = "[package]\nname = \"app\"\nversion = \"1.0.0\"\n";
    let cargo_lock = |edges: &str| {
        format!(
            "[[package]]\nname = \"app\"\nversion = \"1.0.0\"\ndependencies = [{edges}]\n\n[[package]]\nname = \"old\"\nversion = \"1.0.0\"\nsource = \"registry\"\n"
        )
    };
    let app = r#"{"name": "app", "peerDependencies": {"peer": "^1 || ^2"}}"#;
    let berry = |peer: &str, more: &str| {
        format!(
            "__metadata:\n  version: 8\n\n\"app@workspace:.\":\n  version: 0.0.0\n  peerDependencies:\n    peer: {peer}\n{more}"
        )
    };
    let pnpm =
        |importers: &str| format!("lockfileVersion: '9.0'\nimporters:\n  .: {{}}\n  b: {{}}\n{importers}");
    let sibling = |name: &str, range: &str| {
        format!(
            "  a:\n    dependencies:\n      {name}:\n        specifier: {range}\n        version: link:../b\n"
        )
    };
    let workspace = [
        ("package.json", "{}"),
        ("pnpm-workspace.yaml", "packages: [a, b]"),
        ("a/package.json", r#"{"name": "a", "dependencies": {"b": "^1.1.0"}}"#),
        ("b/package.json", r#"{"name": "b", "version": "1.1.0"}"#),
    ];
    for (manifests, name, lock, says) in [
        (&[("Cargo.toml", cargo)][..], "Cargo.lock", cargo_lock(""), Some("Cargo.lock:7 still has old")),
        (&[("Cargo.toml", cargo)], "Cargo.lock", cargo_lock("\"old\""), Some("Cargo.lock:4 still has old")),
        (
            &[("package.json", app)],
            "yarn.lock",
            "old@^1:\n  version \"1.0.0\"\n".into(),
            Some("yarn.lock:1 still has old"),
        ),
        (&[("package.json", app)], "yarn.lock", berry("^1", ""), Some("records `^1` for peer")),
        (
            &[("package.json", app)],
            "yarn.lock",
            berry("^1 || ^2", "\"old@npm:1.0.0\":\n  version: 1.0.0\n"),
            Some("still has old"),
        ),
        (
            &[("package.json", app)],
            "yarn.lock",
            berry("^1 || ^2", "\"added@npm:^1\":\n  version: 1.0.0\n"),
            None,
        ),
        (
            &[("package.json", app)],
            "yarn.lock",
            berry(
                "^1 || ^2",
                "\"a@npm:^1\":\n  dependencies:\n    b: \"catalog:\"\n\"b@npm:1.0.0\":\n  version: 1.0.0\n",
            ),
            None,
        ),
        (
            &[("package.json", "{}"), ("package-lock.json", "{}")],
            "yarn.lock",
            "peer@^1:\n  version \"1.0.0\"\n".into(),
            None,
        ),
        (&[], "requirements.lock", "-e file:.\n  # via a\nb==1: [\n".into(), None),
        (&workspace, "pnpm-lock.yaml", pnpm(&sibling("b", "^1.1.0")), None),
        (&workspace, "pnpm-lock.yaml", pnpm(&sibling("b", "^1.0.0")), Some("records `^1.0.0` for b")),
        (&workspace, "pnpm-lock.yaml", pnpm(&sibling("old", "^1.0.0")), Some("still has old")),
        (&workspace, "pnpm-lock.yaml", pnpm(""), Some("a is missing from ../pnpm-lock.yaml")),
    ] {
        let output = semvm_in(folder(&[manifests, &[(name, &lock)]].concat()).path(), &["lint"]);
        assert_eq!(output.out.lines().count(), usize::from(says.is_some()), "{lock}{output:?}");
        assert!(output.out.contains(says.unwrap_or_default()), "{lock}{output:?}");
    }
}

/// Node.js looks for a package's peer from that package's own folder upwards.
#[test]
fn a_hoisted_package_does_not_meet_the_members_own_copy_of_its_peer() {
    let lint = |place: &str| {
        let lock = serde_json::json!({"packages": {
            "": {}, "cli": {},
            format!("{place}node_modules/host"): {"version": "1.0.0", "peerDependencies": {"peer": "^3"}},
            "node_modules/peer": {"version": "3.0.0"},
            "cli/node_modules/peer": {"version": "4.0.0"},
        }});
        let files = [
            ("package.json", r#"{"workspaces": ["cli"]}"#),
            ("cli/package.json", r#"{"dependencies": {"host": "^1", "peer": "^4"}}"#),
            ("package-lock.json", &lock.to_string()),
        ];
        semvm_in(folder(&files).path(), &["lint"]).out
    };
    assert_eq!(lint(""), "");
    assert!(lint("cli/").contains("warning[conflict]"));
}

#[test]
fn an_example_that_fails_on_purpose_gets_no_finding() {
    for (path, status) in
        [("examples/must-fail/Chart.yaml", 0), ("examples/web/Chart.yaml", 1), ("fail/Chart.yaml", 1)]
    {
        let project = folder(&[(path, "kubeVersion: '>=1.25'\n")]);
        assert_eq!(semvm_in(project.path(), &["lint"]).status, status, "{path}");
    }
}

/// Cargo 1.95 reads the workspace until a member inherits both.
#[test]
fn a_workspaces_floor_counts_only_where_a_member_inherits_it() {
    let root =
        "[workspace]\nmembers = [\"a\"]\n[workspace.package]\nrust-version = \"1.75\"\nedition = \"2024\"";
    for (more, status) in [("", 0), ("rust-version.workspace = true", 1)] {
        let member = format!("[package]\nname = \"a\"\nedition.workspace = true\n{more}");
        let project = folder(&[("Cargo.toml", root), ("a/Cargo.toml", &member)]);
        assert_eq!(semvm_in(project.path(), &["lint"]).status, status, "{more}");
    }
}

#[test]
fn a_file_that_was_not_checked_is_named() {
    for name in [".github/workflows/a.yml", "pnpm-lock.yaml", "environment.yml"] {
        let project = folder(&[(name, "steps: 1\ndependencies:\n\t- a: [\n")]);
        semvm_in(project.path(), &["lint"]).is(0, "").says(&format!("{name}:3: not checked: not valid YAML"));
    }
}
