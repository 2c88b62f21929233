//! Findings as text, JSON, SARIF and GitHub annotations. Text from files stays text in each.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::builder::styling::{AnsiColor, Style};

use serde_json::{Value, json};

use crate::cli::shared::output::counted;
use crate::input::name_of;
use crate::lint::{Finding, Rule, Severity};
use crate::position::{Locator, Position};
use crate::text::printable;

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(super) enum Format {
    Text,
    Json,
    Sarif,
    Github,
}

/// A file or a lone constraint, and what was found in it.
#[derive(Default)]
pub(super) struct Linted {
    pub(super) path: Option<PathBuf>,
    /// What the findings point into or, for `--list` and `--diff`, the lines to print.
    pub(super) text: String,
    /// The constraints, for `--list --format json`.
    pub(super) listed: Vec<Value>,
    /// The fixed text, where that is printed.
    pub(super) fixed: Vec<u8>,
    pub(super) findings: Vec<Finding>,
    pub(super) constraints: usize,
    pub(super) is_fixed: bool,
    /// It has fixes, which could not be written.
    pub(super) is_unwritten: bool,
    pub(super) warning: Option<String>,
}

/// One line that counts files, constraints and findings.
pub(super) fn summary(linted: &[Linted], least: Severity) -> String {
    let all = linted.iter().flat_map(|file| &file.findings);
    let (shown, hidden): (Vec<&Finding>, Vec<&Finding>) =
        all.partition(|finding| finding.severity() >= least);
    let safe = shown.iter().filter(|finding| finding.has_safe_fix() && finding.edit.is_some()).count();
    let constraints = linted.iter().map(|file| file.constraints).sum();
    let counts = [(linted.len(), "file"), (constraints, "constraint"), (shown.len(), "finding")];
    let mut line = counts.map(|(count, noun)| counted(count, noun)).join(", ");
    line.extend((safe > 0).then(|| format!("; --fix makes {safe} of the fixes")));
    line.extend((!hidden.is_empty()).then(|| format!("; --info shows {} more", hidden.len())));
    line
}

/// `least` applies to the formats that people read. Programs get every finding.
pub(super) fn write(
    out: &mut impl Write,
    format: Format,
    linted: &[Linted],
    least: Severity,
) -> io::Result<()> {
    let all = linted
        .iter()
        .flat_map(|file| file.findings.iter().map(move |finding| (file.path.as_deref(), finding)));
    let mut shown = all.clone().filter(|(_, finding)| finding.severity() >= least);
    match format {
        Format::Text => shown.try_for_each(|(path, finding)| text(out, path, finding)),
        Format::Github => shown.try_for_each(|(path, finding)| github(out, path, finding)),
        Format::Json => {
            writeln!(out, "{:#}", all.map(|(path, finding)| as_json(path, finding)).collect::<Value>())
        }
        Format::Sarif => writeln!(out, "{:#}", sarif(linted)),
    }
}

fn text(out: &mut impl Write, path: Option<&Path>, finding: &Finding) -> io::Result<()> {
    let colour = match finding.severity() {
        Severity::Error => AnsiColor::Red,
        Severity::Warning => AnsiColor::Yellow,
        Severity::Info => AnsiColor::Blue,
    };
    let style = Style::new().bold().fg_color(Some(colour.into()));
    let file = path.map_or(String::new(), |path| name_of(path) + ":");
    let (line, column, message) = (finding.line(), finding.column(), printable(finding.message()));
    writeln!(
        out,
        "{file}{line}:{column}: {style}{}[{}]{style:#}: {message}",
        finding.severity(),
        finding.rule()
    )?;
    let label = if finding.has_safe_fix() { "fix" } else { "unsafe fix" };
    finding.fix().map_or(Ok(()), |fix| writeln!(out, "  {label}: {}", printable(fix)))
}

fn with_fix(finding: &Finding) -> String {
    let fix = finding.fix().map_or(String::new(), |fix| format!("; write {}", printable(fix)));
    format!("{}{fix}", printable(finding.message()))
}

fn github(out: &mut impl Write, path: Option<&Path>, finding: &Finding) -> io::Result<()> {
    let data = |text: &str| text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A");
    let level = if finding.severity() == Severity::Info {
        "notice".to_owned()
    } else {
        finding.severity().to_string()
    };
    let file = path.map_or(String::new(), |path| {
        format!("file={},", data(&path.to_string_lossy()).replace(':', "%3A").replace(',', "%2C"))
    });
    let (line, column) = (finding.line(), finding.column());
    writeln!(
        out,
        "::{level} {file}line={line},col={column},title={}::{}",
        finding.rule(),
        data(&with_fix(finding))
    )
}

fn as_json(path: Option<&Path>, finding: &Finding) -> Value {
    let mut json = json!({
        "rule": finding.rule().name(),
        "severity": finding.severity().to_string(),
        "message": finding.message(),
        "constraint": finding.constraint(),
        "dialect": finding.dialect().map(crate::Dialect::name),
        "line": finding.line(),
        "column": finding.column(),
    });
    if let Some(path) = path {
        json["file"] = path.to_string_lossy().into();
    }
    if let Some(name) = &finding.name {
        json["name"] = name.as_str().into();
    }
    if let Some((file, line)) = &finding.related {
        json["related"] = json!({ "file": file.to_string_lossy(), "line": line });
    }
    if let Some(fix) = finding.fix() {
        json["fix"] = fix.into();
        json["safe"] = finding.has_safe_fix().into();
    }
    json
}

fn sarif(linted: &[Linted]) -> Value {
    let rule = |rule: &Rule| {
        json!({
            "id": rule.name(),
            "shortDescription": { "text": rule.summary() },
            "fullDescription": { "text": format!("{} {}", rule.summary(), rule.help()) },
            "help": { "text": rule.help() },
            "defaultConfiguration": { "level": level(rule.usual_severity()) },
        })
    };
    json!({
        "$schema": "https://json.schemastore.org/sarif-2.1.0.json",
        "version": "2.1.0",
        "runs": [{
            "tool": { "driver": { "name": "semvm", "version": env!("CARGO_PKG_VERSION"), "rules": Rule::ALL.iter().map(rule).collect::<Value>() } },
            "columnKind": "unicodeCodePoints",
            "results": linted.iter().flat_map(sarif_results).collect::<Value>(),
        }],
    })
}

fn level(severity: Severity) -> String {
    if severity == Severity::Info { "note".to_owned() } else { severity.to_string() }
}

/// The FNV-1a hash of what a baseline knows a finding by. It must never change.
fn fingerprint(finding: &Finding) -> u64 {
    let parts = [finding.rule().name(), finding.name.as_deref().unwrap_or_default(), finding.constraint()];
    parts
        .join("\0")
        .bytes()
        .fold(0xcbf2_9ce4_8422_2325, |hash, byte| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3))
}

fn sarif_results(file: &Linted) -> impl Iterator<Item = Value> {
    let artifact = file.path.as_ref().map(|path| json!({ "uri": crate::input::uri_of(path) }));
    let region = |place: &std::ops::Range<Position>| {
        json!({
            "startLine": place.start.line + 1,
            "startColumn": place.start.characters + 1,
            "endLine": place.end.line + 1,
            "endColumn": place.end.characters + 1,
        })
    };
    let (mut locator, mut seen) = (Locator::new(&file.text), std::collections::HashMap::<u64, usize>::new());
    file.findings.iter().map(move |finding| {
        // In a SARIF message, brackets make links and braces make placeholders.
        let text = with_fix(finding)
            .replace('\\', "\\\\")
            .replace('[', "\\[")
            .replace(']', "\\]")
            .replace('{', "{{")
            .replace('}', "}}");
        let print = fingerprint(finding);
        let count = seen.entry(print).and_modify(|count| *count += 1).or_insert(1);
        let mut result = json!({
            "ruleId": finding.rule().name(),
            "level": level(finding.severity()),
            "message": { "text": text },
            "partialFingerprints": { "semvm/v1": format!("{print:016x}:{count}") },
        });
        if let Some(artifact) = &artifact {
            let location = json!({ "artifactLocation": artifact, "region": region(&finding.place) });
            result["locations"] = json!([{ "physicalLocation": location }]);
            if let Some(edit) = &finding.edit {
                let replacement = json!({
                    "deletedRegion": region(&locator.range(&edit.span)),
                    "insertedContent": { "text": edit.text },
                });
                result["fixes"] = json!([{
                    "artifactChanges": [{ "artifactLocation": artifact, "replacements": [replacement] }],
                    "properties": { "safe": finding.has_safe_fix() },
                }]);
            }
        }
        result
    })
}
