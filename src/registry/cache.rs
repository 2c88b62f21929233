//! The answers of earlier runs, in one file for each source. A file that cannot be read counts as none.

use std::collections::BTreeMap;
use std::hash::{Hash, Hasher};
use std::path::PathBuf;
use std::time::{Duration, SystemTime};

use serde::{Deserialize, Serialize};

use super::credentials::{home, path_in};
use super::http::Validator;
use crate::project::{Address, Listing};

/// For this long an answer is used without asking.
const RECENT: Duration = Duration::from_secs(600);

#[derive(Serialize, Deserialize)]
pub(super) struct Cached {
    source: String,
    answered: SystemTime,
    pub(super) validator: Validator,
    pub(super) listings: BTreeMap<String, Listing>,
}

pub(crate) fn cache_folder() -> Option<PathBuf> {
    let caches = || {
        path_in("XDG_CACHE_HOME").or_else(|| path_in("LOCALAPPDATA")).or_else(|| Some(home()?.join(".cache")))
    };
    path_in("SEMVM_CACHE_DIR").or_else(|| Some(caches()?.join("semvm")))
}

fn path_of(source: &Address) -> Option<PathBuf> {
    let mut hasher = std::hash::DefaultHasher::new();
    source.hash(&mut hasher);
    Some(cache_folder()?.join(format!("{:016x}.json", hasher.finish())))
}

impl Cached {
    pub(super) fn read(source: &Address) -> Option<Cached> {
        serde_json::from_slice::<Cached>(&std::fs::read(path_of(source)?).ok()?)
            .ok()
            .filter(|cached| cached.source == source.to_string())
    }

    pub(super) fn is_recent(&self) -> bool {
        self.answered.elapsed().is_ok_and(|age| age < RECENT)
    }

    /// Writes beside the file and renames, so that two runs at once do no harm. It is no fault if that fails.
    pub(super) fn write(
        source: &Address,
        listings: BTreeMap<String, Listing>,
        validator: Validator,
    ) -> BTreeMap<String, Listing> {
        let cached = Cached { source: source.to_string(), answered: SystemTime::now(), validator, listings };
        let write = |path: PathBuf| {
            std::fs::create_dir_all(path.parent()?).ok()?;
            let mut file = tempfile::NamedTempFile::new_in(path.parent()?).ok()?;
            std::io::Write::write_all(&mut file, &serde_json::to_vec(&cached).ok()?).ok()?;
            file.persist(path).ok()
        };
        path_of(source).and_then(write);
        cached.listings
    }
}
