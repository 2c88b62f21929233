//! Finding the constraints in the files that people edit.

mod contents;
mod format;
mod lint;
mod site;
mod tool;
mod workspace;

use std::path::Path;

pub(crate) use self::contents::is_manifest;
#[cfg(feature = "inventories")]
pub(crate) use self::format::yaml_as_json;
pub(crate) use self::site::Site;
pub(crate) use self::workspace::Workspace;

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

fn name_of(path: &Path) -> &str {
    path.file_name().and_then(|name| name.to_str()).unwrap_or_default()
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
}
