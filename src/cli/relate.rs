//! `semvm relate`

use std::io::Write;

use serde_json::json;

use super::shared::output::{self, Failure, Format, Outcome};
use super::shared::{DialectParser, Reading};
use crate::vers::is_vers;
use crate::{Constraint, Dialect, Relation, Version};

/// Compare two constraints: equal, subset, superset, overlap or disjoint, with witnesses
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  semvm relate -d helm '^1.2' --other-dialect olm '>=1.2.0 <2.0.0'

Two dialects are compared over the versions that both can spell. Any relation exits with 0.
Where their orders differ and the answer rests on a bound such as an epoch, the status is 2.")]
pub(super) struct Relate {
    a: String,
    b: String,
    /// The dialect of B [default: that of A]
    #[arg(long, value_name = "NAME", value_parser = DialectParser, ignore_case = true, hide_possible_values = true)]
    other_dialect: Option<Dialect>,
    /// How to write the answer
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

pub(super) const ACROSS_ORDERS: &str =
    "the two dialects order versions differently, so this holds only for plain releases such as 1.2.3";

impl Relate {
    pub(super) fn run(&self, reading: Reading) -> Outcome {
        let read = |dialect: Option<Dialect>, text: &str| {
            Reading { dialect: dialect.filter(|_| !is_vers(text)), ..reading }.constraint(text)
        };
        let both = [read(reading.dialect, &self.a)?, read(self.other_dialect.or(reading.dialect), &self.b)?];
        let failure = |error: crate::Error| Failure::new(error.message());
        let (a, b) = (both[0].to_set().map_err(failure)?, both[1].to_set().map_err(failure)?);
        let (relation, witnesses) = a.compare(&b).map_err(failure)?;
        if a.crosses(&b) {
            output::note(ACROSS_ORDERS);
        }
        output::note_text_matches(&both);
        let common = (relation == Relation::Overlap).then(|| Constraint::intersect(&both).ok()).flatten();
        let common = common.filter(|common| common.to_set().is_ok_and(|set| set == a.intersection(&b)));
        let verdicts = [[true, false], [false, true], [true, true]];
        let witnesses: [Option<&str>; 3] = std::array::from_fn(|index| {
            let is_true = |witness: &&str| {
                both.each_ref().map(|side| side.matches_text(witness)) == verdicts[index].map(Some)
            };
            witnesses[index]
                .as_ref()
                .map(Version::as_str)
                .filter(is_true)
                .filter(|_| relation != Relation::Equal)
        });
        let name = format!("{relation:?}").to_lowercase();
        output::print(|out| {
            if self.format == Format::Json {
                let [only_a, only_b, in_both] = witnesses;
                let answer = json!({
                    "relation": name,
                    "only_a": only_a,
                    "only_b": only_b,
                    "both": in_both,
                    "in_common": common.as_ref().map(Constraint::as_str),
                    "crosses_orders": a.crosses(&b),
                });
                return writeln!(out, "{answer:#}");
            }
            writeln!(out, "{name}")?;
            for (label, witness) in ["only A matches", "only B matches", "both match"].iter().zip(witnesses) {
                witness.map_or(Ok(()), |version| writeln!(out, "{label} {version}"))?;
            }
            common.map_or(Ok(()), |common| {
                writeln!(out, "in common {}", crate::text::printable(common.as_str()))
            })
        })?;
        Ok(true)
    }
}
