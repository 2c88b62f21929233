//! `semvm key`

use std::io::{self, Write};
use std::path::PathBuf;

use super::Reading;
use super::lists::{Job, Lists};
use super::output::{self, Failure, Outcome};
use crate::Version;
use crate::cli::input::{Layout, Records};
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
}

impl Key {
    pub(super) fn run(&self, reading: Reading) -> Outcome {
        if self.versions.is_empty() {
            let lists = Lists { files: self.file.clone(), layout: Layout::default(), strict: self.strict };
            lists.run(self, &mut (), reading.spelling(), 1)?;
        } else {
            let rows: Result<String, Failure> =
                self.versions.iter().map(|text| Ok(self.row(&reading.version(text)?))).collect();
            let rows = rows?;
            output::print(|out| out.write_all(rows.as_bytes()))?;
        }
        Ok(true)
    }

    fn row(&self, version: &Version) -> String {
        match self.table {
            true => format!("{}\t{}\t{version}\n", version.sort_key(), u8::from(version.is_prerelease())),
            false => version.sort_key() + "\n",
        }
    }
}

impl Job for Key {
    type Part = String;
    type Total = ();

    fn streams(&self) -> bool {
        true
    }

    fn block(&self, records: &Records<'_>, end: usize, rows: &mut String) {
        for (index, &key) in records.block.keys()[..end].iter().enumerate().filter(|&(_, &key)| key != UNREAD)
        {
            rows.push_str(&self.row(&Version::scanned(key, records.block.line(index))));
        }
    }

    fn commit(&self, rows: &mut String, (): &mut ()) -> Result<(), Failure> {
        Ok(io::stdout().write_all(std::mem::take(rows).as_bytes())?)
    }
}
