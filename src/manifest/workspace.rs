//! The files around a manifest, for the checks that need them.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

/// A larger file is not read for the sake of another.
const MAX_NEIGHBOUR: u64 = 16 << 20;

type Summary = Arc<dyn Any + Send + Sync>;

type Summaries = Mutex<HashMap<(PathBuf, TypeId), Summary>>;

/// By default it is empty, and no file is read.
#[derive(Default)]
pub(crate) struct Workspace {
    reads_disk: bool,
    /// Texts that an editor has not saved, by their tidy paths.
    unsaved: HashMap<PathBuf, String>,
    summaries: Summaries,
    indexes: Arc<Summaries>,
}

impl Workspace {
    pub(crate) fn on_disk(unsaved: impl IntoIterator<Item = (PathBuf, String)>) -> Workspace {
        let unsaved = unsaved.into_iter().map(|(path, text)| (tidy(&path), text)).collect();
        Workspace { reads_disk: true, unsaved, ..Workspace::default() }
    }

    /// The same with the indexes of an earlier one, if no file has been saved since.
    pub(crate) fn indexed_like(self, earlier: &Workspace) -> Workspace {
        Workspace { indexes: Arc::clone(&earlier.indexes), ..self }
    }

    pub(super) fn is_repository(&self, folder: &Path) -> bool {
        self.reads_disk && folder.join(".git").exists()
    }

    pub(super) fn read(&self, path: &Path) -> Option<String> {
        let path = tidy(path);
        self.unsaved.get(&path).cloned().or_else(|| {
            let is_fit = self.reads_disk
                && path.metadata().is_ok_and(|file| file.is_file() && file.len() <= MAX_NEIGHBOUR);
            is_fit.then(|| std::fs::read_to_string(path).ok())?
        })
    }

    /// The tidy paths of what is in a folder, in order of name.
    pub(super) fn list(&self, folder: &Path) -> Vec<PathBuf> {
        let folder = tidy(folder);
        let saved = self.reads_disk.then(|| folder.read_dir().ok()).flatten();
        let mut paths: Vec<PathBuf> =
            saved.into_iter().flatten().flatten().map(|entry| entry.path()).collect();
        paths.extend(self.unsaved.keys().filter(|path| path.parent() == Some(&folder)).cloned());
        paths.sort();
        paths.dedup();
        paths
    }

    /// What `summarize` makes of a folder, which is kept for the other files that need it.
    pub(super) fn summary<T: Any + Send + Sync>(
        &self,
        folder: &Path,
        summarize: impl FnOnce(&Path) -> T,
    ) -> Arc<T> {
        kept(&self.summaries, folder, summarize)
    }

    /// As [`summary`](Self::summary), for what takes many files to make and outlasts a key press.
    pub(super) fn index<T: Any + Send + Sync>(&self, folder: &Path, make: impl FnOnce(&Path) -> T) -> Arc<T> {
        kept(&self.indexes, folder, make)
    }
}

fn kept<T: Any + Send + Sync>(all: &Summaries, folder: &Path, make: impl FnOnce(&Path) -> T) -> Arc<T> {
    let lock = || all.lock().unwrap_or_else(PoisonError::into_inner);
    let key = (tidy(folder), TypeId::of::<T>());
    let known = lock().get(&key).cloned();
    known.and_then(|known| known.downcast().ok()).unwrap_or_else(|| {
        let made = Arc::new(make(&key.0));
        lock().insert(key, made.clone());
        made
    })
}

/// The full path, without `.` or `..`.
pub(super) fn tidy(path: &Path) -> PathBuf {
    let full = std::path::absolute(Path::new(".").join(path)).unwrap_or_else(|_| path.to_owned());
    let mut tidy = PathBuf::new();
    for component in full.components() {
        match component {
            Component::ParentDir => drop(tidy.pop()),
            _ => tidy.push(component),
        }
    }
    tidy
}

/// The way from a folder to a file. Both are tidy.
pub(super) fn relative(from: &Path, to: &Path) -> PathBuf {
    let shared = from.components().zip(to.components()).take_while(|(a, b)| a == b).count();
    from.components().skip(shared).map(|_| Component::ParentDir).chain(to.components().skip(shared)).collect()
}
