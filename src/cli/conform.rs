//! `semvm conform`

use std::fs::OpenOptions;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::Duration;

use crate::cli::shared::Reading;
use crate::cli::shared::output::{self, Failure, Outcome, Progress};
use crate::conform::{self, Adapter, Generator, Judge, Report};
use crate::input::name_of;

/// Run cases against semvm or another implementation, and report where it departs from them
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  semvm conform corpus
  semvm conform -d npm corpus/expected --adapter 'semvm batch'
  semvm conform -d npm --generate 1000 --judge semvm --adapter 'semvm batch'

With -d, only that dialect's cases run.")]
pub(super) struct Conform {
    /// Case files, or folders to search for *.jsonl
    #[arg(value_name = "PATH", required_unless_present = "generate")]
    paths: Vec<PathBuf>,
    /// Test this shell command, which speaks the protocol of `semvm batch`
    #[arg(long, value_name = "COMMAND")]
    adapter: Option<String>,
    /// Compare semvm with the adapter on this many fresh constraints
    #[arg(long, value_name = "N", requires = "adapter", conflicts_with = "paths")]
    generate: Option<u64>,
    /// Whose answers to fresh constraints are right
    #[arg(long, value_enum, default_value_t = Judge::Adapter, requires = "generate")]
    judge: Judge,
    /// Where the generator starts
    #[arg(long, value_name = "S", default_value_t = 0, requires = "generate")]
    seed: u64,
    /// Add each failing case to this file, as a corpus line
    #[arg(long, value_name = "FILE")]
    save: Option<PathBuf>,
    /// Seconds that the adapter has for each answer
    #[arg(long, value_name = "SECONDS", default_value = "10", value_parser = seconds)]
    timeout: Duration,
    /// The most causes of failure to show as text, each by its smallest case
    #[arg(long, value_name = "N", default_value_t = 20)]
    show: usize,
    /// How to write the report
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Format {
    Text,
    Json,
    Junit,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse().ok().filter(|&seconds: &f64| seconds > 0.0);
    seconds.and_then(|seconds| Duration::try_from_secs_f64(seconds).ok()).ok_or("expected a number above 0")
}

impl Conform {
    pub(super) fn run(&self, reading: Reading) -> Outcome {
        let mut adapter = self.adapter.as_ref().map(|command| Adapter::new(command, self.timeout));
        let mut report = Report::default();
        match (self.generate, &mut adapter) {
            (Some(count), Some(adapter)) => {
                let mut generator = Generator::new(reading.dialect(), reading.options(), self.seed);
                let mut progress = Progress::new(Some(count), "{pos} cases");
                for _ in 0..count {
                    conform::run_generated(
                        reading.dialect(),
                        generator.request(),
                        &mut |request| adapter.ask(request),
                        self.judge,
                        &mut report,
                    );
                    progress.advance(1);
                }
            }
            _ => self.run_files(reading, adapter.as_mut(), &mut report)?,
        }
        if report.ran() == 0 {
            return Err(Failure::new(
                "no case was run; check the paths, and that -d names a dialect that the adapter supports",
            ));
        }
        if let Some(path) = self.save.as_ref().filter(|_| !report.passed()) {
            save(&report, path).map_err(|error| Failure::in_file(path, error))?;
        }
        output::print(|out| match self.format {
            Format::Text => report.write_text(out, self.show),
            Format::Json => report.write_json(out),
            Format::Junit => report.write_junit(out),
        })?;
        Ok(report.passed())
    }

    fn run_files(
        &self,
        reading: Reading,
        mut adapter: Option<&mut Adapter>,
        report: &mut Report,
    ) -> Result<(), Failure> {
        let mut cases = Vec::new();
        for path in &self.paths {
            for file in case_files(path)? {
                let read = conform::read_cases(&file).map_err(|error| Failure::in_file(&file, error))?;
                let wanted = read
                    .into_iter()
                    .filter(|(dialect, ..)| reading.dialect.is_none_or(|only| only == *dialect));
                cases.extend(
                    wanted.map(|(dialect, line, case)| (dialect, format!("{}:{line}", name_of(&file)), case)),
                );
            }
        }
        let mut progress = Progress::new(Some(cases.len() as u64), "{pos} cases");
        for (dialect, origin, mut case) in cases {
            case.request.options.extend(reading.options().names().map(str::to_owned));
            conform::run_case(dialect, case, origin, adapter.as_deref_mut(), report);
            progress.advance(1);
        }
        Ok(())
    }
}

fn case_files(path: &Path) -> Result<Vec<PathBuf>, Failure> {
    if !path.is_dir() {
        return Ok(vec![path.to_owned()]);
    }
    let walk = ignore::WalkBuilder::new(path).standard_filters(false).sort_by_file_path(Path::cmp).build();
    let paths: Result<Vec<PathBuf>, Failure> =
        walk.map(|entry| entry.map(ignore::DirEntry::into_path).map_err(Failure::new)).collect();
    Ok(paths?
        .into_iter()
        .filter(|path| path.extension().is_some_and(|extension| extension == "jsonl"))
        .collect())
}

/// Appends whole lines, or leaves the file as it was.
fn save(report: &Report, path: &Path) -> std::io::Result<()> {
    let mut file = OpenOptions::new().create(true).append(true).open(path)?;
    let before = if file.metadata()?.is_file() { std::fs::read(path)? } else { Vec::new() };
    let mut lines = if before.last().is_some_and(|&last| last != b'\n') { vec![b'\n'] } else { Vec::new() };
    report.write_cases(&mut lines)?;
    file.write_all(&lines).inspect_err(|_| drop(file.set_len(before.len() as u64)))
}
