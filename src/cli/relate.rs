//! `semvm relate`

use std::io::Write;

use super::output::{self, Failure, Outcome};
use super::{Reading, dialect_parser};
use crate::vers::is_vers;
use crate::{Dialect, Relation};

/// Compare two constraints: equal, subset, superset, overlap or disjoint, with witnesses
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  semvm relate -d helm '^1.2' --other-dialect olm '>=1.2.0 <2.0.0'

Two dialects are compared over the versions that both can spell. Any relation exits with 0.")]
pub(super) struct Relate {
    a: String,
    b: String,
    /// The dialect of B [default: that of A]
    #[arg(long, value_name = "NAME", value_parser = dialect_parser(), ignore_case = true, hide_possible_values = true)]
    other_dialect: Option<Dialect>,
}

pub(super) const ACROSS_ORDERS: &str =
    "the two dialects order versions differently, so this holds only for plain releases such as 1.2.3";

impl Relate {
    pub(super) fn run(&self, reading: Reading) -> Outcome {
        let set = |reading: Reading, text: &str| {
            Reading { dialect: reading.dialect.filter(|_| !is_vers(text)), ..reading }
                .constraint(text)?
                .to_set()
                .map_err(|error| Failure::new(error.message()))
        };
        let (a, b) = (
            set(reading, &self.a)?,
            set(Reading { dialect: self.other_dialect.or(reading.dialect), ..reading }, &self.b)?,
        );
        if a.universe().common(b.universe()).is_plain() {
            output::note(ACROSS_ORDERS);
        }
        let word = match a.relation(&b) {
            Relation::Equal => "equal",
            Relation::Subset => "subset",
            Relation::Superset => "superset",
            Relation::Overlap => "overlap",
            Relation::Disjoint => "disjoint",
        };
        let regions = [
            ("only A matches", a.difference(&b)),
            ("only B matches", b.difference(&a)),
            ("both match", a.intersection(&b)),
        ];
        output::print(|out| {
            writeln!(out, "{word}")?;
            let mut witnesses = regions
                .iter()
                .filter(|_| a != b)
                .filter_map(|(label, region)| Some((label, region.example()?)));
            witnesses.try_for_each(|(label, version)| writeln!(out, "{label} {version}"))
        })?;
        Ok(true)
    }
}
