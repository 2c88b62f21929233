//! Any text as a constraint. The first two bytes pick the dialect, the options and a target.
#![no_main]

use semvm::lint::Linter;
use semvm::{Constraint, Dialect, Options, Version};

libfuzzer_sys::fuzz_target!(|data: &[u8]| {
    let [first, second, text @ ..] = data else { return };
    let Ok(text) = str::from_utf8(text) else { return };
    let [dialect, target] =
        [first, second].map(|byte| Dialect::ALL[usize::from(byte & 31) % Dialect::ALL.len()]);
    let options = Options::new().include_prerelease(first & 32 != 0).zero_padding(first & 64 != 0);

    let [default, library] =
        [false, true].map(|on| Constraint::with_options(text, dialect, options.bug_compatible(on)));
    for error in [&default, &library].into_iter().filter_map(|parsed| parsed.as_ref().err()) {
        assert!(text.get(error.span()).is_some());
    }
    let defects = dialect.defects(text, options);
    if library.as_ref().is_err_and(|error| error.message().contains("what its file puts around it")) {
        return;
    }
    assert!(default.is_ok() == library.is_ok() || !defects.is_empty());
    for finding in Linter::new().options(options).check_kubernetes(text, dialect) {
        assert!(text.get(finding.span()).is_some());
        assert!(finding.fix().is_none_or(|fix| Constraint::with_options(fix, dialect, options).is_ok()));
    }
    if dialect == Dialect::Cargo && !text.starts_with("vers:") {
        assert_eq!(default.is_ok(), semver::VersionReq::parse(text).is_ok() && !has_long_word(text));
    }

    let Ok(constraint) = default else { return };
    // Gradle matches these as text, which no set can follow.
    if dialect == Dialect::Gradle && !text.contains(',') {
        return;
    }
    let Ok(set) = constraint.to_set() else { return assert!(text.contains("===")) };
    let examples = |set: &semvm::VersionSet| [set.example(), set.prereleases().example(), set.least()];
    for (inside, region) in [(true, set.clone()), (false, set.complement())] {
        for version in examples(&region).iter().flatten() {
            assert_eq!(constraint.why_not(version).is_none(), inside);
            assert!(constraint.admit(version).ok().is_none_or(|wider| wider.matches(version)));
            assert!(
                !defects.is_empty()
                    || dialect == Dialect::TerraformProvider && *version == Version::new(0, 0, 0)
                    || library.as_ref().is_ok_and(|library| library.matches(version) == inside)
            );
        }
    }
    if let Ok(translation) = constraint.translate(target)
        && !translation.crosses_orders()
        && translation.witness().is_none_or(|witness| target.parse_version(witness.as_str()).is_ok())
    {
        let differs =
            |version: &Version| constraint.matches(version) != translation.constraint().matches(version);
        assert!(
            translation
                .witness()
                .is_none_or(|witness| differs(witness) && (target != dialect || text.starts_with("vers:")))
        );
    }
});

/// The semver crate has no limit on the length of a version.
fn has_long_word(text: &str) -> bool {
    text.split([' ', ',']).any(|word| word.trim_start_matches(['<', '>', '=', '~', '^']).len() > 1024)
}
