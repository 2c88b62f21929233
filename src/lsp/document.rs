//! One open file: its text, its constraints and its findings.

use std::path::PathBuf;
use std::sync::Arc;

use serde_json::{Value, json};

use super::protocol::{self, Change, Position, Range};
use crate::lint::settings::Settings;
use crate::lint::{Finding, Linter, Rule, Severity};
use crate::manifest::{Manifest, Saved, Site, Source, Workspace};
use crate::position::Locator;
use crate::project::{Listing, Wanted};

pub(super) struct Document {
    pub(super) uri: String,
    pub(super) path: PathBuf,
    pub(super) text: String,
    pub(super) version: Option<i64>,
    pub(super) linter: Linter,
    pub(super) sites: Vec<Site>,
    pub(super) findings: Vec<Finding>,
    /// The constraints on what is published, each with its source's answer if that has come.
    pub(super) published: Vec<(Wanted, Option<Arc<Listing>>)>,
}

impl Document {
    pub(super) fn new(uri: &str) -> Document {
        Document {
            published: Vec::new(),
            uri: uri.to_owned(),
            path: protocol::path_of(uri, cfg!(windows)).into(),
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
    pub(super) fn offset(&self, wanted: Position) -> usize {
        let mut locator = Locator::new(&self.text);
        let is_there = |&(offset, c): &(usize, char)| {
            let at = locator.at(offset);
            at.line >= wanted.line && (at.utf16_units >= wanted.character || c == '\n' || c == '\r')
        };
        self.text.char_indices().find(is_there).map_or(self.text.len(), |(offset, _)| offset)
    }

    pub(super) fn source(&self) -> Arc<Source> {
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
        let manifest = Manifest::new(&self.path, &source, workspace);
        let contents = linter.contents(&manifest);
        self.published =
            workspace.listings().filter(|_| !config.excludes(&self.path)).map_or(Vec::new(), |listings| {
                let listing = |wanted: &Wanted| listings.get(wanted.address.as_ref().ok()?).cloned();
                manifest.wanted().into_iter().map(|wanted| (wanted.clone(), listing(&wanted))).collect()
            });
        let findings = if config.excludes(&self.path) {
            Vec::new()
        } else {
            linter.check_contents(&contents, &self.text)
        };
        (self.linter, self.sites) = (linter, contents.sites);
        std::mem::replace(&mut self.findings, findings) != self.findings
    }

    pub(super) fn diagnostics(&self, has_links: bool) -> Value {
        let linked = |finding: &Finding| {
            let mut diagnostic = diagnostic(finding);
            if let Some(page) = has_links.then(|| page_of(finding.rule())).flatten() {
                diagnostic["codeDescription"] = json!({ "href": crate::input::uri_of(&page) });
            }
            diagnostic
        };
        let diagnostics: Value = self.findings.iter().map(linked).collect();
        json!({ "uri": self.uri, "version": self.version, "diagnostics": diagnostics })
    }
}

/// A file in the user's cache with the text of a rule, so that the link works with no network.
fn page_of(rule: Rule) -> Option<PathBuf> {
    let (folder, text) = (crate::registry::cache_folder()?.join("rules"), format!("# {}\n", rule.text()));
    let path = folder.join(format!("{rule}.md"));
    if std::fs::read_to_string(&path).ok().as_ref() != Some(&text) {
        std::fs::create_dir_all(folder).and_then(|()| std::fs::write(&path, text)).ok()?;
    }
    Some(path)
}

pub(super) fn diagnostic(finding: &Finding) -> Value {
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
