//! The rules, on examples and over the corpus.

mod common;

use common::{cases, check_all, root};
use semvm::Constraint;
use semvm::lint::{Finding, Linter, Rule, Severity};

fn check(dialect: &str, text: &str) -> Vec<Finding> {
    match dialect {
        "kubernetes" => Linter::new().check_kubernetes(text, semvm::Dialect::Masterminds),
        _ => Linter::new().check(text, dialect.parse().unwrap()),
    }
}

/// Dialect, constraint, the finding, the text that it marks, a part of its message, and its fix.
#[rustfmt::skip]
const EXAMPLES: &[[&str; 6]] = &[
    ["helm", ">=1.2. <3", "error foreign-syntax", "", "missing patch number", ">=1.2.0, <3.0.0"],
    ["helm", ">= latest", "error syntax", "latest", "expected a version", ""],
    ["olm", "<v1.17.0", "error foreign-syntax", "v", "no `v`", "<1.17.0"],
    ["olm", ">=1.0.0, <2.0.0", "error foreign-syntax", ", ", "joins with a space, not a comma", ">=1.0.0 <2.0.0"],
    ["olm", ">=4.1", "error foreign-syntax", "4.1", "three numbers", ">=4.1.0"],
    ["olm", "^1.2.3 !=1.5.0", "error foreign-syntax", "^", "no `^`", ">=1.2.3 <2.0.0 !=1.5.0"],
    ["olm", "1.0.0||2.0.0", "error foreign-syntax", "||", "a space on each side", "1.0.0 || 2.0.0"],
    ["masterminds-v1", ">=1.8.0 <4.0.0", "error foreign-syntax", " ", "a comma", ">=1.8.0, <4.0.0"],
    ["arduino", ">= 1.0", "error foreign-syntax", " ", "no space", ">=1.0"],
    ["arduino", "1.0.0", "error foreign-syntax", "1.0.0", "an operator", "=1.0.0"],
    ["helm", "≥1.2", "error foreign-syntax", "≥", "`>=`", ">=1.2"],
    ["helm", ">=1.2,\u{a0}<2", "error foreign-syntax", "\u{a0}", "U+00A0", ">=1.2, <2"],
    ["cargo", "^1 || ^3", "error foreign-syntax", "||", "no `||`", ""],
    ["npm", "^1,^2", "error foreign-syntax", ",", "not a comma", ""],
    ["terraform", "^1.2", "error foreign-syntax", "^", "no `^`", "~>1.2"],
    ["olm", ">=4.3.0 <4.3.0", "error unsatisfiable", ">=4.3.0 <4.3.0", "no version", ""],
    ["helm", ">1.0.0, <1.0.1", "error unsatisfiable", ">1.0.0, <1.0.1", "1.0.1-rc.1", ""],
    ["npm", "^1 || >3 <2", "warning unsatisfiable", ">3 <2", "branch", ""],
    ["universal", "(>3 <2 || 1) !1.5.0", "warning unsatisfiable", ">3 <2", "branch", ""],
    ["helm", "^*", "warning library-defect", "^*", "wrongly refuses 0.0.1", "*"],
    ["olm", "!=1.0.x", "warning library-defect", "!=1.0.x", "not-equal-wildcard", "<1.0.0 || >=1.1.0"],
    ["helm", "1.0.0||2.0.0 - 3.0.0", "error library-defect", "0||2.0.0 - 3.0.0", "refuses this", "1.0.0 || 2.0.0 - 3.0.0"],
    ["package-operator", "4.11.x", "error library-defect", "4.11.x", "bare-wildcard", "~4.11.0"],
    ["npm", "0.7.2-0.8.0", "warning hyphen-without-spaces", "0.7.2-0.8.0", "not a range", "0.7.2 - 0.8.0"],
    ["olm", "0.7.2-0.8.0", "warning hyphen-without-spaces", "0.7.2-0.8.0", "not a range", ">=0.7.2 <=0.8.0"],
    ["kubernetes", ">=1.25", "warning prerelease-excluded", ">=1.25", "v1.25.4-eks-036c24b", ">=1.25-0"],
    ["kubernetes", ">=1.25.0 <1.30.0", "warning prerelease-excluded", ">=1.25.0 <1.30.0", "eks", ">=1.25.0-0 <1.30.0-0"],
    ["kubernetes", ">1.25.3", "warning prerelease-excluded", ">1.25.3", "eks", ">=1.25.4-0"],
    ["kubernetes", "1.19 - 1.21", "warning prerelease-excluded", "1.19 - 1.21", "eks", "1.19-0 - 1.21-0"],
    ["kubernetes", "<=1.29.3", "warning prerelease-excluded", "<=1.29.3", "v1.28.4-eks", "<1.29.4-0"],
    ["kubernetes", "!=1.29.3", "warning prerelease-excluded", "!=1.29.3", "v1.33.4-eks", "!=1.29.3, >=0.0.0-0"],
    ["kubernetes", ">=1.25.0-0 <1.31.0", "info prerelease-excluded", ">=1.25.0-0 <1.31.0", "Helm 3.18", ">=1.25.0-0 <1.31.0-0"],
    ["terraform", "~> 18", "warning unbounded-pessimistic", "~> 18", "admits 19.0.0", "~> 18.0"],
    ["helm", ">=1.2 >=2.0", "warning redundant", ">=1.2", "changes nothing", ">=2.0"],
    ["npm", "^1.2 || ^1.4 || ^2", "warning redundant", "^1.4", "changes nothing", "^1.2 || ^2"],
    ["arduino", "!(<1 && <2)", "warning redundant", "<2", "changes nothing", "!(<1)"],
    ["olm", "<2.0.0", "info prerelease-leak", "<2.0.0", "admits 2.0.0-rc.1", "<2.0.0-0"],
    ["helm", ">1.2", "info partial-version", ">1.2", "skips 1.2.5", ""],
    ["helm", "2.4-slim", "info partial-version", "2.4-slim", "matches 2.4.5", ""],
    ["npm", "^0.0.7", "info caret-zero", "^0.0.7", "refuses 0.0.8", ""],
    ["cargo", "0.0.7", "info caret-zero", "0.0.7", "refuses 0.0.8", ""],
    ["helm", ">=1.0.0-rc9", "info prerelease-order", "1.0.0-rc9", "1.0.0-rc9 sorts above 1.0.0-rc10", ""],
    ["helm", "=1.0.0+a", "info build-metadata-ignored", "+a", "ignored", "=1.0.0"],
];

#[test]
fn each_example_gets_its_finding_and_fix() {
    for &[dialect, text, kind, marked, message, fix] in EXAMPLES {
        let findings = check(dialect, text);
        let finding =
            findings.iter().find(|finding| format!("{} {}", finding.severity(), finding.rule()) == kind);
        let finding = finding.unwrap_or_else(|| panic!("{dialect} {text}: {findings:?}"));
        assert_eq!((&text[finding.span()], finding.fix().unwrap_or("")), (marked, fix), "{dialect} {text}");
        assert!(finding.message().contains(message), "{dialect} {text}: {}", finding.message());
    }
}

#[test]
fn sound_constraints_get_no_finding() {
    for (dialect, text) in [
        ("helm", ">=1.25"),
        ("kubernetes", ">=1.25.0-0"),
        ("helm", ">=1.0.0, <2.0.0-0"),
        ("npm", "0.0.7 || 1.0.0-0.3.7 || 0.0.0-20190101120000-abcdef || ^0.2.3"),
        ("cargo", "1.2"),
        ("terraform", "~> 18, < 19"),
        ("terraform-provider", "~> 18"),
        ("package-operator", "1.2.3-1.3.0"),
        ("olm", ">=1.0.0-rc.9 <2.0.0-0 !1.5.0"),
    ] {
        let findings = check(dialect, text);
        assert!(findings.is_empty(), "{dialect} {text}: {findings:?}");
    }
}

#[test]
fn a_fix_is_safe_if_it_keeps_the_releases_or_has_one_meaning() {
    for (dialect, text, is_safe) in [
        ("kubernetes", ">=1.25", true),
        ("olm", ">=v1.0.0, <2.0.0", true),
        ("olm", ">=4.1", true),
        ("terraform", "^1.2", true),
        ("arduino", "1.0.0", false),
        ("package-operator", "4.11.x", false),
        ("olm", ">4.1", false),
        ("olm", "~>1.2", false),
        ("olm", "!=1.0.x", false),
        ("helm", "^*", false),
        ("helm", ">=1.2 >=2.0", false),
        ("helm", "=1.0.0+a", false),
        ("npm", "0.7.2-0.8.0", false),
        ("terraform", "~> 18", false),
    ] {
        let finding = check(dialect, text).into_iter().find(|finding| finding.fix().is_some()).unwrap();
        assert_eq!(finding.has_safe_fix(), is_safe, "{dialect} {text}: {finding:?}");
    }
}

#[test]
fn several_errors_are_all_reported() {
    let findings = check("helm", ">=1..2 || <foo || (3");
    assert_eq!(findings.iter().map(Finding::column).collect::<Vec<_>>(), [5, 12, 19, 19]);
}

#[test]
fn levels_can_be_changed() {
    let linter = Linter::new().allow(Rule::Redundant).level(Rule::CaretZero, Severity::Error);
    let findings = linter.check("^0.0.7 >=0.0.1", semvm::Dialect::Npm);
    assert_eq!(
        findings.iter().map(|finding| (finding.rule(), finding.severity())).collect::<Vec<_>>(),
        [(Rule::CaretZero, Severity::Error)]
    );
}

#[test]
fn the_docs_have_each_rule() {
    let docs = std::fs::read_to_string(root().join("docs/lint.md")).unwrap();
    for rule in Rule::ALL {
        assert!(docs.contains(&format!("| `{rule}` |")), "{rule}");
    }
}

#[test]
fn over_the_corpus_defects_are_reported_and_fixes_hold() {
    check_all(&cases(), |case| {
        let (text, dialect) = (&case.constraint, case.dialect);
        let linter = Linter::new().options(case.options);
        let findings = linter.check_kubernetes(text, dialect);
        let defects = dialect.defects(text, case.options);
        let flagged: Vec<_> = findings
            .iter()
            .filter(|finding| finding.rule() == Rule::LibraryDefect)
            .map(Finding::span)
            .collect();
        ensure!(
            flagged == defects.iter().map(|defect| defect.span()).collect::<Vec<_>>(),
            "{dialect} {text:?}: {flagged:?}"
        );
        for fix in findings.iter().filter(|finding| finding.has_safe_fix()).filter_map(Finding::fix) {
            let releases = |text: &str| {
                let read = Constraint::with_options(text, dialect, case.options.bug_compatible(true));
                read.and_then(|constraint| constraint.to_set()).map(|set| set.releases()).ok()
            };
            ensure!(
                releases(text).is_none_or(|before| Some(before) == releases(fix)),
                "{dialect} {text:?}: {fix:?} is not safe"
            );
        }
        let refused =
            findings.iter().any(|finding| matches!(finding.rule(), Rule::Syntax | Rule::ForeignSyntax));
        ensure!(refused == case.parse(false).is_err(), "{dialect} {text:?}: {findings:?}");

        for (rule, fix) in findings.iter().filter_map(|finding| Some((finding.rule(), finding.fix()?))) {
            let context = format!("{dialect} {text:?}: {rule} gives {fix:?}");
            let fixed = Constraint::with_options(fix, dialect, case.options)
                .map_err(|error| format!("{context}: {error}"))?;
            ensure!(
                linter.check_kubernetes(fix, dialect).iter().all(|finding| finding.rule() != rule),
                "{context}, which still has it"
            );
            if let (Rule::LibraryDefect | Rule::Redundant | Rule::BuildMetadataIgnored, Ok(original)) =
                (rule, case.parse(false))
            {
                ensure!(original.to_set() == fixed.to_set(), "{context}, which means something else");
            }
        }
        Ok(())
    });
}
