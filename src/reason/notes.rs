//! Notes on an answer that is right, and yet may not be what was meant.

use super::cause::{by_numbers, decide};
use crate::order::Order;
use crate::order::cause::{letters, looks_early};
use crate::order::semver::Parts;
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

/// A prerelease such as `snapshot.f3a1c07`, as the text before its commit's hash and that hash.
fn hashed(version: &[u8]) -> Option<(&[u8], &[u8])> {
    let label = Parts::of(version).prerelease;
    let is_hash = |word: &&[u8]| {
        let digits = word.strip_prefix(b"g").unwrap_or(word);
        digits.len() >= 7
            && digits.iter().all(u8::is_ascii_hexdigit)
            && digits.iter().any(u8::is_ascii_alphabetic)
    };
    let hash = label.split(|byte| matches!(byte, b'.' | b'-')).find(is_hash)?;
    Some((&label[..hash.as_ptr().addr() - label.as_ptr().addr()], hash))
}

/// The note for two prereleases of one release, if a hash ranks them or the `higher` has the lower number.
pub(crate) fn text_order(higher: &Version, lower: &Version) -> Option<String> {
    if let (Some(ours), Some(theirs)) = (hashed(higher.bytes()), hashed(lower.bytes())) {
        let is_decided = higher.order() == Order::SemVer
            && higher.key() == lower.key()
            && higher > lower
            && ours.0 == theirs.0
            && ours.1 != theirs.1;
        return is_decided.then(|| {
            format!("{higher} outranks {lower}, since their hashes are compared as text, and not by age")
        });
    }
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

/// Whether a prerelease has a number or a hash that [`text_order`] could be about.
pub(crate) fn is_numbered(version: &[u8]) -> bool {
    numbered(version).is_some() || hashed(version).is_some()
}

/// The note for a greatest version that is one number, such as 20240101.
pub(crate) fn date_wins(greatest: &Version) -> Option<String> {
    let is_date = greatest.numbers().count() == 1 && greatest.major() >= 19_700_101;
    is_date.then(|| format!("{greatest} looks like a date, and outranks the dotted versions; a constraint such as `<10000` leaves it out"))
}

/// The note for two texts of which one is no version, if their first numbers would decide anyway.
pub(crate) fn by_first_numbers(texts: [&str; 2], dialect: Dialect) -> Option<String> {
    let [ours, theirs] = texts.map(|text| {
        let number = text.split(|c: char| !c.is_ascii_digit()).next()?;
        dialect.parse_version(number).ok().filter(|_| !text.contains([':', '!']))
    });
    let (ours, theirs) = ours.zip(theirs).filter(|(ours, theirs)| ours != theirs)?;
    let side = if ours < theirs { "below" } else { "above" };
    Some(format!("whatever follows, the first number decides, and {ours} is {side} {theirs}"))
}

/// The tag in what `git describe` prints for a later commit, such as v1.2.3 in `v1.2.3-4-gabc1234`.
pub(crate) fn described_tag(text: &str) -> Option<&str> {
    let mut parts = text.strip_suffix("-dirty").unwrap_or(text).rsplitn(3, '-');
    let (hash, count) = (parts.next()?.strip_prefix('g')?, parts.next()?);
    parts.next().filter(|_| {
        hash.len() >= 4 && hash.bytes().all(|byte| byte.is_ascii_hexdigit()) && count.parse::<u32>().is_ok()
    })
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
    others.sort_by_key(|&other| (other.order() != own.order(), laxness(other), other.order()));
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
        let comparators = vers::read(self.as_str(), self.dialect()).ok()?.comparators;
        let [.., (end, below), (start, zero)] = &comparators[..] else { return None };
        (end.is_upper() && start.is_lower() && zero.is_plain() && zero.numbers().all(|number| number == 0)).then(|| {
            format!("{zero} sorts above {below}, so `|>={zero}` opens a second stretch with no end; drop it to mean no lower bound")
        })
    }

    /// The constraint that `*` stands for, also in a dialect that has no such wildcard: every version that the
    /// dialect's rule for prereleases lets through.
    pub(crate) fn any(dialect: Dialect, options: crate::Options) -> Result<Constraint, crate::Error> {
        let read = |text: &str| Constraint::with_options(text, dialect, options);
        let takes = |constraint: &Constraint, texts: [&str; 2]| {
            texts.iter().any(|text| constraint.matches_text(text) == Some(true))
        };
        let star = read("*").ok().filter(|star| takes(star, ["1.0.0"; 2]));
        let releases = || read(">=0.0.0").ok().filter(|floor| !takes(floor, ["1.0.0-rc1", "1.0.0_rc1"]));
        star.or_else(releases).map_or_else(|| read("vers:all/*"), Ok)
    }

    /// Says so if this constraint, which was joined from `parts`, matches a prerelease that one of them refuses.
    pub(crate) fn beyond(&self, parts: &[Constraint]) -> Option<String> {
        parts.iter().find_map(|part| {
            let extra = self.to_set().ok()?.difference(&part.to_set().ok()?).example()?;
            let quoted = crate::text::quote(part.as_str());
            (self.matches(&extra) && !part.matches(&extra)).then(|| {
                format!(
                    "this matches {extra}, which {quoted} alone refuses: the tool joins them, and one that names a \
                     prerelease lets prereleases in for all"
                )
            })
        })
    }

    /// What the tool needs besides a match before it takes `version`.
    pub(crate) fn proviso(&self, version: &Version) -> Option<String> {
        let proviso =
            (self.dialect().rules().library.proviso)(version).filter(|_| !vers::is_vers(self.as_str()))?;
        Some(format!("{version} is a prerelease, and {proviso}"))
    }

    /// Says so if `tool` takes the constraint for one version, where its library reads a range.
    pub(crate) fn pin_note(&self, tool: &str) -> Option<String> {
        let pinned = self.parse_version(self.as_str()).ok().filter(|pinned| pinned.numbers().count() < 3)?;
        self.dialect().rules().library.pinning_tools.contains(&tool).then(|| {
            format!(
                "{tool} takes `{pinned}` for a pin on that one version, and does not ask its library; \
                 `{pinned}.*` is the range that is answered here"
            )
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
            let first = label.split(['.', '-']).next().unwrap_or_default();
            let is_channel = ["next", "canary", "nightly", "test", "experimental"]
                .iter()
                .any(|word| word.eq_ignore_ascii_case(letters(first)));
            letters(first).len() > 2 && !looks_early(first) && !is_channel
        };
        labels.find(is_variant).map(str::to_owned)
    }
}
