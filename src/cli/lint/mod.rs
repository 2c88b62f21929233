//! `semvm lint`

mod file;
mod findings;

use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, OnceLock};

use clap::builder::{PossibleValuesParser, TypedValueParser};

use self::findings::Linted;
use super::shared::Reading;
use super::shared::output::{self, Failure, Outcome, Progress, counted};
use crate::cli::shared::threads;
use crate::input::name_of;
use crate::lint::settings::{Settings, SettingsCache};
use crate::lint::walk::{self, Walked};
use crate::lint::{Linter, MOST_FIXES, Rule, Severity, Usage};
use crate::manifest::Workspace;

/// The readers recurse as deeply as a file nests, within their limits.
const STACK: usize = 16 << 20;

/// Find constraints that the real tool refuses or misreads, and fix them
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  semvm lint Cargo.toml
  semvm lint -d olm --constraint '>=1.0.0, <2.0.0'

In files, the field decides the dialect. The exit status is 1 if a warning or an error is left.")]
pub(super) struct Lint {
    /// Manifests, or folders to search [default: the current folder]
    #[arg(value_name = "PATH")]
    paths: Vec<PathBuf>,
    /// Lint this constraint, in the dialect of -d
    #[arg(long, value_name = "TEXT", conflicts_with = "paths")]
    constraint: Option<String>,
    /// The constraint is tested against the version of a Kubernetes cluster
    #[arg(long, requires = "constraint")]
    kubernetes: bool,
    /// Make the safe fixes in the files, or print the fixed constraint
    #[arg(long)]
    fix: bool,
    /// As --fix, with the fixes that may change what gets installed too
    #[arg(long)]
    unsafe_fixes: bool,
    /// Also show info findings in text and github output, and fix them with --fix
    #[arg(long)]
    info: bool,
    /// Turn a rule off; may be repeated
    #[arg(long, value_name = "RULE", value_delimiter = ',', value_parser = rule_parser())]
    allow: Vec<Rule>,
    /// Only list the constraints that the files hold, with their dialects
    #[arg(long, conflicts_with_all = ["constraint", "fix", "unsafe_fixes", "format"])]
    list: bool,
    /// How to write the findings
    #[arg(long, value_enum, default_value_t = findings::Format::Text)]
    format: findings::Format,
}

fn rule_parser() -> impl TypedValueParser<Value = Rule> {
    PossibleValuesParser::new(Rule::ALL.iter().map(|rule| rule.name())).try_map(|name| name.parse::<Rule>())
}

impl Lint {
    pub(super) fn run(&self, reading: Reading) -> Outcome {
        let configs = Arc::new(SettingsCache::default());
        let (linted, unread) = match &self.constraint {
            Some(text) => {
                let config = configs.for_file(Path::new("constraint")).map_err(Failure::new)?;
                (vec![self.lint_constraint(text, &self.linter(&config, reading), reading)], 0)
            }
            None => self.lint_paths(&configs, reading)?,
        };
        if self.list {
            output::print(|out| linted.iter().try_for_each(|file| out.write_all(file.text.as_bytes())))?;
        } else if self.fixes() && self.constraint.is_some() && self.format == findings::Format::Text {
            output::print(|out| writeln!(out, "{}", linted[0].text))?;
            output::written(findings::write(&mut anstream::stderr(), self.format, &linted, self.least()))?;
        } else {
            let mut report = Vec::new();
            findings::write(&mut report, self.format, &linted, self.least())?;
            let mut out = anstream::stdout().lock();
            output::written(out.write_all(&report).and_then(|()| out.flush()))?;
        }
        if self.constraint.is_none() && !self.list && io::stderr().is_terminal() {
            output::remark(&findings::summary(&linted, self.least()));
        }
        if unread > 0 {
            return Err(Failure::new(format_args!(
                "{} could not be read or written",
                counted(unread, "path")
            )));
        }
        Ok(linted.iter().flat_map(|file| &file.findings).all(|finding| finding.severity() == Severity::Info))
    }

    fn least(&self) -> Severity {
        if self.info { Severity::Info } else { Severity::Warning }
    }

    fn fixes(&self) -> bool {
        self.fix || self.unsafe_fixes
    }

    fn linter(&self, config: &Settings, reading: Reading) -> Linter {
        let linter = config.linter.clone().options(reading.options()).unsafe_fixes(self.unsafe_fixes);
        self.allow.iter().copied().fold(linter, Linter::allow)
    }

    fn lint_constraint(&self, text: &str, linter: &Linter, reading: Reading) -> Linted {
        let usage = Usage { options: linter.options, kubernetes: self.kubernetes, in_manifest: false };
        let mut text = text.to_owned();
        for _ in 0..if self.fixes() { MOST_FIXES } else { 0 } {
            let findings = linter.findings(&text, reading.dialect(), usage);
            let mut wanted = findings.iter().filter(|finding| linter.fixes(finding, self.least()));
            let Some(fix) = wanted.find_map(|finding| finding.fix()) else { break };
            text = fix.to_owned();
        }
        let check = if self.kubernetes { Linter::check_kubernetes } else { Linter::check };
        Linted { findings: check(linter, &text, reading.dialect()), text, ..Linted::default() }
    }

    /// The files in order of name, and how many paths could not be read.
    fn lint_paths(
        &self,
        configs: &Arc<SettingsCache>,
        reading: Reading,
    ) -> Result<(Vec<Linted>, usize), Failure> {
        let Walked { files: paths, warnings, mut unread } =
            walk::manifests(&self.paths, configs, crate::manifest::is_manifest).map_err(Failure::new)?;
        warnings.iter().for_each(output::warn);
        let mut files = Vec::new();
        for path in paths {
            let config = configs.for_file(&path).map_err(Failure::new)?;
            files.extend((!config.excludes(&path)).then_some((path, config)));
        }
        let mut results = self.lint_files(&files, reading)?;
        // The checks across files may have seen a neighbour before its fix.
        if results.iter().flatten().any(|file| file.is_fixed) {
            let again = self.lint_files(&files, reading)?;
            for (first, again) in results.iter_mut().zip(again) {
                if let (Ok(first), Ok(again)) = (first, again) {
                    *first = Linted { is_fixed: first.is_fixed || again.is_fixed, ..again };
                }
            }
        }
        let mut linted = Vec::new();
        for ((path, _), result) in files.iter().zip(results) {
            match result {
                Ok(file) => {
                    file.warning.iter().for_each(output::warn);
                    unread += usize::from(file.is_unwritten);
                    if file.is_fixed {
                        output::remark(&format!("fixed {}", name_of(path)));
                    }
                    linted.push(file);
                }
                Err(error) => {
                    output::warn(format_args!("{}: {error}", name_of(path)));
                    unread += 1;
                }
            }
        }
        Ok((linted, unread))
    }

    /// Each thread takes the next file that nobody has.
    fn lint_files(
        &self,
        files: &[(PathBuf, Arc<Settings>)],
        reading: Reading,
    ) -> Result<Vec<io::Result<Linted>>, Failure> {
        let (workspace, next) = (&Workspace::on_disk([]), &AtomicUsize::new(0));
        let progress = &Mutex::new(Progress::new(Some(files.len() as u64), "{pos} files"));
        let results: Vec<OnceLock<io::Result<Linted>>> = files.iter().map(|_| OnceLock::new()).collect();
        let work = || {
            let mut bytes = Vec::new();
            while let index = next.fetch_add(1, Ordering::Relaxed)
                && let Some((path, config)) = files.get(index)
            {
                results[index].get_or_init(|| {
                    self.lint_file(path, &self.linter(config, reading), workspace, &mut bytes)
                });
                threads::lock(progress).advance(1);
            }
        };
        std::thread::scope(|scope| {
            for _ in 0..threads::cores().min(files.len()) {
                // With fewer threads, the result is the same.
                let _ = std::thread::Builder::new().stack_size(STACK).spawn_scoped(scope, work);
            }
        });
        let results: Option<_> = results.into_iter().map(OnceLock::into_inner).collect();
        results.ok_or_else(|| Failure::new("no thread could be started"))
    }
}
