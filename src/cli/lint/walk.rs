//! Finding the manifests under the paths that were named.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::config::Configs;
use crate::cli::shared::input::name_of;
use crate::cli::shared::output::{self, Failure};
use crate::manifest::is_manifest;

/// Folders of the files of others, and of files that are broken on purpose.
const LEFT_OUT: [&str; 18] = [
    ".terraform",
    ".terragrunt-cache",
    ".yarn",
    "__fixtures__",
    "__testfixtures__",
    "bower_components",
    "fixture",
    "fixtures",
    "node_modules",
    "test-data",
    "test-fixtures",
    "test_data",
    "test_fixtures",
    "testdata",
    "third-party",
    "third_party",
    "vendor",
    "vendored",
];

/// The manifests in order of name, and how many folders could not be read. A path that is named is
/// taken whatever a walk would make of it.
pub(super) fn manifests(paths: &[PathBuf], configs: &Arc<Configs>) -> Result<(Vec<PathBuf>, usize), Failure> {
    let here = [PathBuf::from(".")];
    let (mut files, mut unread) = (Vec::new(), 0);
    for path in if paths.is_empty() { &here[..] } else { paths } {
        if path.metadata().map_err(|error| Failure::in_file(path, error))?.is_dir() {
            for entry in walk(path, Arc::clone(configs)) {
                match entry {
                    Ok(entry) if is_file(&entry) && is_manifest(entry.path()) => {
                        files.push(entry.path().strip_prefix(".").unwrap_or(entry.path()).to_owned());
                    }
                    Ok(_) => {}
                    Err(error) => {
                        unread += usize::from(error.is_io());
                        output::warn(error);
                    }
                }
            }
        } else if is_manifest(path) {
            files.push(path.clone());
        } else {
            output::warn(format_args!("{}: skipped, since no kind of manifest has this name", name_of(path)));
        }
    }
    Ok((files, unread))
}

fn is_file(entry: &ignore::DirEntry) -> bool {
    entry.file_type().is_some_and(|kind| kind.is_file() || kind.is_symlink() && entry.path().is_file())
}

/// A .gitignore counts up to the repository's root or, outside of any, from `root` down.
fn walk(root: &Path, configs: Arc<Configs>) -> ignore::Walk {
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
