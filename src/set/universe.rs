//! The versions that a dialect can spell, and what that does to a set.
//!
//! Where versions have three numbers, nothing lies between 1.0.0 and 1.0.1-0, so `>1.0.0` and
//! `>=1.0.1-0` are the same cut. Narrowing moves each cut up to the next version that exists.

use super::between;
use super::cut::{Cut, Side, Track, successor};
use super::cuts::Cuts;
use crate::order::bytes::raised;
use crate::order::semver::Numbers;
use crate::order::{Order, key};
use crate::version::Version;
use crate::version::spelling::Spelling;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Universe {
    order: Order,
    /// Only plain releases, which is what different orders have in common.
    plain: bool,
    /// The most numbers in a version.
    pub(super) length: usize,
    tilde: bool,
    pub(super) max_number: u64,
    pub(super) max_major: u64,
}

impl Universe {
    pub(crate) fn of(spelling: &Spelling) -> Universe {
        let own = spelling.order.encoding();
        Universe {
            order: spelling.order,
            plain: false,
            length: own.map_or(if spelling.long { usize::MAX } else { 3 }, |own| own.most_numbers),
            tilde: spelling.tilde,
            max_number: spelling.max_number,
            max_major: own.map_or(u64::MAX, |own| own.max_major).min(spelling.max_number),
        }
    }

    pub(crate) fn order(self) -> Order {
        self.order
    }

    pub(crate) fn is_plain(self) -> bool {
        self.plain
    }

    pub(crate) fn is_long(self) -> bool {
        self.length == usize::MAX
    }

    /// The versions that are in both.
    pub(crate) fn common(self, other: Universe) -> Universe {
        Universe {
            order: if self.order == other.order { self.order } else { Order::SemVer },
            plain: self.plain || other.plain || self.order != other.order,
            length: self.length.min(other.length),
            tilde: self.tilde && other.tilde,
            max_number: self.max_number.min(other.max_number),
            max_major: self.max_major.min(other.max_major),
        }
    }

    /// A set of `order`, which is this universe's own unless that is plain.
    pub(crate) fn adopt(self, set: &Cuts, order: Order) -> Cuts {
        if order == self.order {
            return self.narrow(set);
        }
        let mut plain = Cuts::none();
        for cut in set.on(Track::Release).as_slice() {
            plain.toggle(self.narrow_cut(&self.among_plain(cut, order)));
        }
        plain
    }

    /// Where a cut of another order lies among the plain releases. It is found a number at a time,
    /// each as low as the rest allows.
    fn among_plain(self, cut: &Cut, order: Order) -> Cut {
        let Some(held) = cut.held() else { return cut.clone() };
        let written =
            held.0.as_str().split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty()).count();
        let is_above = |numbers: &[u64]| {
            Version::plain(numbers, order)
                .is_none_or(|version| cut.is_below(version.key(), || version.bytes()))
        };
        let mut numbers: Vec<u64> = Vec::new();
        for index in 0..written.clamp(3, self.length) {
            let max = if index == 0 { self.max_major } else { self.max_number };
            let filler = vec![self.max_number; (self.length - index - 1).min(3)];
            let with = |number: u64| is_above(&[&numbers[..], &[number], &filler].concat());
            let (mut low, mut high) = (0, 1);
            while !with(high) {
                if high == max {
                    return self.past(Track::Release, &numbers);
                }
                (low, high) = (high + 1, high.saturating_mul(4).min(max));
            }
            while low < high {
                let middle = low + (high - low) / 2;
                (low, high) = if with(middle) { (low, middle) } else { (middle + 1, high) };
            }
            numbers.push(low);
            if is_above(&numbers) {
                return Cut::new(Track::Release, Side::Before, &numbers, "");
            }
        }
        Cut::new(Track::Release, Side::After, &numbers, "")
    }

    /// The cut above all versions that start with `stem`.
    fn past(self, track: Track, stem: &[u64]) -> Cut {
        successor(stem, self.max_number).map_or(track.end(), |next| Cut::new(track, Side::Before, &next, "0"))
    }

    pub(crate) fn narrow(self, set: &Cuts) -> Cuts {
        if self.order != Order::SemVer {
            return set.clone();
        }
        let mut narrowed = Cuts::none();
        for cut in set.as_slice() {
            narrowed.toggle(self.narrow_cut(cut));
        }
        if self.plain {
            narrowed.keep_releases();
        }
        narrowed
    }

    pub(crate) fn narrow_cut(self, cut: &Cut) -> Cut {
        let track = cut.track();
        let past = |stem: &[u64]| self.past(track, stem);
        let spelled = |numbers: &[u64]| {
            let mut spelled = Numbers::from_slice(numbers);
            spelled.resize(if self.is_long() { numbers.len() } else { self.length }, 0);
            spelled
        };
        if self.max_major < self.max_number && *cut != Cut::END && cut.place().0.major() > self.max_major {
            return track.end();
        }
        if cut.is_sharp() {
            let stays = self.is_long() || cut.key() & key::WIDE == 0 || *cut == Cut::END;
            return if stays { cut.clone() } else { past(&spelled(&key::numbers(cut.key()))) };
        }
        let (version, side) = cut.place();
        let numbers = version.parts().numbers();
        let spelled = spelled(&numbers);
        if let Some(too_large) = spelled.iter().position(|&number| number > self.max_number) {
            past(&numbers[..too_large])
        } else if !self.is_long() && (side == Side::After || numbers.len() > self.length) {
            past(&spelled)
        } else if !self.tilde && version.prerelease().contains('~') {
            self.narrow_cut(&Cut::new(track, Side::Before, &numbers, &without_tilde(version.prerelease())))
        } else {
            cut.clone()
        }
    }

    /// A member of an interval of a narrowed set: its least, if it has one. Only in an order other
    /// than SemVer may there be none.
    pub(crate) fn member(self, low: &Cut, high: &Cut) -> Option<Version> {
        if self.order == Order::SemVer {
            return Some(self.first_member(low, high));
        }
        let is_inside = |version: &Version| {
            let is_above = |cut: &Cut| cut.is_below(version.key(), || version.bytes());
            is_above(low) && !is_above(high)
        };
        let held = [low, high].map(Cut::held);
        match held.iter().flatten().map(|held| &held.0).collect::<Vec<&Version>>()[..] {
            [first, last] if first == last => Some(first.clone()).filter(is_inside),
            ref bounds => between::find(self.order, bounds, is_inside),
        }
    }

    fn first_member(self, low: &Cut, high: &Cut) -> Version {
        let (version, side) = low.place();
        if side == Side::Before {
            return version;
        }
        // Above a release, long versions come ever closer to it. Go deep enough to pass `high`.
        let prerelease = if low.track() == Track::Prerelease { "0" } else { "" };
        let numbers = version.parts().numbers();
        let inside = |numbers: &[u64]| {
            let candidate = Version::assemble(numbers, prerelease);
            (!high.is_below(candidate.key(), || candidate.bytes())).then_some(candidate)
        };
        if let Some(next_patch) = successor(&numbers[..3], self.max_number).and_then(|next| inside(&next)) {
            return next_patch;
        }
        let mut deeper: Numbers = numbers;
        deeper.push(1);
        loop {
            if let Some(member) = inside(&deeper) {
                return member;
            }
            deeper.insert(deeper.len() - 1, 0);
        }
    }
}

/// The least prerelease above `label` that has no `~`, or the release if there is none.
fn without_tilde(label: &str) -> String {
    const ALPHABET: &str = "-0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    let head = label.split('~').next().unwrap_or_default();
    let stem = head.trim_end_matches('z');
    let last_is_number = |label: &str| {
        label.rsplit('.').next().is_some_and(|last| last.bytes().all(|byte| byte.is_ascii_digit()))
    };
    match stem.strip_suffix('.') {
        _ if stem.is_empty() => String::new(),
        // No word can stand in this place, so the identifier before it moves on.
        Some(parent) if last_is_number(parent) => raised(parent),
        Some(parent) => format!("{parent}-"),
        None => {
            let (kept, last) = stem.split_at(stem.len() - 1);
            let next: String =
                kept.chars().chain(ALPHABET.chars().find(|&c| Some(c) > last.chars().next())).collect();
            if last_is_number(&next) { next + "-" } else { next }
        }
    }
}
