//! Findings for a range that npm reads only in its loose mode.

use std::ops::Bound;

use super::subject::{Draft, Reading};
use super::{Rule, refused};
use crate::lower::rules::Loosened;
use crate::text::quote;
use crate::{Version, VersionSet};

/// A forgiven spelling is no fault. A word that is dropped is one, unless it changes nothing.
pub(super) fn findings(
    text: &str,
    loosened: &Loosened,
    reading: Reading,
) -> Option<(Rule, Draft, Option<String>)> {
    let strict = Reading { options: reading.options.loose(false), ..reading };
    let (kept, actual) = (loosened.text.as_deref()?, reading.set(text)?);
    let fix = refused::fix(text, strict);
    let intended = fix.as_deref().and_then(|fix| strict.set(fix));
    let is_bound = |word: &&String| word.contains(|c: char| c.is_ascii_digit());
    let Some(word) = loosened.dropped.iter().find(is_bound).filter(|_| intended.as_ref() != Some(&actual))
    else {
        let message = format!("no version matches {}, which npm reads as {}", quote(text), quote(kept));
        return actual.is_empty().then(|| (Rule::Unsatisfiable, Draft::new(&(0..text.len()), message), None));
    };
    let span = text.find(word.as_str()).map_or(0..text.len(), |start| start..start + word.len());
    let effect = intended.and_then(|intended| {
        let extra =
            typical(&actual.difference(&intended)).map(|version| format!(", so it would install {version}"));
        extra.or_else(|| Some(format!(", so it refuses {}", typical(&intended.difference(&actual))?)))
    });
    let left = if kept.is_empty() { "*" } else { kept };
    let message =
        format!("npm drops {} and reads {}{}", quote(word), quote(left), effect.unwrap_or_default());
    let rule = if fix.is_some() { Rule::ForeignSyntax } else { Rule::Syntax };
    Some((rule, Draft::new(&span, message), fix))
}

/// A member that a package might really have, which 0.0.0 is not.
fn typical(set: &VersionSet) -> Option<Version> {
    let below = set.release_bounds().next().and_then(|(_, high)| match high {
        Bound::Excluded(end) if end.major() > 1 => Some(Version::new(end.major() - 1, 0, 0)),
        _ => None,
    });
    below
        .into_iter()
        .chain([Version::new(0, 1, 0)])
        .find(|version| set.contains(version))
        .or_else(|| set.example())
}
