//! The `semvm` command: it reads arguments, asks the library and prints.
//!
//! Each subcommand is a file with one struct of flags and a `run` method, which gives yes, no or an error.
//! For `semvm check '^1' 2.0.0`, check.rs reads the two texts, asks `Constraint::why_not`, prints the reason
//! and gives no, which is the status 1. shared/ has the flags and the output that all commands have. The
//! command is a part of the library's crate so that it can use what is private there.

mod admit;
mod batch;
mod bump;
mod check;
mod compare;
mod conform;
mod explain;
mod filter;
mod intersect;
mod key;
mod lint;
mod manual;
mod matching;
mod outdated;
mod parse;
mod relate;
mod shared;
mod sort;
mod translate;
mod versions;

use std::process::ExitCode;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};

use self::shared::Reading;

use self::shared::output::{self, Failure};

/// Version constraints as Helm, Terraform, npm, pip, Maven, dpkg and others read them
#[derive(Parser)]
#[command(
    name = "semvm",
    version,
        after_help = format!("\
{}

Example:
  semvm explain --all-dialects '~>1.2'

Exit status is as in grep: 0 for yes, 1 for no, 2 for an error.", shared::dialect_help())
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
    Outdated(outdated::Outdated),
    Versions(versions::Versions),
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

/// Runs the command on the process's arguments.
pub fn main() -> ExitCode {
    ExitCode::from(run(std::env::args_os()))
}

/// Runs the command on these arguments, of which the first is its name, and gives the exit status.
pub fn run(arguments: impl IntoIterator<Item = std::ffi::OsString>) -> u8 {
    let matches = Cli::command().get_matches_from(arguments);
    let Cli { command, mut reading } = Cli::from_arg_matches(&matches).unwrap_or_else(|error| error.exit());
    let is_given = |alias: &&&str| {
        matches.get_raw("dialect").into_iter().flatten().any(|name| name.eq_ignore_ascii_case(alias))
    };
    reading.tool = reading.dialect().aliases().iter().find(is_given).unwrap_or(&"");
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
        Command::Outdated(outdated) => outdated.run(),
        Command::Versions(versions) => versions.run(),
        Command::Conform(conform) => conform.run(reading),
        Command::Lsp { .. } => crate::lsp::serve().map_err(Failure::new),
        Command::Completions { shell } => manual::completions(Cli::command(), shell),
        Command::Man { folder } => manual::man(Cli::command(), folder),
    })
}
