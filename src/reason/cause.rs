//! Which part of two versions settles their order, and by which rule.
//!
//! The order names the first tokens that differ, and the rule for them. This file finds the text of those
//! tokens. It sets aside the longest starts of the two versions that rank alike, and takes the shortest
//! parts after them whose exchange makes the two versions change places. For dpkg's `3.1~rc1` and `3.1~rc2`
//! those are `1` and `2`, and the `~` that both have plays no part.

use std::cmp::Ordering;

use crate::error::Span;
use crate::order::Order;
use crate::order::cause::{Rule, looks_early};
use crate::text::quote;
use crate::{Dialect, Version};

/// Starts that are spelled differently are matched up this many pieces at a time.
const MOST_SKIPPED: usize = 4;

/// Why one version sorts above or below another.
pub(crate) struct Decision {
    pub(crate) sentence: String,
    /// Most people would have expected the other order.
    pub(crate) surprises: bool,
    /// It is only that a prerelease of SemVer sorts below its release.
    pub(crate) is_commonplace: bool,
}

/// Where each piece of a text ends, after a 0 for its start. A piece is a run of digits or of letters with
/// the signs before it, so `3.1~rc1` has `3`, `.1`, `~rc` and `1`.
fn piece_ends(text: &str) -> Vec<usize> {
    let skip = |at: usize, class: fn(&u8) -> bool| at + text.bytes().skip(at).take_while(class).count();
    let next = |&at: &usize| {
        let start = skip(at, |byte| !byte.is_ascii_alphanumeric());
        (at < text.len()).then(|| skip(start, u8::is_ascii_digit).max(skip(start, u8::is_ascii_alphabetic)))
    };
    std::iter::successors(Some(0), next).collect()
}

/// Two versions of one order, the lower first.
struct Pair<'v> {
    versions: [&'v Version; 2],
    ends: [Vec<usize>; 2],
}

impl Pair<'_> {
    fn text(&self, side: usize, span: &Span) -> &str {
        &self.versions[side].as_str()[span.clone()]
    }

    /// The two versions with these parts exchanged, if both are still versions.
    fn exchanged(&self, spans: &[Span; 2]) -> Option<[Version; 2]> {
        let with_other = |side: usize| {
            let mut text = self.versions[side].to_string();
            text.replace_range(spans[side].clone(), self.text(1 - side, &spans[1 - side]));
            // The laxest spelling of SemVer takes `-00`, which is no fair exchange for versions that have no such thing.
            let is_usual = |text: &str| Dialect::Universal.parse_version(text).is_ok();
            let is_fair = || {
                is_usual(&text)
                    || !self.versions.iter().all(|version| version.is_semver() && is_usual(version.as_str()))
            };
            Version::scanned(0, text.as_bytes()).reread(self.versions[side].order()).filter(|_| is_fair())
        };
        Some([with_other(0)?, with_other(1)?])
    }

    /// How many pieces at the start of each version make no difference, as `v1.0` and `1.0.0` do not.
    fn alike(&self) -> [usize; 2] {
        let start = |side: usize, count: usize| 0..self.ends[side][count];
        let shortest = self.ends[0].len().min(self.ends[1].len());
        let same = (1..shortest)
            .take_while(|&count| self.text(0, &start(0, count)) == self.text(1, &start(1, count)));
        let further = |&[ours, theirs]: &[usize; 2]| {
            let steps =
                (0..=MOST_SKIPPED).flat_map(|a| (0..=MOST_SKIPPED).map(move |b| [ours + a, theirs + b]));
            steps
                .skip(1)
                .filter(|&[a, b]| a < self.ends[0].len() && b < self.ends[1].len())
                .filter(|&[a, b]| {
                    self.exchanged(&[start(0, a), start(1, b)])
                        .is_some_and(|new| new.each_ref() == self.versions)
                })
                .max_by_key(|&[a, b]| a + b)
        };
        std::iter::successors(Some([same.count(); 2]), further).last().unwrap_or_default()
    }

    /// The parts that decide, and the rule for them.
    fn deciding_parts(&self) -> Option<([Span; 2], Option<Rule>)> {
        let (order, first) = (self.versions[0].order(), self.alike());
        let (shared, tokens) = order.first_difference(self.versions.map(Version::bytes))?;
        let span = |side: usize, count: usize| {
            let ends = &self.ends[side][first[side]..];
            ends[0]..ends[count.min(ends.len() - 1)]
        };
        let is_cause = |spans: &[Span; 2]| {
            self.exchanged(spans).is_some_and(|[high, low]| {
                let is_same = |(before, now): (Vec<u8>, [Vec<u8>; 2])| {
                    before == shared && [0, 1].map(|side| now[side][0]) == [0, 1].map(|side| tokens[side][0])
                };
                low < high && order.first_difference([low.bytes(), high.bytes()]).is_some_and(is_same)
            })
        };
        let counts = (1..=MOST_SKIPPED).chain([usize::MAX]);
        let spans = counts.map(|count| [span(0, count), span(1, count)]).find(is_cause)?;
        // A rule may look at the number that follows a word, as in `a1`.
        let with_number = [0, 1].map(|side| {
            let rest = &self.versions[side].as_str()[spans[side].start..];
            &rest[..spans[side].len()
                + rest.bytes().skip(spans[side].len()).take_while(u8::is_ascii_digit).count()]
        });
        let rule = order.rule(&shared, &tokens, with_number);
        Some((spans, rule))
    }

    fn cause(&self) -> Option<(String, bool)> {
        let [low, high] = self.versions;
        let epochs = self.versions.map(|version| version.order().split_epoch(version.as_str()).0);
        if epochs[0].trim_start_matches('0') != epochs[1].trim_start_matches('0')
            && epochs.iter().all(|epoch| epoch.bytes().all(|byte| byte.is_ascii_digit()))
        {
            let [lower, higher] = epochs.map(|epoch| match epoch {
                "" => "the implied epoch 0".to_owned(),
                _ => format!("epoch {epoch}"),
            });
            return Some((format!("{higher} outranks {lower} before any number is compared"), false));
        }
        let (spans, rule) = self.deciding_parts()?;
        let mut parts = [0, 1].map(|side| self.text(side, &spans[side]));
        while let [Some(a), Some(b)] = parts.map(|part| part.bytes().next().filter(|_| part.len() > 1))
            && a == b
            && !a.is_ascii_alphanumeric()
        {
            parts = parts.map(|part| &part[1..]);
        }
        let decider = match parts {
            ["", only] | [only, ""] => format!("{} decides", quote(only)),
            _ if rule.is_none() && spans[0].start == 0 => {
                format!("the first number decides, and {} is below {}", quote(parts[0]), quote(parts[1]))
            }
            _ => format!("{} is below {}", quote(parts[0]), quote(parts[1])),
        };
        let Some(rule) = rule else { return Some((decider, false)) };
        let (head, tail) = high.as_str().split_at(spans[1].start);
        let tilde = Version::scanned(
            0,
            format!("{head}~{}", tail.trim_start_matches(['.', '-', '_', '+'])).as_bytes(),
        );
        let mended = tilde
            .reread(high.order())
            .filter(|mended| rule.surprises && looks_early(tail) && parts[0].is_empty() && mended < low);
        let advice = mended.map_or(String::new(), |mended| format!("; write {mended}"));
        Some((format!("{decider}: {}{advice}", rule.text), rule.surprises))
    }
}

/// How the numbers alone rank two versions.
pub(crate) fn by_numbers(ours: &Version, theirs: &Version) -> Ordering {
    ours.parts().numbers().cmp(&theirs.parts().numbers())
}

/// What decides between two versions of one order, if they differ and their numbers do not plainly show it.
pub(crate) fn decide(ours: &Version, theirs: &Version) -> Option<Decision> {
    let (order, rank) = (ours.order(), ours.cmp(theirs));
    if rank.is_eq() || order != theirs.order() {
        return None;
    }
    let versions @ [low, high] = if rank.is_lt() { [ours, theirs] } else { [theirs, ours] };
    let [lower_epoch, higher_epoch] =
        versions.map(|version| order.split_epoch(version.as_str()).0.trim_start_matches('0'));
    // 0.20240311 looks later than 2020.11.05.
    let hides_date = low.major() < high.major()
        && high.major() >= 1970
        && low.numbers().any(|number| number >= 19_700_101)
        && low.major() < 1970;
    let has_numbers = low
        .as_str()
        .trim_start_matches(['v', 'V'])
        .trim_start_matches("go")
        .starts_with(|c: char| c.is_ascii_digit());
    if has_numbers && by_numbers(low, high).is_lt() && lower_epoch == higher_epoch && !hides_date {
        return None;
    }
    let (cause, surprises) =
        Pair { versions, ends: versions.map(|version| piece_ends(version.as_str())) }.cause()?;
    Some(Decision {
        sentence: format!(
            "{ours} sorts {} {theirs}, since {cause}",
            if rank.is_lt() { "below" } else { "above" }
        ),
        surprises: surprises || by_numbers(low, high).is_gt(),
        is_commonplace: order == Order::SemVer && !high.is_prerelease() && !surprises && !hides_date,
    })
}

/// The starts of a version's text that end with a whole part after its numbers, the shortest first. For
/// `5.0-alpha-7` they are `5.0-alpha` and `5.0-alpha-7`.
pub(super) fn starts(version: &Version) -> Vec<&str> {
    let text = version.as_str();
    let numbers_end = text.len() - version.ending().len();
    let is_whole = |&end: &usize| end > numbers_end && !text[end..].starts_with(|c: char| c.is_ascii_digit());
    piece_ends(text).into_iter().filter(is_whole).map(|end| &text[..end]).collect()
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
