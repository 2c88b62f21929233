//! `semvm outdated`

use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde_json::{Value, json};

use super::shared::output::{self, Failure, Format, Outcome, counted};
use super::shared::{online, rewrite};
use crate::input::name_of;
use crate::lint::settings::SettingsCache;
use crate::lint::walk;
use crate::manifest::{Listings, Manifest, Source, Workspace, is_manifest};
use crate::project::{Choice, Wanted};
use crate::text::{apply, printable};

/// Ask what Helm, Flux, Argo CD and Terraform would pick now, and what is newest
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  semvm outdated examples
  semvm outdated --update --diff examples

It asks the repositories and registries that the files name. The exit status is 1 if a newer version is
published than the one that is locked or would be picked, and 2 if a source fails.")]
pub(super) struct Outdated {
    /// Manifests, or folders to search [default: the current folder]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Also show what is up to date
    #[arg(long)]
    all: bool,
    /// Rewrite the constraints on these packages to take the newest version; without names, all of them
    #[arg(long, value_name = "NAME", num_args = 0.., require_equals = true, value_delimiter = ',')]
    update: Option<Vec<String>>,
    /// Print what --update would change, and change no file
    #[arg(long)]
    diff: bool,
    /// Ask every source, even if its answer in the cache is recent
    #[arg(long)]
    refresh: bool,
    /// How to write the table; JSON has every constraint
    #[arg(long, value_enum, default_value_t = Format::Text, conflicts_with_all = ["update", "diff"])]
    format: Format,
}

struct File {
    path: PathBuf,
    source: Arc<Source>,
    wanted: Vec<Wanted>,
}

struct Row<'a> {
    path: &'a Path,
    wanted: &'a Wanted,
    /// Or else why the source has not told.
    choice: Result<Choice, String>,
}

impl Row<'_> {
    fn pick(&self) -> Option<&str> {
        Some(&self.choice.as_ref().ok()?.pick.as_ref()?.tag)
    }

    fn newest(&self) -> Option<&str> {
        Some(&self.choice.as_ref().ok()?.newest()?.tag)
    }

    fn is_outdated(&self) -> bool {
        let locked = self
            .wanted
            .locked
            .as_ref()
            .and_then(|locked| self.wanted.claim.range()?.parse_version(locked).ok());
        self.choice.as_ref().is_ok_and(|choice| {
            choice.is_behind()
                || locked.zip(choice.pick.as_ref()).is_some_and(|(locked, pick)| locked < pick.version)
        })
    }

    fn cells(&self) -> [String; 6] {
        let Wanted { claim, locked, .. } = self.wanted;
        let place = format!("{}:{}", name_of(self.path), claim.place.line());
        let none = if self.choice.is_ok() { "none" } else { "?" };
        [
            &place,
            &claim.subject,
            &claim.text,
            locked.as_deref().unwrap_or("-"),
            self.pick().unwrap_or(none),
            self.newest().unwrap_or(none),
        ]
        .map(|cell| printable(cell).into_owned())
    }

    fn json(&self) -> Value {
        let Wanted { claim, locked, address, .. } = self.wanted;
        json!({
            "file": self.path.to_string_lossy(), "line": claim.place.line(), "name": claim.subject, "constraint": claim.text,
            "source": address.as_ref().ok().map(ToString::to_string), "locked": locked, "pick": self.pick(),
            "newest": self.newest(), "outdated": self.is_outdated(), "error": self.choice.as_ref().err(),
        })
    }
}

impl Outdated {
    pub(super) fn run(&self) -> Outcome {
        let workspace = Workspace::on_disk([]);
        let (files, mut unread) = self.files(&workspace)?;
        let all = files.iter().flat_map(|file| file.wanted.iter().map(|wanted| (&*file.path, wanted)));
        let answers = online::ask(all.clone(), self.refresh);
        let choose = |wanted: &Wanted| {
            let address = wanted.address.as_ref()?;
            wanted.choose(
                answers
                    .listings
                    .get(address)
                    .ok_or_else(|| answers.failures.get(address).cloned().unwrap_or_default())?,
            )
        };
        let rows: Vec<Row<'_>> =
            all.map(|(path, wanted)| Row { path, wanted, choice: choose(wanted) }).collect();
        let mut is_current = !rows.iter().any(Row::is_outdated);
        if self.update.is_some() || self.diff {
            let names = self.update.as_deref().unwrap_or_default();
            if let Some(name) =
                names.iter().find(|name| rows.iter().all(|row| row.wanted.claim.subject != **name))
            {
                return Err(Failure::new(format_args!(
                    "no constraint is about {}",
                    crate::text::quote(name)
                )));
            }
            is_current = true;
            for file in &files {
                match self.update(file, &workspace, &answers.listings) {
                    Ok(is_done) => is_current &= is_done,
                    Err(error) => {
                        output::warn(format_args!("{}: {error}", name_of(&file.path)));
                        unread += 1;
                    }
                }
            }
        } else if self.format == Format::Json {
            output::print(|out| writeln!(out, "{:#}", rows.iter().map(Row::json).collect::<Value>()))?;
        } else {
            self.table(&rows)?;
        }
        online::check(answers.failures.len())?;
        if unread > 0 {
            Err(Failure::new(format_args!("{} could not be read or written", counted(unread, "path"))))
        } else {
            Ok(is_current)
        }
    }

    /// The files, and how many could not be read.
    fn files(&self, workspace: &Workspace) -> Result<(Vec<File>, usize), Failure> {
        let settings = Arc::new(SettingsCache::default());
        let mut walked = walk::manifests(&self.paths, &settings, |path| is_manifest(path, workspace))
            .map_err(Failure::new)?;
        let mut files = Vec::new();
        for path in walked.files {
            if settings.for_file(&path).map_err(Failure::new)?.excludes(&path) {
                continue;
            }
            let found = workspace.read(&path).ok_or("it cannot be read").and_then(|source| {
                let manifest = Manifest::new(&path, &source, workspace);
                let wanted = manifest.wanted();
                let is_broken = wanted.is_empty() && manifest.contents(None).unparsable.is_some();
                if is_broken {
                    Err("it does not parse; `semvm lint` says where")
                } else {
                    Ok((Arc::clone(&source), wanted))
                }
            });
            match found {
                Ok((source, wanted)) => files.push(File { path, source, wanted }),
                Err(cause) => {
                    walked.warnings.push(format!("{}: {cause}", name_of(&path)));
                    walked.unread += 1;
                }
            }
        }
        walked.warnings.iter().for_each(output::warn);
        Ok((files, walked.unread))
    }

    fn table(&self, rows: &[Row<'_>]) -> Result<(), Failure> {
        let shown: Vec<[String; 6]> =
            rows.iter().filter(|row| self.all || row.is_outdated()).map(Row::cells).collect();
        if shown.is_empty() {
            output::note(format_args!(
                "{} looked up, and none is outdated",
                counted(rows.iter().filter(|row| row.choice.is_ok()).count(), "constraint")
            ));
            return Ok(());
        }
        let head = ["place", "name", "constraint", "locked", "pick", "newest"].map(str::to_owned);
        let lines = || [&head].into_iter().chain(&shown);
        let widths: [usize; 6] =
            std::array::from_fn(|column| lines().map(|line| line[column].chars().count()).max().unwrap_or(0));
        let padded = |line: &[String; 6]| {
            line.iter()
                .zip(widths)
                .map(|(cell, width)| cell.clone() + &" ".repeat(width + 2 - cell.chars().count()))
                .collect::<String>()
        };
        output::print(|out| lines().try_for_each(|line| writeln!(out, "{}", padded(line).trim_end())))
    }

    /// Says whether nothing is left to do in the file.
    fn update(
        &self,
        File { path, source, wanted }: &File,
        workspace: &Workspace,
        listings: &Listings,
    ) -> std::io::Result<bool> {
        let is_chosen = |wanted: &&Wanted| {
            self.update.as_ref().is_none_or(|names| names.is_empty() || names.contains(&wanted.claim.subject))
        };
        let (mut edits, mut is_done) = (Vec::new(), true);
        for wanted in wanted.iter().filter(is_chosen) {
            let Some(listing) = wanted.address.as_ref().ok().and_then(|address| listings.get(address)) else {
                continue;
            };
            // Each of several constraints on one package is rewritten only if it is itself in the way.
            let alone = Wanted { others: Vec::new(), ..wanted.clone() };
            let Some(newest) = alone
                .choose(listing)
                .ok()
                .filter(Choice::is_behind)
                .and_then(|choice| choice.newest().cloned())
            else {
                continue;
            };
            let edit = alone
                .rewritten(&newest, listing)
                .and_then(|new| Manifest::new(path, source, workspace).replacement(wanted, &new));
            if edit.is_none() {
                output::warn(format_args!(
                    "{}:{}: no simple edit takes {}",
                    name_of(path),
                    wanted.claim.place.line(),
                    printable(&newest.tag)
                ));
                is_done = false;
            }
            edits.extend(edit);
        }
        let (count, text) = (edits.len(), apply(source.text(), edits));
        if count > 0 && self.diff {
            let _ = output::print(|out| out.write_all(rewrite::diff(path, source.text(), &text).as_bytes()));
            return Ok(false);
        } else if count > 0 {
            rewrite::replace(path, &source.encoded(&text)?)?;
            output::remark(&format!("updated {} in {}", counted(count, "constraint"), name_of(path)));
        }
        Ok(is_done)
    }
}
