//! The comments that silence findings, as in `# semvm: allow prerelease-excluded`.

use super::format::Value;
use super::site::{Remark, Site};
use crate::Dialect;
use crate::lint::Rule;
use crate::text::{nearest, quote};

pub(super) const MARK: &str = "semvm: allow";

/// The words after the mark, up to the first that is none.
fn words(rest: &str) -> impl Iterator<Item = &str> {
    let words = rest.split([',', ' ', '\t', '\r']).filter(|word| !word.is_empty());
    words
        .take_while(|word| word.starts_with(char::is_alphabetic))
        .map(|word| word.trim_end_matches(['*', '/', '}', '-', '>']))
}

/// Whether a comment on the line at `offset`, or alone on the line above, allows `rule`.
pub(super) fn is_silenced(rule: Rule, text: &str, offset: usize) -> bool {
    let start = text[..offset].rfind('\n').map_or(0, |end| end + 1);
    let is_comment = |line: &&str| {
        ["#", "//", "/*", "{{/*", "{{- /*", "<!--"]
            .iter()
            .any(|opening| line.trim_start_matches(['\u{feff}', ' ', '\t']).starts_with(opening))
    };
    let lines =
        text[start..].lines().next().into_iter().chain(text[..start].lines().next_back().filter(is_comment));
    lines
        .filter_map(|line| line.split_once(MARK))
        .any(|(_, rest)| words(rest).next().is_none() || words(rest).any(|word| word == rule.name()))
}

/// A site for each name that is no rule's. The first word and any with a hyphen are names, and the rest is prose.
pub(super) fn unknown_rules(text: &str) -> Vec<Site> {
    let names = text.lines().filter_map(|line| line.split_once(MARK)).flat_map(|(_, rest)| {
        words(rest)
            .enumerate()
            .take_while(|(index, word)| *index == 0 || word.contains('-') || word.parse::<Rule>().is_ok())
    });
    let site = |(_, name): (usize, &str)| {
        let likeliest = nearest(name, Rule::ALL.iter().map(|rule| rule.name()))[0];
        let message = format!(
            "{} is no rule, so the comment does not allow it; the nearest is `{likeliest}`",
            quote(name)
        );
        Site::other(&Value::within(text, name), Dialect::Universal, Remark::new(Rule::UnknownRule, message))
    };
    names.filter(|(_, name)| name.parse::<Rule>().is_err()).map(site).collect()
}
