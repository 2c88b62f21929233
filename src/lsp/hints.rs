//! Hovers and inlay hints: what a constraint means, and which version it has come to.

use serde_json::{Value, json};

use super::document::Document;
use super::protocol::{Position, Range};
use crate::Constraint;
use crate::manifest::Site;
use crate::position::Locator;
use crate::text::printable;

/// A hint shows this many intervals.
const MOST_HINTED: usize = 3;

impl Document {
    /// The valid constraints that touch `wanted`, with their places.
    fn constraints(&self, wanted: Range) -> impl Iterator<Item = (&Site, Range, Constraint)> {
        let mut locator = Locator::new(&self.text);
        self.sites.iter().filter_map(move |site| {
            let range =
                Some(Range::of(&locator.range(&site.value.span))).filter(|range| range.touches(wanted))?;
            Some((site, range, site.constraint()?))
        })
    }

    pub(super) fn hover(&self, at: Position, in_markdown: bool) -> Option<Value> {
        let (site, range, constraint) = self.constraints(Range { start: at, end: at }).last()?;
        let explanation = constraint.explain().ok()?;
        let bounds = format!(
            "{} in {}\n{}",
            printable(constraint.as_str()),
            constraint.dialect(),
            explanation.bounds("").trim_end()
        );
        let mut prose = explanation.sentences().join("\n\n");
        prose.extend(site.locked.iter().map(|locked| format!("\n\nThe lock holds {}.", printable(locked))));
        if let Some(audit) = constraint.dialect().audit(constraint.as_str(), constraint.options()) {
            prose += &format!("\n\nLibrary defect: {} ({}).", audit.outcome, audit.defects[0]);
        }
        // A backtick, which npm's loose mode lets by, could end the block.
        let contents = match in_markdown && !bounds.contains('`') {
            true => {
                json!({ "kind": "markdown", "value": format!("```text\n{bounds}\n```\n\n{}", prose.replace('~', "\\~")) })
            }
            false => {
                json!({ "kind": "plaintext", "value": format!("{bounds}\n\n{}", prose.replace('`', "")) })
            }
        };
        Some(json!({ "contents": contents, "range": range }))
    }

    /// After each constraint, what it does not spell out: its bounds, the locked version, the pick and the newest.
    pub(super) fn hints(&self, wanted: Range) -> Value {
        let mut hints: std::collections::BTreeMap<Position, Vec<String>> = Default::default();
        let after = |range: Range, end: usize| Position {
            character: range.end.character + usize::from(self.text[end..].starts_with(['"', '\'', '`', ')'])),
            ..range.end
        };
        // A pin says its version itself.
        let is_said = |text: &str, version: &str| {
            text.trim_matches(['=', ' ', 'v', '[', ']']) == version.trim_start_matches(['=', 'v'])
        };
        for (site, range, constraint) in self.constraints(wanted) {
            let Ok(set) = constraint.to_set() else { continue };
            let mut bounds = set.comparisons(crate::set::Track::Release);
            if bounds.len() > MOST_HINTED {
                bounds.splice(MOST_HINTED.., ["...".to_owned()]);
            }
            let label = if bounds.is_empty() { "no release".to_owned() } else { bounds.join(" || ") };
            let is_pin = constraint.parse_version(constraint.as_str().trim_matches(['=', ' '])).is_ok()
                && set.example().is_some_and(|only| is_said(constraint.as_str(), only.as_str()))
                && !label.contains(['<', '>']);
            let own = hints.entry(after(range, site.value.span.end)).or_default();
            own.extend(Some(label).filter(|label| {
                label != constraint.as_str() && !is_said(constraint.as_str(), label) && !is_pin
            }));
            own.extend(
                site.locked
                    .iter()
                    .filter(|locked| !is_said(constraint.as_str(), locked))
                    .map(|locked| format!("locked {}", printable(locked))),
            );
        }
        for (wanted, range, choice) in self.choices(wanted) {
            let own = hints.entry(after(range, wanted.claim.place.span.end)).or_default();
            own.extend(
                choice
                    .pick
                    .iter()
                    .filter(|pick| !is_said(&wanted.claim.text, &pick.name))
                    .map(|pick| format!("picks {}", printable(&pick.tag))),
            );
            own.extend(
                choice
                    .newest()
                    .filter(|_| choice.is_behind())
                    .map(|newest| format!("newest {}", printable(&newest.tag))),
            );
        }
        let shown = hints.into_iter().filter(|(_, parts)| !parts.is_empty());
        let hint = |(position, parts): (Position, Vec<String>)| json!({ "position": position, "label": parts.join(" · "), "paddingLeft": true });
        shown.map(hint).collect()
    }
}
