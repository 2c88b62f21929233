//! Code actions: the fixes of findings, and the comments that allow them.

use serde_json::{Value, json};

use super::document::{Document, diagnostic};
use super::protocol::Range;
use crate::lint::{Finding, Rule, Severity};
use crate::manifest::{Manifest, Workspace};
use crate::position::Locator;
use crate::text::{Edit, quote_whole};

pub(super) const QUICK_FIX: &str = "quickfix";
pub(super) const FIX_ALL: &str = "source.fixAll.semvm";

impl Document {
    pub(super) fn edit(&self, edit: &Edit) -> Value {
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

    /// For each finding on those lines, the comment above it that allows its rule. JSON has no comments.
    pub(super) fn allowances(&self, wanted: Range) -> Vec<Value> {
        let name = self.path.file_name().unwrap_or_default().to_string_lossy();
        let action = |finding: &Finding| {
            let start = self.text[..finding.span.start].rfind('\n').map_or(0, |end| end + 1);
            let (before, line) =
                (&self.text[start..finding.span.start], self.text[start..].split_inclusive('\n').next()?);
            let (opening, closing) = match name.rsplit('.').next()? {
                "json" | "lock" | "nvmrc" | "rust-toolchain" => return None,
                _ if name.ends_with("-version") || finding.rule() == Rule::InvalidFile => return None,
                _ if before.contains("{{") => {
                    (if before.trim_start().starts_with("{{-") { "{{- /*" } else { "{{/*" }, " */}}")
                }
                "xml" | "csproj" | "fsproj" | "vbproj" | "props" | "targets" => ("<!--", " -->"),
                "mod" | "work" => ("//", ""),
                _ => ("#", ""),
            };
            let (indent, end) = (
                &line[..line.len() - line.trim_start().len()],
                if line.ends_with("\r\n") { "\r\n" } else { "\n" },
            );
            let edit = Edit::new(
                start..start,
                format!("{indent}{opening} semvm: allow {}{closing}{end}", finding.rule()),
            );
            Some(json!({
                "title": format!("Allow {} on this line", finding.rule()),
                "kind": QUICK_FIX,
                "diagnostics": [diagnostic(finding)],
                "edit": self.edit(&edit),
            }))
        };
        self.findings
            .iter()
            .filter(|finding| (wanted.start.line..=wanted.end.line).contains(&finding.place.start.line))
            .filter_map(action)
            .collect()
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
