//! One open file: its diagnostics, hovers, fixes and hints.

use std::path::PathBuf;

use serde_json::{Value, json};

use super::protocol::{Change, Position, Range};
use crate::Constraint;
use crate::lint::settings::Settings;
use crate::lint::{Finding, Linter, Severity};
use crate::manifest::{Manifest, Saved, Site, Source, Workspace};
use crate::position::Locator;

use crate::text::{Edit, printable, quote_whole};

pub(super) const QUICK_FIX: &str = "quickfix";
pub(super) const FIX_ALL: &str = "source.fixAll.semvm";

/// An inlay hint shows no more intervals than this.
const MOST_HINTED: usize = 3;

pub(super) struct Document {
    uri: String,
    pub(super) path: PathBuf,
    pub(super) text: String,
    pub(super) version: Option<i64>,
    linter: Linter,
    sites: Vec<Site>,
    findings: Vec<Finding>,
}

impl Document {
    pub(super) fn new(uri: &str) -> Document {
        let path = uri.split_once("://").map_or(uri, |(_, rest)| &rest[rest.find('/').unwrap_or(0)..]);
        let path = percent_encoding::percent_decode_str(path).decode_utf8_lossy();
        Document {
            uri: uri.to_owned(),
            path: PathBuf::from(if cfg!(windows) { path.trim_start_matches('/') } else { &path }),
            text: String::new(),
            version: None,
            linter: Linter::new(),
            sites: Vec::new(),
            findings: Vec::new(),
        }
    }

    /// The server asks for whole texts, and takes a part from a client that sends one anyway.
    pub(super) fn change(&mut self, Change { range, text }: Change) {
        let (start, end) =
            range.map_or((0, self.text.len()), |range| (self.offset(range.start), self.offset(range.end)));
        self.text.replace_range(start..end.max(start), &text);
    }

    /// A position beyond the end of its line is at that end.
    fn offset(&self, wanted: Position) -> usize {
        let mut locator = Locator::new(&self.text);
        let is_there = |&(offset, c): &(usize, char)| {
            let at = locator.at(offset);
            at.line >= wanted.line && (at.utf16_units >= wanted.character || c == '\n' || c == '\r')
        };
        self.text.char_indices().find(is_there).map_or(self.text.len(), |(offset, _)| offset)
    }

    pub(super) fn source(&self) -> std::sync::Arc<Source> {
        Source::new(&self.path, self.text.clone(), Saved::default())
    }

    /// Says whether the findings have changed.
    pub(super) fn lint(&mut self, config: &Settings, workspace: &Workspace) -> bool {
        // Two URIs may name one path.
        let source = workspace
            .read(&self.path)
            .filter(|source| source.text() == self.text)
            .unwrap_or_else(|| self.source());
        let linter = config.linter_for(&self.path);
        let contents = linter.contents(&Manifest::new(&self.path, &source, workspace));
        let findings = if config.excludes(&self.path) {
            Vec::new()
        } else {
            linter.check_contents(&contents, &self.text)
        };
        (self.linter, self.sites) = (linter, contents.sites);
        std::mem::replace(&mut self.findings, findings) != self.findings
    }

    pub(super) fn diagnostics(&self) -> Value {
        let diagnostics: Value = self.findings.iter().map(diagnostic).collect();
        json!({ "uri": self.uri, "version": self.version, "diagnostics": diagnostics })
    }

    /// The valid constraints that touch `wanted`, with their places.
    fn constraints(&self, wanted: Range) -> impl Iterator<Item = (&Site, Range, Constraint)> {
        let mut locator = Locator::new(&self.text);
        self.sites.iter().filter_map(move |site| {
            let range =
                Some(Range::of(&locator.range(&site.value.span))).filter(|range| range.touches(wanted))?;
            Some((site, range, site.constraint()?))
        })
    }

    pub(super) fn hover(&self, at: Position, in_markdown: bool) -> Option<Value> {
        let (_, range, constraint) = self.constraints(Range { start: at, end: at }).last()?;
        let explanation = constraint.explain().ok()?;
        let bounds = format!(
            "{} in {}\n{}",
            printable(constraint.as_str()),
            constraint.dialect(),
            explanation.bounds("").trim_end()
        );
        let mut prose = explanation.sentences().join("\n\n");
        if let Some(audit) = constraint.dialect().audit(constraint.as_str(), constraint.options()) {
            prose += &format!("\n\nLibrary defect: {} ({}).", audit.outcome, audit.defects[0]);
        }
        // A backtick, which npm's loose mode lets by, could end the block.
        let contents = match in_markdown && !bounds.contains('`') {
            true => {
                json!({ "kind": "markdown", "value": format!("```text\n{bounds}\n```\n\n{}", prose.replace('~', "\\~")) })
            }
            false => {
                json!({ "kind": "plaintext", "value": format!("{bounds}\n\n{}", prose.replace('`', "")) })
            }
        };
        Some(json!({ "contents": contents, "range": range }))
    }

    /// The bounds after each constraint that does not spell them out.
    pub(super) fn hints(&self, wanted: Range) -> Value {
        let hint = |(site, range, constraint): (&Site, Range, Constraint)| {
            let mut bounds = constraint.to_set().ok()?.comparisons(crate::set::Track::Release);
            if bounds.len() > MOST_HINTED {
                bounds.splice(MOST_HINTED.., ["...".to_owned()]);
            }
            let label = if bounds.is_empty() { "no release".to_owned() } else { bounds.join(" || ") };
            let closing = self.text[site.value.span.end..].starts_with(['"', '\'', '`', ')']);
            let position = Position { character: range.end.character + usize::from(closing), ..range.end };
            (label != constraint.as_str())
                .then(|| json!({ "position": position, "label": label, "paddingLeft": true }))
        };
        self.constraints(wanted).filter_map(hint).collect()
    }

    fn edit(&self, edit: &Edit) -> Value {
        let range = Range::of(&Locator::new(&self.text).range(&edit.span));
        json!({ "changes": { &self.uri: [{ "range": range, "newText": edit.text }] } })
    }

    /// The quick fixes for the findings on the lines of `wanted`.
    pub(super) fn fixes(&self, wanted: Range) -> Vec<Value> {
        let is_wanted =
            |finding: &&Finding| (wanted.start.line..=wanted.end.line).contains(&finding.place.start.line);
        let findings: Vec<&Finding> = self.findings.iter().filter(is_wanted).collect();
        let action = |same: &[&Finding]| {
            let caution = if same[0].has_safe_fix() { "" } else { ", unsafe" };
            Some(json!({
                "title": format!("Write {} ({}{caution})", quote_whole(same[0].fix()?), same[0].rule()),
                "kind": QUICK_FIX,
                "diagnostics": same.iter().copied().map(diagnostic).collect::<Value>(),
                "isPreferred": same[0].has_safe_fix() && same[0].severity() > Severity::Info,
                "edit": self.edit(same[0].edit.as_ref()?),
            }))
        };
        findings.chunk_by(|a, b| a.edit == b.edit).filter_map(action).collect()
    }

    /// What `semvm lint --fix` would do, as one edit from the first change to the last.
    pub(super) fn fix_all(&self, workspace: &Workspace) -> Option<Value> {
        self.findings.iter().find(|finding| self.linter.fixes(finding, Severity::Warning))?;
        let fixed =
            self.linter.fixed(&Manifest::new(&self.path, &self.source(), workspace), Severity::Warning);
        let shared = |(a, b): (char, char)| (a == b).then(|| a.len_utf8());
        let head: usize = self.text.chars().zip(fixed.chars()).map_while(shared).sum();
        let tail: usize =
            self.text[head..].chars().rev().zip(fixed[head..].chars().rev()).map_while(shared).sum();
        let edit = self.edit(&Edit::new(head..self.text.len() - tail, &fixed[head..fixed.len() - tail]));
        (fixed != self.text)
            .then(|| json!({ "title": "Make all of semvm's safe fixes", "kind": FIX_ALL, "edit": edit }))
    }
}

fn diagnostic(finding: &Finding) -> Value {
    let severity = match finding.severity() {
        Severity::Error => 1,
        Severity::Warning => 2,
        Severity::Info => 3,
    };
    let mut diagnostic = json!({
        "range": Range::of(&finding.place),
        "severity": severity,
        "code": finding.rule().name(),
        "source": "semvm",
        "message": finding.message(),
    });
    if let Some((file, line)) = &finding.related {
        let start = Position { line: line - 1, character: 0 };
        let location = json!({ "uri": crate::input::uri_of(file), "range": Range { start, end: start } });
        diagnostic["relatedInformation"] =
            json!([{ "location": location, "message": "The finding rests on this line." }]);
    }
    diagnostic
}
