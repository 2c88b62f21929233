//! The flags that every command has, and reading arguments by them.

use clap::Args;
use clap::builder::{PossibleValue, TypedValueParser};

use super::output::{self, Failure};
use crate::lower::Caveats;
use crate::version::spelling::Spelling;
use crate::{Constraint, Dialect, Options, Version};

/// How constraints and versions are read.
#[derive(Args, Clone, Copy, Default)]
#[command(next_help_heading = "Reading", about = None, long_about = None)]
pub(crate) struct Reading {
    /// The tool whose language to read, as `semvm --help` lists them [default: universal]
    #[arg(short, long, global = true, value_name = "NAME", value_parser = DialectParser, ignore_case = true,  hide_possible_values = true)]
    pub(crate) dialect: Option<Dialect>,
    /// The name by which `-d` gave it.
    #[arg(skip)]
    pub(crate) tool: &'static str,
    /// Lift the dialect's rule about when prereleases match
    #[arg(long, global = true)]
    pub(crate) include_prerelease: bool,
    /// Read missing numbers as 0, not as wildcards
    #[arg(long, global = true)]
    pub(crate) zero_padding: bool,
    /// Answer as the dialect's library really does, defects included
    #[arg(long, global = true)]
    pub(crate) bug_compatible: bool,
    /// Read npm's ranges in node-semver's loose mode, as npm reads dependencies
    #[arg(long, global = true)]
    pub(crate) loose: bool,
}

pub(crate) fn dialect_names() -> impl Iterator<Item = PossibleValue> {
    Dialect::ALL.iter().map(|dialect| PossibleValue::new(dialect.name()).aliases(dialect.rules().aliases))
}

/// Takes the names that completions offer, and answers any other with the nearest.
#[derive(Clone)]
pub(crate) struct DialectParser;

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

pub(crate) fn dialect_help() -> String {
    let name = |dialect: &Dialect| match dialect.rules().aliases {
        [] => dialect.to_string(),
        aliases => format!("{dialect} ({})", aliases.join(", ")),
    };
    let line = |(family, dialects): (&str, Vec<Dialect>)| {
        format!("\n  {family:10} {}", dialects.iter().map(name).collect::<Vec<String>>().join(", "))
    };
    format!(
        "Dialects for -d, and their aliases:{}",
        Dialect::families().into_iter().map(line).collect::<String>()
    )
}

impl Reading {
    pub(crate) fn dialect(self) -> Dialect {
        self.dialect.unwrap_or_default()
    }

    pub(crate) fn options(self) -> Options {
        Options {
            include_prerelease: self.include_prerelease,
            zero_padding: self.zero_padding,
            bug_compatible: self.bug_compatible,
            loose: self.loose,
        }
    }

    pub(crate) fn spelling(self) -> &'static Spelling {
        self.dialect().spelling_with(self.options())
    }

    /// Parses a constraint, and says so if its two readings differ.
    pub(crate) fn constraint(self, text: &str) -> Result<Constraint, Failure> {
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
        constraint.aside().into_iter().chain(constraint.pin_note(self.tool)).for_each(output::note);
        Ok(constraint)
    }

    /// How the versions are read that `constraint` is put to, whose dialect a vers range picks.
    pub(crate) fn of(self, constraint: &Constraint) -> Reading {
        Reading { dialect: Some(constraint.dialect()), ..self }
    }

    /// What to ask about each version, where the library's own answers are wanted.
    pub(crate) fn caveats(self, constraint: &str) -> Option<Caveats> {
        (self.bug_compatible && !crate::vers::is_vers(constraint))
            .then(|| Caveats::new(self.dialect(), constraint))
    }

    pub(crate) fn version(self, text: &str) -> Result<Version, Failure> {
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
