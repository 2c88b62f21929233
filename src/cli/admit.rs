//! `semvm admit`

use super::shared::Reading;
use super::shared::output::{self, Outcome};

/// Widen a constraint to admit a version, by the smallest edit in its author's style
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  semvm admit -d npm '^1.0.0' 2.1.0
  semvm admit -d terraform --replace '~> 2.0' 3.4.1

The status is 1 if the dialect has no way.")]
pub(super) struct Admit {
    constraint: String,
    version: String,
    /// Move the constraint to the version, and let go of older ones
    #[arg(long)]
    replace: bool,
}

impl Admit {
    pub(super) fn run(&self, reading: Reading) -> Outcome {
        let constraint = reading.constraint(&self.constraint)?;
        let version = reading.of(&constraint).version(&self.version)?;
        let edited = if self.replace { constraint.move_to(&version) } else { constraint.admit(&version) };
        output::constraint(edited, crate::ErrorKind::Unrepresentable)
    }
}
