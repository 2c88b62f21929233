//! What the server offers once the sources have answered: the pick, versions to complete, and an update.

use serde_json::{Value, json};

use super::actions::QUICK_FIX;
use super::document::Document;
use super::protocol::{Position, Range};
use crate::manifest::{Manifest, Workspace};
use crate::position::Locator;
use crate::project::{Choice, Wanted};
use crate::text::{printable, quote_whole};

const MOST_COMPLETIONS: usize = 200;

impl Document {
    pub(super) fn wanted(&self) -> Vec<Wanted> {
        self.published.iter().map(|(wanted, _)| wanted.clone()).collect()
    }

    /// The constraints on the lines of `lines` whose sources have answered.
    pub(super) fn choices(&self, lines: Range) -> impl Iterator<Item = (&Wanted, Range, Choice)> {
        let mut locator = Locator::new(&self.text);
        self.published.iter().filter_map(move |(wanted, listing)| {
            let range = Some(Range::of(&locator.range(&wanted.claim.place.span)))
                .filter(|range| (lines.start.line..=lines.end.line).contains(&range.start.line))?;
            // While a constraint is half typed, the versions are still of use.
            let any =
                || crate::Constraint::new(">=0", wanted.dialect).ok().map(crate::project::Versions::Range);
            let open = || {
                Some(Wanted {
                    claim: crate::project::Claim { versions: any()?, ..wanted.claim.clone() },
                    ..wanted.clone()
                })
            };
            let listing = listing.as_ref()?;
            Some((
                wanted,
                range,
                wanted
                    .choose(listing)
                    .ok()
                    .or_else(|| Some(Choice { pick: None, ..open()?.choose(listing).ok()? }))?,
            ))
        })
    }

    /// The newest first. Each takes the place of the version that is being typed, and leaves its operator.
    pub(super) fn completions(&self, at: Position) -> Option<Value> {
        let here = Range { start: at, end: at };
        let (wanted, _, choice) = self.choices(here).find(|(_, range, _)| range.touches(here))?;
        let (span, offset) = (&wanted.claim.place.span, self.offset(at));
        let is_part = |c: char| c.is_ascii_alphanumeric() || ".-+".contains(c);
        let start = span.start + self.text.get(span.start..offset)?.trim_end_matches(is_part).len();
        let end = span.end - self.text.get(offset..span.end)?.trim_start_matches(is_part).len();
        let range = Range::of(&Locator::new(&self.text).range(&(start..end)));
        let typed = self.text[start..offset].trim_start_matches('v');
        let fitting = choice
            .releases
            .iter()
            .rev()
            .filter(|release| release.name.trim_start_matches('v').starts_with(typed));
        let items = fitting.take(MOST_COMPLETIONS).enumerate().map(|(rank, release)| {
            let edit = json!({ "range": range, "newText": release.name });
            json!({ "label": release.name, "sortText": format!("{rank:03}"), "textEdit": edit })
        });
        Some(json!({ "isIncomplete": true, "items": items.collect::<Value>() }))
    }

    pub(super) fn updates(&self, lines: Range, workspace: &Workspace) -> Vec<Value> {
        let update = |(wanted, _, choice): (&Wanted, Range, Choice)| {
            let newest = choice.newest().filter(|_| choice.is_behind())?;
            let new = wanted
                .rewritten(newest, workspace.listings()?.get(&choice.address)?)
                .filter(|new| *new != wanted.claim.text)?;
            let edit = Manifest::new(&self.path, &self.source(), workspace).replacement(wanted, &new)?;
            let title = format!("Write {} to take the newest, {}", quote_whole(&new), printable(&newest.tag));
            Some(json!({ "title": title, "kind": QUICK_FIX, "edit": self.edit(&edit) }))
        };
        self.choices(lines).filter_map(update).collect()
    }
}
