//! Which part of two versions settles their order, where their numbers do not.

use std::cmp::Ordering;

use crate::Version;
use crate::order::Order;
use crate::order::cause::Part;
use crate::text::quote;

/// Why one version sorts above or below another.
pub(crate) struct Decision {
    pub(crate) sentence: String,
    /// Most people would have expected the other order.
    pub(crate) surprises: bool,
    /// It is only that a prerelease of SemVer sorts below its release.
    pub(crate) is_commonplace: bool,
}

/// A version's text, in the pieces that people see in it.
struct Pieces<'t> {
    text: &'t str,
    epoch: &'t str,
    /// Where the numbers end, and then each part.
    ends: Vec<usize>,
}

impl<'t> Pieces<'t> {
    fn of(version: &'t Version) -> Pieces<'t> {
        let text = version.as_str();
        let (epoch, rest) = version.order().split_epoch(text);
        let skip = |at: usize, class: fn(&u8) -> bool| at + text.bytes().skip(at).take_while(class).count();
        let mut at = skip(text.len() - rest.trim_start_matches(['v', 'V']).len(), u8::is_ascii_digit);
        while matches!(text.as_bytes()[at..], [b'.', b'0'..=b'9', ..]) {
            at = skip(at + 1, u8::is_ascii_digit);
        }
        let next = |&at: &usize| {
            let word = skip(at, |byte| !byte.is_ascii_alphanumeric());
            (at < text.len()).then(|| skip(skip(word, u8::is_ascii_alphabetic), u8::is_ascii_digit))
        };
        Pieces { text, epoch, ends: std::iter::successors(Some(at), next).collect() }
    }

    fn through(&self, index: usize) -> &'t str {
        &self.text[..self.ends[index.min(self.ends.len() - 1)]]
    }

    fn part(&self, index: usize) -> Option<Part<'t>> {
        let (start, end) = (*self.ends.get(index.checked_sub(1)?)?, *self.ends.get(index)?);
        Some(Part { before: &self.text[self.ends[0]..start], text: &self.text[start..end] })
    }
}

/// How the numbers alone rank two versions.
pub(crate) fn by_numbers(ours: &Version, theirs: &Version) -> Ordering {
    ours.parts().numbers().cmp(&theirs.parts().numbers())
}

/// What decides between two versions of one order, if they differ and it is not simply their numbers.
pub(crate) fn decide(ours: &Version, theirs: &Version) -> Option<Decision> {
    let (order, rank) = (ours.order(), ours.cmp(theirs));
    if rank.is_eq() || order != theirs.order() {
        return None;
    }
    let (low, high) = if rank.is_lt() { (ours, theirs) } else { (theirs, ours) };
    let (numbers, lower, higher) = (by_numbers(low, high), Pieces::of(low), Pieces::of(high));
    let decision = |cause: String, surprises: bool| Decision {
        sentence: format!(
            "{ours} sorts {} {theirs}, since {cause}",
            if rank.is_lt() { "below" } else { "above" }
        ),
        surprises: surprises || numbers.is_gt(),
        is_commonplace: false,
    };
    if lower.epoch.trim_start_matches('0') != higher.epoch.trim_start_matches('0') {
        let name = |epoch: &str| {
            if epoch.is_empty() { "the implied epoch 0".to_owned() } else { format!("epoch {epoch}") }
        };
        let cause =
            format!("{} outranks {} before any number is compared", name(higher.epoch), name(lower.epoch));
        return Some(decision(cause, false));
    }
    if numbers.is_lt() {
        return None;
    }
    // The part that decides is the first from which on the order stays as it is in the end.
    let read = |text: &str| Version::scanned(0, text.as_bytes()).reread(order);
    let is_settled = |&index: &usize| matches!([&lower, &higher].map(|side| read(side.through(index))), [Some(a), Some(b)] if a < b);
    let index = (0..lower.ends.len().max(higher.ends.len())).rev().take_while(is_settled).last()?;
    let parts = [lower.part(index), higher.part(index)];
    let cause = order.causes().iter().find(|cause| parts.iter().flatten().any(|&part| (cause.applies)(part)));
    let decider = match parts {
        [Some(a), Some(b)] => format!("{} is below {}", quote(a.text), quote(b.text)),
        [Some(only), None] | [None, Some(only)] => format!("{} decides", quote(only.text)),
        [None, None] if numbers.is_eq() && low.numbers().count() != high.numbers().count() => {
            return Some(decision(format!("in {} a further `.0` counts", order.name()), false));
        }
        [None, None] => {
            return Some(decision("a number with a leading zero is compared as text".to_owned(), true));
        }
    };
    let Some(cause) = cause else { return Some(decision(decider, false)) };
    let is_one_sided = !parts.iter().all(|part| part.is_some_and(cause.applies));
    let tilde = parts[1].filter(|_| cause.surprises).and_then(|part| with_tilde(high, &higher, index, part));
    let advice =
        tilde.filter(|mended| mended < low).map_or(String::new(), |mended| format!("; write {mended}"));
    Some(Decision {
        is_commonplace: order == Order::SemVer && !high.is_prerelease() && !cause.surprises,
        ..decision(format!("{decider}: {}{advice}", cause.rule), cause.surprises && is_one_sided)
    })
}

/// The version with a `~` before one part.
fn with_tilde(version: &Version, pieces: &Pieces<'_>, index: usize, part: Part<'_>) -> Option<Version> {
    let rest = pieces.text[pieces.ends[index - 1]..].trim_start_matches(['.', '-', '_', '+']);
    let text = format!("{}~{rest}", pieces.through(index - 1));
    Version::scanned(0, text.as_bytes()).reread(version.order()).filter(|_| part.looks_early())
}

/// The starts of a version's text that end with a part, the shortest first.
pub(super) fn starts(version: &Version) -> Vec<&str> {
    let pieces = Pieces::of(version);
    (1..pieces.ends.len()).map(|index| pieces.through(index)).collect()
}

impl Version {
    /// What decides between this version and another of its order, where their numbers tie or suggest
    /// the other answer.
    ///
    /// ```
    /// let [a, b] = ["1:1.0", "2.0"].map(|text| semvm::Dialect::Deb.parse_version(text).unwrap());
    /// assert!(a.why_ranked(&b).unwrap().contains("epoch"));
    /// ```
    pub fn why_ranked(&self, other: &Version) -> Option<String> {
        let is_split = self == other && self.build() != other.build();
        let tie = is_split.then(|| format!("{self} equals {other}, since build metadata is ignored"));
        decide(self, other)
            .filter(|cause| cause.surprises || !cause.is_commonplace)
            .map(|cause| cause.sentence)
            .or(tie)
    }
}
