//! The files around a manifest, for the checks that need them.
//!
//! Each file is read and parsed once in a run. The language server keeps those that have not changed from one
//! run to the next, so a key press in package.json does not read the lock again.

use std::any::{Any, TypeId};
use std::collections::HashMap;
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};
use std::time::SystemTime;

use super::{Source, name_of};
use crate::project::{Address, Listing};

pub(crate) type Listings = HashMap<Address, Arc<Listing>>;

/// `**` in a pattern goes down this many folders.
const MOST_LEVELS: usize = 4;

type Slot = Arc<OnceLock<Arc<dyn Any + Send + Sync>>>;
/// When a file was last changed, and its size.
type Stamp = (Option<SystemTime>, u64);
type Kept = Mutex<HashMap<PathBuf, (Stamp, Arc<Source>)>>;

/// By default it is empty, and no file is read.
#[derive(Default)]
pub(crate) struct Workspace {
    reads_disk: bool,
    /// Texts that an editor has not saved, by their tidy paths.
    unsaved: HashMap<PathBuf, Arc<Source>>,
    summaries: Mutex<HashMap<(PathBuf, TypeId), Slot>>,
    /// The files that earlier runs have read.
    kept: Arc<Kept>,
    /// What the sources have answered. It is set only when the user has asked to go online.
    listings: OnceLock<Listings>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Workspace {
    pub(crate) fn on_disk(unsaved: impl IntoIterator<Item = Arc<Source>>) -> Workspace {
        let unsaved = unsaved.into_iter().map(|source| (source.path().to_owned(), source)).collect();
        Workspace { reads_disk: true, unsaved, ..Workspace::default() }
    }

    /// These files alone. No other is read.
    pub(crate) fn of(sources: impl IntoIterator<Item = Arc<Source>>) -> Workspace {
        Workspace { reads_disk: false, ..Workspace::on_disk(sources) }
    }

    /// The same with the files that an earlier one has read, as far as they have not changed since.
    pub(crate) fn after(self, earlier: &Workspace) -> Workspace {
        Workspace { kept: Arc::clone(&earlier.kept), ..self }
    }

    pub(super) fn is_repository(&self, folder: &Path) -> bool {
        struct IsRepository(bool);
        self.reads_disk && self.summary(folder, |folder| IsRepository(folder.join(".git").exists())).0
    }

    /// From now on the published versions take part in the checks.
    pub(crate) fn publish(&self, listings: Listings) {
        let _ = self.listings.set(listings);
    }

    pub(crate) fn listings(&self) -> Option<&Listings> {
        self.listings.get()
    }

    /// The root of a folder's repository. Without one it is the current folder, if that holds it, or else itself.
    pub(super) fn root_of(&self, folder: &Path) -> PathBuf {
        let repository = folder.ancestors().find(|folder| self.is_repository(folder)).map(Path::to_owned);
        repository
            .or(Some(tidy(Path::new("."))).filter(|here| folder.starts_with(here) && here.parent().is_some()))
            .unwrap_or_else(|| folder.to_owned())
    }

    /// A folder and those above it, up to the root of its repository.
    pub(super) fn upwards<'p>(&self, folder: &'p Path) -> Vec<&'p Path> {
        let count = folder.ancestors().position(|folder| self.is_repository(folder));
        folder.ancestors().take(count.map_or(usize::MAX, |last| last + 1)).collect()
    }

    pub(crate) fn read(&self, path: &Path) -> Option<Arc<Source>> {
        let read = |path: &Path| self.unsaved.get(path).cloned().or_else(|| self.load(path));
        Option::clone(&self.summary(path, read))
    }

    #[cfg(feature = "cli")]
    fn load(&self, path: &Path) -> Option<Arc<Source>> {
        let metadata = self.reads_disk.then(|| path.metadata().ok())?.filter(|file| file.is_file())?;
        let stamp = (metadata.modified().ok(), metadata.len());
        if let Some((_, source)) = lock(&self.kept).get(path).filter(|(known, _)| *known == stamp) {
            return Some(Arc::clone(source));
        }
        let source = Source::read(path, std::fs::File::open(path).ok()?, metadata.len()).ok()?;
        lock(&self.kept).insert(path.to_owned(), (stamp, Arc::clone(&source)));
        Some(source)
    }

    #[cfg(not(feature = "cli"))]
    fn load(&self, _: &Path) -> Option<Arc<Source>> {
        None
    }

    /// The tidy paths of what is in a folder, in order of name.
    pub(super) fn list(&self, folder: &Path) -> Arc<Vec<PathBuf>> {
        self.summary(folder, |folder| {
            let saved = self.reads_disk.then(|| folder.read_dir().ok()).flatten();
            let mut paths: Vec<PathBuf> =
                saved.into_iter().flatten().flatten().map(|entry| entry.path()).collect();
            paths.extend(self.unsaved.keys().filter(|path| path.parent() == Some(folder)).cloned());
            paths.sort();
            paths.dedup();
            paths
        })
    }

    /// The folders under `root` that patterns such as `packages/*` name, less those of patterns that start with `!`.
    pub(super) fn members<'p>(
        &self,
        root: &Path,
        patterns: impl IntoIterator<Item = &'p str>,
    ) -> Vec<PathBuf> {
        let mut members = std::collections::BTreeSet::new();
        for pattern in patterns {
            let steps: Vec<&str> =
                pattern.trim_start_matches('!').split('/').filter(|step| !step.is_empty()).take(8).collect();
            for folder in self.expand(root, &steps, MOST_LEVELS) {
                let _ =
                    if pattern.starts_with('!') { members.remove(&folder) } else { members.insert(folder) };
            }
        }
        members.into_iter().collect()
    }

    fn expand(&self, folder: &Path, pattern: &[&str], levels: usize) -> Vec<PathBuf> {
        let children = || {
            let is_own =
                |child: &&PathBuf| name_of(child) != "node_modules" && !name_of(child).starts_with('.');
            self.list(folder).iter().filter(is_own).cloned().collect::<Vec<PathBuf>>().into_iter()
        };
        match pattern {
            [] => vec![tidy(folder)],
            ["**", rest @ ..] => {
                let below = children()
                    .filter(|_| levels > 0)
                    .flat_map(|child| self.expand(&child, pattern, levels - 1));
                below.chain(self.expand(folder, rest, levels)).collect()
            }
            [first, rest @ ..] if first.contains('*') => children()
                .filter(|child| fits(name_of(child), first))
                .flat_map(|child| self.expand(&child, rest, levels))
                .collect(),
            [first, rest @ ..] => self.expand(&folder.join(first), rest, levels),
        }
    }

    /// What `summarize` makes of a path. It is made once for each type, and kept for the other files that need
    /// it. So `summarize` must not ask for the same summary again.
    pub(super) fn summary<T: Any + Send + Sync>(
        &self,
        path: &Path,
        summarize: impl FnOnce(&Path) -> T,
    ) -> Arc<T> {
        let path = tidy(path);
        let slot = Arc::clone(lock(&self.summaries).entry((path.clone(), TypeId::of::<T>())).or_default());
        let made = Arc::clone(slot.get_or_init(|| Arc::new(summarize(&path))));
        made.downcast().unwrap_or_else(|_| unreachable!("a summary is kept under its type"))
    }
}

/// Whether a name fits a pattern in which `*` stands for any text.
pub(super) fn fits(name: &str, pattern: &str) -> bool {
    let Some((start, rest)) = pattern.split_once('*') else { return name == pattern };
    let (middle, end) = rest.rsplit_once('*').unwrap_or(("", rest));
    name.strip_suffix(end).and_then(|name| name.strip_prefix(start)).is_some_and(|name| name.contains(middle))
}

/// The full path, without `.` or `..`.
pub(crate) fn tidy(path: &Path) -> PathBuf {
    static HERE: OnceLock<PathBuf> = OnceLock::new();
    let here = HERE.get_or_init(|| std::env::current_dir().unwrap_or_default());
    let mut tidy = PathBuf::with_capacity(path.as_os_str().len());
    for component in here.join(path).components() {
        match component {
            Component::ParentDir => drop(tidy.pop()),
            Component::CurDir => {}
            _ => tidy.push(component),
        }
    }
    tidy
}
