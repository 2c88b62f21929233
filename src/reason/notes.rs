//! Notes on an answer that is right, and yet may not be what was meant.

use super::cause::{by_numbers, decide};
use crate::order::Order;
use crate::order::cause::Part;
use crate::order::semver::Parts;
use crate::sorting;
use crate::{Constraint, Dialect, Version, vers};

/// A prerelease such as `rc10` or `beta.x2`, as the text before its last number and that number.
fn numbered(version: &[u8]) -> Option<(&[u8], u64)> {
    let label = Parts::of(version).prerelease;
    let (stem, digits) = label.split_at(label.iter().rposition(|byte| !byte.is_ascii_digit())? + 1);
    let word = stem.rsplit(|&byte| byte == b'.').next()?;
    let is_word = word.first().is_some_and(u8::is_ascii_alphabetic) && !word.iter().any(u8::is_ascii_digit);
    // A longer number is most likely part of a hash.
    Some((stem, str::from_utf8(digits).ok()?.parse().ok()?)).filter(|_| is_word && digits.len() <= 4)
}

/// The note for two prereleases of one release, if the `higher` has the lower number.
pub(crate) fn text_order(higher: &Version, lower: &Version) -> Option<String> {
    let ((stem, small), (other_stem, large)) = (numbered(higher.bytes())?, numbered(lower.bytes())?);
    (higher.order() == Order::SemVer
        && higher.key() == lower.key()
        && higher > lower
        && stem == other_stem
        && small < large)
        .then(|| {
            format!("{higher} outranks {lower}, since a number within an identifier is compared as text")
        })
}

/// Whether a prerelease has a number that [`text_order`] could be about.
pub(crate) fn is_numbered(version: &[u8]) -> bool {
    numbered(version).is_some()
}

/// The note for a greatest version that is one number, such as 20240101.
pub(crate) fn date_wins(greatest: &Version) -> Option<String> {
    let is_date = greatest.numbers().count() == 1 && greatest.major() >= 19_700_101;
    is_date.then(|| format!("{greatest} looks like a date, and outranks the dotted versions; a constraint such as `<10000` leaves it out"))
}

/// So many pairs of neighbours whose numbers do not tell their order are looked at.
const MOST_PAIRS: usize = 10_000;

/// The first surprise among pairs of neighbours in a sorted list, each with the lower first.
pub(crate) fn first_surprise(pairs: impl Iterator<Item = (Version, Version)>) -> Option<String> {
    let unclear = pairs.filter(|(low, high)| by_numbers(low, high).is_ge()).take(MOST_PAIRS);
    let speaks_of = |(low, high): (Version, Version)| match low.is_prerelease() && !high.is_prerelease() {
        true => decide(&low, &high),
        false => decide(&high, &low),
    };
    unclear.filter_map(speaks_of).find(|decision| decision.surprises).map(|decision| decision.sentence)
}

/// The note for texts that `own` refuses, if all are versions of another dialect. Those that take
/// nearly any text come last.
pub(crate) fn other_dialect(texts: &[&str], own: Dialect) -> Option<String> {
    let is_dotted = |text: &&str| {
        text.trim_start_matches('v').starts_with(|c: char| c.is_ascii_digit()) && text.contains('.')
    };
    let reads = |dialect: Dialect, text: &str| dialect.parse_version(text).is_ok();
    let laxness = |dialect: Dialect| {
        ["1.a", "1_2", "1.0-a_b", "a", "1..2", "1^1", "1!1", "1:1"]
            .iter()
            .filter(|odd| reads(dialect, odd))
            .count()
    };
    let mut others: Vec<Dialect> =
        Dialect::ALL.iter().copied().filter(|&other| texts.iter().all(|text| reads(other, text))).collect();
    sorting::sort_by_key(&mut others, |&other| (other.order() != own.order(), laxness(other), other.order()));
    others.dedup_by_key(|other| other.order());
    let names: Vec<&str> = others.iter().take(3).map(|other| other.name()).collect();
    (!names.is_empty() && texts.iter().all(is_dotted)).then(|| {
        format!("the skipped lines are all versions of {}; -d chooses the dialect", names.join(", or of "))
    })
}

/// The note for a record of a registry that has withdrawn its version.
pub(crate) fn withdrawn(record: &[u8], version: &Version) -> Option<String> {
    let object: serde_json::Value = serde_json::from_slice(record).ok()?;
    let is_set =
        |key: &&str| object[key] == true || object[key].as_str().is_some_and(|reason| !reason.is_empty());
    ["yanked", "deprecated"]
        .into_iter()
        .find(is_set)
        .map(|key| format!("{version} is marked as {key} in its record"))
}

impl Constraint {
    /// What the constraint is, where that is not what it seems.
    pub(crate) fn aside(&self) -> Option<String> {
        if !vers::is_vers(self.as_str()) {
            return (self.dialect().rules().library.aside)(&self.dialect().tree(self.as_str()).ok()?);
        }
        let posts = vers::read(self.as_str(), self.dialect()).ok()?.posts;
        let [.., (end, below), (start, zero)] = &posts[..] else { return None };
        (end.is_upper() && start.is_lower() && zero.is_plain() && zero.numbers().all(|number| number == 0)).then(|| {
            format!("{zero} sorts above {below}, so `|>={zero}` opens a second stretch with no end; drop it to mean no lower bound")
        })
    }

    /// Says so if the dialect that the same tool uses elsewhere answers otherwise.
    pub(crate) fn sibling_note(&self, version: &Version) -> Option<String> {
        let (sibling, role) =
            self.dialect().rules().library.sibling.filter(|_| !vers::is_vers(self.as_str()))?;
        let theirs = Constraint::new(self.as_str(), sibling).ok()?.matches_text(version.as_str())?;
        let verdict = if theirs { "matches" } else { "does not match" };
        (theirs != self.matches(version)).then(|| format!("in {sibling}, {version} {verdict}: {role}"))
    }

    /// The variant of an image that a bound names, such as `slim`, which SemVer takes for a prerelease.
    pub(crate) fn variant(&self) -> Option<String> {
        let tree = self.dialect().tree(self.as_str()).ok()?;
        let mut labels = tree.comparisons().into_iter().map(|comparison| comparison.pattern.prerelease);
        let is_variant = |label: &&str| {
            let first = Part { before: "", text: label.split(['.', '-']).next().unwrap_or_default() };
            first.word().len() > 2
                && !first.looks_early()
                && !first.is(&["next", "canary", "nightly", "test", "experimental"])
        };
        labels.find(is_variant).map(str::to_owned)
    }
}
