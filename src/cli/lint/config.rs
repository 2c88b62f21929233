//! `semvm.toml`: the levels of rules, and paths to leave out.

use std::collections::{BTreeMap, HashMap};
use std::path::{Path, PathBuf};
use std::rc::Rc;

use ignore::gitignore::{Gitignore, GitignoreBuilder};
use serde::Deserialize;

use crate::cli::input::{Encoding, name_of};
use crate::lint::{Linter, Rule, Severity};

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(default)]
    exclude: Vec<String>,
    #[serde(default)]
    rules: BTreeMap<String, Level>,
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
pub(crate) struct Config {
    pub(crate) linter: Linter,
    excluded: Option<Gitignore>,
}

impl Config {
    fn read(path: &Path, folder: &Path) -> Result<Config, Box<dyn std::error::Error>> {
        let bytes = std::fs::read(path)?;
        let (text, _) = Encoding::detect(&bytes)?.decode(&bytes);
        let file: File = toml::from_str(&text).map_err(|error| {
            let line =
                crate::position::Locator::new(&text).at(error.span().map_or(0, |span| span.start)).line + 1;
            format!("line {line}: {}", error.message())
        })?;
        let mut linter = Linter::new();
        for (name, level) in file.rules {
            let rule: Rule = name.parse().map_err(|error: crate::Error| error.message().to_owned())?;
            linter = match level {
                Level::Off => linter.allow(rule),
                Level::Info => linter.level(rule, Severity::Info),
                Level::Warning => linter.level(rule, Severity::Warning),
                Level::Error => linter.level(rule, Severity::Error),
            };
        }
        let mut excluded = GitignoreBuilder::new(folder);
        for pattern in &file.exclude {
            excluded.add_line(None, pattern)?;
        }
        Ok(Config { linter, excluded: Some(excluded.build()?) })
    }

    pub(crate) fn excludes(&self, file: &Path) -> bool {
        let (Some(excluded), Some(file)) = (&self.excluded, resolved(file)) else { return false };
        file.starts_with(excluded.path()) && excluded.matched_path_or_any_parents(&file, false).is_ignore()
    }
}

/// The full path of a file that need not exist, without `..` or links among its folders.
fn resolved(file: &Path) -> Option<PathBuf> {
    let file = std::path::absolute(file).ok()?;
    Some(file.parent()?.canonicalize().ok()?.join(file.file_name()?))
}

/// The configuration of each folder, read once.
#[derive(Default)]
pub(crate) struct Configs(HashMap<PathBuf, Rc<Config>>);

impl Configs {
    /// The nearest `semvm.toml` in the folder of `file` or above it.
    pub(crate) fn for_file(&mut self, file: &Path) -> Result<Rc<Config>, String> {
        resolved(file)
            .as_deref()
            .and_then(Path::parent)
            .map_or_else(|| Ok(Rc::default()), |folder| self.for_folder(folder))
    }

    fn for_folder(&mut self, folder: &Path) -> Result<Rc<Config>, String> {
        if let Some(config) = self.0.get(folder) {
            return Ok(Rc::clone(config));
        }
        let path = folder.join("semvm.toml");
        let config = match folder.parent() {
            _ if path.is_file() => {
                Rc::new(Config::read(&path, folder).map_err(|error| format!("{}: {error}", name_of(&path)))?)
            }
            Some(parent) => self.for_folder(parent)?,
            None => Rc::default(),
        };
        self.0.insert(folder.to_owned(), Rc::clone(&config));
        Ok(config)
    }
}
