//! `semvm.toml`: the levels of rules, paths to leave out or take in, and Helm's dialect.

use std::collections::{BTreeMap, HashMap};
use std::path::{Component, Path, PathBuf};
use std::sync::{Arc, Mutex, PoisonError};

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use serde::Deserialize;

use crate::Dialect;
use crate::input::{Encoding, name_of};
use crate::lint::{Linter, Rule, Severity};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(default)]
    exclude: Vec<String>,
    #[serde(default)]
    include: Vec<String>,
    #[serde(default)]
    rules: BTreeMap<String, Level>,
    helm: Option<Helm>,
    #[serde(default)]
    overrides: Vec<Override>,
}

/// Other levels for some of the files.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Override {
    paths: Vec<String>,
    rules: BTreeMap<String, Level>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Helm {
    dialect: String,
}

#[derive(Deserialize)]
#[serde(rename_all = "lowercase")]
enum Level {
    #[serde(alias = "allow")]
    Off,
    Info,
    #[serde(alias = "warn")]
    Warning,
    Error,
}

#[derive(Default)]
pub(crate) struct Settings {
    linter: Linter,
    overrides: Vec<(Option<Gitignore>, Levels)>,
    excluded: Option<Gitignore>,
    included: Option<Gitignore>,
}

/// `None` turns a rule off.
type Levels = Vec<(Rule, Option<Severity>)>;

fn levels(rules: BTreeMap<String, Level>) -> Result<Levels, String> {
    let read = |(name, level): (String, Level)| {
        let severity = match level {
            Level::Off => None,
            Level::Info => Some(Severity::Info),
            Level::Warning => Some(Severity::Warning),
            Level::Error => Some(Severity::Error),
        };
        Ok((name.parse().map_err(|error: crate::Error| error.message().to_owned())?, severity))
    };
    rules.into_iter().map(read).collect()
}

impl Settings {
    fn read(path: &Path, folder: &Path) -> Result<Settings, Box<dyn std::error::Error>> {
        let bytes = std::fs::read(path)?;
        let (text, _) = Encoding::detect(&bytes)?.decode(&bytes);
        let file: File = toml::from_str(&text).map_err(|error| {
            let line =
                crate::position::Locator::new(&text).at(error.span().map_or(0, |span| span.start)).line + 1;
            format!("line {line}: {}", error.message())
        })?;
        let (mut linter, mut overrides) =
            (Linter { levels: levels(file.rules)?, ..Linter::new() }, Vec::new());
        for Override { paths, rules } in file.overrides {
            overrides.push((patterns(folder, paths.iter().map(String::as_str))?, levels(rules)?));
        }
        linter.helm_dialect = match file.helm.map(|helm| helm.dialect.parse()) {
            Some(Ok(dialect @ (Dialect::Masterminds | Dialect::MastermindsV1))) => Some(dialect),
            Some(_) => return Err("Helm's dialect is `masterminds`, or `masterminds-v1` for Helm 2".into()),
            None => None,
        };
        // Each of `include` names a folder, even where it ends as a pattern for its files.
        let included =
            file.include.iter().map(|pattern| pattern.trim_end_matches("/**").trim_end_matches("/*"));
        let excluded = file.exclude.iter().map(String::as_str);
        Ok(Settings {
            linter,
            overrides,
            excluded: patterns(folder, excluded)?,
            included: patterns(folder, included)?,
        })
    }

    pub(crate) fn linter_for(&self, file: &Path) -> Linter {
        let mut linter = self.linter.clone();
        linter.levels.extend(
            self.overrides
                .iter()
                .filter(|(paths, _)| is_matched(paths.as_ref(), file, false))
                .flat_map(|(_, levels)| levels),
        );
        linter
    }

    pub(crate) fn excludes(&self, file: &Path) -> bool {
        is_matched(self.excluded.as_ref(), file, false)
    }

    /// Whether a walk enters a folder that it would leave out by its name.
    pub(super) fn includes(&self, folder: &Path) -> bool {
        is_matched(self.included.as_ref(), folder, true)
    }
}

fn patterns<'a>(
    folder: &Path,
    lines: impl Iterator<Item = &'a str>,
) -> Result<Option<Gitignore>, ignore::Error> {
    let mut builder = GitignoreBuilder::new(folder);
    for line in lines {
        builder.add_line(None, line)?;
    }
    Ok(Some(builder.build()?).filter(|patterns| !patterns.is_empty()))
}

fn is_matched(patterns: Option<&Gitignore>, path: &Path, is_folder: bool) -> bool {
    let Some((patterns, path)) = patterns.and_then(|patterns| Some((patterns, resolved(path)?))) else {
        return false;
    };
    path.starts_with(patterns.path()) && patterns.matched_path_or_any_parents(&path, is_folder).is_ignore()
}

/// The full path of a file that need not exist, without `..` or links among its folders.
fn resolved(file: &Path) -> Option<PathBuf> {
    let file = std::path::absolute(file).ok()?;
    Some(file.parent()?.canonicalize().ok()?.join(file.file_name()?))
}

/// The configuration of each folder, read once.
#[derive(Default)]
pub(crate) struct SettingsCache {
    known: Mutex<HashMap<PathBuf, Arc<Settings>>>,
    /// The one that holds for every file, if the user has named one.
    chosen: Option<Arc<Settings>>,
}

impl SettingsCache {
    /// The paths in such a file start at the current folder, since it may lie outside the project.
    pub(crate) fn of_file(path: &Path) -> Result<SettingsCache, String> {
        let here = Path::new(".").canonicalize().unwrap_or_default();
        let settings = Settings::read(path, &here).map_err(|error| format!("{}: {error}", name_of(path)))?;
        Ok(SettingsCache { chosen: Some(Arc::new(settings)), ..SettingsCache::default() })
    }

    /// The nearest `semvm.toml` in the folder of `file` or above it.
    pub(crate) fn for_file(&self, file: &Path) -> Result<Arc<Settings>, String> {
        let Some(folder) = std::path::absolute(file).ok().and_then(|file| Some(file.parent()?.to_owned()))
        else {
            return Ok(Arc::default());
        };
        // Resolving a path is slow, and needed only to find the folders above `..`.
        let is_indirect = folder.components().any(|component| component == Component::ParentDir);
        self.for_folder(&if is_indirect { folder.canonicalize().unwrap_or(folder) } else { folder })
    }

    fn for_folder(&self, folder: &Path) -> Result<Arc<Settings>, String> {
        let known = || self.known.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(config) = self.chosen.as_ref().or(known().get(folder)) {
            return Ok(Arc::clone(config));
        }
        let path = folder.join("semvm.toml");
        let config = match folder.parent() {
            _ if path.is_file() => {
                let real = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
                Arc::new(
                    Settings::read(&path, &real).map_err(|error| format!("{}: {error}", name_of(&path)))?,
                )
            }
            Some(parent) => self.for_folder(parent)?,
            None => Arc::default(),
        };
        known().insert(folder.to_owned(), Arc::clone(&config));
        Ok(config)
    }
}
