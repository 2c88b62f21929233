//! From an ordinary constraint straight to its cuts, with no tree and no formula between.
//!
//! Most of the general way's time goes into moving those about. This way serves the dialects that
//! state their meaning as a [`Reach`] and a [`Gate`], and takes their syntax from their row. It gives up
//! at anything rare or wrong, and tests and a fuzz target hold its cuts equal to those of the general way.

use smallvec::SmallVec;

use super::reach::{Limit, Reach};
use super::rules::{Or, Ranges, Syntax};
use crate::Options;
use crate::order::key::{self, PRERELEASE, WIDE};
use crate::set::{Cut, Cuts, Side};
use crate::syntax::{Comparison, Joint, Op, Pattern, Reader};

/// These are within every dialect's limits.
const MOST_BYTES: usize = 4096;
const MOST_BYTES_A_PATTERN: usize = 200;
const MOST_COMPARISONS: usize = 8;

/// Which of the prereleases within a branch's bounds match.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Gate {
    All,
    /// All, if the branch names one.
    IfNamed,
    /// Those with the numbers of one that the branch names.
    SameNumbers,
    /// None, if the branch names none. Otherwise the general way must tell.
    Intricate,
}

/// What the comparisons of one branch have in common.
struct Common {
    releases: [u64; 2],
    prereleases: [Cut; 2],
    /// The keys of the prereleases that it names.
    named: [Option<u64>; 2],
}

#[inline(always)]
pub(crate) fn read(
    text: &str,
    (syntax, gate): (&Syntax, Gate),
    reach: impl Fn(&Comparison<'_>, Options) -> Reach,
    cuts: &mut Cuts,
) -> Option<()> {
    let mut reader = Reader::new(Some(text).filter(|text| text.len() <= MOST_BYTES)?);
    let mut releases = SmallVec::<[[u64; 2]; 8]>::new();
    let mut prereleases = SmallVec::<[[Cut; 2]; 4]>::new();
    loop {
        let mut common = Common {
            releases: [0, PRERELEASE],
            prereleases: [Cut::sharp(PRERELEASE), Cut::END],
            named: [None; 2],
        };
        for count in 0.. {
            let comparison = reader.comparison()?;
            let joint = reader.joint(&comparison)?;
            let is_alone = count == 0 && joint.is_none();
            let is_star = || text == "*" && syntax.wildcards.contains('*');
            if count == MOST_COMPARISONS || !is_usual(&comparison, joint, is_alone, syntax) && !is_star() {
                return None;
            }
            common.narrow(&comparison, reach(&comparison, Options::new()), syntax)?;
            if joint.is_none() {
                break;
            }
        }
        let Common { releases: [low, high], prereleases: [first, last], named } = common;
        let is_last = !reader.or()?;
        let has_or = || match syntax.or {
            Or::Spaced => reader.has_spaced_or() || is_last,
            or => or == Or::Yes,
        };
        // npm lets a branch with no bound replace the others.
        if (!is_last || !releases.is_empty()) && (!has_or() || [low, high] == [0, PRERELEASE]) {
            return None;
        }
        if is_last && releases.is_empty() && named[0].is_none() && gate != Gate::All {
            *cuts = Cuts::of_keys(low, high);
            return Some(());
        }
        releases.push([low, high]);
        match (gate, named) {
            (Gate::All, _) | (Gate::IfNamed, [Some(_), _]) => prereleases.push([first, last]),
            (_, [None, _]) => {}
            (Gate::Intricate, _) => return None,
            (_, [Some(one), Some(other)]) => {
                prereleases.push(within(one, first.clone(), last.clone()));
                prereleases.push(within(other, first, last));
            }
            (_, [Some(only), None]) => prereleases.push(within(only, first, last)),
        }
        if is_last {
            break;
        }
    }
    releases.sort_unstable();
    prereleases.sort_unstable();
    cuts.reserve(releases.len() + prereleases.len());
    releases.iter().for_each(|&[low, high]| cuts.extend_to(Cut::sharp(low), Cut::sharp(high)));
    for [low, high] in &mut prereleases {
        cuts.extend_to(std::mem::replace(low, Cut::END), std::mem::replace(high, Cut::END));
    }
    Some(())
}

/// The part of an interval that has the prereleases with this key.
#[inline]
fn within(key: u64, low: Cut, high: Cut) -> [Cut; 2] {
    [
        if low.key() < key { Cut::sharp(key) } else { low },
        if high.key() > key { Cut::sharp(key | WIDE) } else { high },
    ]
}

#[inline(always)]
fn is_usual(comparison: &Comparison<'_>, joint: Option<Joint>, is_alone: bool, syntax: &Syntax) -> bool {
    let is_known = match comparison.op {
        Op::NotEqual => false,
        Op::Pessimistic if !syntax.operators.contains(&"~>") => false,
        Op::Tilde if !syntax.operators.contains(&"~") => false,
        Op::Caret if !syntax.operators.contains(&"^") => false,
        op => comparison.upper.is_none() || op == Op::Bare && is_alone && syntax.ranges == Ranges::Spaced,
    };
    is_known && comparison.pattern.given() > 0 && joint.is_none_or(|joint| syntax.and.contains(&joint))
}

impl Common {
    #[inline(always)]
    fn narrow(&mut self, comparison: &Comparison<'_>, reach: Reach, syntax: &Syntax) -> Option<()> {
        let (first, last) = (&comparison.pattern, comparison.last_pattern());
        let first_key = self.note(first, syntax)?;
        let last_key = if comparison.upper.is_some() { self.note(last, syntax)? } else { first_key };
        let [low, high] = &mut self.releases;
        *low = keys(reach.releases[0], first, first_key)[0].max(*low);
        *high = keys(reach.releases[1], last, last_key)[0].min(*high);
        let [low, high] = &mut self.prereleases;
        let (start, end) =
            (cut(reach.prereleases[0], first, first_key), cut(reach.prereleases[1], last, last_key));
        if start.key() > low.key() || start.key() == low.key() && !start.is_sharp() && start > *low {
            *low = start;
        }
        if end.key() < high.key() || end.key() == high.key() && !high.is_sharp() && end < *high {
            *high = end;
        }
        Some(())
    }

    /// Checks a pattern, notes any prerelease, and gives the key of its numbers.
    #[inline(always)]
    fn note(&mut self, pattern: &Pattern<'_>, syntax: &Syntax) -> Option<u64> {
        let (mut numbers, mut length) = ([0; 3], 2 * pattern.parts - 1);
        for (slot, &number) in numbers.iter_mut().zip(&pattern.numbers) {
            // A leading zero, or a number too large for a key, makes the text longer than this.
            length += usize::from(number > 9) + usize::from(number > 99) + usize::from(number > 999);
            *slot = number;
        }
        if pattern.parts > 3 || length != pattern.core.len() || pattern.has_prefix() && !syntax.bounds.prefix
        {
            return None;
        }
        let is_spelled = match pattern.has_wildcard() {
            true => {
                syntax.wildcards.len() == 3
                    || pattern.core.bytes().all(|byte| {
                        b"0123456789.".contains(&byte) || syntax.wildcards.as_bytes().contains(&byte)
                    })
            }
            false => pattern.parts == 3 || syntax.bounds.short,
        };
        let key = is_spelled.then(|| key::of_small(numbers[0], numbers[1], numbers[2]))?;
        if pattern.core_span().end < pattern.span().end {
            let has_leading_zero = |piece: &[u8]| matches!(piece, [b'0', rest @ ..] if !rest.is_empty() && rest.iter().all(u8::is_ascii_digit));
            // Charts write `>=1.21-0`, whose cut needs no text.
            let is_opened =
                syntax.number_after_wildcard && syntax.bounds.leading_zeros && pattern.prerelease == "0";
            if pattern.given() < 3 && !is_opened
                || pattern.text.len() > MOST_BYTES_A_PATTERN
                || pattern.prerelease.as_bytes().split(|&byte| byte == b'.').any(has_leading_zero)
            {
                return None;
            }
            if pattern.is_prerelease() {
                let named = key | PRERELEASE;
                *self.named.iter_mut().find(|slot| slot.is_none_or(|known| known == named))? = Some(named);
            }
        }
        Some(key)
    }
}

/// The keys of a limit among the releases and among the prereleases.
#[inline(always)]
fn keys(limit: Limit, pattern: &Pattern<'_>, key: u64) -> [u64; 2] {
    let next = |kept: u16| {
        let unit = [key::of_small(1, 0, 0), key::of_small(0, 1, 0), key::of_small(0, 0, 1)]
            [usize::from(kept.min(3)) - 1];
        (key | (unit - 1)) + 1
    };
    match limit {
        Limit::Bottom => [0, PRERELEASE],
        Limit::Top | Limit::Past(0) | Limit::NextRelease(0) => [PRERELEASE, Cut::END.key()],
        Limit::First => [key, key | PRERELEASE],
        Limit::Floor | Limit::Ceiling if pattern.is_prerelease() => [key, key | PRERELEASE],
        Limit::Floor | Limit::Release => [key, key | PRERELEASE | WIDE],
        Limit::Ceiling => [key | WIDE, key | PRERELEASE | WIDE],
        Limit::Past(kept) => [next(kept), next(kept) | PRERELEASE],
        Limit::NextRelease(kept) => [next(kept), next(kept) | PRERELEASE | WIDE],
    }
}

/// The cut of a limit among the prereleases.
#[inline(always)]
fn cut(limit: Limit, pattern: &Pattern<'_>, key: u64) -> Cut {
    let key = keys(limit, pattern, key)[1];
    let text = || {
        &pattern.text.as_bytes()[usize::from(pattern.has_prefix())..]
            [..pattern.core.len() + 1 + pattern.prerelease.len()]
    };
    match limit {
        Limit::Floor if !matches!(pattern.prerelease, "" | "0") => {
            Cut::of_prerelease(key, Side::Before, text())
        }
        Limit::Ceiling if pattern.is_prerelease() => Cut::of_prerelease(key, Side::After, text()),
        _ => Cut::sharp(key),
    }
}
