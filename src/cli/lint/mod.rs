//! `semvm lint`

pub(super) mod config;
mod findings;

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use clap::builder::{PossibleValuesParser, TypedValueParser};

use self::config::{Config, Configs};
use self::findings::Linted;
use super::Reading;
use super::output::{self, Failure, Outcome, Progress};
use crate::cli::input::{Encoding, name_of};
use crate::lint::{Linter, MOST_FIXES, Rule, Severity};
use crate::manifest::Format;
use crate::position::Locator;
use crate::text::printable;

/// A larger file is not read.
const MAX_FILE: u64 = 64 << 20;

/// Folders that tools fill with the files of others.
const NOT_OURS: [&str; 3] = [".git", ".terraform", "node_modules"];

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
    /// Make the fixes in the files, or print the fixed constraint
    #[arg(long)]
    fix: bool,
    /// Also show info findings in text and github output, and fix them with --fix
    #[arg(long)]
    info: bool,
    /// Turn a rule off; may be repeated
    #[arg(long, value_name = "RULE", value_delimiter = ',', value_parser = rule_parser())]
    allow: Vec<Rule>,
    /// Only list the constraints that the files hold, with their dialects
    #[arg(long, conflicts_with_all = ["constraint", "fix", "format"])]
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
        let mut configs = Configs::default();
        let (mut linted, mut unread) = (Vec::new(), 0);
        if let Some(text) = &self.constraint {
            let config = configs.for_file(Path::new("constraint")).map_err(Failure::new)?;
            linted.push(self.lint_constraint(text, &self.linter(&config, reading), reading));
        } else {
            let files = self.files()?;
            let mut progress = Progress::new(Some(files.len() as u64), "{pos} files");
            for file in files {
                let config = configs.for_file(&file).map_err(Failure::new)?;
                if !config.excludes(&file) {
                    match self.lint_file(&file, &self.linter(&config, reading)) {
                        Ok(result) => linted.push(result),
                        Err(error) => {
                            output::warn(format_args!("{}: {error}", name_of(&file)));
                            unread += 1;
                        }
                    }
                }
                progress.advance(1);
            }
        }
        let prints_constraint =
            self.fix && self.constraint.is_some() && self.format == findings::Format::Text;
        if self.list {
            output::print(|out| linted.iter().try_for_each(|file| list(out, file)))?;
        } else if prints_constraint {
            output::print(|out| writeln!(out, "{}", linted[0].text))?;
            findings::write(&mut anstream::stderr(), self.format, &linted, self.least())?;
        } else {
            let mut report = Vec::new();
            findings::write(&mut report, self.format, &linted, self.least())?;
            let mut out = anstream::stdout().lock();
            out.write_all(&report).and_then(|()| out.flush())?;
        }
        match unread {
            0 => Ok(linted
                .iter()
                .flat_map(|file| &file.findings)
                .all(|finding| finding.severity() == Severity::Info)),
            1 => Err(Failure::new("1 file could not be read or written")),
            _ => Err(Failure::new(format_args!("{unread} files could not be read or written"))),
        }
    }

    fn least(&self) -> Severity {
        if self.info { Severity::Info } else { Severity::Warning }
    }

    fn linter(&self, config: &Config, reading: Reading) -> Linter {
        self.allow.iter().copied().fold(config.linter.clone().options(reading.options()), Linter::allow)
    }

    fn lint_constraint(&self, text: &str, linter: &Linter, reading: Reading) -> Linted {
        let mut text = text.to_owned();
        for _ in 0..if self.fix { MOST_FIXES } else { 0 } {
            let findings = linter.findings(&text, reading.dialect(), self.kubernetes);
            let Some(fix) = findings
                .iter()
                .filter(|finding| finding.severity() >= self.least())
                .find_map(|finding| finding.fix())
            else {
                break;
            };
            text = fix.to_owned();
        }
        let check = if self.kubernetes { Linter::check_kubernetes } else { Linter::check };
        Linted { path: None, findings: check(linter, &text, reading.dialect()), text }
    }

    /// The manifests under the paths, in order of name. Ignored files are left out,
    /// unless they are named.
    fn files(&self) -> Result<Vec<PathBuf>, Failure> {
        let here = [PathBuf::from(".")];
        let mut files = Vec::new();
        for path in if self.paths.is_empty() { &here[..] } else { &self.paths } {
            if path.metadata().map_err(|error| Failure::in_file(path, error))?.is_dir() {
                let mut walk = ignore::WalkBuilder::new(path);
                walk.require_git(false)
                    .sort_by_file_path(Path::cmp)
                    .hidden(false)
                    .filter_entry(|entry| !NOT_OURS.iter().any(|name| entry.file_name() == *name));
                for entry in walk.build() {
                    match entry {
                        Ok(entry) if entry.path().is_file() && Format::of(entry.path()).is_some() => {
                            files.push(entry.path().strip_prefix(".").unwrap_or(entry.path()).to_owned());
                        }
                        Ok(_) => {}
                        Err(error) => output::warn(error),
                    }
                }
            } else if Format::of(path).is_some() {
                files.push(path.clone());
            } else {
                output::warn(format_args!(
                    "{}: skipped, since no kind of manifest has this name",
                    name_of(path)
                ));
            }
        }
        Ok(files)
    }

    fn lint_file(&self, path: &Path, linter: &Linter) -> io::Result<Linted> {
        let mut bytes = Vec::new();
        if std::fs::File::open(path)?.take(MAX_FILE + 1).read_to_end(&mut bytes)? as u64 > MAX_FILE {
            return Err(io::Error::other("the file is over the limit of 64 MiB"));
        }
        let encoding = Encoding::detect(&bytes)?;
        let (mut text, lossy) = encoding.decode(&bytes);
        if self.fix {
            let fixed = linter.fix_manifest(path, &text, self.least());
            if fixed != text && lossy {
                output::warn(format_args!(
                    "{}: not fixed, since it is neither UTF-8 nor UTF-16 and would be damaged",
                    name_of(path)
                ));
            } else if fixed != text {
                replace(path, &encoding.encode(&fixed))?;
                output::remark(&format!("fixed {}", name_of(path)));
                text = fixed;
            }
        }
        let findings = if self.list { Vec::new() } else { linter.check_manifest(path, &text) };
        let text = if findings.is_empty() && !self.list { String::new() } else { text };
        Ok(Linted { path: Some(path.to_owned()), text, findings })
    }
}

fn list(out: &mut impl Write, Linted { path, text, .. }: &Linted) -> io::Result<()> {
    let Some((path, format)) = path.as_deref().and_then(|path| Some((path, Format::of(path)?))) else {
        return Ok(());
    };
    let mut locator = Locator::new(text);
    let sites = format
        .sites(text)
        .inspect_err(|_| output::warn(format_args!("{}: the file does not parse", name_of(path))));
    sites.unwrap_or_default().iter().try_for_each(|site| {
        let at = locator.at(site.value.span.start);
        writeln!(
            out,
            "{}:{}:{}\t{}\t{}",
            name_of(path),
            at.line + 1,
            at.characters + 1,
            site.dialect,
            printable(&site.value.text)
        )
    })
}

/// Writes beside the file and renames, so that a reader sees the old content or the new. A link
/// stays a link, and the permissions and owner stay.
fn replace(path: &Path, content: &[u8]) -> io::Result<()> {
    let path = path.canonicalize()?;
    let metadata = path.metadata()?;
    if metadata.permissions().readonly() {
        return Err(io::Error::other("not fixed, since the file is read-only"));
    }
    let mut new = tempfile::NamedTempFile::new_in(path.parent().unwrap_or(&path))?;
    new.as_file_mut().write_all(content)?;
    #[cfg(unix)]
    {
        use std::os::unix::fs::{MetadataExt, fchown};
        // Only some users may do this, and the others own the file anyway or cannot help it.
        let _ = fchown(new.as_file(), Some(metadata.uid()), Some(metadata.gid()));
    }
    new.as_file().set_permissions(metadata.permissions())?;
    new.as_file().sync_all()?;
    new.persist(&path).map(drop).map_err(|error| error.error)
}
