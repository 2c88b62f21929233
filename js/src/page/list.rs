//! A pasted list against a constraint: the counts, the newest match, and the versions from the newest down.

use semvm::{Constraint, Version, VersionList};
use serde_json::{Value, json};

/// Further versions are only counted.
const MOST_VERDICTS: usize = 200;

pub(super) fn verdicts(constraint: &Constraint, pasted: &str) -> Value {
    // What is typed on one line is a few versions. Anything else is a list, as the command reads it.
    let is_typed = !pasted.trim().contains(['\n', '"', '\t']) && !pasted.contains("refs/");
    let lines = if is_typed { pasted.replace([',', ' '], "\n") } else { pasted.to_owned() };
    let texts = match semvm::shell::versions(&lines, constraint.dialect()) {
        Ok(texts) => texts,
        Err(error) => return json!({ "rows": [], "counts": [0, 0, 0], "failure": error.to_string() }),
    };
    let (mut list, mut unread) = (VersionList::new(), Vec::new());
    for text in &texts {
        match constraint.parse_version(text) {
            Ok(version) => list.push(&version),
            Err(error) => unread.push((text, error)),
        }
    }
    let matching = list.count(constraint);
    // In a list that is too long to show, the matches are what the reader came for.
    let only_matches = list.len() > MOST_VERDICTS && matching > 0;
    let ranked = list.sorted_positions().into_iter().rev().filter_map(|position| list.get(position));
    let shown = ranked.filter(|version| !only_matches || constraint.matches(version)).take(MOST_VERDICTS);
    let read = shown.map(|version| match constraint.why_not(&version) {
        None => json!({ "version": version.as_str(), "verdict": "match" }),
        Some(cause) => json!({ "version": version.as_str(), "verdict": "refused", "cause": cause }),
    });
    let invalid = unread.iter().take(MOST_VERDICTS);
    let invalid = invalid
        .map(|(text, error)| json!({ "version": text, "verdict": "invalid", "cause": error.message() }));
    json!({
        "rows": read.chain(invalid).collect::<Value>(),
        "counts": [matching, list.len() - matching, unread.len()],
        "newest": list.newest(constraint).as_ref().map(Version::as_str),
        "onlyMatches": only_matches,
    })
}
