//! `semvm match`

mod rules;
mod run;
mod seen;

use std::io::{self, Write};
use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::sync::{Condvar, Mutex};

use self::run::{Run, Total};
use super::Reading;
use super::input::{self, Table, name_of};
use super::lists::{self, lock};
use super::output::{self, Failure, Outcome};
use crate::matcher::{is_purl, rows};
use crate::{Error, Matcher, Package};

/// The names that a column may have, the likeliest first.
const PACKAGE: [&str; 4] = ["purl", "package", "name", "module"];
const ECOSYSTEM: [&str; 1] = ["ecosystem"];

/// Print each record of an inventory with the id of each rule that affects it
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  semvm match --rules examples/advisories.jsonl examples/inventory.txt
  semvm match --rules examples/advisories.jsonl --rows")]
pub(super) struct Match {
    /// OSV records or a table of id, package and constraint: a file or a folder; may be repeated
    #[arg(long, value_name = "PATH", required = true)]
    rules: Vec<PathBuf>,
    /// Package URLs, or tables with package and version columns [default: standard input]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// JSON Lines also have the least later version that the rule does not affect
    #[arg(long, value_enum, default_value_t)]
    format: Format,
    /// Print only how many hits there are
    #[arg(short, long)]
    count: bool,
    /// Print the rules as CSV with key bounds, for a range join, and match nothing
    #[arg(long, conflicts_with_all = ["files", "format", "count"])]
    rows: bool,
    /// The column with the package [default: purl, package, name or module]
    #[arg(long, value_name = "NAME")]
    package_column: Option<String>,
    /// The column with the version
    #[arg(long, value_name = "NAME", default_value = "version")]
    version_column: String,
    /// Stop with an error at a record or rule that cannot be read, where the default is to warn
    #[arg(long)]
    strict: bool,
    /// Threads to use [default: one for each core, up to 8]
    #[arg(short = 'j', long, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

#[derive(Clone, Copy, Default, PartialEq, clap::ValueEnum)]
enum Format {
    #[default]
    Text,
    Json,
}

impl Match {
    pub(super) fn run(&self, reading: Reading) -> Outcome {
        let standard_input = [PathBuf::from("-")];
        let files = if self.files.is_empty() { &standard_input[..] } else { &self.files };
        if !self.rows && self.rules.contains(&standard_input[0]) && files.contains(&standard_input[0]) {
            return Err(Failure::new("the rules and the list cannot both be on standard input"));
        }
        let matcher = rules::read(&self.rules, reading, self.strict)?;
        if self.rows {
            return output::print(|out| print_rows(&matcher, out)).map(|()| true);
        }
        let package = self.package_column.as_deref().map_or(PACKAGE.to_vec(), |name| vec![name]);
        let (version, total) = ([&*self.version_column], Mutex::new(Total::default()));
        for file in files {
            let opened = input::open(file).and_then(|reader| {
                Table::open(reader, &[version[0], package[0]], [&package, &version, &ECOSYSTEM])
            });
            let (table, source) = opened.map_err(|error| Failure::in_file(file, error))?;
            if table.lacks(0) {
                return Err(Failure::in_file(
                    file,
                    format_args!("no column is named {}; --package-column picks one", package.join(" or ")),
                ));
            }
            lock(&total).lines = table.shape.top_lines;
            let run = Run {
                flags: self,
                matcher: &matcher,
                ecosystem: Package::ecosystem_of(reading.dialect()),
                place: format!("{}, {}", name_of(file), table.shape.unit),
                table,
                source: Mutex::new((source, Some(0))),
                total: &total,
                turn: 0.into(),
                turned: Condvar::new(),
            };
            lists::on_threads(lists::threads(self.threads), || run.work());
            lock(&total).failure.take().map_or(Ok(()), Err)?;
        }
        let total = lock(&total);
        total.unread.warn("record");
        if self.count {
            output::print(|out| writeln!(out, "{}", total.hits))?;
        }
        Ok(total.hits > 0)
    }
}

fn print_rows(matcher: &Matcher, out: &mut impl Write) -> io::Result<()> {
    let field = |text: String| {
        if text.contains([',', '"', '\n', '\r']) {
            format!("\"{}\"", text.replace('"', "\"\""))
        } else {
            text
        }
    };
    writeln!(out, "{}", rows::COLUMNS.join(","))?;
    matcher.rows().into_iter().try_for_each(|row| writeln!(out, "{}", row.map(field).join(",")))
}

fn package(name: &str, ecosystem: &str) -> Result<Package, Error> {
    if is_purl(name.as_bytes()) { Package::parse(name) } else { Ok(Package::named(ecosystem, name)) }
}

/// An account of what could not be read, with the first few causes.
#[derive(Default)]
struct Unread<T = String> {
    count: usize,
    first: Vec<T>,
}

impl<T> Unread<T> {
    const SHOWN: usize = 10;

    fn add(&mut self, cause: impl FnOnce() -> T) {
        self.count += 1;
        self.first.extend((self.first.len() < Self::SHOWN).then(cause));
    }

    fn absorb(&mut self, later: Unread<T>) {
        self.count += later.count;
        self.first.extend(later.first.into_iter().take(Self::SHOWN - self.first.len()));
    }
}

impl Unread {
    fn warn(&self, noun: &str) {
        if self.count > 0 {
            let more = if self.count > self.first.len() { "\n..." } else { "" };
            output::warn(format_args!(
                "{} cannot be read, so hits may be missing:\n{}{more}",
                output::counted(self.count, noun),
                self.first.join("\n")
            ));
        }
    }
}
