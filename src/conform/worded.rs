//! Fresh constraints and versions for the dialects whose versions are words.

use super::generate::Generator;
use crate::lower::rules::{Or, Ranges};
use crate::syntax::Joint;
use crate::version::dotted;
use crate::{Dialect, Version};

const ODD_VERSIONS: &[&str] = &[
    "1",
    "v1.2",
    "1.",
    "1..2",
    "1-",
    "1.2.3.4.5",
    "1_2",
    "1a",
    "01.02",
    "1:2",
    "1!2",
    "1+",
    "1~",
    "2024.01.02",
    "20240102",
];

impl Generator {
    /// A constraint that the dialect accepts. What its table cannot tell is left to chance, and tried.
    pub(super) fn worded(&mut self, dialect: Dialect) -> String {
        let syntax = &dialect.rules().syntax;
        loop {
            let numbers: Vec<u64> = (0..self.pick(&[1, 2, 2, 3, 3, 3, 4])).map(|_| self.number()).collect();
            let count = if !syntax.has_or() { 1 } else { self.pick(&[1, 1, 2, 3]) };
            let or = match syntax.or {
                Or::Single => "|",
                Or::No | Or::Comma => self.pick(&[",", ", "]),
                Or::AlsoSingle => self.pick(&[" || ", "||", "|"]),
                _ => self.pick(&[" || ", "||"]),
            };
            let branches: Vec<String> = (0..count).map(|_| self.worded_branch(dialect, &numbers)).collect();
            let text = branches.join(or);
            if dialect.read(&text, Default::default()).is_ok() {
                return text;
            }
        }
    }

    fn worded_branch(&mut self, dialect: Dialect, numbers: &[u64]) -> String {
        let syntax = &dialect.rules().syntax;
        let [low, high] = [(); 2].map(|()| self.word(dialect, numbers));
        if syntax.intervals {
            let (open, close) = (self.pick(&["[", "("]), self.pick(&["]", ")"]));
            return match self.pick(&[0, 1, 2, 3, 4, 4, 4, 4]) {
                0 => low,
                1 => format!("[{low}]"),
                2 => format!("{open},{high}{close}"),
                3 => format!("{open}{low},{close}"),
                _ => format!("{open}{low},{}{high}{close}", self.pick(&["", " "])),
            };
        }
        if syntax.ranges != Ranges::No && self.one_in(8) {
            return format!("{low} - {high}");
        }
        let and = if self.pick(syntax.and) == Joint::Comma { self.pick(&[",", ", "]) } else { " " };
        let (third, count) = (self.word(dialect, numbers), self.pick(&[1, 1, 2, 2, 3]));
        let terms = [low, high, third].map(|word| {
            let symbol = self.pick(syntax.operators);
            format!("{symbol}{}{word}", if !symbol.is_empty() && self.one_in(4) { " " } else { "" })
        });
        terms[..count].join(and)
    }

    /// A version near these numbers, or a pattern for one.
    fn word(&mut self, dialect: Dialect, numbers: &[u64]) -> String {
        let (library, mut numbers) = (&dialect.rules().library, numbers.to_vec());
        let at = numbers.len().saturating_sub(self.pick(&[1, 1, 2, 3]));
        match self.pick(&[0, 0, 0, 1, 2, 3, 4, 5]) {
            1 => numbers[at] = numbers[at].saturating_sub(1),
            2 => {
                numbers[at] = numbers[at].saturating_add(1);
                numbers[at + 1..].fill(0);
            }
            3 => numbers.truncate(at + 1),
            4 => numbers.push(self.number()),
            5 => numbers[at] = self.number(),
            _ => {}
        }
        let start = if self.one_in(12) { self.pick(library.starts) } else { "" };
        let endings: String =
            (0..self.pick(&[0, 0, 0, 1, 1, 1, 2])).map(|_| self.pick(library.endings)).collect();
        format!("{start}{}{endings}", dotted(&numbers))
    }

    /// Each bound, versions beside it, and two in unusual spellings.
    pub(super) fn worded_versions(&mut self, dialect: Dialect, constraint: &str) -> Vec<String> {
        let mut versions = vec![self.pick(ODD_VERSIONS).to_owned(), self.pick(ODD_VERSIONS).to_owned()];
        let words = constraint
            .split(|c: char| !c.is_ascii_graphic() || ",|<>=[]()".contains(c))
            .map(|word| word.trim_start_matches(['~', '^', '!']));
        for word in words.filter(|word| word.contains(|c: char| c.is_ascii_digit())).take(4) {
            let bound: Option<Version> =
                (1..=word.len()).rev().find_map(|end| dialect.parse_version(&word[..end]).ok());
            let numbers: Vec<u64> = bound.iter().flat_map(Version::numbers).collect();
            versions.extend(bound.iter().flat_map(|bound| {
                [bound.to_string(), format!("{bound}{}", self.pick(dialect.rules().library.endings))]
            }));
            versions
                .extend((0..if numbers.is_empty() { 0 } else { 6 }).map(|_| self.word(dialect, &numbers)));
        }
        // A star or a stability flag belongs to a constraint.
        versions.retain(|version| !version.contains(['*', '@']));
        versions
    }
}
