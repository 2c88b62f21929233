//! `semvm match`

mod run;
use std::collections::BTreeSet;
use std::io::{self, IsTerminal, Write};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::sync::atomic::AtomicBool;
use std::sync::{Condvar, Mutex, PoisonError};

use self::run::{Run, Total};
use super::shared::Reading;
use super::shared::output::{self, Failure, Outcome, Progress};
use super::shared::threads::{self, lock};
use crate::input::name_of;
use crate::matcher::files::account::Counts;
use crate::matcher::files::format::{self, Format};
use crate::matcher::files::record::{Judge, Remark};
use crate::matcher::files::{self, rules};
use crate::matcher::rows;
use crate::{Matcher, Package};

/// Print each record of an inventory with the id of each rule that affects it
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  semvm match --rules examples/advisories.jsonl --format table examples/sbom.cdx.json
  semvm match --rules examples/advisories.jsonl --rows")]
pub(super) struct Match {
    /// OSV records or a table of id, package and constraint: a file, a zip or a folder; may be repeated
    #[arg(long, value_name = "PATH", required = true)]
    rules: Vec<PathBuf>,
    /// SBOMs, package URLs, tables, or the lists of pip, go, dpkg and syft [default: standard input]
    #[arg(value_name = "FILE")]
    files: Vec<PathBuf>,
    /// How to write the hits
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
    /// The release of packages that name none, such as debian-12 or jammy
    #[arg(long, value_name = "RELEASE", value_parser = release)]
    distro: Option<String>,
    /// End with a count of the records and rules, as on a terminal
    #[arg(long)]
    summary: bool,
    /// Exit with 1 if there is a hit, and with 0 if there is none
    #[arg(long, conflicts_with = "rows")]
    fail_on_hit: bool,
    /// Make an error of an empty inventory, and of any record or rule that cannot be used
    #[arg(long)]
    strict: bool,
    /// Threads to use [default: one for each core, up to 8]
    #[arg(short = 'j', long, value_name = "N")]
    threads: Option<NonZeroUsize>,
}

fn remark(remark: &Remark) {
    match remark {
        Remark::Warning(text) => output::warn(text),
        Remark::Note(text) => output::note(text),
    }
}

fn release(text: &str) -> Result<String, &'static str> {
    Package::is_release(text)
        .then(|| text.to_owned())
        .ok_or("expected a release such as debian-12, jammy or Alpine:v3.18")
}

impl Match {
    pub(super) fn run(&self, reading: Reading) -> Outcome {
        let standard_input = [PathBuf::from("-")];
        let files = if self.files.is_empty() { &standard_input[..] } else { &self.files };
        if !self.rows && self.rules.contains(&standard_input[0]) && files.contains(&standard_input[0]) {
            return Err(Failure::new("the rules and the list cannot both be on standard input"));
        }
        let (matcher, remarks) = rules::read(&self.rules, (reading.dialect, reading.options()), self.strict);
        remarks.iter().for_each(remark);
        let matcher = matcher.map_err(Failure::new)?;
        if self.rows {
            return output::print(|out| print_rows(&matcher, out)).map(|()| true);
        }
        let mut progress = Progress::new(None, "{human_pos} records");
        if io::stdout().is_terminal() && !self.count && self.format != Format::Table {
            progress.hide();
        }
        let total = Mutex::new(Total {
            counts: Default::default(),
            rows: Vec::new(),
            progress,
            unread: Default::default(),
            failure: None,
            lines: 0,
        });
        let (remarks, is_covered, mut unreadable) = (Mutex::default(), AtomicBool::new(false), None);
        for file in files {
            let tally = || {
                Some(lock(&total))
                    .map_or((0, 0), |total| (total.counts.read() + total.counts.hits, total.unread.count))
            };
            let before = tally();
            match self.file(file, &matcher, reading, &total, &remarks, &is_covered) {
                Err(Failure::Closed) => return Ok(!self.fail_on_hit),
                result => result?,
            }
            let cause = match (tally().0 - before.0, tally().1 - before.1) {
                (0, 0) if self.strict => "the inventory is empty",
                (0, 1..) => "no record could be read",
                _ => continue,
            };
            unreadable.get_or_insert(Failure::in_file(file, cause));
        }
        let Total { counts, rows, progress, unread, .. } =
            total.into_inner().unwrap_or_else(PoisonError::into_inner);
        drop(progress);
        output::print(|out| {
            if self.count { writeln!(out, "{}", counts.hits) } else { format::lined_up(&rows, out) }
        })?;
        unread.warning("record", "cannot be judged").iter().chain(lock(&remarks).iter()).for_each(remark);
        if self.summary || io::stderr().is_terminal() {
            output::remark(&counts.summary(unread.count, matcher.len()));
        }
        // With no record judged, "no hit" would say more than is known.
        let unchecked = match counts {
            Counts { hits: 1.., .. } | Counts { judged: 1.., .. } => None,
            _ if unread.count > 0 => Some("no record could be judged"),
            Counts { without_rules: 0, .. } => {
                Some("the inventory is empty, so nothing was judged").filter(|_| self.fail_on_hit)
            }
            _ if !is_covered.into_inner() => {
                Some("no rule is for the ecosystem or the release of any record, so nothing was judged")
            }
            _ => None,
        };
        match unchecked {
            Some(cause) if self.fail_on_hit || unread.count > 0 => {
                unreadable = unreadable.or(Some(Failure::new(cause)))
            }
            cause => cause.into_iter().for_each(output::warn),
        }
        unreadable.map_or(Ok((counts.hits > 0) != self.fail_on_hit), Err)
    }

    fn file(
        &self,
        file: &Path,
        matcher: &Matcher,
        reading: Reading,
        total: &Mutex<Total>,
        remarks: &Mutex<BTreeSet<Remark>>,
        is_covered: &AtomicBool,
    ) -> Result<(), Failure> {
        let names = files::columns(self.package_column.as_deref(), &self.version_column);
        let (converted, table, source) = files::open(file, names.each_ref().map(Vec::as_slice))
            .map_err(|error| Failure::in_file(file, error))?;
        lock(total).lines = table.shape.top_lines;
        let run = Run {
            place: format!("{}, {}", name_of(file), converted.map_or(table.shape.unit, |format| format.unit)),
            judge: Judge {
                matcher,
                table,
                converted,
                ecosystem: Package::ecosystem_of(reading.dialect()),
                release: self.distro.as_deref(),
                format: (!self.count).then_some(self.format),
                names_sources: matcher.names_sources(),
                is_covered,
                remarks,
            },
            is_strict: self.strict,
            threads: threads::count(self.threads),
            source: Mutex::new((source, Some(0))),
            total,
            turn: 0.into(),
            turned: Condvar::new(),
        };
        threads::run(run.threads, &|| run.work());
        lock(total).failure.take().map_or(Ok(()), Err)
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
