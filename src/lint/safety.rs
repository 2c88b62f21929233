//! The one gate for fixes: which may be offered, and which may be made without asking.

use super::Rule;
use super::subject::Reading;
use crate::syntax::Op;
use crate::{Dialect, Options, VersionSet};

/// A version in a text that may be no constraint at all, with the operator before it.
#[derive(Clone, PartialEq)]
struct Written<'t> {
    op: Op,
    /// With any wildcard.
    core: &'t str,
    /// The version without what a respelling may change: a `v`, zeros and wildcards.
    plain: String,
    span: std::ops::Range<usize>,
}

fn written(text: &str) -> Vec<Written<'_>> {
    let is_sign = |c: char| "<>=≥≤≠".contains(c);
    let is_gap = |c: char| crate::text::is_blank(c) || is_sign(c) || ",|&()[]\"';–—".contains(c);
    let mut all = Vec::new();
    for word in text.split(is_gap).map(|word| word.trim_start_matches(['^', '~', '!']).trim_end_matches('!'))
    {
        let version = word.strip_prefix(['v', 'V']).unwrap_or(word);
        if !version.contains(|c: char| c.is_alphanumeric() || c == '*') {
            continue;
        }
        let start = word.as_ptr().addr() - text.as_ptr().addr();
        let before = text[..start].trim_end_matches(crate::text::is_blank);
        let symbol = &before[before.trim_end_matches(|c| is_sign(c) || "^~!".contains(c)).len()..];
        let is_core =
            |part: &&str| matches!(*part, "x" | "X" | "*") || part.bytes().all(|byte| byte.is_ascii_digit());
        let digits = version
            .split(|c: char| !c.is_ascii_digit() && c != '.')
            .next()
            .unwrap_or_default()
            .trim_end_matches('.');
        let core = if version.split('.').all(|part| is_core(&part)) { version } else { digits };
        let mut numbers: Vec<&str> =
            core.split('.').map(|part| part.trim_start_matches(['0', 'x', 'X', '*'])).collect();
        numbers.truncate(numbers.iter().rposition(|number| !number.is_empty()).map_or(0, |last| last + 1));
        let plain = numbers.join(".") + &version[core.len()..];
        let op = if symbol == "!" { Op::NotEqual } else { Op::from_symbol(symbol) };
        all.push(Written { op, core, plain, span: start..start + word.len() });
    }
    all
}

/// Whether each version that `text` names is in `fix` too.
pub(crate) fn keeps_versions(text: &str, fix: &str) -> bool {
    let kept: std::collections::HashSet<String> =
        written(fix).into_iter().map(|version| version.plain).collect();
    written(text).iter().all(|version| kept.contains(&version.plain))
}

/// A fix may be offered if the tool reads it, and it matches nothing or all only where `text` did.
pub(super) fn is_sound(text: &str, fix: &str, reading: Reading) -> bool {
    let Some(after) = reading.set(fix) else { return reading.dialect.read(fix, reading.options).is_ok() };
    let is_all = |set: &VersionSet| set.complement().releases().is_empty();
    let meant =
        reading.set(text).map_or_else(|| readings(text).map(|(_, set)| set).collect(), |own| vec![own]);
    match () {
        () if after.is_empty() => !meant.is_empty() && meant.iter().all(VersionSet::is_empty),
        () if is_all(&after) && meant.is_empty() => {
            written(text).iter().all(|version| version.plain.is_empty())
        }
        // To rpm `>=v18` is everything, which its author did not mean.
        () if is_all(&after) => is_all(&meant[0]),
        () => true,
    }
}

/// A fix is safe if the tool selects the same releases afterwards and no term is lost or, where the tool
/// refuses the text, if it is a respelling.
pub(super) fn is_safe(rule: Rule, text: &str, fix: &str, reading: Reading) -> bool {
    let tool = Reading { options: reading.options.bug_compatible(true), ..reading };
    let releases = |text: &str| tool.set(text).map(|set| set.releases());
    let Some(after) = releases(fix) else { return false };
    if tool.dialect.read(text, tool.options).is_err() {
        return is_respelling(text, fix, reading);
    }
    // The fix for a leak is there to stop what may be installed today.
    let takes_away = matches!(rule, Rule::Redundant | Rule::BuildMetadataIgnored | Rule::PrereleaseLeak)
        || written(fix).len() < written(text).len();
    // `-0` names no version, and only lets prereleases in.
    let unmarked = |text: &str| text.replace("-0", "");
    !takes_away && keeps_versions(&unmarked(text), &unmarked(fix)) && releases(text) == Some(after)
}

/// What each dialect that accepts `text` makes of it. To take it for a bare wish is not to read it.
pub(super) fn readings(text: &str) -> impl Iterator<Item = (Dialect, VersionSet)> {
    let is_read = move |dialect: &Dialect| {
        !dialect.rules().syntax.intervals || text.trim_start().starts_with(['[', '(', ']'])
    };
    Dialect::ALL
        .iter()
        .copied()
        .filter(is_read)
        .filter_map(|dialect| Some((dialect, dialect.read_set(text, Options::new())?)))
}

/// Whether every version stays, and the fix means what each dialect that accepts `text` takes it to mean.
pub(super) fn is_respelling(text: &str, fix: &str, reading: Reading) -> bool {
    let (before, after) = (written(text), written(fix));
    // Two versions with a comma between them may be a choice.
    let is_list = text.contains(',')
        && before.iter().filter(|version| matches!(version.op, Op::Bare | Op::Equal)).count() > 1;
    if !keeps_versions(text, fix) || is_list && !text.trim_start().starts_with(['[', '(', ']']) {
        return false;
    }
    // Orders differ about what follows the numbers, which is no matter of operators.
    let bare = |text: &str, versions: &[Written<'_>]| {
        crate::text::apply(
            text,
            versions.iter().map(|version| crate::text::Edit::new(version.span.clone(), version.core)),
        )
    };
    let (bare_text, Some(fixed)) = (bare(text, &before), reading.set(&bare(fix, &after))) else {
        return false;
    };
    let mut meanings =
        readings(text).map(|(dialect, _)| dialect.read_set(&bare_text, Options::new())).peekable();
    if meanings.peek().is_some() {
        return meanings.all(|meant| {
            meant.is_some_and(|meant| meant.symmetric_difference(&fixed).releases().is_empty())
        });
    }
    let terms = |versions: &[Written<'_>]| -> Vec<(Op, usize)> {
        let op = |op: Op| if op == Op::Bare { Op::Equal } else { op };
        versions.iter().map(|version| (op(version.op), version.core.matches('.').count())).collect()
    };
    terms(&before) == terms(&after) && text.matches("~=").count() == fix.matches("~=").count()
}
