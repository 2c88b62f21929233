//! Fresh requests: constraints made from a dialect's syntax table, and versions around their bounds.

use fastrand::Rng;

use super::protocol::{Kind, Request};
use crate::lower::Caveats;
use crate::lower::rules::{Or, Ranges, Syntax};

use crate::syntax::{Joint, Pattern};
use crate::version::dotted;
use crate::{Dialect, Options};

const PRERELEASES: &[&str] = &[
    "0",
    "1",
    "alpha",
    "alpha.1",
    "beta.2",
    "beta.11",
    "rc9",
    "rc10",
    "next",
    "eks-bbe087e",
    "a",
    "rc.1.hotfix",
];
const LARGE: &[u64] = &[10, 255, 1024, 32767, 8388608, 16777216, 20240101, 4294967296];
const ODD_VERSIONS: &[&str] = &[
    "1",
    "1.2",
    "v1.2.3",
    "V1.2.3",
    "01.2.3",
    "1.2.3.4",
    "1.2.3-01",
    "1.2.3+b5",
    "0.0.0",
    "1.2.x",
    "1..3",
    "1.2.3-a_b",
    "1.2.3pre1",
];
const SLIPS: &[&str] = &[
    "", "", " ", " ", "\t", "\u{a0}", ".", ",", "-", " - ", "+", "|", "||", " || ", "&&", "(", ")", "!", "=",
    "<", ">", "~", "^", "x", "X", "*", "v", "0", "1",
];

pub(crate) struct Generator {
    rng: Rng,
    dialect: Dialect,
    /// On in every request.
    options: Options,
}

impl Generator {
    pub(crate) fn new(dialect: Dialect, options: Options, seed: u64) -> Generator {
        Generator { rng: Rng::with_seed(seed), dialect, options }
    }

    pub(crate) fn request(&mut self) -> (Kind, Request) {
        let (kind, constraint) = match self.rng.u8(..20) {
            0 => {
                let is_worded = self.dialect.rules().syntax.worded;
                let kin: Vec<Dialect> = Dialect::ALL
                    .iter()
                    .copied()
                    .filter(|other| is_worded || !other.rules().syntax.worded)
                    .collect();
                let foreign = self.pick(&kin);
                (Kind::Mangled, self.in_dialect(foreign))
            }
            1..=6 => (Kind::Mangled, self.mangled()),
            _ => (Kind::Plain, self.in_dialect(self.dialect)),
        };
        let offered = self.dialect.rules().library.options;
        let mut options: Vec<String> = self.options.names().map(str::to_owned).collect();
        options.extend(
            offered
                .iter()
                .filter(|name| !self.options.names().any(|on| on == **name) && self.rng.u8(..5) == 0)
                .map(|&name| name.to_owned()),
        );
        let versions = self.versions(&constraint);
        (kind, Request { dialect: Some(self.dialect.name().to_owned()), constraint, versions, options })
    }

    pub(super) fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }

    pub(super) fn one_in(&mut self, count: u8) -> bool {
        self.rng.u8(..count) == 0
    }

    fn mangled(&mut self) -> String {
        let mut text: Vec<char> = self.in_dialect(self.dialect).chars().collect();
        for _ in 0..self.pick(&[1, 1, 1, 2, 3]) {
            let start = self.rng.usize(..=text.len());
            let end = (start + self.pick(&[0, 0, 1, 1, 2])).min(text.len());
            text.splice(start..end, self.pick(SLIPS).chars());
        }
        text.into_iter().collect()
    }

    fn in_dialect(&mut self, dialect: Dialect) -> String {
        match dialect.rules().syntax.worded {
            false => self.constraint(&dialect.rules().syntax, 0),
            true => self.worded(dialect),
        }
    }

    fn constraint(&mut self, syntax: &Syntax, depth: u32) -> String {
        let count = if syntax.or == Or::No { 1 } else { self.pick(&[1, 1, 1, 2, 3]) };
        let or = if syntax.or == Or::Yes && self.one_in(3) { "||" } else { " || " };
        (0..count).map(|_| self.branch(syntax, depth)).collect::<Vec<String>>().join(or)
    }

    fn branch(&mut self, syntax: &Syntax, depth: u32) -> String {
        let mut text = match syntax.ranges != Ranges::No && self.one_in(8) {
            true => format!("{} - {}", self.pattern(syntax), self.pattern(syntax)),
            false => self.term(syntax, depth, true),
        };
        for _ in 0..self.pick(&[0, 0, 1, 1, 2]) {
            let joint = match self.pick(syntax.and) {
                Joint::Comma => self.pick(&[",", ", "]),
                Joint::Ampersands => self.pick(&["&&", " && "]),
                Joint::Space | Joint::Nothing => " ",
            };
            text = text + joint + &self.term(syntax, depth, false);
        }
        text
    }

    fn term(&mut self, syntax: &Syntax, depth: u32, first: bool) -> String {
        if syntax.groups && depth < 3 && self.one_in(6) {
            return format!("{}({})", self.pick(&["", "!"]), self.constraint(syntax, depth + 1));
        }
        let symbol = match self.pick(syntax.operators) {
            "" if syntax.negation && self.one_in(3) => "!",
            // Where terms may touch, the library cannot tell where a bare version starts.
            "" if !first && syntax.ranges == Ranges::Tight => "=",
            symbol => symbol,
        };
        let gap = if syntax.operator_gap > 0 && !symbol.is_empty() && self.one_in(4) { " " } else { "" };
        format!("{symbol}{gap}{}", self.pattern(syntax))
    }

    pub(super) fn number(&mut self) -> u64 {
        if self.one_in(12) { self.pick(LARGE) } else { self.pick(&[0, 0, 0, 1, 1, 2, 3, 4]) }
    }

    fn pattern(&mut self, syntax: &Syntax) -> String {
        let spelling = &syntax.bounds;
        let wild = !syntax.wildcards.is_empty() && self.one_in(5);
        let given = match () {
            () if wild => self.pick(if spelling.short { &[0, 1, 1, 2, 2] } else { &[1, 2] }),
            () if spelling.long && self.one_in(5) => self.pick(&[4, 5]),
            () if spelling.short => self.pick(&[1, 2, 3, 3, 3]),
            () => 3,
        };
        let mut parts: Vec<String> = (0..given).map(|_| self.number().to_string()).collect();
        if wild {
            let wildcard = char::from(self.pick(syntax.wildcards.as_bytes()));
            parts.resize(self.rng.usize(given + 1..=3), wildcard.to_string());
        }
        let mut text =
            format!("{}{}", if spelling.prefix && self.one_in(10) { "v" } else { "" }, parts.join("."));
        if syntax.labels && (spelling.short || !wild) {
            if self.one_in(if given >= 3 { 4 } else { 16 }) {
                text = format!("{text}-{}", self.pick(PRERELEASES));
            }
            if self.one_in(25) {
                text += "+b7";
            }
        }
        text
    }

    /// Versions on and beside the bounds in `constraint`, and two in unusual spellings.
    pub(super) fn versions(&mut self, constraint: &str) -> Vec<String> {
        let mut versions = match self.dialect.rules().syntax.worded {
            false => self.semver_versions(constraint),
            true => self.worded_versions(self.dialect, constraint),
        };
        let caveats = Caveats::new(self.dialect, constraint);
        versions.retain(|text| caveats.of_text(text, Options::new()).is_none());
        versions
    }

    fn semver_versions(&mut self, constraint: &str) -> Vec<String> {
        let (tree, _) = self.dialect.examine(constraint);
        let comparisons = tree.as_ref().map(|tree| tree.comparisons()).unwrap_or_default();
        let patterns: Vec<&Pattern<'_>> =
            comparisons.iter().flat_map(|comparison| comparison.patterns()).collect();
        let mut versions = vec![
            self.pick(ODD_VERSIONS).to_owned(),
            self.pick(ODD_VERSIONS).to_owned(),
            dotted(&[0; 3].map(|_| self.number())),
        ];
        for _ in 0..if patterns.is_empty() { 0 } else { 12 + 2 * patterns.len().min(8) } {
            let pattern = self.pick(&patterns);
            versions.push(self.near(pattern));
        }
        versions
    }

    fn near(&mut self, pattern: &Pattern<'_>) -> String {
        let mut numbers = pattern.numbers.to_vec();
        let long = self.dialect.spelling().long;
        numbers.resize(if long { numbers.len().max(3) + usize::from(self.one_in(6)) } else { 3 }, 0);
        let at = self.rng.usize(..numbers.len());
        match self.rng.u8(..6) {
            0 | 1 => {}
            2 => numbers[at] = numbers[at].saturating_sub(1),
            3 => numbers[at] = self.number(),
            _ => {
                numbers[at] = numbers[at].saturating_add(1);
                numbers[at + 1..].fill(0);
            }
        }
        match self.rng.u8(..5) {
            2 if self.one_in(4) => dotted(&numbers) + self.pick(&["+k3s1", "+b7", "+a", "-0+a"]),
            0 if pattern.is_prerelease() => format!("{}-{}", dotted(&numbers), pattern.prerelease),
            0 | 1 => format!("{}-{}", dotted(&numbers), self.pick(PRERELEASES)),
            _ => dotted(&numbers),
        }
    }
}
