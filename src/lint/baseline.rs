//! A baseline: the findings that a project has accepted for now, so that only new ones fail its build.
//!
//! A finding is known by its file, rule, package and constraint. Its line and its message play no part, so it
//! outlasts moved lines and new wordings.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::Finding;

const FORMAT: u32 = 1;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
struct Key {
    /// From the baseline's own folder, with `/` between the names.
    file: String,
    rule: String,
    name: String,
    constraint: String,
}

#[derive(Serialize, Deserialize)]
struct File {
    version: u32,
    findings: Vec<Key>,
}

pub(crate) struct Baseline {
    folder: PathBuf,
    /// How many findings of each key are accepted.
    counts: BTreeMap<Key, usize>,
}

impl Baseline {
    /// An empty one, to be kept in `folder`. That and the paths of files are full and tidy.
    pub(crate) fn new(folder: &Path) -> Baseline {
        Baseline { folder: folder.to_owned(), counts: BTreeMap::new() }
    }

    pub(crate) fn parse(text: &str, folder: &Path) -> Result<Baseline, String> {
        let file: File = serde_json::from_str(text).map_err(|error| format!("not a baseline: {error}"))?;
        if file.version != FORMAT {
            return Err(format!("its format is version {}, which needs a newer semvm", file.version));
        }
        let mut baseline = Baseline::new(folder);
        file.findings.into_iter().for_each(|key| *baseline.counts.entry(key).or_default() += 1);
        Ok(baseline)
    }

    fn count(&mut self, path: &Path, finding: &Finding) -> &mut usize {
        let file = crate::project::relative(&self.folder, path)
            .to_string_lossy()
            .replace(std::path::MAIN_SEPARATOR, "/");
        let (rule, name) = (finding.rule.name().to_owned(), finding.name.clone().unwrap_or_default());
        self.counts.entry(Key { file, rule, name, constraint: finding.constraint().to_owned() }).or_default()
    }

    pub(crate) fn add(&mut self, path: &Path, finding: &Finding) {
        *self.count(path, finding) += 1;
    }

    /// Whether a finding is accepted. Each entry accepts one.
    pub(crate) fn take(&mut self, path: &Path, finding: &Finding) -> bool {
        let count = self.count(path, finding);
        std::mem::replace(count, count.saturating_sub(1)) > 0
    }

    pub(crate) fn to_json(&self) -> serde_json::Result<String> {
        let findings =
            self.counts.iter().flat_map(|(key, &count)| std::iter::repeat_n(key.clone(), count)).collect();
        Ok(serde_json::to_string_pretty(&File { version: FORMAT, findings })? + "\n")
    }
}
