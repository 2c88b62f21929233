//! Linting and fixing a whole manifest.

use std::path::Path;

use super::contents::Contents;
use super::format::UnparsableFile;
use super::site::{Remark, Role};
use super::{Manifest, Saved, Site, Source, Workspace, allow};
use crate::lint::finding::locate;
use crate::lint::safety::keeps_versions;
use crate::lint::{Finding, Linter, MOST_FIXES, Rule, Severity, Usage};
use crate::text::apply;

impl Linter {
    /// The findings for a manifest, from the top down. The name in `path` tells its kind, and the
    /// file itself is not read, nor is any other: the checks across files are the command's. A kind
    /// that holds no constraints has no findings.
    ///
    /// ```
    /// use semvm::lint::Linter;
    ///
    /// let findings = Linter::new().check_manifest("Chart.yaml", "name: app\nkubeVersion: '>=1.25'\n");
    /// assert_eq!((findings[0].line(), findings[0].column()), (2, 15));
    /// assert_eq!(findings[0].fix(), Some(">=1.25-0"));
    /// ```
    pub fn check_manifest(&self, path: impl AsRef<Path>, text: &str) -> Vec<Finding> {
        let source = Source::new(path.as_ref(), text.to_owned(), Saved::default());
        let workspace = Workspace::of([source.clone()]);
        let manifest = Manifest::new(path.as_ref(), &source, &workspace);
        self.check_contents(&self.contents(&manifest), text)
    }

    /// `text` with the [safe](Finding::has_safe_fix) fixes of the findings that are at least of
    /// severity `least`. Only what they are about changes, and the file still parses.
    pub fn fix_manifest(&self, path: impl AsRef<Path>, text: &str, least: Severity) -> String {
        let source = Source::new(path.as_ref(), text.to_owned(), Saved::default());
        self.fixed(&Manifest::new(path.as_ref(), &source, &Workspace::of([source.clone()])), least)
    }

    /// For the page, and no part of the library's API: the dialect of each constraint that
    /// [`check_manifest`](Linter::check_manifest) judges, or `None` if no tool reads a file of that name.
    #[doc(hidden)]
    pub fn dialects_in(&self, path: &Path, text: &str) -> Option<Vec<crate::Dialect>> {
        let source = Source::new(path, text.to_owned(), Saved::default());
        let workspace = Workspace::of([source.clone()]);
        let sites = self.contents(&Manifest::new(path, &source, &workspace)).sites;
        let dialects = sites.iter().filter(|site| site.is_constraint()).map(|site| site.dialect);
        super::is_manifest(path, &workspace).then(|| dialects.collect())
    }

    /// The findings for each of some files that lie side by side, such as a manifest and its lock.
    #[cfg(fuzzing)]
    #[doc(hidden)]
    pub fn check_together(&self, files: &[(&str, &str)]) -> Vec<Vec<Finding>> {
        let source =
            |&(name, text): &(&str, &str)| Source::new(Path::new(name), text.to_owned(), Saved::default());
        let sources: Vec<_> = files.iter().map(source).collect();
        let workspace = Workspace::of(sources.clone());
        let check = |(&(name, text), source): (&(&str, &str), _)| {
            self.check_contents(&self.contents(&Manifest::new(Path::new(name), source, &workspace)), text)
        };
        files.iter().zip(&sources).map(check).collect()
    }

    pub(crate) fn contents(&self, manifest: &Manifest<'_>) -> Contents {
        manifest.contents(self.helm_dialect)
    }

    pub(crate) fn check_contents(&self, contents: &Contents, text: &str) -> Vec<Finding> {
        let mut findings = self.check_sites(&contents.sites, text);
        findings.extend(contents.unparsable.clone().and_then(|error| self.invalid_file(error, text)));
        locate(&mut findings, text);
        findings
    }

    pub(crate) fn fixed(&self, manifest: &Manifest<'_>, least: Severity) -> String {
        let constraints =
            |contents: &Contents| contents.sites.iter().filter(|site| site.is_constraint()).count();
        let (mut text, mut contents) = (manifest.text.to_owned(), self.contents(manifest));
        for _ in 0..MOST_FIXES {
            // The edits for one constraint overlap, so only its weightiest is made.
            let findings = self.check_sites(&contents.sites, &text).into_iter();
            let fixed = apply(
                &text,
                findings.filter(|finding| self.fixes(finding, least)).filter_map(|finding| finding.edit),
            );
            if fixed == text {
                break;
            }
            let source = Source::new(manifest.path, fixed.clone(), manifest.source.saved);
            let found = self.contents(&Manifest::new(manifest.path, &source, manifest.workspace));
            if constraints(&found) < constraints(&contents) {
                break;
            }
            (text, contents) = (fixed, found);
        }
        text
    }

    fn check_sites(&self, sites: &[Site], text: &str) -> Vec<Finding> {
        let has_silencers = !sites.is_empty() && text.contains(allow::MARK);
        let unknown = if has_silencers { allow::unknown_rules(text) } else { Vec::new() };
        let mut all = Vec::new();
        for site @ Site { value, .. } in sites.iter().chain(&unknown) {
            let mut findings: Vec<Finding> =
                site.remarks.iter().filter_map(|remark| self.finding(site, remark)).collect();
            if site.role == Role::Constraint {
                let options = site.usage.options.with_names(self.options.names()).unwrap_or(self.options);
                findings.extend(self.findings(&value.text, site.dialect, Usage { options, ..site.usage }));
            }
            for mut finding in findings.into_iter().filter(|finding| !site.exempt.contains(&finding.rule)) {
                finding.span = value.locate(&finding.span, text);
                finding.fix.take_if(|fix| site.takes_one_term && fix.contains(','));
                finding.edit = finding.fix.as_deref().and_then(|fix| value.replacement(fix));
                finding.name = finding.name.or(site.name.clone());
                if !(has_silencers && allow::is_silenced(finding.rule, text, value.span.start)) {
                    all.push(finding);
                }
            }
        }
        all
    }

    fn finding(&self, site: &Site, remark: &Remark) -> Option<Finding> {
        Some(Finding {
            rule: remark.rule,
            severity: self.severity(remark.rule, remark.severity)?,
            message: remark.message.clone(),
            constraint: site.value.text.as_str().into(),
            dialect: Some(site.dialect),
            span: remark.span.clone().unwrap_or(0..site.value.text.len()),
            place: Default::default(),
            fix: remark.fix.as_deref().map(Into::into),
            is_safe: remark.is_safe
                && remark.fix.as_ref().is_some_and(|fix| keeps_versions(&site.value.text, fix)),
            edit: None,
            name: remark.subject.clone(),
            related: remark.related.clone(),
        })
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
            is_safe: false,
            edit: None,
            name: None,
            related: None,
        })
    }
}
