//! `semvm intersect`

use super::shared::Reading;
use super::shared::output::{self, Failure, Outcome};
use crate::Constraint;

/// Print one constraint for what all of these accept
#[derive(clap::Args)]
#[command(after_help = "\
Example:
  semvm intersect -d npm '^1.2' '<1.8'

If there is none, the status is 1, and the fewest that conflict are named.")]
pub(super) struct Intersect {
    #[arg(value_name = "CONSTRAINT", required = true)]
    constraints: Vec<String>,
}

impl Intersect {
    pub(super) fn run(&self, reading: Reading) -> Outcome {
        let all: Result<Vec<Constraint>, Failure> =
            self.constraints.iter().map(|text| reading.constraint(text)).collect();
        let (all, no) = (all?, crate::ErrorKind::Conflict);
        output::note_text_matches(&all);
        let common = Constraint::intersect(&all);
        common.iter().filter_map(|common| common.beyond(&all)).for_each(output::note);
        output::constraint(common, no)
    }
}
