//! `semvm lint` on files.
#![cfg(feature = "cli")]

#[path = "common/command.rs"]
mod command;

use command::{as_saved, folder, semvm, semvm_in};
use semvm::lint::{Linter, Severity};
use serde_json::{Value, json};

/// In each sample, `«dialect:text»` marks a constraint. Nothing else may be found.
const SAMPLES: &[(&str, &str)] = &[
    (
        "Chart.yaml",
        "name: é😀\nversion: 1.0.0\nkubeVersion: '«masterminds:>=1.25»' # ok\ndependencies:\n- {name: é, version: «masterminds:1.12»}\n- version: \"{{ .V }}\"\n- version: >-\n    «masterminds:^*»\n- version:\n",
    ),
    (
        "requirements.yaml",
        "m:\n  loosely: [\"in\n  dented\",\n  a]\ndependencies:\n  - version: \"«masterminds:>=1.8.0 <4.0.0»\"\n  - version: '@VERSION@'\n",
    ),
    (
        "templates/a.yaml",
        "{{/* semverCompare \"1\" */}}\n\t{{- if and (eq \"}}é\" .A) (semverCompare \"«masterminds:>=1.19»\" .Capabilities.KubeVersion.Version) }}\nsemverCompare \"2\"\n{{ semverCompare `«masterminds:^3»` .Values.tag }}{{ semverCompare .Values.range \"1.0.0\" }}\n",
    ),
    (
        "flux.yml",
        "kind: HelmRelease\nspec: {chart: {spec: {version: '«masterminds:1.x»'}}, values: {version: 3}}\n---\napiVersion: source.toolkit.fluxcd.io/v1\nkind: GitRepository\nspec:\n  ref:\n    semver: «masterminds:~2»\n---\nkind: ImagePolicy\nspec: {policy: {semver: {range: «masterminds:5.0.x»}}}\n---\nkind: HelmChart\nspec:\n  version: ${VERSION}\n",
    ),
    (
        "olm.yaml",
        "metadata:\n  annotations:\n    olm.skipRange: «blang:<v1.17.0»\nentries:\n- skipRange: &old '«blang:>=1.0.0, <2.0.0»'\n- skipRange: *old\n- value: {packageName: a, versionRange: «blang:1.x»}\n- {groupId: maven, versionRange: '[1,2)'}\n",
    ),
    (
        "catalog.json",
        "{\"schema\":\"olm.package\"}\n{\"schema\":\"olm.channel\",\"entries\":[{\"skipRange\":\"«blang:!=1.0.x»\"}]}\n",
    ),
    (
        "manifest.yaml",
        "kind: PackageManifest\nspec:\n  constraints:\n  - platformVersion: {name: OpenShift, range: «package-operator:4.11.x»}\n  dependencies:\n  - image: {range: '«package-operator:>=2.1»'}\n",
    ),
    (
        "argo.yaml",
        "{{- if .Values.on }}\nspec:\n  name: {{ .Name }}-a\n  sources:\n  - {chart: a, targetRevision: '«masterminds:1.*»'}\n  - {chart: b, targetRevision: 1.2.3}\n  - {chart: c, targetRevision: HEAD}\n  - {path: d, targetRevision: '>1'}\n{{- end }}\n",
    ),
    (
        "helmfile.yaml",
        "releases:\n- {chart: a/b, version: «masterminds:1.10»}\n- {chart: ./c, version: d}\n- {chart: a/e, version: latest}\n",
    ),
    ("kustomization.yaml", "helmCharts:\n- {name: a, version: \"«masterminds:^1»\"}# a comment\n"),
    (
        "pnpm-workspace.yaml",
        "catalog: {a: «npm:^1.2.0», b: next}\ncatalogs:\n  old: {a: 'npm:c@«npm:~0.3»'}\n",
    ),
    (".yarnrc.yml", "catalog:\n  a: «npm:^1.2.0»\n"),
    (
        "a.pkr.hcl",
        "packer {\n  required_version = \"«hashicorp:>= 1.7»\"\n  required_plugins {\n    a = { version = \"«hashicorp:~> 1.0»\" }\n  }\n}\n",
    ),
    (
        "root.hcl",
        "inputs = { for k, v in var.m : k => \"${v[\"}\"]}\" }\nterragrunt_version_constraint = \"«hashicorp:>= 0.50»\" /* } */\n",
    ),
    (
        "a.tf.json",
        "{\"terraform\": [{\"required_providers\": {\"//\": \"note\", \"a\": {\"version\": \"«terraform-provider:~> 1.0»\"}}}]}\n",
    ),
    (
        "library.properties",
        "name=É\nversion=1.0\n#depends=No (1)\ndepends = Ünï («relaxed:>= 1.0»), Plain, B («relaxed:(>1 && <2) || >3»)\n",
    ),
    (
        "main.tf",
        "terraform {\n\trequired_version = \"«hashicorp:~> 1»\"\n  required_providers {\n    é = { source = \"é/b\", version = \"«terraform-provider:v2.0»\" }\n    old = \"«terraform-provider:~> 3»\"\n  }\n}\nprovider \"a\" { version = \"«terraform-provider:>= 1»\" }\nmodule \"m\" { version = \"«hashicorp:^1.2»\" }\nmodule \"n\" { version = \"${var.v}\" }\nresource \"r\" \"s\" { version = \"x\" }\n",
    ),
    (
        "package.json",
        "{\n\t\"version\": \"1.0.0\",\n\t\"engines\": {\"😀\": \"«npm:>=18, <23»\"},\n\t\"peerDependencies\": {\"a\": \"npm:@s/b@«npm:=>4.3»\", \"b\": \"latest\", \"c\": \"workspace:*\", \"d\": \"me/repo#v1\", \"e\": \"file:..\", \"f\": \"«npm:x»\"}\n}\n",
    ),
    (
        "Cargo.toml",
        "[package]\nversion = \"0.1.0\"\n[dependencies]\n\"é\" = '«cargo:>=1 <2»'\nb = { path = \"..\" }\n[workspace.dependencies.c]\nversion = \"«cargo:1.2»\"\n[target.'cfg(unix)'.dev-dependencies]\nd = { version = \"\"\"«cargo:v3»\"\"\" }\n",
    ),
];

/// The file's text, and what `--list` should print for it.
fn unmarked(name: &str, sample: &str) -> (String, String) {
    let mut pieces = sample.split('«');
    let (mut text, mut list) = (pieces.next().unwrap().to_owned(), String::new());
    for piece in pieces {
        let (dialect, rest) = piece.split_once(':').unwrap();
        let (constraint, rest) = rest.split_once('»').unwrap();
        let (line, column) =
            (text.matches('\n').count() + 1, text.rsplit('\n').next().unwrap().chars().count() + 1);
        list += &format!("{name}:{line}:{column}\t{dialect}\t{constraint}\n");
        text = text + constraint + rest;
    }
    (text, list)
}

#[test]
fn constraints_and_findings_are_in_place_however_the_file_was_saved() {
    for &(name, sample) in SAMPLES {
        let (text, list) = unmarked(name, sample);
        let files = folder(&[(name, &text)]);
        let findings = semvm_in(files.path(), &["lint", "--format", "json"]).json();
        assert!(
            findings.as_array().unwrap().iter().all(|finding| finding["rule"] != "invalid-file"),
            "{findings}"
        );
        for saved in as_saved(&text) {
            let is_utf16 = saved.contains(&0);
            std::fs::write(files.path().join(name), saved).unwrap();
            semvm_in(files.path(), &["lint", "--list"]).is(0, &list);
            let mut found = semvm_in(files.path(), &["lint", "--format", "json"]).json();
            // These tools refuse UTF-16, and the constraints are still checked.
            if is_utf16
                && [".hcl", ".tf", ".tf.json", "package.json", "Cargo.toml"]
                    .iter()
                    .any(|end| name.ends_with(end))
            {
                assert!(
                    found.as_array_mut().unwrap().remove(0)["message"].as_str().unwrap().contains("UTF-16")
                );
            }
            assert_eq!(found, findings);
        }
    }
}

#[test]
fn fixing_clears_each_sample_and_keeps_its_encoding() {
    for &(name, sample) in SAMPLES {
        let (text, _) = unmarked(name, sample);
        let fixed = Linter::new().unsafe_fixes(true).fix_manifest(name, &text, Severity::Warning);
        let files = folder(&[(name, "")]);
        for (saved, expected) in as_saved(&text).into_iter().zip(as_saved(&fixed)) {
            std::fs::write(files.path().join(name), saved).unwrap();
            for _ in 0..2 {
                semvm_in(files.path(), &["lint", "--unsafe-fixes", "--allow", "invalid-file"]).is(0, "");
                assert_eq!(std::fs::read(files.path().join(name)).unwrap(), expected, "{name}");
            }
        }
    }
}

#[test]
fn a_fix_changes_only_the_constraint_and_quotes_it_where_yaml_must() {
    for (name, before, after) in [
        ("a.yaml", "skipRange: =>1.0.0  # é\n", "skipRange: \">=1.0.0\"  # é\n"),
        ("a.yaml", "skipRange: >-\n  !=v1.0.0\n", "skipRange: >-\n  !=1.0.0\n"),
        ("a.yaml", "skipRange: <v1.0.0\n", "skipRange: <1.0.0\n"),
        ("a.yaml", "skipRange: \"\\x3cv1.0.0\" # \"\n", "skipRange: \"<1.0.0\" # \"\n"),
        ("Chart.yaml", "dependencies: [{version: ^*}]", "dependencies: [{version: \"*\"}]"),
        ("Chart.yaml", "dependencies:\n- version: 1.10 ||\n", "dependencies:\n- version: \"1.10\"\n"),
        ("Chart.yaml", "kubeVersion: |\n  >=1.25\nname: a\n", "kubeVersion: |\n  >=1.25-0\nname: a\n"),
        ("Chart.yaml", "kubeVersion: '>=1.2 >=1.25'\n", "kubeVersion: '>=1.25-0'\n"),
        ("Chart.yaml", "{kubeVersion: 1.29.3}", "{kubeVersion: \">=1.29.3-0\"}"),
        ("Chart.yaml", "kubeVersion: 1.20", "kubeVersion: \"1.20-0\""),
        ("main.tf", "terraform { required_version = 1.10 }", "terraform { required_version = \"1.10\" }"),
        ("catalog.json", r#"{"olm.skipRange":"\u003cv1.0.0"}"#, r#"{"olm.skipRange":"<1.0.0"}"#),
    ] {
        assert_eq!(Linter::new().unsafe_fixes(true).fix_manifest(name, before, Severity::Warning), after);
    }
}

#[test]
#[cfg(unix)]
fn a_fix_keeps_links_and_permissions_and_spares_other_encodings() {
    let files = folder(&[("real/olm.yaml", "skipRange: v1.0.0\n")]);
    std::fs::write(files.path().join("latin.yaml"), b"# caf\xe9\nskipRange: v1.0.0\n").unwrap();
    let script = "chmod 751 real/olm.yaml; ln -s real/olm.yaml link.yaml; semvm lint --fix link.yaml; test -L link.yaml && cat real/olm.yaml; ls -l real | grep -c ^-rwxr-x--x";
    command::shell(script, files.path()).is(0, "skipRange: 1.0.0\n1\n");
    assert_eq!(semvm_in(files.path(), &["lint", "--fix", "latin.yaml"]).says("not fixed").status, 1);
    assert_eq!(std::fs::read(files.path().join("latin.yaml")).unwrap(), b"# caf\xe9\nskipRange: v1.0.0\n");
}

fn summary(findings: &Value) -> Vec<String> {
    let line = |finding: &Value| {
        format!("{} {} {} {}", finding["file"], finding["line"], finding["severity"], finding["rule"])
            .replace('"', "")
    };
    findings.as_array().unwrap().iter().map(line).collect()
}

#[test]
fn the_walk_respects_ignores_settings_and_comments_and_survives_a_broken_file() {
    let bad = "skipRange: v1.0.0\n";
    let files = folder(&[
        (".gitignore", "ignored/\n"),
        (
            "semvm.toml",
            "exclude = ['vendor/']\n[rules]\nbuild-metadata-ignored = 'error'\nredundant = 'off'\n",
        ),
        ("ignored/a.yaml", bad),
        ("vendor/a.yaml", bad),
        ("node_modules/a/a.yaml", bad),
        (".helm/package.json", "{\n  \"dependencies\": {,}\n}"),
        (
            "b.yaml",
            "- skipRange: v1.0.0 # semvm: allow\n# semvm: allow foreign-syntax\n- skipRange: v1.0.0\n- skipRange: v1.0.0 # semvm: allow syntax\n- skipRange: <2.0.0+a <3.0.0\n",
        ),
    ]);
    let output = semvm_in(files.path(), &["lint", "--format", "json"]);
    assert_eq!(
        summary(&output.json()),
        [
            ".helm/package.json 2 error invalid-file",
            "b.yaml 4 error foreign-syntax",
            "b.yaml 5 error build-metadata-ignored"
        ]
    );
    assert_eq!(output.status, 1);
    semvm_in(
        files.path(),
        &[
            "lint",
            "b.yaml",
            "vendor/a.yaml",
            "--allow",
            "foreign-syntax",
            "--allow",
            "build-metadata-ignored",
        ],
    )
    .is(0, "");
    semvm_in(files.path(), &["lint", "missing"]).is(2, "").says("missing");
    std::fs::write(files.path().join("semvm.toml"), "[rules]\nredundnat = 'off'\n").unwrap();
    semvm_in(files.path(), &["lint"]).is(2, "").says("`redundnat` is no rule");
}

#[test]
#[cfg(unix)]
fn the_walk_leaves_out_fixtures_and_ends_at_the_repository() {
    let bad = "skipRange: v1.0.0\n";
    let files = folder(&[
        (".gitignore", "*.yaml\n"),
        ("repo/.git/HEAD", ""),
        ("repo/.gitignore", "ignored.yaml\n"),
        ("repo/semvm.toml", "include = ['a/vendor/**']\n"),
        ("repo/a/ignored.yaml", bad),
        ("repo/a/kept.yaml", bad),
        ("repo/a/testdata/b.yaml", bad),
        ("repo/a/vendor/c.yaml", bad),
    ]);
    let found = |path: &str| {
        summary(&semvm_in(&files.path().join("repo"), &["lint", "--format", "json", path]).json())
    };
    assert_eq!(found("a"), ["a/kept.yaml 1 error foreign-syntax", "a/vendor/c.yaml 1 error foreign-syntax"]);
    assert_eq!(found("a/testdata"), ["a/testdata/b.yaml 1 error foreign-syntax"]);
    // Nobody can read a folder whose path is too long, not even root.
    let deep = "n=$(printf %0250d 0); mkdir d; for i in $(seq 20); do mkdir t && mv d t/$n && mv t d; done; semvm lint d";
    command::shell(deep, files.path()).is(2, "").says("1 path could not be read");
}

#[test]
fn odd_corners_of_yaml_do_no_harm() {
    for rest in ["a: |\n  no last line feed", "a: [!tag, b]", "a: &a [*a]", "a: !!str &b # c\n  ''"] {
        let findings = Linter::new().check_manifest("Chart.yaml", &format!("kubeVersion: ^1\n{rest}"));
        assert_eq!(
            findings.iter().map(|finding| finding.fix()).collect::<Vec<_>>(),
            [Some("^1-0")],
            "{rest}"
        );
    }
}

#[test]
fn only_the_clusters_own_version_is_a_kubernetes_version() {
    for (action, expected) in [
        (r#"semverCompare ">=1.19" $.Capabilities.KubeVersion.GitVersion"#, 1),
        (r#".Capabilities.KubeVersion.Version | semverCompare ">=1.19""#, 1),
        (r#"semverCompare ">=1.19" (include "app.kubeVersion" .)"#, 1),
        (r#"semverCompare ">=1.19" (default .Capabilities.KubeVersion.Version .Values.override)"#, 1),
        (
            r#"and (.Capabilities.APIVersions.Has "a/v1") (semverCompare ">=1.19" .Capabilities.KubeVersion.Version)"#,
            1,
        ),
        (
            r#"or (semverCompare ">=1.19" .Capabilities.KubeVersion.Version) (.Capabilities.APIVersions.Has "a/v1")"#,
            0,
        ),
        (r#"1 }}{{ $v := .Capabilities.KubeVersion.Version }}{{ semverCompare ">=1.19" $v"#, 1),
        (r#"1 }}{{ $tag := .A }}{{ $tag = .B }}{{ semverCompare ">=1.19" $tag"#, 0),
        (
            r#"1 }}{{ $kubeVersion := .Capabilities.KubeVersion.Major }}{{ semverCompare ">=1" $kubeVersion"#,
            0,
        ),
        (
            r#"1 }}{{ $kubeVersion := .Capabilities.KubeVersion.Minor }}{{ semverCompare ">=19" $kubeVersion"#,
            0,
        ),
        (r#"and (semverCompare ">=1.19" .Values.image.tag) .Capabilities.KubeVersion"#, 0),
        (r#"semverCompare ">=1.19" (regexFind "[0-9.]+" .Capabilities.KubeVersion.Version)"#, 0),
    ] {
        assert_eq!(
            Linter::new()
                .allow(semvm::lint::Rule::TextComparison)
                .check_manifest("_helpers.tpl", &format!("{{{{- if {action} -}}}}"))
                .len(),
            expected,
            "{action}"
        );
    }
}

#[test]
fn info_shows_in_text_only_on_request_and_never_fails() {
    let arguments = ["lint", "-d", "npm", "--constraint", "^0.0.7"];
    semvm(&arguments, "").is(0, "");
    assert!(semvm(&[&arguments[..], &["--info"]].concat(), "").out.starts_with("1:1: info[caret-zero]: "));
    let mut finding = semvm(&[&arguments[..], &["--format", "json"]].concat(), "").json()[0].take();
    finding["message"].take();
    assert_eq!(
        finding,
        json!({"rule": "caret-zero", "severity": "info", "message": null, "constraint": "^0.0.7", "dialect": "npm", "line": 1, "column": 1})
    );
    semvm(&["lint", "-d", "olm", "--fix", "--constraint", ">=v1.0.0, >=1.2"], "").is(1, ">=1.0.0 >=1.2.0\n");
    semvm(&["lint", "-d", "olm", "--unsafe-fixes", "--constraint", ">=v1.0.0, >=1.2"], "").is(0, ">=1.2.0\n");
}

#[test]
#[cfg(unix)]
fn text_from_files_stays_text() {
    let files = folder(&[("a,b:%\n::error::.yaml", "skipRange: \"\\e[2J\\n::error::%0A [x]{0}\"\n")]);
    let lint = |format: &str| semvm_in(files.path(), &["lint", "--format", format]);
    assert!(lint("text").out.lines().all(|line| line.starts_with("a,b:%\\n") && !line.contains('\x1b')));
    let annotations = lint("github").out;
    assert!(
        annotations.contains("%250A")
            && annotations
                .lines()
                .all(|line| line.starts_with("::error file=a%2Cb%3A%25%0A%3A%3Aerror%3A%3A.yaml,line=1,"))
    );
    let rules = lint("sarif").json()["runs"][0]["tool"]["driver"]["rules"].take();
    assert!(
        rules
            .as_array()
            .unwrap()
            .iter()
            .all(|rule| rule["fullDescription"]["text"].is_string() && rule["help"]["text"].is_string())
    );
    let results = lint("sarif").json()["runs"][0]["results"].take();
    assert_eq!(
        results[0]["locations"][0]["physicalLocation"]["artifactLocation"]["uri"],
        "a%2Cb%3A%25%0A%3A%3Aerror%3A%3A.yaml"
    );
    assert!(
        results
            .as_array()
            .unwrap()
            .iter()
            .any(|result| result["message"]["text"].as_str().unwrap().contains("\\[x\\]{{0}}"))
    );
}

/// Runs where `SEMVM_EXTRA_MANIFESTS` names a folder of real manifests that are known to be sound.
#[test]
#[ignore = "needs a folder of real manifests"]
fn each_real_manifest_parses_and_has_its_constraints_in_place() {
    let path = std::env::var("SEMVM_EXTRA_MANIFESTS").unwrap();
    semvm(&["lint", &path], "").is(0, "");
    let list = semvm(&["lint", "--list", &path], "").out;
    assert!(!list.is_empty());
    for line in list.lines() {
        let [file, row, column, _, constraint] = line.splitn(5, [':', '\t']).collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let text = std::fs::read_to_string(file).unwrap();
        let there = text
            .lines()
            .nth(row.parse::<usize>().unwrap() - 1)
            .unwrap()
            .chars()
            .skip(column.parse::<usize>().unwrap() - 1);
        assert!(there.collect::<String>().starts_with(constraint), "{line}");
    }
}
