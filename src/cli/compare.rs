//! `semvm compare`

use std::cmp::Ordering;
use std::io::Write;

use serde_json::json;

use super::shared::Reading;
use super::shared::output::{self, Failure, Format, Outcome};
use crate::text::quote;

/// Rank two versions: print -1, 0 or 1, or with an operator only set the status
#[derive(clap::Args)]
#[command(
    override_usage = "semvm compare [OPTIONS] <A> [OP] <B>",
    after_help = "\
Examples:
  semvm compare -d deb 1:1.0 2.0
  semvm compare 1.10 ge 1.9"
)]
pub(super) struct Compare {
    a: String,
    /// One of lt, le, eq, ne, ge and gt, or its sign
    #[arg(value_name = "OP")]
    second: String,
    b: Option<String>,
    /// How to write the answer
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
}

impl Compare {
    pub(super) fn run(&self, reading: Reading) -> Outcome {
        let test = self.b.as_ref().map(|_| test(&self.second)).transpose()?;
        let texts = [&*self.a, self.b.as_ref().unwrap_or(&self.second)];
        let read = |text: &str| {
            reading.version(text).inspect_err(|_| {
                crate::reason::notes::by_first_numbers(texts, reading.dialect())
                    .into_iter()
                    .for_each(output::note)
            })
        };
        let (a, b) = (read(texts[0])?, read(texts[1])?);
        let bug = (reading.dialect().rules().library.pair_caveat)(a.as_str(), b.as_str());
        bug.into_iter().for_each(|bug| output::warn(format_args!("the library's answer differs: {bug}")));
        if self.format == Format::Json {
            let holds = test.map(|holds| holds(a.cmp(&b)));
            let (order, cause) = (a.cmp(&b) as i8, a.why_ranked(&b));
            let answer =
                json!({ "a": a.as_str(), "b": b.as_str(), "order": order, "holds": holds, "cause": cause });
            output::print(|out| writeln!(out, "{answer:#}"))?;
            return Ok(holds != Some(false));
        }
        if let Some(holds) = test {
            return Ok(holds(a.cmp(&b)));
        }
        output::print(|out| writeln!(out, "{}", a.cmp(&b) as i8))?;
        a.why_ranked(&b).into_iter().for_each(output::note);
        Ok(true)
    }
}

fn test(operator: &str) -> Result<fn(Ordering) -> bool, Failure> {
    Ok(match operator {
        "lt" | "<" => Ordering::is_lt,
        "le" | "<=" => Ordering::is_le,
        "eq" | "=" | "==" => Ordering::is_eq,
        "ne" | "!=" => Ordering::is_ne,
        "ge" | ">=" => Ordering::is_ge,
        "gt" | ">" => Ordering::is_gt,
        _ => {
            return Err(Failure::new(format_args!(
                "{} is none of lt, le, eq, ne, ge, gt and their signs",
                quote(operator)
            )));
        }
    })
}
