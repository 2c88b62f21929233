//! What the linter reports.

use std::ops::Range;
use std::sync::Arc;

use super::{Rule, Severity};
use crate::Dialect;
use crate::position::{Locator, Position};
use crate::text::Edit;

/// One thing that the linter has to say.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Finding {
    pub(crate) rule: Rule,
    pub(crate) severity: Severity,
    pub(crate) message: String,
    pub(crate) constraint: Arc<str>,
    pub(crate) dialect: Option<Dialect>,
    pub(crate) span: Range<usize>,
    pub(crate) place: Range<Position>,
    pub(crate) fix: Option<Arc<str>>,
    pub(crate) is_safe: bool,
    /// How to put the fix into the manifest.
    pub(crate) edit: Option<Edit>,
    /// The package or runtime that it is about, where that is known.
    pub(crate) name: Option<String>,
    /// The other file that it rests on, and the line there, from 1.
    pub(crate) related: Option<(std::path::PathBuf, usize)>,
}

impl Finding {
    /// The rule that found it.
    pub fn rule(&self) -> Rule {
        self.rule
    }

    /// How much it matters.
    pub fn severity(&self) -> Severity {
        self.severity
    }

    /// What is wrong, in a line. The wording may change between releases.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// The whole constraint. It is empty for [`Rule::InvalidFile`], and the key for [`Rule::MisspeltKey`].
    pub fn constraint(&self) -> &str {
        &self.constraint
    }

    /// The constraint's dialect. There is none for [`Rule::InvalidFile`].
    pub fn dialect(&self) -> Option<Dialect> {
        self.dialect
    }

    /// The bytes at fault, in the text that was linted.
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }

    /// The line where the span starts, from 1.
    pub fn line(&self) -> usize {
        self.place.start.line + 1
    }

    /// The column where the span starts, in characters from 1.
    pub fn column(&self) -> usize {
        self.place.start.characters + 1
    }

    /// The whole corrected constraint, where the author's intent is clear.
    pub fn fix(&self) -> Option<&str> {
        self.fix.as_deref()
    }

    /// Whether there is a fix that may be made without asking: the tool selects the same releases
    /// afterwards and no term is lost, or it refused the text and that has one possible meaning.
    pub fn has_safe_fix(&self) -> bool {
        self.fix.is_some() && self.is_safe
    }
}

/// Sorts findings by where they are in `text`, and gives them their lines and columns.
pub(crate) fn locate(findings: &mut [Finding], text: &str) {
    findings.sort_by_key(|finding| finding.span.start);
    let mut locator = Locator::new(text);
    for finding in findings {
        finding.place = locator.range(&finding.span);
    }
}
