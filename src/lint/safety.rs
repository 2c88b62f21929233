//! Which fixes may be made without asking.

use super::Rule;
use super::subject::Reading;
use crate::order::Order;
use crate::syntax::Op;
use crate::{Dialect, Options, VersionSet};

/// A fix is safe if the tool selects the same releases afterwards and no term is lost, or if the
/// tool refused the text and it has one possible meaning.
pub(super) fn is_safe(rule: Rule, text: &str, fix: &str, reading: Reading) -> bool {
    let tool = Reading { options: reading.options.bug_compatible(true), ..reading };
    let releases = |text: &str| tool.set(text).map(|set| set.releases());
    let Some(after) = releases(fix) else { return false };
    if tool.dialect.read(text, tool.options).is_ok() {
        // The fix for a leak is there to stop what may be installed today.
        let takes_away = matches!(rule, Rule::Redundant | Rule::BuildMetadataIgnored | Rule::PrereleaseLeak)
            || terms(fix, reading.dialect).len() < terms(text, reading.dialect).len();
        return !takes_away && releases(text) == Some(after);
    }
    let is_meant = reading.set(text).is_some_and(|meant| meant.releases() == after);
    is_meant || is_respelling(text, fix, reading.dialect) || all_dialects_agree(text, &after)
}

/// The operator, numbers and count of parts of each bound. `=` is as good as no operator.
fn terms(text: &str, dialect: Dialect) -> Vec<(Op, Vec<u64>, usize)> {
    let (tree, _) = dialect.examine(text);
    let mut terms = Vec::new();
    for comparison in tree.iter().flat_map(|tree| tree.comparisons()) {
        let op = if comparison.op == Op::Bare { Op::Equal } else { comparison.op };
        terms.extend(comparison.patterns().map(|pattern| (op, pattern.numbers.to_vec(), pattern.parts)));
    }
    terms
}

/// Whether only signs and spaces changed. Two versions with a comma between them may be a choice.
fn is_respelling(text: &str, fix: &str, dialect: Dialect) -> bool {
    let before = terms(text, dialect);
    let is_list = text.contains(',') && before.iter().filter(|(op, ..)| *op == Op::Equal).count() > 1;
    dialect.order() == Order::SemVer && !is_list && before == terms(fix, dialect)
}

fn all_dialects_agree(text: &str, releases: &VersionSet) -> bool {
    let set = |dialect: Dialect| Reading { dialect, options: Options::new(), kubernetes: false }.set(text);
    let mut meanings = Dialect::of_semver().filter_map(set).peekable();
    meanings.peek().is_some() && meanings.all(|meaning| meaning.releases() == *releases)
}
