//! `semvm key`

use std::io::{self, Write};
use std::path::PathBuf;

use super::shared::Reading;
use super::shared::lists::{Job, Lists};
use super::shared::output::{self, Failure, Outcome};
use crate::Version;
use crate::input::{Records, Shape};
use crate::vm::UNREAD;

/// Print for each version a text key whose byte order is version order
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  semvm key 1.10.0 1.10.0-rc.1\n  semvm key --table --file corpus/versions/npm.txt"
)]
pub(super) struct Key {
    /// The versions [default: a list on standard input]
    #[arg(value_name = "VERSION")]
    versions: Vec<String>,
    /// Read the versions from this list
    #[arg(short, long, conflicts_with = "versions")]
    file: Vec<PathBuf>,
    /// Print three columns with tabs between: the key, 1 or 0 for a prerelease, and the version
    #[arg(long)]
    table: bool,
    /// Stop with an error at a line that is no version, where the default is to skip it
    #[arg(long)]
    strict: bool,
    /// Add the key and the flag to each record as two more fields, empty where it has no version
    #[arg(long, conflicts_with_all = ["versions", "table", "only_version"])]
    append: bool,
    #[command(flatten)]
    layout: super::shared::layout::LayoutFlags,
}

/// The names of the two fields, which are those that `translate --to sql` expects.
pub(super) const KEY_COLUMN: &str = "version_key";
pub(super) const PRERELEASE_COLUMN: &str = "is_prerelease";

impl Key {
    pub(super) fn run(&self, reading: Reading) -> Outcome {
        if self.versions.is_empty() {
            let lists = Lists { files: self.file.clone(), layout: self.layout.clone(), strict: self.strict };
            lists.run(self, &mut false, reading, "", 1)?;
        } else {
            if self.layout.layout().is_set() {
                return Err(Failure::new(
                    "the flags that find a version apply to a list, not to arguments; use --file",
                ));
            }
            let rows: Result<String, Failure> =
                self.versions.iter().map(|text| Ok(self.row(&reading.version(text)?, text.trim()))).collect();
            let rows = rows?;
            output::print(|out| out.write_all(rows.as_bytes()))?;
        }
        Ok(true)
    }

    fn row(&self, version: &Version, written: &str) -> String {
        match self.table {
            true => format!("{}\t{}\t{written}\n", version.sort_key(), u8::from(version.is_prerelease())),
            false => version.sort_key() + "\n",
        }
    }
}

impl Job for Key {
    type Part = Vec<u8>;
    /// Whether a header has been printed.
    type Total = bool;

    fn streams(&self) -> bool {
        true
    }

    fn begin(&self, shape: &Shape, has_header: &mut bool) -> Result<(), Failure> {
        let mut line = Vec::new();
        if let Some(header) =
            shape.header.as_ref().filter(|_| self.append && !std::mem::replace(has_header, true))
        {
            shape.extended(header, [KEY_COLUMN, PRERELEASE_COLUMN].map(|name| (name, name)), &mut line);
        }
        self.commit(&mut line, has_header)
    }

    fn block(&self, records: &Records<'_>, end: usize, rows: &mut Vec<u8>) {
        for (index, &key) in records.block.keys()[..end].iter().enumerate() {
            let version = (key != UNREAD).then(|| records.block.version(index));
            if self.append && !records.record(index).is_empty() {
                let flag =
                    version.as_ref().map_or("", |version| if version.is_prerelease() { "1" } else { "0" });
                let key = version.as_ref().map(Version::sort_key).unwrap_or_default();
                records.shape.extended(
                    records.record(index),
                    [(KEY_COLUMN, &key), (PRERELEASE_COLUMN, flag)],
                    rows,
                );
            } else if let Some(version) = version {
                rows.extend(self.row(&version, &String::from_utf8_lossy(records.written(index))).bytes());
            }
        }
    }

    fn commit(&self, rows: &mut Vec<u8>, _: &mut bool) -> Result<(), Failure> {
        output::written(io::stdout().write_all(rows))?;
        rows.clear();
        Ok(())
    }
}
