//! Linting and fixing a whole manifest.

use std::path::Path;

use super::{Format, Site, UnparsableFile};
use crate::lint::finding::locate;
use crate::lint::{Finding, Linter, MOST_FIXES, Rule, Severity};
use crate::text::apply;

const SILENCER: &str = "semvm: allow";

impl Linter {
    /// The findings for a manifest, from the top down. The name in `path` tells its kind, and the
    /// file itself is not read. A kind that holds no constraints has no findings.
    ///
    /// ```
    /// use semvm::lint::Linter;
    ///
    /// let findings = Linter::new().check_manifest("Chart.yaml", "name: app\nkubeVersion: '>=1.25'\n");
    /// assert_eq!((findings[0].line(), findings[0].column()), (2, 15));
    /// assert_eq!(findings[0].fix(), Some(">=1.25-0"));
    /// ```
    pub fn check_manifest(&self, path: impl AsRef<Path>, text: &str) -> Vec<Finding> {
        let Some(format) = Format::of(path.as_ref()) else { return Vec::new() };
        let mut findings = match format.sites(text) {
            Ok(sites) => self.check_sites(&sites, text),
            Err(invalid) => self.invalid_file(invalid, text).into_iter().collect(),
        };
        locate(&mut findings, text);
        findings
    }

    /// `text` with the fixes of the findings that are at least of severity `least`. Only the
    /// constraints change, and the file still parses.
    pub fn fix_manifest(&self, path: impl AsRef<Path>, text: &str, least: Severity) -> String {
        let mut text = text.to_owned();
        let Some(format) = Format::of(path.as_ref()) else { return text };
        let mut sites = format.sites(&text).unwrap_or_default();
        for _ in 0..MOST_FIXES {
            // The edits for one constraint overlap, so only its weightiest is made.
            let findings =
                self.check_sites(&sites, &text).into_iter().filter(|finding| finding.severity >= least);
            let fixed = apply(&text, findings.filter_map(|finding| finding.edit));
            match format.sites(&fixed) {
                Ok(found) if fixed != text && found.len() == sites.len() => (text, sites) = (fixed, found),
                _ => break,
            }
        }
        text
    }

    fn check_sites(&self, sites: &[Site], text: &str) -> Vec<Finding> {
        let has_silencers = text.contains(SILENCER);
        let mut all = Vec::new();
        for Site { value, dialect, kubernetes } in sites {
            for mut finding in self.findings(&value.text, *dialect, *kubernetes) {
                finding.span = value.locate(&finding.span, text);
                finding.edit = finding.fix.as_deref().and_then(|fix| value.replacement(fix));
                if !(has_silencers && is_silenced(finding.rule, text, value.span.start)) {
                    all.push(finding);
                }
            }
        }
        all
    }

    fn invalid_file(
        &self,
        UnparsableFile { offset, message }: UnparsableFile,
        text: &str,
    ) -> Option<Finding> {
        let offset = (0..=offset.min(text.len())).rfind(|&at| text.is_char_boundary(at))?;
        Some(Finding {
            rule: Rule::InvalidFile,
            severity: self.severity(Rule::InvalidFile, Severity::Error)?,
            message,
            constraint: "".into(),
            dialect: None,
            span: offset..offset,
            place: Default::default(),
            fix: None,
            edit: None,
        })
    }
}

/// Whether a comment on the line at `offset`, or alone on the line above, allows `rule`.
fn is_silenced(rule: Rule, text: &str, offset: usize) -> bool {
    let start = text[..offset].rfind('\n').map_or(0, |end| end + 1);
    let own = text[start..].lines().next();
    let is_comment = |line: &&str| {
        ["#", "//", "/*", "{{/*", "{{- /*"]
            .iter()
            .any(|opening| line.trim_start_matches(['\u{feff}', ' ', '\t']).starts_with(opening))
    };
    let above = text[..start].lines().next_back().filter(is_comment);
    own.into_iter().chain(above).filter_map(|line| line.split_once(SILENCER)).any(|(_, names)| {
        let mut names = names
            .split([',', ' ', '\t'])
            .filter(|name| !name.is_empty())
            .take_while(|name| name.starts_with(char::is_alphabetic))
            .peekable();
        names.peek().is_none() || names.any(|name| name.trim_end_matches(['*', '/', '}']) == rule.name())
    })
}
