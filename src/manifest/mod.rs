//! Reading the files that people edit, as their tools read them.
//!
//! A file's name and text go in. Its [`Site`]s come out, each a constraint with its place and dialect, and the
//! scopes that it takes part in, which src/project/ checks. In Chart.yaml, `version: ~2.3.0` under a dependency is
//! a site in Helm's dialect, and meets the version in Chart.lock in a scope.
//!
//! format/ has a parser for each file format, which knows no tool, and tool/ a reader for each tool. contents.rs
//! hands a file to the tools that read it. source.rs is one file, and workspace.rs the files around it. lint.rs
//! makes findings and fixes, and allow.rs reads the comments that silence them.

mod allow;
mod contents;
mod format;
mod lint;
mod site;
mod source;
mod tool;
mod workspace;

use std::path::Path;
use std::sync::Arc;

pub(crate) use self::contents::{is_manifest, is_shared, names};
#[cfg(feature = "registries")]
pub(crate) use self::format::terraform_token;
#[cfg(any(feature = "inventories", feature = "registries"))]
pub(crate) use self::format::yaml_as_json;
pub(crate) use self::site::Site;
pub(crate) use self::source::{Saved, Source};
pub(crate) use self::workspace::{Listings, Workspace, tidy};

/// A file that is being linted.
#[derive(Clone, Copy)]
pub(crate) struct Manifest<'a> {
    /// As the user gave it.
    pub(crate) path: &'a Path,
    pub(crate) text: &'a str,
    pub(crate) source: &'a Arc<Source>,
    /// The files around it.
    pub(crate) workspace: &'a Workspace,
}

fn name_of(path: &Path) -> &str {
    path.file_name().and_then(|name| name.to_str()).unwrap_or_default()
}

impl<'a> Manifest<'a> {
    pub(crate) fn new(path: &'a Path, source: &'a Arc<Source>, workspace: &'a Workspace) -> Manifest<'a> {
        Manifest { path, text: source.text(), source, workspace }
    }

    fn folder(&self) -> &'a Path {
        self.source.folder()
    }

    /// The file at a path that starts in this one's folder.
    fn beside(&self, path: impl AsRef<Path>) -> Option<Arc<Source>> {
        self.workspace.read(&self.folder().join(path))
    }

    /// How many folders lie between it and the outermost one above it that has one of these words in its name,
    /// within its repository.
    fn depth_under(&self, words: &[&str]) -> Option<usize> {
        let folders =
            self.path.ancestors().skip(1).take_while(|folder| !self.workspace.is_repository(folder));
        let has_word = |folder: &Path| {
            name_of(folder).to_ascii_lowercase().split(['-', '_', '.']).any(|word| words.contains(&word))
        };
        folders.enumerate().filter(|(_, folder)| has_word(folder)).map(|(depth, _)| depth).last()
    }

    fn lies_under(&self, words: &[&str]) -> bool {
        self.depth_under(words).is_some()
    }

    /// How deep it lies in a test suite, which may have broken it on purpose.
    fn depth_in_tests(&self) -> Option<usize> {
        self.depth_under(&["test", "tests", "testing", "testsuite", "testcases", "spec", "specs", "e2e"])
    }

    fn is_in_tests(&self) -> bool {
        self.depth_in_tests().is_some()
    }

    /// Whether it shows a fault to a test or to a reader, as in tests/invalid/ or examples/must-fail/.
    fn is_broken_on_purpose(&self) -> bool {
        self.lies_under(&["bad", "broken", "error", "fail", "failing", "invalid", "malformed"])
            && (self.is_in_tests() || self.lies_under(&["example", "examples"]))
    }
}
