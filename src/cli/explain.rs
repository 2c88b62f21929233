//! `semvm explain`

use std::io::{self, Write};

use serde_json::{Value, json};

use super::Reading;
use super::output::{self, Failure, Outcome};
use super::survey::Survey;
use crate::Constraint;
use crate::reason::explain::Explanation;
use crate::text::printable;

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

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    Text,
    Json,
}

impl Explain {
    pub(super) fn run(&self, reading: Reading) -> Outcome {
        if self.all_dialects {
            let survey = Survey::new(&self.constraint, reading.options());
            output::print(|out| {
                if self.format == Format::Json {
                    writeln!(out, "{:#}", survey.json())
                } else {
                    survey.write(out)
                }
            })?;
            return Ok(survey.is_accepted());
        }
        let constraint = reading.constraint(&self.constraint)?;
        let explanation = match constraint.to_set() {
            Ok(set) => Some(Explanation::new(&constraint, &set)),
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
                    write_bounds(out, explanation)?;
                    writeln!(
                        out,
                        "\n{}\n{}\n\n{}",
                        explanation.sentence,
                        [&[&*explanation.prerelease_note], &explanation.asides[..]].concat().join("\n"),
                        explanation.number_line
                    )?;
                }
                bytecode.map_or(Ok(()), |bytecode| write!(out, "\n{bytecode}"))
            }
        })?;
        Ok(true)
    }
}

pub(super) fn write_bounds(out: &mut impl Write, explanation: &Explanation) -> io::Result<()> {
    writeln!(out, "  releases     {}", Explanation::joined(&explanation.releases))?;
    writeln!(out, "  prereleases  {}", Explanation::joined(&explanation.prereleases))
}

fn as_json(constraint: &Constraint, explanation: Option<&Explanation>, bytecode: Option<String>) -> Value {
    let mut json = json!({
        "constraint": constraint.as_str(),
        "dialect": constraint.dialect().name(),
        "releases": explanation.map(|explanation| &explanation.releases),
        "prereleases": explanation.map(|explanation| &explanation.prereleases),
        "summary": explanation.map(|explanation| format!("{} {}", explanation.sentence, explanation.prerelease_note)),
        "defects": constraint.defects().iter().map(crate::Defect::name).collect::<Vec<&str>>(),
    });
    if let Some(bytecode) = bytecode {
        json["bytecode"] = bytecode.lines().collect();
    }
    json
}
