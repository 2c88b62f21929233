//! All that the page shows about one constraint.

use std::ops::Bound;

use semvm::{Constraint, Dialect, Error, Explanation, Meaning, Options, Survey, Version};
use serde_json::{Value, json};

use super::list::verdicts;

const MOST_STRETCHES: usize = 4;

pub(super) fn answer(text: &str, dialect: Dialect, versions: &str, target: &str) -> Value {
    let mut answer = super::findings::of_constraint(text, dialect);
    answer["dialect"] = dialect.name().into();
    answer["survey"] = survey(text);
    match Constraint::new(text, dialect) {
        Ok(constraint) => {
            let explanation = constraint.explain();
            answer["meaning"] = json!({
                "bounds": explanation.as_ref().ok().map(bounds),
                "sentences": explanation.as_ref().map_or_else(|error| vec![error.message()], Explanation::sentences),
                "ticks": ticks(&constraint),
                "verdicts": verdicts(&constraint, versions),
                "translation": translation(&constraint, target).unwrap_or_else(|error| json!({ "note": error.message() })),
                "bytecode": constraint.as_ref().to_string(),
            });
        }
        Err(error) => answer["error"] = error.message().into(),
    }
    answer
}

fn bounds(explanation: &Explanation) -> Value {
    json!({ "releases": explanation.releases(), "prereleases": explanation.prereleases() })
}

fn survey(text: &str) -> Value {
    let survey = Survey::new(text, Options::new());
    let names = |dialects: Vec<Dialect>| dialects.iter().map(|dialect| dialect.name()).collect::<Value>();
    let group = |meaning: &Meaning| {
        json!({
            "dialects": names(meaning.dialects()),
            "ofOtherOrders": names(meaning.of_other_orders()),
            "bounds": meaning.explanation().map(bounds),
            "verdicts": meaning.verdicts().iter().map(|(version, verdict)| json!([version.as_str(), verdict])).collect::<Value>(),
        })
    };
    let refusals = survey.refusals().iter().map(|(dialect, error)| json!([dialect.name(), error.message()]));
    json!({ "groups": survey.meanings().iter().map(group).collect::<Value>(), "refusals": refusals.collect::<Value>() })
}

/// The marks of a number line, each with whether the releases after it match.
fn ticks(constraint: &Constraint) -> Vec<Value> {
    let Ok(set) = constraint.to_set() else { return Vec::new() };
    let mut ticks = vec![json!({ "label": "", "mark": "none", "isFilled": false })];
    for (low, high) in set.release_bounds().take(MOST_STRETCHES) {
        let is_point = low == high && low != Bound::Unbounded;
        for (bound, is_filled) in [(low, true), (high, false)].into_iter().skip(usize::from(is_point)) {
            let tick = |version: Version, mark: &str| json!({ "label": version.as_str(), "mark": mark, "isFilled": is_filled });
            match bound {
                Bound::Included(version) => ticks.push(tick(version, "included")),
                Bound::Excluded(version) => ticks.push(tick(version, "excluded")),
                Bound::Unbounded if is_filled => ticks[0]["isFilled"] = true.into(),
                Bound::Unbounded => {}
            }
        }
    }
    let more = set.release_bounds().count().saturating_sub(MOST_STRETCHES);
    ticks.extend(
        (more > 0).then(|| json!({ "label": format!("{more} more"), "mark": "none", "isFilled": false })),
    );
    ticks
}

fn translation(constraint: &Constraint, target: &str) -> Result<Value, Error> {
    let found =
        if target == "vers" { constraint.to_vers(false)? } else { constraint.translate(target.parse()?)? };
    let rounded: Vec<&str> = found.rounded().iter().map(Version::as_str).collect();
    let note = match found.witness() {
        Some(witness) => format!("This is only the closest: the two differ on {witness}."),
        None if !rounded.is_empty() => {
            format!("Exact for plain releases, with {} rounded.", rounded.join(" and "))
        }
        None if found.crosses_orders() => {
            "Exact for plain releases. The two tools rank other versions differently.".into()
        }
        None => "Exact, prereleases included.".into(),
    };
    Ok(json!({ "text": found.constraint().as_str(), "note": note }))
}
