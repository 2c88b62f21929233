//! `semvm relate`

use std::io::Write;

use super::shared::output::{self, Failure, Outcome};
use super::shared::{DialectParser, Reading};
use crate::vers::is_vers;
use crate::{Constraint, Dialect, Relation};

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
        let witnesses = witnesses.into_iter().zip(verdicts).map(|(witness, verdict)| {
            witness.filter(|witness| {
                both.each_ref().map(|side| side.matches_text(witness.as_str())) == verdict.map(Some)
            })
        });
        output::print(|out| {
            writeln!(out, "{}", format!("{relation:?}").to_lowercase())?;
            for (label, witness) in ["only A matches", "only B matches", "both match"].iter().zip(witnesses) {
                witness
                    .filter(|_| relation != Relation::Equal)
                    .map_or(Ok(()), |version| writeln!(out, "{label} {version}"))?;
            }
            common.map_or(Ok(()), |common| {
                writeln!(out, "in common {}", crate::text::printable(common.as_str()))
            })
        })?;
        Ok(true)
    }
}
