//! Implementations with planted bugs, each of which must show in the report.

use super::protocol::{Answer, Request};
use super::{Generator, Judge, Report, run_generated};
use crate::{Dialect, Options};

/// A bug changes the request before semvm answers it. `None` refuses it.
type Bug = fn(Request) -> Option<Request>;

fn replaced(request: Request, from: &str, to: &str) -> Option<Request> {
    Some(Request { constraint: request.constraint.replace(from, to), ..request })
}

fn with_versions(request: Request, change: fn(&String) -> String) -> Option<Request> {
    Some(Request { versions: request.versions.iter().map(change).collect(), ..request })
}

const BUGS: [Bug; 10] = [
    |request| replaced(request, "^", "~"),
    |request| replaced(request, "<=", "<"),
    |request| replaced(request, ">=", ">"),
    |request| Some(request).filter(|request| request.constraint.len() >= 3),
    |request| Some(request).filter(|request| !request.constraint.contains('v')),
    |request| Some(request).filter(|request| !request.constraint.contains(".X")),
    |request| Some(Request { constraint: request.constraint.split("||").next()?.to_owned(), ..request }),
    |request| {
        Some(Request {
            options: [request.options.clone(), vec!["include-prerelease".into()]].concat(),
            ..request
        })
    },
    |request| with_versions(request, |version| version.replace('v', "?")),
    |request| with_versions(request, |version| version.replace('+', "?")),
];

fn answer(bugs: &[Bug], request: &Request) -> Answer {
    let changed = bugs.iter().try_fold(request.clone(), |request, bug| bug(request));
    let answer =
        changed.map(|request| request.answer(Dialect::Npm, Options::new())).filter(|answer| answer.valid);
    answer.unwrap_or(Answer::refusal("invalid".to_owned()))
}

#[test]
fn with_any_two_of_ten_bugs_the_report_shows_both() {
    for (first, second) in (0..BUGS.len()).flat_map(|first| (0..first).map(move |second| (first, second))) {
        let (mut report, mut generator) =
            (Report::default(), Generator::new(Dialect::Npm, Options::new(), 1));
        for _ in 0..300 {
            let ask = &mut |request: &Request| Ok(answer(&[BUGS[second], BUGS[first]], request));
            run_generated(Dialect::Npm, generator.request(), ask, Judge::Semvm, &mut report);
        }
        let mut text = Vec::new();
        report.write_text(&mut text, 20).unwrap();
        let text = String::from_utf8(text).unwrap();
        let shown: Vec<Request> = text.lines().filter_map(|line| serde_json::from_str(line).ok()).collect();
        for bug in [first, second] {
            let shows = |request: &Request| {
                let request = request.for_kind(Some(super::Kind::Plain));
                let [right, wrong] = [&[][..], &[BUGS[bug]]].map(|bugs| answer(bugs, &request));
                (right.valid, right.matches) != (wrong.valid, wrong.matches)
            };
            assert!(shown.iter().any(shows), "bug {bug} of {first} and {second} is missing from\n{text}");
        }
    }
}
