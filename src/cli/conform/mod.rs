//! Testing an implementation against cases, and semvm against another implementation.

mod adapter;
mod cause;
mod command;
mod generate;
pub(crate) mod protocol;
mod report;
mod shrink;
mod worded;

use std::io::{self, BufReader};
use std::path::Path;

pub(crate) use self::adapter::Adapter;
use self::adapter::Silence;
use self::cause::Cause;
pub(super) use self::command::Conform;
pub(crate) use self::generate::Generator;
use self::protocol::{Case, JsonLines, Kind, Request, Verdict};
use self::report::Failure;
pub(crate) use self::report::Report;
use crate::{Dialect, Options};

/// The cases of a file, each with its dialect and line number.
pub(crate) fn read_cases(path: &Path) -> io::Result<Vec<(Dialect, usize, Case)>> {
    let mut lines = JsonLines::new(BufReader::new(crate::cli::shared::input::open(path)?));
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

/// Compares semvm with the adapter on one fresh request, and shrinks a disagreement.
pub(crate) fn run_generated(
    dialect: Dialect,
    (kind, request): (Kind, Request),
    adapter: &mut Adapter,
    judge: Judge,
    report: &mut Report,
) {
    let mut compare = |kind: Kind, request: &Request| {
        let request = request.for_kind(Some(kind));
        let ours = request.answer(dialect, Options::new());
        let theirs = adapter.ask(&request)?;
        let verdict = ours.verdict(&theirs, &request, Some(kind));
        let mut sides = [("the adapter says", theirs), ("semvm says", ours)];
        if judge == Judge::Semvm {
            sides.reverse();
        }
        let [(first, right), (second, tried)] = sides;
        let cause = (verdict == Verdict::Failed)
            .then(|| Cause::of(dialect, &request, (first, &right), (second, &tried)));
        Ok(((right, verdict), cause))
    };
    let first = compare(kind, &request);
    if matches!(first, Err(Silence::Unsupported)) {
        return report.skip();
    }
    let agreed = matches!(first, Ok((_, None)));
    report.count(
        dialect,
        Some(kind),
        &request,
        !first.as_ref().is_ok_and(|((theirs, _), _)| !theirs.valid),
        first.as_ref().map_or(Verdict::Failed, |&((_, verdict), _)| verdict),
    );
    let (kind, request, outcome) = match first {
        _ if agreed => return,
        // Each try would take the whole timeout, or a new process.
        Err(_) => (kind, request, first),
        Ok(_) => {
            let (kind, small) = shrink::shrink(dialect, kind, request.clone(), |kind, request| {
                matches!(compare(kind, request), Ok((_, Some(_))))
            });
            match compare(kind, &small) {
                outcome @ Ok((_, Some(_))) => (kind, small, outcome),
                _ => (kind, request, first),
            }
        }
    };
    let (reference, cause) = match outcome {
        Ok(((theirs, _), cause)) => (Some(theirs), cause.unwrap_or_default()),
        Err(silence) => (None, Cause::silence(&silence)),
    };
    report.add(Failure { dialect, origin: None, kind: Some(kind), request, reference, cause });
}
