//! Findings, and the text in pieces for the page to underline.

use semvm::Dialect;
use semvm::lint::{Finding, Linter, Severity};
use serde_json::{Value, json};

const MOST_SHOWN: usize = 200;

pub(crate) fn of_constraint(text: &str, dialect: Dialect) -> Value {
    report(text, &Linter::new().check(text, dialect))
}

pub(crate) fn of_manifest(name: &str, text: &str) -> Value {
    let mut report = report(text, &Linter::new().check_manifest(name, text));
    let [safe, all] =
        [false, true].map(|on| Linter::new().unsafe_fixes(on).fix_manifest(name, text, Severity::Info));
    report["allFixed"] = json!((all != safe).then_some(all));
    report["safelyFixed"] = json!((safe != text).then_some(safe));
    report
}

fn report(text: &str, findings: &[Finding]) -> Value {
    let shown = &findings[..findings.len().min(MOST_SHOWN)];
    let describe = |finding: &Finding| {
        json!({
            "rule": finding.rule().name(),
            "severity": finding.severity().to_string(),
            "message": finding.message(),
            "line": finding.line(),
            "fix": finding.fix(),
            "isSafe": finding.has_safe_fix(),
        })
    };
    let (mut sorted, mut pieces, mut at) = (Vec::from_iter(shown), Vec::new(), 0);
    sorted.sort_by_key(|finding| finding.span().start);
    for finding in sorted {
        let span = finding.span();
        if let (Some(before), Some(marked)) = (text.get(at..span.start), text.get(span.clone())) {
            pieces.extend([json!([before, ""]), json!([marked, finding.severity().to_string()])]);
            at = span.end;
        }
    }
    pieces.push(json!([text[at..], ""]));
    json!({ "findings": shown.iter().map(describe).collect::<Value>(), "count": findings.len(), "pieces": pieces })
}
