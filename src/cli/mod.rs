//! The command. It lives in the library so that what it alone needs can stay private.

mod admit;
mod batch;
mod bump;
mod check;
mod compare;
mod conform;
mod doubted;
mod explain;
mod filter;
mod input;
mod intersect;
mod key;
mod lint;
mod lists;
mod lsp;
mod matching;
mod output;
mod parse;
mod relate;
mod sort;

mod translate;

use std::io::Write;
use std::process::ExitCode;

use clap::builder::{PossibleValue, TypedValueParser};
use clap::{Args, CommandFactory, Parser, Subcommand};

#[cfg(fuzzing)]
pub use self::input::transcript::transcript;
#[cfg(fuzzing)]
pub use self::matching::converted;
use self::output::{Failure, Outcome};
use crate::lower::Caveats;
use crate::version::spelling::Spelling;
use crate::{Constraint, Dialect, Options, Version};

/// Version constraints as Helm, Terraform, npm, pip, Maven, dpkg and others read them
#[derive(Parser)]
#[command(
    name = "semvm",
    version,
    after_help = "\
Examples:
  semvm check -d helm '~>1.2' 1.2.9
  semvm explain --all-dialects '~>1.2'
  semvm filter '>=1.2, <3' corpus/versions/npm.txt

Exit status is as in grep: 0 for yes, 1 for no, 2 for an error."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    #[command(flatten)]
    reading: Reading,
}

#[derive(Subcommand)]
enum Command {
    Filter(filter::Filter),
    Check(check::Check),
    Sort(sort::Sort),
    Match(matching::Match),
    Batch(batch::Batch),
    Explain(explain::Explain),
    Relate(relate::Relate),
    Translate(translate::Translate),
    Admit(admit::Admit),
    Intersect(intersect::Intersect),
    Compare(compare::Compare),
    Bump(bump::Bump),
    Parse(parse::Parse),
    Key(key::Key),
    Lint(lint::Lint),
    Conform(conform::Conform),
    /// Run a language server on standard input and output
    Lsp {
        /// Accepted because editors pass it; there is no other transport
        #[arg(long, hide = true)]
        stdio: bool,
    },
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  semvm completions bash")]
    Completions {
        shell: clap_complete::Shell,
    },
    /// Print the man page, or write one for each command into a folder
    #[command(after_help = "Example:\n  semvm man")]
    Man {
        folder: Option<std::path::PathBuf>,
    },
}

/// How constraints and versions are read.
#[derive(Args, Clone, Copy, Default)]
#[command(next_help_heading = "Reading", about = None, long_about = None)]
struct Reading {
    /// The tool whose language to read [default: universal]
    #[arg(short, long, global = true, value_name = "NAME", value_parser = DialectParser, ignore_case = true, long_help = dialect_help(), hide_possible_values = true)]
    dialect: Option<Dialect>,
    /// Lift the dialect's rule about when prereleases match
    #[arg(long, global = true)]
    include_prerelease: bool,
    /// Read missing numbers as 0, not as wildcards
    #[arg(long, global = true)]
    zero_padding: bool,
    /// Answer as the dialect's library really does, defects included
    #[arg(long, global = true)]
    bug_compatible: bool,
    /// Read npm's ranges in node-semver's loose mode, as npm reads dependencies
    #[arg(long, global = true)]
    loose: bool,
}

fn dialect_names() -> impl Iterator<Item = PossibleValue> {
    Dialect::ALL.iter().map(|dialect| PossibleValue::new(dialect.name()).aliases(dialect.rules().aliases))
}

/// Takes the names that completions offer, and answers any other with the nearest.
#[derive(Clone)]
struct DialectParser;

impl TypedValueParser for DialectParser {
    type Value = Dialect;

    fn parse_ref(
        &self,
        command: &clap::Command,
        argument: Option<&clap::Arg>,
        name: &std::ffi::OsStr,
    ) -> Result<Dialect, clap::Error> {
        let parse = |name: &str| name.parse::<Dialect>().map_err(|error| error.message().to_owned());
        parse.parse_ref(command, argument, name)
    }

    fn possible_values(&self) -> Option<Box<dyn Iterator<Item = PossibleValue>>> {
        Some(Box::new(dialect_names()))
    }
}

fn dialect_help() -> String {
    let name = |dialect: &Dialect| match dialect.rules().aliases {
        [] => dialect.to_string(),
        aliases => format!("{dialect} ({})", aliases.join(", ")),
    };
    let line = |(family, dialects): (&str, Vec<Dialect>)| {
        format!("\n  {family:10} {}", dialects.iter().map(name).collect::<Vec<String>>().join(", "))
    };
    format!(
        "The tool whose language to read [default: universal]\n{}",
        Dialect::families().into_iter().map(line).collect::<String>()
    )
}

impl Reading {
    fn dialect(self) -> Dialect {
        self.dialect.unwrap_or_default()
    }

    fn options(self) -> Options {
        Options {
            include_prerelease: self.include_prerelease,
            zero_padding: self.zero_padding,
            bug_compatible: self.bug_compatible,
            loose: self.loose,
        }
    }

    fn spelling(self) -> &'static Spelling {
        self.dialect().spelling_with(self.options())
    }

    /// Parses a constraint, and says so if its two readings differ.
    fn constraint(self, text: &str) -> Result<Constraint, Failure> {
        let (dialect, options) = (self.dialect(), self.options());
        let parsed = Constraint::with_options(text, dialect, options);
        if let Some(simpler) =
            crate::vers::is_vers(text).then(|| crate::vers::read(text, dialect).ok()?.simpler).flatten()
        {
            output::warn(format_args!("{}; the canonical form is {simpler}", crate::vers::OUT_OF_TURN));
        }
        output::warn_of_defects(text, dialect, options);
        let constraint = parsed
            .map_err(|error| Failure::in_text(text, &error, crate::lint::hints(text, dialect, options)))?;
        constraint.aside().into_iter().for_each(output::note);
        Ok(constraint)
    }

    /// How the versions are read that `constraint` is put to, whose dialect a vers range picks.
    fn of(self, constraint: &Constraint) -> Reading {
        Reading { dialect: Some(constraint.dialect()), ..self }
    }

    /// What to ask about each version, where the library's own answers are wanted.
    fn caveats(self, constraint: &str) -> Option<Caveats> {
        (self.bug_compatible && !crate::vers::is_vers(constraint))
            .then(|| Caveats::new(self.dialect(), constraint))
    }

    fn version(self, text: &str) -> Result<Version, Failure> {
        let text = text.trim();
        Version::spelled(text, self.spelling()).map_err(|error| {
            Failure::in_text(
                text,
                &error,
                self.dialect().accepted_by(|other| other.parse_version(text).is_ok()),
            )
        })
    }
}

/// Runs the command on the process's arguments.
pub fn main() -> ExitCode {
    ExitCode::from(run(std::env::args_os()))
}

/// Runs the command on these arguments, of which the first is its name, and gives the exit status.
pub fn run(arguments: impl IntoIterator<Item = std::ffi::OsString>) -> u8 {
    let Cli { command, reading } = Cli::parse_from(arguments);
    output::finish(match command {
        Command::Filter(filter) => filter.run(reading),
        Command::Check(check) => check.run(reading),
        Command::Sort(sort) => sort.run(reading),
        Command::Match(matching) => matching.run(reading),
        Command::Batch(batch) => batch.run(reading),
        Command::Explain(explain) => explain.run(reading),
        Command::Relate(relate) => relate.run(reading),
        Command::Translate(translate) => translate.run(reading),
        Command::Admit(admit) => admit.run(reading),
        Command::Intersect(intersect) => intersect.run(reading),
        Command::Compare(compare) => compare.run(reading),
        Command::Bump(bump) => bump.run(reading),
        Command::Parse(parse) => parse.run(reading),
        Command::Key(key) => key.run(reading),
        Command::Lint(lint) => lint.run(reading),
        Command::Conform(conform) => conform.run(reading),
        Command::Lsp { .. } => lsp::serve().map_err(Failure::new),
        Command::Completions { shell } => completions(shell),
        Command::Man { folder } => man(folder),
    })
}

fn completions(shell: clap_complete::Shell) -> Outcome {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "semvm", &mut script);
    output::print(|out| out.write_all(&script))?;
    Ok(true)
}

fn man(folder: Option<std::path::PathBuf>) -> Outcome {
    match folder {
        None => output::print(|out| clap_mangen::Man::new(Cli::command()).render(out))?,
        Some(folder) => std::fs::create_dir_all(&folder)
            .and_then(|()| clap_mangen::generate_to(Cli::command(), &folder))
            .map_err(|error| Failure::in_file(&folder, error))?,
    }
    Ok(true)
}

fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}
