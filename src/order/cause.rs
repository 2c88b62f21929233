//! Finding the first difference that an order's own comparison meets, and the rule that settles it.
//!
//! An order ranks versions by their bytes, which are a run of tokens: numbers, words, and marks such as
//! "a tilde" or "the end". For dpkg, `3.1~rc1` and `3.1` agree up to a tilde on one side and the end on
//! the other. Each order has a function that states its rule for such a pair of tokens, so the rule that
//! is shown is always the one that decided.

use super::Order;
use super::bytes::ZERO;

/// What every number counts as, where a rule looks at the first byte of a token.
pub(super) const NUMBER: u8 = ZERO;

/// The first tokens in which two versions differ.
pub(crate) struct Clash<'a> {
    /// The first byte of the lower version's token, or [`NUMBER`].
    pub(super) low: u8,
    /// The same for the higher version.
    pub(super) high: u8,
    /// The same for each token that they share before that.
    pub(super) shared: &'a [u8],
    /// The text of each version's token, with the signs that lead up to it.
    pub(super) parts: [&'a str; 2],
}

impl Clash<'_> {
    /// Whether either token is this mark.
    pub(super) fn has(&self, mark: u8) -> bool {
        self.low == mark || self.high == mark
    }
}

/// A rule of an order, in words.
#[derive(Clone, Copy)]
pub(crate) struct Rule {
    pub(crate) text: &'static str,
    /// Most people would have expected the other order, so `sort` speaks of it unasked.
    pub(crate) surprises: bool,
}

impl Rule {
    pub(super) const fn usual(text: &'static str) -> Rule {
        Rule { text, surprises: false }
    }

    pub(super) const fn surprising_if(surprises: bool, text: &'static str) -> Rule {
        Rule { text, surprises }
    }

    pub(super) const MISSING_NUMBER: Rule = Rule::usual("a missing number counts as 0");
    pub(super) const CAPITALS: Rule = Rule::surprising_if(true, "capital letters sort below small ones");
    pub(super) const AS_TEXT: Rule = Rule::usual("words are compared as text");
}

/// The letters of a part such as `-rc1`.
pub(crate) fn letters(part: &str) -> &str {
    part.split(|c: char| !c.is_ascii_alphabetic()).find(|run| !run.is_empty()).unwrap_or_default()
}

/// Whether people read a part as the mark of a prerelease, whatever the order does.
pub(crate) fn looks_early(part: &str) -> bool {
    const WORDS: [&str; 9] = ["alpha", "beta", "rc", "cr", "pre", "preview", "dev", "snapshot", "milestone"];
    let is = |word: &&str| word.eq_ignore_ascii_case(letters(part));
    WORDS.iter().any(is) || ["a", "b", "m"].iter().any(is) && part.ends_with(|c: char| c.is_ascii_digit())
}

impl Order {
    /// Splits a version's bytes into tokens.
    fn tokens(self, mut bytes: &[u8]) -> Vec<&[u8]> {
        let encoding = self.encoding().unwrap_or(&super::nuget::ENCODING);
        let mut tokens = Vec::new();
        while let Some(&first) = bytes.first() {
            let length = match *bytes {
                _ if encoding.word_marks.contains(&first) => {
                    bytes.iter().position(|&byte| byte == 0).map_or(bytes.len(), |end| end + 1)
                }
                _ if encoding.letter_mark == Some(first) => 2,
                [0x88..=0x97, ..] => 2,
                [0x98..=0x9e, ..] => usize::from(first - 0x95),
                [0x9f, high, low, ..] => 3 + usize::from(u16::from_be_bytes([high, low])),
                _ => 1,
            };
            let (token, rest) = bytes.split_at(length.min(bytes.len()));
            tokens.push(token);
            bytes = rest;
        }
        tokens
    }

    /// The tokens that two versions share, and then the first of each that differs.
    pub(crate) fn first_difference(self, texts: [&[u8]; 2]) -> Option<(Vec<u8>, [Vec<u8>; 2])> {
        let bytes = texts.map(|text| match self {
            Order::SemVer => super::nuget::semver_bytes(text),
            _ => self.bytes(text),
        });
        let [ours, theirs] = bytes.each_ref().map(|bytes| self.tokens(bytes));
        let at = ours.iter().zip(&theirs).position(|(a, b)| a != b)?;
        Some((ours[..at].iter().map(|token| kind(token)).collect(), [ours[at].to_vec(), theirs[at].to_vec()]))
    }

    /// The rule by which the first of two tokens is below the second. Two numbers need none.
    pub(crate) fn rule(self, shared: &[u8], [low, high]: &[Vec<u8>; 2], parts: [&str; 2]) -> Option<Rule> {
        let encoding = self.encoding().unwrap_or(&super::nuget::ENCODING);
        let clash = Clash { low: kind(low), high: kind(high), shared, parts };
        if clash.low == clash.high && !encoding.word_marks.contains(&clash.low) {
            return (clash.low != NUMBER).then_some(Rule::AS_TEXT);
        }
        let by_letters = low[1..].to_ascii_lowercase().cmp(&high[1..].to_ascii_lowercase());
        let is_case = clash.low == clash.high && by_letters.is_ge() && !letters(parts[0]).is_empty();
        Some(if is_case { Rule::CAPITALS } else { (encoding.rule)(&clash) })
    }
}

fn kind(token: &[u8]) -> u8 {
    if (ZERO..=0x9f).contains(&token[0]) { NUMBER } else { token[0] }
}
