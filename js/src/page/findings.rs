//! Findings, and the text in pieces for the page to underline.

use semvm::Dialect;
use semvm::lint::{Finding, Linter};
use serde_json::{Value, json};

const MOST_SHOWN: usize = 200;

pub(super) fn of_constraint(text: &str, dialect: Dialect) -> Value {
    report(text, &Linter::new().check(text, dialect))
}

#[cfg(feature = "manifests")]
pub(super) fn of_manifest(name: &str, text: &str) -> Value {
    let mut report = report(text, &Linter::new().check_manifest(name, text));
    let [safe, all] = [false, true]
        .map(|on| Linter::new().unsafe_fixes(on).fix_manifest(name, text, semvm::lint::Severity::Info));
    let dialects = Linter::new().dialects_in(name.as_ref(), text);
    report["checked"] =
        json!(dialects.map(|all| all.iter().map(|dialect| dialect.name()).collect::<Value>()));
    report["allFixed"] = json!((all != safe).then_some(all));
    report["safelyFixed"] = json!((safe != text).then_some(safe));
    report
}

fn report(text: &str, findings: &[Finding]) -> Value {
    let shown = &findings[..findings.len().min(MOST_SHOWN)];
    let describe = |finding: &Finding| crate::api::finding(finding, text);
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
