//! `semvm explain`

use std::io::{self, Write};
use std::ops::Bound;

use serde_json::{Value, json};

use super::shared::Reading;
use super::shared::output::{self, Failure, Format, Outcome};
use crate::text::printable;
use crate::{Constraint, Dialect, Explanation, Meaning, Survey, Version};

/// Give a constraint's meaning in bounds and in words
#[derive(clap::Args)]
#[command(
    after_help = "Examples:\n  semvm explain -d terraform '~> 1.2'\n  semvm explain --all-dialects '<2'"
)]
pub(super) struct Explain {
    constraint: String,
    /// Also show the bytecode
    #[arg(long, conflicts_with = "all_dialects")]
    bytecode: bool,
    /// Group the dialects by what they make of the constraint
    #[arg(long)]
    all_dialects: bool,
    /// How to write the explanation
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

impl Explain {
    pub(super) fn run(&self, reading: Reading) -> Outcome {
        if self.all_dialects {
            for dialect in Dialect::ALL {
                if let Some(audit) = dialect.audit(&self.constraint, reading.options()) {
                    output::warn(format_args!(
                        "{dialect} has the library defect {}: {}",
                        audit.defects[0].name(),
                        audit.outcome
                    ));
                }
            }
            let survey = Survey::new(&self.constraint, reading.options());
            output::print(|out| {
                if self.format == Format::Json {
                    writeln!(out, "{:#}", survey_json(&survey))
                } else {
                    write_survey(out, &survey)
                }
            })?;
            return Ok(!survey.meanings().is_empty());
        }
        let constraint = reading.constraint(&self.constraint)?;
        let explanation = match constraint.explain() {
            Ok(explanation) => Some(explanation),
            Err(error) if self.bytecode => {
                output::warn(error.message());
                None
            }
            Err(error) => {
                return Err(Failure::new(format_args!("{}; --bytecode shows what it does", error.message())));
            }
        };
        let bytecode = self.bytecode.then(|| constraint.as_ref().to_string());
        output::print(|out| match self.format {
            Format::Json => writeln!(out, "{:#}", as_json(&constraint, explanation.as_ref(), bytecode)),
            Format::Text => {
                writeln!(out, "{} in {}", printable(constraint.as_str()), constraint.dialect())?;
                if let Some(explanation) = &explanation {
                    writeln!(out, "{explanation}")?;
                }
                bytecode.map_or(Ok(()), |bytecode| write!(out, "\n{}\n{bytecode}", constraint.as_ref().way()))
            }
        })?;
        Ok(true)
    }
}

fn names(dialects: &[Dialect]) -> Vec<&'static str> {
    dialects.iter().map(|dialect| dialect.name()).collect()
}

fn witnesses(meaning: &Meaning, matching: bool) -> Vec<&str> {
    meaning
        .verdicts()
        .iter()
        .filter(|(_, verdict)| *verdict == matching)
        .map(|(version, _)| version.as_str())
        .collect()
}

/// Whether a group has a bound that only its own order can place, so that it has no witnesses.
fn is_apart(survey: &Survey, meaning: &Meaning) -> bool {
    survey.meanings().len() > 1 && meaning.verdicts().is_empty() && meaning.explanation().is_some()
}

fn write_survey(out: &mut impl Write, survey: &Survey) -> io::Result<()> {
    for meaning in survey.meanings() {
        let all = names(&meaning.dialects());
        match all.split_at(all.len() - meaning.of_other_orders().len()) {
            (own, []) => writeln!(out, "{}", own.join(", "))?,
            (own, others) => {
                writeln!(out, "{}; for plain releases also {}", own.join(", "), others.join(", "))?
            }
        }
        write!(
            out,
            "{}",
            meaning
                .explanation()
                .map_or("  has no bounds; see --bytecode\n".into(), |found| found.bounds("  "))
        )?;
        for (label, versions) in
            [("matches", witnesses(meaning, true)), ("refuses", witnesses(meaning, false))]
        {
            if !versions.is_empty() {
                writeln!(out, "  {label}      {}", versions.join(", "))?;
            }
        }
        if is_apart(survey, meaning) {
            writeln!(
                out,
                "  no version is known to tell this from the others, whose orders place its bounds differently"
            )?;
        }
    }
    let mut causes: Vec<(&str, Vec<Dialect>)> = Vec::new();
    for (dialect, error) in survey.refusals() {
        let cause = error.message().strip_prefix(dialect.name()).unwrap_or(error.message()).trim_start();
        match causes.iter_mut().find(|(known, _)| *known == cause) {
            Some((_, dialects)) => dialects.push(*dialect),
            None => causes.push((cause, vec![*dialect])),
        }
    }
    if !causes.is_empty() {
        writeln!(out, "not a constraint in")?;
    }
    causes.iter().try_for_each(|(cause, dialects)| writeln!(out, "  {}: {cause}", names(dialects).join(", ")))
}

fn survey_json(survey: &Survey) -> Value {
    let group = |meaning: &Meaning| {
        json!({
            "dialects": names(&meaning.dialects()),
            "releases": meaning.explanation().map(Explanation::releases),
            "prereleases": meaning.explanation().map(Explanation::prereleases),
            "matches": witnesses(meaning, true),
            "refuses": witnesses(meaning, false),
        "is_apart": is_apart(survey, meaning),
        })
    };
    let refusals = survey
        .refusals()
        .iter()
        .map(|(dialect, error)| json!({ "dialect": dialect.name(), "error": error.message() }));
    json!({ "groups": survey.meanings().iter().map(group).collect::<Value>(), "invalid": refusals.collect::<Value>() })
}

/// Each stretch of versions with its two ends. An end that is open is null.
fn ranges(bounds: impl Iterator<Item = (Bound<Version>, Bound<Version>)>) -> Value {
    let end = |bound: Bound<Version>| match bound {
        Bound::Included(version) => json!({ "version": version.as_str(), "is_included": true }),
        Bound::Excluded(version) => json!({ "version": version.as_str(), "is_included": false }),
        Bound::Unbounded => Value::Null,
    };
    bounds.map(|(lower, upper)| json!({ "lower": end(lower), "upper": end(upper) })).collect()
}

fn as_json(constraint: &Constraint, explanation: Option<&Explanation>, bytecode: Option<String>) -> Value {
    let set = constraint.to_set().ok();
    let mut json = json!({
    "release_ranges": set.as_ref().map(|set| ranges(set.release_bounds())),
    "prerelease_ranges": set.as_ref().map(|set| ranges(set.prerelease_bounds())),
        "constraint": constraint.as_str(),
        "dialect": constraint.dialect().name(),
        "releases": explanation.map(Explanation::releases),
        "prereleases": explanation.map(Explanation::prereleases),
        "summary": explanation.map(|explanation| explanation.sentences()[..2].join(" ")),
        "defects": constraint.defects().iter().map(crate::Defect::name).collect::<Vec<&str>>(),
    });
    if let Some(bytecode) = bytecode {
        json["bytecode"] = bytecode.lines().collect();
    }
    json
}
