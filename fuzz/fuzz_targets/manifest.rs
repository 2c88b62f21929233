//! Any text as a manifest, a lock or a file that names a runtime. The first byte picks its name.
#![no_main]

use semvm::lint::{Linter, Rule, Severity};

const MANIFESTS: [&str; 25] = [
    "Chart.yaml",
    "app.yaml",
    "_helpers.tpl",
    "package.json",
    "catalog.json",
    "Cargo.toml",
    "main.tf",
    "library.properties",
    "requirements.txt",
    "pyproject.toml",
    "setup.cfg",
    "setup.py",
    "environment.yml",
    "meta.yaml",
    "composer.json",
    "Gemfile",
    "app.gemspec",
    "go.mod",
    "go.work",
    "app.csproj",
    "Directory.Packages.props",
    "pom.xml",
    "libs.versions.toml",
    "pixi.toml",
    "Pipfile",
];

const NPM: (&str, &str) =
    ("package.json", r#"{"name": "app", "dependencies": {"a": "^1"}, "engines": {"node": ">=18"}}"#);
const PYTHON: (&str, &str) =
    ("pyproject.toml", "[project]\nname = 'app'\nrequires-python = '>=3.9'\ndependencies = ['a>=1']");
const CARGO: (&str, &str) =
    ("Cargo.toml", "[package]\nname = 'app'\nrust-version = '1.70'\n[dependencies]\na = '1'");

/// These files are read only beside a manifest.
const COMPANIONS: [(&str, (&str, &str)); 17] = [
    ("package-lock.json", NPM),
    ("pnpm-lock.yaml", NPM),
    ("yarn.lock", NPM),
    (".nvmrc", NPM),
    (".travis.yml", NPM),
    ("poetry.lock", PYTHON),
    ("uv.lock", PYTHON),
    (".github/workflows/ci.yml", PYTHON),
    ("Dockerfile", PYTHON),
    (".tool-versions", PYTHON),
    ("Cargo.lock", CARGO),
    ("rust-toolchain.toml", CARGO),
    ("Pipfile.lock", ("Pipfile", "[packages]\na = '>=1'")),
    ("Gemfile.lock", ("Gemfile", "ruby '>= 3.1'\ngem 'a', '~> 1.0'")),
    ("composer.lock", ("composer.json", r#"{"require": {"php": "^8.1", "a/a": "^1"}}"#)),
    ("Chart.lock", ("Chart.yaml", "dependencies: [{name: a, version: ^1, repository: 'oci://a'}]")),
    (".terraform.lock.hcl", ("main.tf", "terraform {\nrequired_providers {\na = \"~> 1.0\"\n}\n}")),
];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [first, text @ ..] = data else { return };
    let Ok(text) = str::from_utf8(text) else { return };
    let index = usize::from(*first) % (MANIFESTS.len() + COMPANIONS.len());
    match MANIFESTS.get(index) {
        Some(name) => check_alone(name, text),
        None => {
            let (name, manifest) = COMPANIONS[index - MANIFESTS.len()];
            let files = [(name, text), manifest];
            for ((_, text), findings) in files.iter().zip(Linter::new().check_together(&files)) {
                assert!(findings.iter().all(|finding| text.get(finding.span()).is_some()));
            }
        }
    }
});

fn check_alone(name: &str, text: &str) {
    let linter = Linter::new().unsafe_fixes(true);
    let findings = linter.check_manifest(name, text);
    assert!(findings.iter().all(|finding| text.get(finding.span()).is_some()));
    if findings.iter().any(|finding| finding.fix().is_some())
        && findings.iter().all(|finding| finding.rule() != Rule::InvalidFile)
    {
        let fixed = linter.fix_manifest(name, text, Severity::Info);
        assert!(
            linter.check_manifest(name, &fixed).iter().all(|finding| finding.rule() != Rule::InvalidFile)
        );
        assert_eq!(linter.fix_manifest(name, &fixed, Severity::Info), fixed);
    }
}
