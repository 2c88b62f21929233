//! Testing an implementation against recorded cases, and semvm against a live library.
//!
//! A case goes in: a constraint, some versions and the right answer, such as `^1` with 1.2.0 and 2.0.0 and the
//! marks `10`. A report comes out, which counts the cases and shows the smallest failure of each cause.
//!
//! protocol.rs has the requests and answers, and adapter.rs runs another implementation as a program that
//! speaks them. generate.rs and worded.rs make fresh constraints. cause.rs says how two answers differ,
//! shrink.rs cuts a failing case down, and report.rs writes the results.

mod adapter;
mod cause;

mod generate;
pub(crate) mod protocol;
mod report;
mod shrink;
#[cfg(test)]
mod tests;
mod worded;

use std::io::{self, BufReader};
use std::path::Path;

pub(crate) use self::adapter::Adapter;
pub(crate) use self::adapter::Silence;
use self::cause::{Cause, Symptom};

pub(crate) use self::generate::Generator;
use self::protocol::{Answer, Case, JsonLines, Kind, Request, Verdict};
use self::report::Failure;
pub(crate) use self::report::Report;
use self::shrink::Shrinker;
use crate::{Dialect, Options};

/// The cases of a file, each with its dialect and line number.
pub(crate) fn read_cases(path: &Path) -> io::Result<Vec<(Dialect, usize, Case)>> {
    let mut lines = JsonLines::new(BufReader::new(crate::input::open(path)?));
    let mut cases = Vec::new();
    while let Some(line) = lines.next_line()? {
        let parsed =
            serde_json::from_slice::<Case>(line).map_err(|error| error.to_string()).and_then(|case| {
                let dialect = case.request.dialect.as_deref().map_or(Ok(Dialect::default()), str::parse);
                let dialect = dialect.map_err(|error| error.message().to_owned())?;
                case.answer.fault(&case.request).map_or(Ok((dialect, case)), Err)
            });
        let (dialect, case) = parsed
            .map_err(|cause| io::Error::other(format!("line {} is no case: {cause}", lines.number())))?;
        cases.push((dialect, lines.number(), case));
    }
    Ok(cases)
}

/// Puts a case to the adapter, or to semvm if there is none.
pub(crate) fn run_case(
    dialect: Dialect,
    case: Case,
    origin: String,
    adapter: Option<&mut Adapter>,
    report: &mut Report,
) {
    let mut request = case.request.for_kind(case.kind);
    request.dialect = Some(dialect.name().to_owned());
    let answer = match adapter {
        Some(adapter) => adapter.ask(&request),
        None => Ok(request.answer(dialect, Options::new())),
    };
    let (verdict, cause) = match answer {
        Err(Silence::Unsupported) => return report.skip(),
        Err(silence) => (Verdict::Failed, Some(Cause::silence(&silence))),
        Ok(answer) => {
            let verdict = answer.verdict(&case.answer, &request, case.kind);
            (
                verdict,
                (verdict == Verdict::Failed)
                    .then(|| Cause::of(dialect, &request, ("expected", &case.answer), ("got", &answer))),
            )
        }
    };
    report.count(dialect, case.kind, &case.request, case.answer.valid, verdict);
    if let Some(cause) = cause {
        report.add(Failure {
            dialect,
            origin: Some(origin),
            kind: case.kind,
            request: case.request,
            reference: Some(case.answer),
            cause,
        });
    }
}

/// Whose answer to a generated case counts as right.
#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
pub(crate) enum Judge {
    /// The adapter wraps the reference library, and semvm is on trial
    Adapter,
    /// The adapter wraps another implementation, which is on trial
    Semvm,
}

/// The two sides' answers to a fresh request, each with the words that bring it in. The judge's is first.
type Sides = [(&'static str, Answer); 2];

/// Compares semvm with an adapter on one fresh request, and shrinks each way in which they disagree.
pub(crate) fn run_generated(
    dialect: Dialect,
    (kind, request): (Kind, Request),
    ask: &mut dyn FnMut(&Request) -> Result<Answer, Silence>,
    judge: Judge,
    report: &mut Report,
) {
    let mut compare = |kind: Kind, request: &Request| -> Result<(Verdict, Sides), Silence> {
        let request = request.for_kind(Some(kind));
        let (ours, theirs) = (request.answer(dialect, Options::new()), ask(&request)?);
        let verdict = ours.verdict(&theirs, &request, Some(kind));
        let mut sides = [("the adapter says", theirs), ("semvm says", ours)];
        if judge == Judge::Semvm {
            sides.reverse();
        }
        Ok((verdict, sides))
    };
    let (verdict, sides) = match compare(kind, &request) {
        Ok(compared) => compared,
        Err(Silence::Unsupported) => return report.skip(),
        // It is not shrunk, since each try would take the whole timeout or a new process.
        Err(silence) => {
            report.count(dialect, Some(kind), &request, true, Verdict::Failed);
            return report.add(Failure {
                dialect,
                origin: None,
                kind: Some(kind),
                request,
                reference: None,
                cause: Cause::silence(&silence),
            });
        }
    };
    report.count(dialect, Some(kind), &request, sides[0].1.valid, verdict);
    let symptoms = |request: &Request, (verdict, sides): &(Verdict, Sides)| match verdict {
        Verdict::Failed => Symptom::all(dialect, request, &sides[0].1, &sides[1].1),
        _ => Vec::new(),
    };
    let first = (verdict, sides);
    for symptom in symptoms(&request, &first) {
        let tried = &mut |kind, request: &Request| {
            compare(kind, request).map_or(Vec::new(), |compared| symptoms(request, &compared))
        };
        let small = Shrinker { dialect, symptom: &symptom, symptoms: tried }.shrink(kind, request.clone());
        let (kind, request, [(says, right), (other_says, tried)]) = match compare(small.kind, &small.request)
        {
            Ok((Verdict::Failed, sides)) => (small.kind, small.request, sides),
            _ => (kind, request.clone(), first.1.clone()),
        };
        let mut cause = Cause::of(dialect, &request, (says, &right), (other_says, &tried));
        cause.group += &symptom.detail(&small.needed);
        report.add(Failure {
            dialect,
            origin: None,
            kind: Some(kind),
            request,
            reference: Some(right),
            cause,
        });
    }
}
