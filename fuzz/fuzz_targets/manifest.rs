//! Any text as a manifest. The first byte picks its name.
#![no_main]

use semvm::lint::{Linter, Rule, Severity};

const NAMES: [&str; 16] = [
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
    ".terraform.lock.hcl",
];

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [first, text @ ..] = data else { return };
    let Ok(text) = str::from_utf8(text) else { return };
    let (name, linter) = (NAMES[usize::from(*first) % NAMES.len()], Linter::new().unsafe_fixes(true));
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
});
