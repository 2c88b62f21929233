//! Finding the manifests under the paths that were named.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::settings::SettingsCache;
use crate::input::name_of;

/// Folders of the files of others, and of files that are broken on purpose.
const LEFT_OUT: [&str; 24] = [
    ".terraform",
    ".terragrunt-cache",
    ".yarn",
    "__fixtures__",
    "__testfixtures__",
    "bower_components",
    "fixture",
    "fixtures",
    "node_modules",
    "site-packages",
    "syntax-tests",
    "test-cases",
    "test-data",
    "test-fixtures",
    "test-projects",
    "test_cases",
    "test_data",
    "test_fixtures",
    "testcases",
    "testdata",
    "third-party",
    "third_party",
    "vendor",
    "vendored",
];

/// What a walk has found.
#[derive(Default)]
pub(crate) struct Walked {
    /// In order of name.
    pub(crate) files: Vec<PathBuf>,
    pub(crate) warnings: Vec<String>,
    /// How many folders could not be read.
    pub(crate) unread: usize,
}

/// The files under `paths` that are manifests. A path that is named is taken even if a walk would leave it
/// out, and it is an error if it does not exist.
pub(crate) fn manifests(
    paths: &[PathBuf],
    settings: &Arc<SettingsCache>,
    is_manifest: impl Fn(&Path) -> bool,
) -> Result<Walked, String> {
    let (here, mut found) = ([PathBuf::from(".")], Walked::default());
    for path in if paths.is_empty() { &here[..] } else { paths } {
        if path.metadata().map_err(|error| format!("{}: {error}", name_of(path)))?.is_dir() {
            for entry in walk(path, Arc::clone(settings)) {
                match entry {
                    Ok(entry) if is_file(&entry) && is_manifest(entry.path()) => {
                        found.files.push(entry.path().strip_prefix(".").unwrap_or(entry.path()).to_owned());
                    }
                    Ok(_) => {}
                    Err(error) => {
                        found.unread += usize::from(error.is_io());
                        found.warnings.push(error.to_string());
                    }
                }
            }
        } else if is_manifest(path) {
            found.files.push(path.clone());
        } else {
            found
                .warnings
                .push(format!("{}: skipped, since no kind of manifest has this name", name_of(path)));
        }
    }
    Ok(found)
}

fn is_file(entry: &ignore::DirEntry) -> bool {
    entry.file_type().is_some_and(|kind| kind.is_file() || kind.is_symlink() && entry.path().is_file())
}

/// A .gitignore counts up to the repository's root or, outside of any, from `root` down.
fn walk(root: &Path, configs: Arc<SettingsCache>) -> ignore::Walk {
    let is_in_repository =
        root.canonicalize().is_ok_and(|root| root.ancestors().any(|folder| folder.join(".git").exists()));
    let is_wanted = move |entry: &ignore::DirEntry| {
        let is_left_out = entry.file_type().is_some_and(|kind| kind.is_dir())
            && LEFT_OUT.iter().any(|name| entry.file_name().eq_ignore_ascii_case(name));
        let is_included = || configs.for_file(entry.path()).is_ok_and(|config| config.includes(entry.path()));
        entry.file_name() != ".git" && (!is_left_out || is_included())
    };
    ignore::WalkBuilder::new(root)
        .require_git(is_in_repository)
        .parents(is_in_repository)
        .sort_by_file_name(Ord::cmp)
        .hidden(false)
        .filter_entry(is_wanted)
        .build()
}
