//! One open file: its diagnostics, hovers, fixes and hints. Columns count UTF-16 units.

use std::path::{Path, PathBuf};

use lsp_types::{
    CodeAction, CodeActionKind, CodeActionOrCommand, Diagnostic, DiagnosticSeverity, Hover, HoverContents,
    InlayHint, MarkupContent, MarkupKind, NumberOrString, Position, Range, TextDocumentContentChangeEvent,
    TextEdit, Uri, WorkspaceEdit,
};

use crate::Constraint;
use crate::cli::lint::config::Config;
use crate::lint::{Finding, Severity};
use crate::manifest::{Format, Site};
use crate::position::{self, Locator};
use crate::reason::explain::Explanation;
use crate::text::{printable, quote};

/// An inlay hint shows no more intervals than this.
const MOST_HINTED: usize = 3;

pub(super) struct Document {
    pub(super) uri: Uri,
    path: PathBuf,
    text: String,
    findings: Vec<Finding>,
}

fn range(place: &std::ops::Range<position::Position>) -> Range {
    let position = |at: position::Position| Position::new(at.line as u32, at.utf16_units as u32);
    Range::new(position(place.start), position(place.end))
}

fn touches(a: Range, b: Range) -> bool {
    a.start <= b.end && b.start <= a.end
}

impl Document {
    pub(super) fn new(uri: Uri, text: String) -> Document {
        let path = percent_encoding::percent_decode_str(uri.path().as_str()).decode_utf8_lossy();
        let path = PathBuf::from(if cfg!(windows) { path.trim_start_matches('/') } else { &path });
        Document { uri, path, text, findings: Vec::new() }
    }

    pub(super) fn path(&self) -> &Path {
        &self.path
    }

    /// The server asks for whole texts, and takes a part from a client that sends one anyway.
    pub(super) fn changed(mut self, change: TextDocumentContentChangeEvent) -> Document {
        let (start, end) = change
            .range
            .map_or((0, self.text.len()), |range| (self.offset(range.start), self.offset(range.end)));
        self.text.replace_range(start..end.max(start), &change.text);
        self
    }

    /// A position beyond the end of its line is at that end.
    fn offset(&self, wanted: Position) -> usize {
        let mut locator = Locator::new(&self.text);
        let is_there = |&(offset, c): &(usize, char)| {
            let at = locator.at(offset);
            at.line >= wanted.line as usize
                && (at.utf16_units >= wanted.character as usize || c == '\n' || c == '\r')
        };
        self.text.char_indices().find(is_there).map_or(self.text.len(), |(offset, _)| offset)
    }

    pub(super) fn lint(&mut self, config: &Config) -> Vec<Diagnostic> {
        self.findings = if config.excludes(&self.path) {
            Vec::new()
        } else {
            config.linter.check_manifest(&self.path, &self.text)
        };
        self.findings.iter().map(diagnostic).collect()
    }

    /// The valid constraints that touch `wanted`, with their places.
    fn constraints(&self, wanted: Range) -> Vec<(Site, Range, Constraint)> {
        let sites =
            Format::of(&self.path).and_then(|format| format.sites(&self.text).ok()).unwrap_or_default();
        let mut locator = Locator::new(&self.text);
        let place = |site: Site| {
            let range =
                Some(range(&locator.range(&site.value.span))).filter(|&range| touches(range, wanted))?;
            let constraint = Constraint::new(&site.value.text, site.dialect).ok()?;
            Some((site, range, constraint))
        };
        sites.into_iter().filter_map(place).collect()
    }

    pub(super) fn hover(&self, at: Position) -> Option<Hover> {
        let (_, range, constraint) = self.constraints(Range::new(at, at)).pop()?;
        let explanation = Explanation::new(&constraint, &constraint.to_set().ok()?);
        // A valid constraint holds no backtick, so it cannot end the block.
        let mut value = format!(
            "```text\n{} in {}\nreleases     {}\nprereleases  {}\n```\n\n{}\n\n{}",
            printable(constraint.as_str()),
            constraint.dialect(),
            Explanation::joined(&explanation.releases),
            Explanation::joined(&explanation.prereleases),
            explanation.sentence.replace('~', "\\~"),
            explanation.prerelease_note.replace('~', "\\~"),
        );
        if let Some(audit) = constraint.dialect().audit(constraint.as_str(), constraint.options()) {
            value += &format!(
                "\n\n**Library defect:** {} ({}).",
                audit.outcome.to_string().replace('~', "\\~"),
                audit.defects[0]
            );
        }
        Some(Hover {
            contents: HoverContents::Markup(MarkupContent { kind: MarkupKind::Markdown, value }),
            range: Some(range),
        })
    }

    /// The bounds after each constraint that does not spell them out.
    pub(super) fn hints(&self, wanted: Range) -> Vec<InlayHint> {
        let hint = |(site, range, constraint): (Site, Range, Constraint)| {
            let set = constraint.to_set().ok()?;
            let mut bounds = set.comparisons(crate::set::Track::Release);
            if bounds.len() > MOST_HINTED {
                bounds.splice(MOST_HINTED.., ["...".to_owned()]);
            }
            let label = if bounds.is_empty() { "no release".to_owned() } else { bounds.join(" || ") };
            let closing = self.text[site.value.span.end..].starts_with(['"', '\'', '`', ')']);
            (label != constraint.as_str()).then(|| InlayHint {
                position: Position::new(range.end.line, range.end.character + u32::from(closing)),
                label: label.into(),
                padding_left: Some(true),
                kind: None,
                text_edits: None,
                tooltip: None,
                padding_right: None,
                data: None,
            })
        };
        self.constraints(wanted).into_iter().filter_map(hint).collect()
    }

    /// The quick fixes for the findings on the lines of `wanted`.
    pub(super) fn fixes(&self, wanted: Range) -> Vec<CodeActionOrCommand> {
        let mut actions: Vec<CodeAction> = Vec::new();
        let mut locator = Locator::new(&self.text);
        for finding in self.findings.iter().filter(|finding| {
            (wanted.start.line..=wanted.end.line).contains(&(finding.place.start.line as u32))
        }) {
            let (Some(edit), Some(fix)) = (&finding.edit, finding.fix()) else { continue };
            let change = TextEdit::new(range(&locator.range(&edit.span)), edit.text.clone());
            let edit = Some(WorkspaceEdit::new([(self.uri.clone(), vec![change])].into()));
            match actions.last_mut().filter(|last| last.edit == edit) {
                Some(same) => same.diagnostics.get_or_insert_default().push(diagnostic(finding)),
                None => actions.push(CodeAction {
                    title: format!("Write {} ({})", quote(fix), finding.rule()),
                    kind: Some(CodeActionKind::QUICKFIX),
                    diagnostics: Some(vec![diagnostic(finding)]),
                    is_preferred: Some(finding.severity() > Severity::Info),
                    edit,
                    ..CodeAction::default()
                }),
            }
        }
        actions.into_iter().map(Into::into).collect()
    }
}

fn diagnostic(finding: &Finding) -> Diagnostic {
    let severity = match finding.severity() {
        Severity::Error => DiagnosticSeverity::ERROR,
        Severity::Warning => DiagnosticSeverity::WARNING,
        Severity::Info => DiagnosticSeverity::INFORMATION,
    };
    Diagnostic {
        range: range(&finding.place),
        severity: Some(severity),
        code: Some(NumberOrString::String(finding.rule().name().to_owned())),
        source: Some("semvm".to_owned()),
        message: finding.message().to_owned(),
        ..Diagnostic::default()
    }
}
