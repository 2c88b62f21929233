//! `semvm translate`

use std::io::Write;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};

use super::shared::output::{self, Failure, Outcome};
use super::shared::{Reading, dialect_names};
use crate::text::quote;
use crate::{Dialect, SqlQuoting, Translation};

/// Write a constraint in another dialect, or as an SQL predicate
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  semvm translate -d terraform --to npm '~> 1.2'
  semvm translate -d npm --to sql --engine sqlite '^1.2'

Where nothing is exact, the exit status is 1, and standard error has the closest form and a witness.")]
pub(super) struct Translate {
    constraint: String,
    /// A dialect, `vers` or `sql`
    #[arg(long, value_name = "NAME", value_parser = target_parser(), ignore_case = true, hide_possible_values = true)]
    to: Target,
    /// Ask for the same releases only, whatever becomes of prereleases
    #[arg(long)]
    releases_only: bool,
    /// The column that holds each version's key, as `semvm key` prints it
    #[arg(long, value_name = "NAME", default_value = super::key::KEY_COLUMN, help_heading = "SQL")]
    key_column: String,
    /// The column that says whether a version is a prerelease
    #[arg(long, value_name = "NAME", default_value = super::key::PRERELEASE_COLUMN, help_heading = "SQL")]
    prerelease_column: String,
    /// The table or alias that has the columns, with dots after any schema
    #[arg(long, value_name = "NAME", help_heading = "SQL")]
    table: Option<String>,
    /// Quote names so that this database refuses a wrong one, and does not take it for a string
    #[arg(long, value_enum, ignore_case = true, help_heading = "SQL")]
    engine: Option<Engine>,
    /// Quote names with backticks, and not with double quotes
    #[arg(long, conflicts_with = "engine", help_heading = "SQL")]
    backticks: bool,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Engine {
    Sqlite,
    #[value(alias = "postgres")]
    Postgresql,
    Mysql,
    Duckdb,
    Spark,
}

#[derive(Clone, Copy)]
enum Target {
    Dialect(Dialect),
    Vers,
    Sql,
}

fn target_parser() -> impl TypedValueParser<Value = Target> {
    PossibleValuesParser::new(dialect_names().chain(["vers", "sql"].map(PossibleValue::new))).map(|name| {
        name.parse().map_or(
            if name.eq_ignore_ascii_case("vers") { Target::Vers } else { Target::Sql },
            Target::Dialect,
        )
    })
}

impl Translate {
    pub(super) fn run(&self, reading: Reading) -> Outcome {
        let constraint = reading.constraint(&self.constraint)?;
        let translated = |target: Option<Dialect>, releases_only: bool| match target {
            Some(target) if releases_only => constraint.translate_releases(target),
            Some(target) => constraint.translate(target),
            None => constraint.to_vers(releases_only),
        };
        let text = |target: Option<Dialect>| {
            let releases_suffice = || translated(target, true).is_ok_and(|found| found.is_exact());
            translated(target, self.releases_only).map(|found| {
                exact(&constraint, &found, target.map_or("vers", Dialect::name), releases_suffice)
            })
        };
        let text = match self.to {
            Target::Dialect(target) => text(Some(target)),
            Target::Vers => text(None),
            Target::Sql => constraint.to_set().map(|set| {
                output::note_text_matches([&constraint]);
                let set = if self.releases_only { set.releases() } else { set };
                Some(set.predicate(&self.column(&self.key_column), &self.column(&self.prerelease_column)))
            }),
        };
        let Some(text) = text.map_err(|error| Failure::new(error.message()))? else { return Ok(false) };
        output::print(|out| writeln!(out, "{text}"))?;
        Ok(true)
    }

    fn column(&self, name: &str) -> String {
        let backticks =
            self.backticks || matches!(self.engine, Some(Engine::Sqlite | Engine::Mysql | Engine::Spark));
        let quoting = if backticks { SqlQuoting::Backticks } else { SqlQuoting::Standard };
        let names = self.table.iter().flat_map(|table| table.split('.')).chain([name]);
        names.map(|name| quoting.quote(name)).collect::<Vec<String>>().join(".")
    }
}

/// The text of a translation if it is exact. All else that there is to say goes to standard error.
fn exact(
    original: &crate::Constraint,
    translation: &Translation,
    target: &str,
    releases_suffice: impl Fn() -> bool,
) -> Option<String> {
    let closest = translation.constraint();
    let rounded: Vec<String> =
        translation.rounded().iter().take(8).map(|bound| quote(bound.as_str())).collect();
    let rounding = format!("{target} cannot keep the bound {}", rounded.join(" or "));
    match (translation.is_exact() && !rounded.is_empty(), translation.crosses_orders()) {
        (true, true) => {
            output::note(format_args!("{}; {rounding}, which is rounded", super::relate::ACROSS_ORDERS))
        }
        (true, false) => output::note(format_args!("{rounding}, which is rounded")),
        (false, true) => output::note(super::relate::ACROSS_ORDERS),
        (false, false) => {}
    }
    output::note_text_matches([original, closest]);
    let Some(witness) = translation.witness() else {
        if let Some(defect) = closest.defects().first() {
            output::warn(format_args!(
                "every exact form that was found meets the {target} library's defect {defect}"
            ));
        }
        return Some(closest.to_string());
    };

    let is_local = target == "vers" && witness.as_str().contains('+');
    let hint = if (witness.is_prerelease() || is_local) && releases_suffice() {
        "; --releases-only accepts that"
    } else {
        ""
    };
    output::remark(&format!("{}{hint}", translation.shortfall(original, target)?));
    None
}
