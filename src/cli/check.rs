//! `semvm check`

use std::io::Write;

use serde_json::{Value, json};

use super::shared::Reading;
use super::shared::caveats::CaveatTally;
use super::shared::output::{self, Failure, Format, Outcome};
use crate::Version;

/// Say whether versions match and, if not, which part of the constraint refuses them
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  semvm check -d helm '>=1.25' v1.29.4 v1.29.4-eks-036c24b\n\nThe exit status is 0 if every version matches."
)]
pub(super) struct Check {
    constraint: String,
    #[arg(value_name = "VERSION", required = true)]
    versions: Vec<String>,
    /// How to write the answer
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

impl Check {
    pub(super) fn run(&self, reading: Reading) -> Outcome {
        let constraint = reading.constraint(&self.constraint)?;
        let reading = reading.of(&constraint);
        let versions: Vec<Version> =
            self.versions.iter().map(|text| reading.version(text)).collect::<Result<_, Failure>>()?;
        output::print(|out| {
            if self.format == Format::Json {
                let verdict = |version: &Version| {
                    json!({
                        "version": version.as_str(),
                        "matches": constraint.matches(version),
                        "cause": constraint.why_not(version),
                        "caveat": constraint.caveat(version),
                    })
                };
                let verdicts: Value = versions.iter().map(verdict).collect();
                let answer = json!({
                    "constraint": constraint.as_str(),
                    "dialect": constraint.dialect().name(),
                    "versions": verdicts,
                });
                return writeln!(out, "{answer:#}");
            }
            versions.iter().try_for_each(|version| match constraint.why_not(version) {
                None => writeln!(out, "{version} matches"),
                Some(reason) => writeln!(out, "{version} does not match: {reason}"),
            })
        })?;
        if let Some(caveats) = reading.caveats(&self.constraint) {
            for version in &versions {
                let mut caveat_tally = CaveatTally::default();
                caveat_tally.add(caveats.of(version), version.clone());
                caveat_tally.warn();
            }
        }
        let matching = versions.iter().filter(|version| constraint.matches(version));
        let decided = |version: &Version| {
            constraint.decision(version).filter(|cause| !cause.is_commonplace).map(|cause| cause.sentence)
        };
        matching
            .flat_map(|version| {
                [constraint.ignored_build(version).or_else(|| decided(version)), constraint.proviso(version)]
            })
            .flatten()
            .for_each(output::note);
        versions.iter().filter_map(|version| constraint.sibling_note(version)).for_each(output::note);
        Ok(versions.iter().all(|version| constraint.matches(version)))
    }
}
