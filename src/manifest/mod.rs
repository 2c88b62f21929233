//! Finding the constraints in the files that people edit.

mod format;
mod lint;
mod site;
mod tool;
mod workspace;

use std::path::Path;

use self::format::UnparsableFile;
#[cfg(feature = "cli")]
pub(crate) use self::format::yaml_as_json;
pub(crate) use self::site::Site;
use self::tool::TOOLS;
pub(crate) use self::workspace::Workspace;
use crate::Dialect;
use crate::sorting;

/// A file that may hold constraints.
#[derive(Clone, Copy)]
pub(crate) struct Manifest<'a> {
    pub(crate) path: &'a Path,
    pub(crate) text: &'a str,
    /// How it was saved, which some tools mind.
    pub(crate) is_utf16: bool,
    /// The files around it.
    pub(crate) workspace: &'a Workspace,
}

/// What the tools make of a file.
#[derive(Default)]
pub(crate) struct Contents {
    /// From the top down.
    pub(crate) sites: Vec<Site>,
    pub(crate) unparsable: Option<UnparsableFile>,
}

fn name_of(path: &Path) -> &str {
    path.file_name().and_then(|name| name.to_str()).unwrap_or_default()
}

/// Whether some tool reads files of this name.
#[cfg(feature = "cli")]
pub(crate) fn is_manifest(path: &Path) -> bool {
    TOOLS.iter().flat_map(|tool| tool.iter()).any(|kind| kind.takes(path))
}

impl<'a> Manifest<'a> {
    pub(crate) fn new(path: &'a Path, text: &'a str, workspace: &'a Workspace) -> Manifest<'a> {
        Manifest { path, text, is_utf16: false, workspace }
    }

    fn folder(&self) -> &'a Path {
        self.path.parent().unwrap_or(self.path)
    }

    /// Whether one of these words is in the name of a folder above it, within its repository.
    fn lies_under(&self, words: &[&str]) -> bool {
        let mut folders =
            self.path.ancestors().skip(1).take_while(|folder| !self.workspace.is_repository(folder));
        folders.any(|folder| {
            name_of(folder).to_ascii_lowercase().split(['-', '_', '.']).any(|word| words.contains(&word))
        })
    }

    /// Whether it lies in a test suite, which may have broken it on purpose.
    fn is_in_tests(&self) -> bool {
        self.lies_under(&["test", "tests", "testing", "testsuite", "testcases", "spec", "specs", "e2e"])
    }

    /// The file is parsed once for each format, and only if it may hold a field of some tool's.
    pub(crate) fn contents(&self, helm_dialect: Option<Dialect>) -> Contents {
        let mut contents = Contents::default();
        let mut parsed = Vec::new();
        for kind in TOOLS.iter().flat_map(|tool| tool.iter()) {
            if !kind.takes(self.path) || !kind.may_be_in(self.text) {
                continue;
            }
            if !parsed.iter().any(|(format, _)| *format == kind.format) {
                parsed.push((kind.format, kind.format.parse(self.text)));
            }
            match parsed.iter().find(|(format, _)| *format == kind.format).map(|(_, result)| result) {
                Some(Ok(document)) => contents.sites.extend((kind.sites)(document, self)),
                Some(Err(error)) if !format::is_template(self.text) && !self.is_in_tests() => {
                    contents.unparsable = Some(error.clone())
                }
                _ => {}
            }
            if let Some(tool) = kind.needs_utf8.filter(|_| self.is_utf16) {
                let message = format!("{tool} cannot read UTF-16; save the file as UTF-8");
                contents.unparsable = Some(UnparsableFile { offset: 0, message });
            }
        }
        let sites = &mut contents.sites;
        if !sites.is_empty()
            && self.lies_under(&["bad", "broken", "error", "invalid", "malformed"])
            && self.is_in_tests()
        {
            sites.clear();
        }
        sites.retain(|site| !site.is_constraint() || !site.value.is_templated());
        sorting::sort_by_key(sites, |site| site.value.span.start);
        sites.dedup_by_key(|site| (site.value.span.clone(), site.dialect));
        for site in sites.iter_mut().filter(|site| site.is_helms) {
            site.dialect = helm_dialect.unwrap_or(site.dialect);
        }
        contents
    }
}
