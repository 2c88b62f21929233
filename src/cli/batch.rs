//! `semvm batch`

use std::io::{BufReader, Write};
use std::path::Path;

use super::shared::Reading;
use super::shared::output::{self, Failure, Outcome};
use crate::conform::protocol::{Answer, JsonLines, Request};

/// Answer requests in JSON Lines, from standard input to standard output
#[derive(clap::Args)]
#[command(after_help = r#"Example:
  echo '{"dialect":"blang","constraint":">=1.0.0","versions":["1.1.0","v1"]}' | semvm batch

A request without a dialect takes that of -d, and the option flags apply to every request.
A line that is no request is answered with an error, and the exit status is then 2."#)]
pub(super) struct Batch {}

impl Batch {
    pub(super) fn run(&self, reading: Reading) -> Outcome {
        let unreadable = |error| Failure::in_file(Path::new("-"), error);
        let mut lines =
            JsonLines::new(BufReader::new(crate::input::open(Path::new("-")).map_err(unreadable)?));
        let mut first_fault = None;
        while !output::is_closed()
            && let Some(line) = lines.next_line().map_err(unreadable)?
        {
            let answer = match serde_json::from_slice::<Request>(line) {
                Ok(request) => request.answer(reading.dialect(), reading.options()),
                Err(error) => {
                    let fault = format!("line {} is no request: {error}", lines.number());
                    first_fault.get_or_insert(fault.clone());
                    Answer::refusal(fault)
                }
            };
            output::print(|out| {
                serde_json::to_writer(&mut *out, &answer).map_err(Into::into).and_then(|()| writeln!(out))
            })?;
        }
        first_fault.map_or(Ok(true), |fault| Err(Failure::new(fault)))
    }
}
