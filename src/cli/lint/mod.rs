//! `semvm lint`

mod baseline;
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
use crate::cli::shared::{online, threads};
use crate::input::name_of;
use crate::lint::settings::{Settings, SettingsCache};
use crate::lint::walk::{self, Walked};
use crate::lint::{Linter, MOST_FIXES, Rule, Severity, Usage};
use crate::manifest::{Manifest, Source, Workspace, is_manifest, tidy};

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
    #[arg(long, conflicts_with_all = ["constraint", "fix", "unsafe_fixes", "diff"])]
    list: bool,
    /// Print the fixes as a diff, and change no file
    #[arg(long, conflicts_with_all = ["constraint", "format"])]
    diff: bool,
    /// Leave out the findings that this baseline has
    #[arg(long, value_name = "FILE", conflicts_with_all = ["constraint", "list"])]
    baseline: Option<PathBuf>,
    /// Accept today's findings: write them to this baseline, and exit with 0
    #[arg(long, value_name = "FILE", conflicts_with_all = ["constraint", "list", "diff", "baseline"])]
    write_baseline: Option<PathBuf>,
    /// Also ask the sources of charts, images, providers and modules what they publish
    #[arg(long, conflicts_with_all = ["constraint", "list", "diff"])]
    online: bool,
    /// Print what a rule finds, and what to do about it
    #[arg(long, value_name = "RULE", value_parser = rule_parser(), hide_possible_values = true, exclusive = true)]
    explain: Option<Rule>,
    /// Exit with 0 whatever is found
    #[arg(long)]
    exit_zero: bool,
    /// Read the settings from this file, and from no semvm.toml
    #[arg(long, value_name = "FILE")]
    config: Option<PathBuf>,
    /// Lint standard input as the file at this path; with --fix, print the fixed text
    #[arg(long, value_name = "PATH", conflicts_with_all = ["constraint", "paths"])]
    stdin_filename: Option<PathBuf>,
    /// Also report the faults elsewhere under the current folder that rest on the named files
    #[arg(long, conflicts_with_all = ["constraint", "stdin_filename", "fix", "unsafe_fixes", "diff", "list"])]
    related: bool,
    /// How to write the findings
    #[arg(long, value_enum, default_value_t = findings::Format::Text)]
    format: findings::Format,
}

fn rule_parser() -> impl TypedValueParser<Value = Rule> {
    PossibleValuesParser::new(Rule::ALL.iter().map(|rule| rule.name())).try_map(|name| name.parse::<Rule>())
}

impl Lint {
    pub(super) fn run(&self, reading: Reading) -> Outcome {
        if let Some(rule) = self.explain {
            return output::print(|out| writeln!(out, "{}", rule.text())).map(|()| true);
        }
        if self.list && !matches!(self.format, findings::Format::Text | findings::Format::Json) {
            return Err(Failure::new("--list writes text or JSON"));
        }
        let configs = Arc::new(
            self.config
                .as_deref()
                .map(SettingsCache::of_file)
                .transpose()
                .map_err(Failure::new)?
                .unwrap_or_default(),
        );
        let (mut linted, unread, failures) = match &self.constraint {
            Some(text) => {
                let config = configs.for_file(Path::new("constraint")).map_err(Failure::new)?;
                (
                    vec![self.lint_constraint(
                        text,
                        &self.linter(&config, Path::new("constraint"), reading),
                        reading,
                    )],
                    0,
                    0,
                )
            }
            None => self.lint_paths(&configs, reading)?,
        };
        if let Some(path) = &self.baseline {
            baseline::subtract(path, &mut linted)?;
        }
        if let Some(path) = &self.write_baseline {
            baseline::write(path, &mut linted)?;
        } else if self.list && self.format == findings::Format::Json {
            output::print(|out| {
                writeln!(
                    out,
                    "{:#}",
                    linted.iter().flat_map(|file| file.listed.clone()).collect::<serde_json::Value>()
                )
            })?;
        } else if self.list || self.diff {
            output::print(|out| linted.iter().try_for_each(|file| out.write_all(file.text.as_bytes())))?;
        } else if self.fixes()
            && (self.stdin_filename.is_some()
                || self.constraint.is_some() && self.format == findings::Format::Text)
        {
            output::print(|out| linted.iter().try_for_each(|file| out.write_all(&file.fixed)))?;
            output::written(findings::write(&mut anstream::stderr(), self.format, &linted, self.least()))?;
        } else {
            let mut report = Vec::new();
            findings::write(&mut report, self.format, &linted, self.least())?;
            let mut out = anstream::stdout().lock();
            output::written(out.write_all(&report).and_then(|()| out.flush()))?;
        }
        if self.constraint.is_none() && !self.list && !self.diff && io::stderr().is_terminal() {
            output::remark(&findings::summary(&linted, self.least()));
        }
        online::check(failures)?;
        if unread > 0 {
            return Err(Failure::new(format_args!(
                "{} could not be read or written",
                counted(unread, "path")
            )));
        }
        let is_clean = |file: &Linted| {
            if self.diff {
                file.text.is_empty()
            } else {
                file.findings.iter().all(|finding| finding.severity() == Severity::Info)
            }
        };
        Ok(self.exit_zero || linted.iter().all(is_clean))
    }

    fn least(&self) -> Severity {
        if self.info { Severity::Info } else { Severity::Warning }
    }

    fn fixes(&self) -> bool {
        self.fix || self.unsafe_fixes || self.diff
    }

    fn linter(&self, config: &Settings, path: &Path, reading: Reading) -> Linter {
        let linter = config.linter_for(path).options(reading.options()).unsafe_fixes(self.unsafe_fixes);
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
        Linted {
            findings: check(linter, &text, reading.dialect()),
            fixed: format!("{text}\n").into_bytes(),
            text,
            ..Linted::default()
        }
    }

    /// The files in order of name, how many paths could not be read, and how many sources failed.
    fn lint_paths(
        &self,
        configs: &Arc<SettingsCache>,
        reading: Reading,
    ) -> Result<(Vec<Linted>, usize, usize), Failure> {
        let piped =
            self.stdin_filename.as_ref().map(|path| Source::read(path, io::stdin().lock(), 0)).transpose()?;
        let workspace = Workspace::on_disk(piped);
        let walk = |paths: &[PathBuf]| {
            walk::manifests(paths, configs, |path| is_manifest(path, &workspace)).map_err(Failure::new)
        };
        let Walked { files: mut paths, warnings, mut unread } = match &self.stdin_filename {
            Some(path) if !is_manifest(path, &workspace) => {
                return Err(Failure::new(format_args!(
                    "{}: no kind of manifest has this name",
                    name_of(path)
                )));
            }
            Some(path) => Walked { files: vec![path.clone()], ..Walked::default() },
            None => walk(&self.paths)?,
        };
        // A hook hands over every file that has changed.
        warnings.iter().filter(|_| !self.related || unread > 0).for_each(output::warn);
        let named: std::collections::HashSet<PathBuf> =
            paths.iter().filter(|_| self.related).map(|path| tidy(path)).collect();
        if !named.is_empty() {
            paths.extend(walk(&[])?.files.into_iter().filter(|path| !named.contains(&tidy(path))));
        }
        let mut files = Vec::new();
        for path in paths {
            let config = configs.for_file(&path).map_err(Failure::new)?;
            // Piped text must come out again.
            files.extend(
                (!config.excludes(&path) || self.stdin_filename.is_some() && self.fixes())
                    .then_some((path, config)),
            );
        }
        let mut failures = 0;
        if self.online {
            let wanted = |(path, _): &(PathBuf, _)| {
                workspace
                    .read(path)
                    .map(|source| Manifest::new(path, &source, &workspace).wanted())
                    .unwrap_or_default()
            };
            let wanted: Vec<_> = files.iter().map(wanted).collect();
            let answers = online::ask(
                files
                    .iter()
                    .zip(&wanted)
                    .flat_map(|((path, _), all)| all.iter().map(|wanted| (&**path, wanted))),
                false,
            );
            failures = answers.failures.len();
            workspace.publish(answers.listings);
        }
        let mut results = self.lint_files(&files, &workspace, reading)?;
        // The checks across files may have seen a neighbour before its fix.
        if results.iter().flatten().any(|file| file.is_fixed) {
            let fixed = Workspace::on_disk([]);
            workspace.listings().into_iter().for_each(|listings| fixed.publish(listings.clone()));
            let again = self.lint_files(&files, &fixed, reading)?;
            for (first, again) in results.iter_mut().zip(again) {
                if let (Ok(first), Ok(again)) = (first, again) {
                    *first = Linted { is_fixed: first.is_fixed || again.is_fixed, ..again };
                }
            }
        }
        let mut linted = Vec::new();
        for ((path, _), result) in files.iter().zip(results) {
            match result {
                Ok(mut file) => {
                    if self.related && !named.contains(&tidy(path)) {
                        file.findings.retain(|finding| {
                            finding.related.as_ref().is_some_and(|(other, _)| named.contains(other))
                        });
                    }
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
        // The process is about to end, so its documents need not be freed one by one.
        std::mem::forget(workspace);
        Ok((linted, unread, failures))
    }

    /// Each thread takes the next file that nobody has.
    fn lint_files(
        &self,
        files: &[(PathBuf, Arc<Settings>)],
        workspace: &Workspace,
        reading: Reading,
    ) -> Result<Vec<io::Result<Linted>>, Failure> {
        let next = &AtomicUsize::new(0);
        let progress = &Mutex::new(Progress::new(Some(files.len() as u64), "{pos} files"));
        let results: Vec<OnceLock<io::Result<Linted>>> = files.iter().map(|_| OnceLock::new()).collect();
        let work = || {
            while let index = next.fetch_add(1, Ordering::Relaxed)
                && let Some((path, config)) = files.get(index)
            {
                results[index]
                    .get_or_init(|| self.lint_file(path, &self.linter(config, path, reading), workspace));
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
