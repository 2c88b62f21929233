//! What each tool adds to its library: the folders in fixtures/tools, and further small cases.
#![cfg(feature = "cli")]

#[path = "common/command.rs"]
mod command;

use std::path::Path;

use command::{folder, semvm_in};
use semvm::lint::{Linter, Severity};

/// Each finding as `file:line severity rule`, with its fix if it has one.
fn findings(folder: &Path) -> Vec<(String, String)> {
    let found = semvm_in(folder, &["lint", "--format", "json"]).json();
    let line = |finding: &serde_json::Value| {
        let mut line =
            format!("{}:{} {} {}", finding["file"], finding["line"], finding["severity"], finding["rule"]);
        if let Some(fix) = finding["fix"].as_str() {
            line += &format!(" {} {fix}", if finding["safe"] == true { "safe" } else { "unsafe" });
        }
        (line.replace('"', ""), finding["message"].as_str().unwrap().to_owned())
    };
    found.as_array().unwrap().iter().map(line).collect()
}

/// An expected line may end in ` # ` and a part of its message.
#[track_caller]
fn assert_findings(folder: &Path, expected: &[&str]) {
    let (lines, messages): (Vec<String>, Vec<String>) = findings(folder).into_iter().unzip();
    let (wanted, parts): (Vec<&str>, Vec<&str>) =
        expected.iter().map(|line| line.split_once(" # ").unwrap_or((line, ""))).unzip();
    assert_eq!(lines, wanted, "{messages:?}");
    for (message, part) in messages.iter().zip(parts) {
        assert!(message.contains(part), "no {part:?} in {message:?}");
    }
}

#[rustfmt::skip]
const FIXTURES: &[(&str, &[&str])] = &[
    ("fixture-noise", &[]),
    ("guarded-by-apiversions", &[]),
    ("hcl-duplicate-key", &["main.tf:2 warning unbounded-pessimistic unsafe ~> 1.0"]),
    ("hcl-heredoc-prefix", &[]),
    ("helm-dead-branch", &["templates/a.tpl:1 info dead-branch"]),
    ("helm-hyphen-range", &["Chart.yaml:2 warning prerelease-excluded safe 1.19-0 - 1.21-0", "Chart.yaml:2 info partial-version"]),
    ("helm-releases", &["new/Chart.yaml:7 error refused-by-tool # 32 branches", "old/Chart.yaml:4 info prerelease-excluded safe >=1.25.0-0 <1.31.0-0"]),
    ("helm-requirements", &[]),
    ("helm-upper-bound", &["Chart.yaml:2 warning prerelease-excluded safe <1.30-0 # v1.29.4-eks"]),
    ("helm-yaml-number", &["app/Chart.yaml:7 error unquoted-number unsafe 1.10 # `1.1`"]),
    ("helper-strips-suffix", &[]),
    ("npm-modes", &["package.json:1 error foreign-syntax unsafe >=2.0.0 <3.0.0 # install 1.0.0", "package.json:1 error syntax # `lts`"]),
    ("npm-tag", &[]),
    ("olm-dependencies", &["metadata/dependencies.yaml:5 error foreign-syntax safe >=1.0.0 <2.0.0"]),
    ("redundant-hides-intent", &["templates/a.tpl:1 warning redundant unsafe >=1.30.8-gke.100"]),
    ("redundant-known-bad", &["main.tf:5 info redundant unsafe ~> 3.2"]),
    ("refused-by-the-tool", &[
        "flux.yaml:3 error syntax",
        "helm/Chart.yaml:7 error syntax",
        "library.properties:2 error refused-by-tool safe Foo (>=1.0.0)",
        "library.properties:2 error refused-by-tool safe Widget (>=2.0.0)",
        "utf16/package.json:1 error invalid-file # UTF-16",
    ]),
    ("skiprange-misspelt", &["csv.yaml:4 warning misspelt-key unsafe olm.skipRange"]),
    ("skiprange-own-version", &["csv.yaml:4 warning skips-itself unsafe >=1.0.0 <2.0.0"]),
    ("skiprange-usual", &[]),
    ("terraform-conflict", &["main.tf:3 error conflict # (main.tf:3) and `>= 3.4.0` (child/main.tf:3)"]),
    ("terraform-refusals", &[
        "core/main.tf:1 error refused-by-tool unsafe >= 1.6.0",
        "module/main.tf:3 warning unreachable-prerelease unsafe 2.0.0-beta1",
        "provider/main.tf:3 error refused-by-tool safe >= 1.0",
    ]),
    ("unread-files", &[
        "Chart.yaml:3 error unsatisfiable",
        "app.yaml:4 error unsatisfiable",
        "extension.yaml:7 error syntax",
        "main.tf.json:1 error unsatisfiable",
        "main.tofu:2 error unsatisfiable",
        "terragrunt.hcl:1 error unsatisfiable",
    ]),
    ("yaml-comment-no-space", &[]),
    ("yaml-not-a-manifest", &[]),
];

#[test]
#[cfg(unix)]
fn each_fixture_gets_its_findings() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/fixtures/tools");
    assert_eq!(root.read_dir().unwrap().count(), FIXTURES.len());
    for (name, expected) in FIXTURES {
        assert_findings(&root.join(name), expected);
    }
}

#[rustfmt::skip]
#[test]
fn each_tool_adds_its_own_rules() {
    let cases: &[(&str, &str, &[&str])] = &[
        ("Chart.yaml", "dependencies: [{version: 1.0}, {version: 1.5.0}]", &["Chart.yaml:1 error unquoted-number unsafe 1.0"]),
        ("a.yaml", "kind: HelmChart\nspec: {version: 1.5}", &["a.yaml:2 error unquoted-number safe 1.5"]),
        ("a.yaml", "kind: HelmChart\nspec: {version: main, sourceRef: {kind: GitRepository}}", &[]),
        ("a.yaml", "kind: ClusterExtension\nspec: {source: {catalog: {packageName: a, version: 1.0.0 - 2.0.0}}}", &["a.yaml:2 error refused-by-tool safe >=1.0.0, <=2.0.0"]),
        ("a.yaml", "chart: a\ntargetRevision: 1.*\n  <MORE>\nb: [", &[]),
        ("a.yaml", "chart: a\ntargetRevision: 1.*\nb: [", &["a.yaml:3 error invalid-file"]),
        ("package.json", r#"{"engines": {"npm": "please-use-yarn", "node": ">=18 || >=20"}, "dependencies": {"a": "4", "b": "^0.0.7", "c": "^1.02.0"}}"#, &["package.json:1 info redundant unsafe >=18"]),
        ("package.json", r#"{"dependencies": {"a": "^1 or ^2", "b": "=>1.2"}}"#, &["package.json:1 error unsatisfiable", "package.json:1 error foreign-syntax safe >=1.2"]),
        ("main.tf", "module \"a\" {\n source = \"./a\"\n version = \"1.0.0\"\n}", &["main.tf:3 error refused-by-tool # registry"]),
        ("main.tf", "module \"a\" { version = \"= 2.0.0-rc1\" }", &["main.tf:1 error refused-by-tool safe 2.0.0-rc1"]),
        ("main.tf", "module \"a\" { version = \"~> 2.0.0-rc1\" }", &["main.tf:1 error unreachable-prerelease unsafe 2.0.0-rc1"]),
        ("main.tf", "module \"a\" {\n version = \"1\n}", &["main.tf:2 error invalid-file # never closed"]),
    ];
    for (name, text, expected) in cases {
        assert_findings(folder(&[(name, text)]).path(), expected);
    }
}

#[test]
fn unsafe_fixes_are_made_only_on_request() {
    let text = "kubeVersion: '>=1.25'\ndependencies: [{version: 1.10}]\n";
    let safely = text.replace("1.25", "1.25-0");
    assert_eq!(Linter::new().fix_manifest("Chart.yaml", text, Severity::Info), safely);
    let files = folder(&[("Chart.yaml", text)]);
    for (flag, status, expected) in
        [("--fix", 1, safely.clone()), ("--unsafe-fixes", 0, safely.replace("1.10", "\"1.10\""))]
    {
        assert_eq!(semvm_in(files.path(), &["lint", flag]).status, status);
        assert_eq!(std::fs::read_to_string(files.path().join("Chart.yaml")).unwrap(), expected);
    }
}

#[test]
fn settings_can_ask_for_helm_2() {
    let requirements = ("requirements.yaml", "dependencies: [{version: '>=1.8.0 <4.0.0'}]");
    let files = folder(&[requirements, ("semvm.toml", "[helm]\ndialect = 'masterminds-v1'")]);
    assert_findings(files.path(), &["requirements.yaml:1 error foreign-syntax safe >=1.8.0, <4.0.0"]);
}

#[test]
fn a_helper_in_another_file_is_followed() {
    let helpers = r#"{{ define "kubeVersion" }}{{ if 1 }}{{ end }}{{ regexFind "[0-9.]+" .Capabilities.KubeVersion.Version }}{{ end }}
        {{ define "raw" }}{{ .Capabilities.KubeVersion.Version }}{{ end }}"#;
    let template = "{{ semverCompare \">=1.25\" (include \"kubeVersion\" .) }}\n{{ semverCompare \">=1.25\" (include \"raw\" .) }}";
    let files = folder(&[("templates/_helpers.tpl", helpers), ("templates/a.yaml", template)]);
    assert_findings(files.path(), &["templates/a.yaml:2 warning prerelease-excluded safe >=1.25-0"]);
}

#[test]
fn a_conflict_is_reported_once_where_it_arises() {
    let needs = |name: &str, source: &str, version: &str| {
        format!(
            "terraform {{\n required_providers {{\n {name} = {{ source = \"{source}\", version = \"{version}\" }}\n }}\n}}\n"
        )
    };
    let calls = |name: &str, source: &str| format!("module \"{name}\" {{ source = \"{source}\" }}\n");
    let (old, new) = (
        needs("aws", "hashicorp/aws", "~> 4.0"),
        needs("cloud", "registry.terraform.io/HashiCorp/aws", ">= 5.0"),
    );
    let installed = r#"{"Modules": [{"Key": "lib.far", "Dir": ".terraform/modules/far"}]}"#;
    let files = folder(&[
        ("siblings/main.tf", &(calls("a", "../old") + &calls("b", "../new"))),
        ("above/main.tf", &(calls("a", "../siblings") + &calls("cycle", "../above"))),
        ("old/main.tf", &old),
        ("new/main.tf", &new),
        ("other-source/main.tf", &(needs("aws", "acme/aws", "~> 4.0") + &calls("b", "../new"))),
        ("overridden/main.tf", &(old.clone() + &calls("b", "../new"))),
        ("overridden/a_override.tf", &needs("aws", "hashicorp/aws", "~> 5.0")),
        ("remote/main.tf", &calls("lib", "./lib")),
        ("remote/versions.tf", &old),
        ("remote/lib/main.tf", &calls("far", "acme/far/aws")),
        ("remote/.terraform/modules/modules.json", installed),
        ("remote/.terraform/modules/far/main.tf", &new),
    ]);
    assert_findings(
        files.path(),
        &[
            "remote/versions.tf:3 error conflict # (.terraform/modules/far/main.tf:3)",
            "siblings/main.tf:1 error conflict # hashicorp/aws satisfies `~> 4.0` (../old/main.tf:3) and `>= 5.0` (../new/main.tf:3)",
        ],
    );
}
