//! The one reader that does without pest, for ordinary constraints in every [`Style`].
//!
//! It takes comparisons and ranges with commas, spaces, `&&` and `||` between them, and allocates nothing. At
//! anything else it gives up, and the grammar reads the whole text. Tests and a fuzz target hold it equal to
//! the grammar.

use super::{Joint, Op, Style};
use crate::error::Span;
use crate::version::scan;

/// A version as it stands in the text. Where versions are words, it has no parts.
#[derive(Clone, Copy, Default)]
pub(crate) struct Token {
    pub(crate) start: usize,
    /// Where each of these ends. One that is missing ends where the one before it does.
    pub(crate) prefix_end: usize,
    pub(crate) core_end: usize,
    pub(crate) prerelease_end: usize,
    pub(crate) end: usize,
    /// The `given` numbers before any wildcard, and then zeros.
    pub(crate) numbers: [u64; 4],
    pub(crate) given: usize,
    pub(crate) parts: usize,
    /// No number has a leading zero or more than four digits.
    pub(crate) is_small: bool,
}

/// What follows a version.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum After {
    /// That of a range, with space on both sides or, where ranges may be tight, on neither.
    Hyphen,
    And(Joint),
    /// With the place of its first bar.
    Or(usize),
    End,
}

/// Each method gives `None` where it gives up.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'a> {
    text: &'a [u8],
    style: Style,
    at: usize,
}

impl<'a> Reader<'a> {
    #[inline]
    pub(crate) fn new(text: &'a str, style: Style) -> Reader<'a> {
        Reader { text: text.as_bytes(), style, at: 0 }
    }

    /// Any operator, with the spaces around it.
    #[inline(always)]
    pub(crate) fn operator(&mut self) -> Option<(Op, Span)> {
        self.gap();
        let start = self.at;
        let op = if self.style == Style::Worded { self.any_operator()? } else { self.customary_operator() };
        let symbol = start..self.at;
        self.gap();
        Some((op, symbol))
    }

    #[inline(always)]
    pub(crate) fn version(&mut self) -> Option<Token> {
        if self.style == Style::Worded { self.word() } else { self.pattern() }
    }

    #[inline(always)]
    pub(crate) fn after(&mut self) -> Option<After> {
        let is_spaced = self.gap();
        let at = self.at;
        if at == self.text.len() {
            Some(After::End)
        } else if self.eat(b',') {
            Some(After::And(Joint::Comma))
        } else if self.eat(b'|') {
            (self.eat(b'|') || self.style == Style::Worded).then_some(After::Or(at))
        } else if self.eat(b'-') {
            (is_spaced == self.gap() && (is_spaced || self.style == Style::TightRanges))
                .then_some(After::Hyphen)
        } else if self.eat(b'&') {
            self.eat(b'&').then_some(After::And(Joint::Ampersands))
        } else {
            is_spaced.then_some(After::And(Joint::Space))
        }
    }

    /// The bounds of an interval that is all of the text, with no space in it but after its comma.
    pub(super) fn interval(&mut self) -> Option<[Option<Token>; 2]> {
        let bound = |reader: &mut Reader<'_>| match reader.peek() {
            b',' | b']' | b')' => Some(None),
            _ => reader.word().map(Some),
        };
        self.at += 1;
        let low = bound(self)?;
        let high = if self.eat(b',') {
            self.gap();
            bound(self)?
        } else {
            Some(low.filter(|_| matches!(self.text, [b'[', .., b']']))?)
        };
        matches!(self.text[self.at..], [b']' | b')']).then_some([low, high])
    }

    /// The next byte, and 0 at the end.
    #[inline(always)]
    fn peek(&self) -> u8 {
        self.text.get(self.at).copied().unwrap_or(0)
    }

    #[inline(always)]
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == byte;
        self.at += usize::from(found);
        found
    }

    /// Steps over a run of bytes, and says whether there was any.
    #[inline(always)]
    fn run(&mut self, is_member: impl Fn(u8) -> bool) -> bool {
        let start = self.at;
        while self.text.get(self.at).is_some_and(|&byte| is_member(byte)) {
            self.at += 1;
        }
        self.at > start
    }

    #[inline(always)]
    fn gap(&mut self) -> bool {
        self.run(|byte| byte == b' ')
    }

    /// The rarer spellings are left to the grammar.
    #[inline(always)]
    fn customary_operator(&mut self) -> Op {
        let (one, second, two) = match self.peek() {
            b'>' => (Op::Greater, b'=', Op::GreaterOrEqual),
            b'<' => (Op::Less, b'=', Op::LessOrEqual),
            b'~' => (Op::Tilde, b'>', Op::Pessimistic),
            b'!' if self.text.get(self.at + 1) == Some(&b'=') => (Op::NotEqual, b'=', Op::NotEqual),
            _ if self.eat(b'^') => return Op::Caret,
            _ if self.eat(b'=') => return Op::Equal,
            _ => return Op::Bare,
        };
        self.at += 1;
        if self.eat(second) { two } else { one }
    }

    #[inline(always)]
    fn any_operator(&mut self) -> Option<Op> {
        let start = self.at;
        if !self.run(|byte| matches!(byte, b'<' | b'>' | b'=' | b'!' | b'~' | b'^')) {
            return Some(Op::Bare);
        }
        Some(Op::from_symbol(str::from_utf8(&self.text[start..self.at]).ok()?)).filter(|&op| op != Op::Bare)
    }

    #[inline(always)]
    fn word(&mut self) -> Option<Token> {
        let start = self.at;
        self.run(|byte| byte.is_ascii_alphanumeric() || b".-+_*~^!:@".contains(&byte));
        // `as` may start an alias.
        matches!(&self.text[start..self.at], word @ [b'0'..=b'9' | b'a'..=b'z' | b'A'..=b'Z' | b'*', ..] if word != b"as")
            .then(|| Token { start, end: self.at, ..Token::default() })
    }

    /// A version by its parts, in any style.
    #[inline(always)]
    pub(crate) fn pattern(&mut self) -> Option<Token> {
        let mut token = Token { start: self.at, is_small: true, ..Token::default() };
        self.eat(b'v');
        token.prefix_end = self.at;
        // Written out, so that the numbers stay in registers.
        let [a, b, c, d] = &mut token.numbers;
        let mut number = |slot: &mut u64| self.number(slot, (&mut token.given, &mut token.is_small));
        let goes_on = number(a)? && number(b)? && number(c)? && number(d)?;
        token.parts = token.given;
        if goes_on || token.given == 0 || self.text[self.at - 1] == b'.' {
            loop {
                matches!(self.peek(), b'x' | b'X' | b'*').then_some(())?;
                (self.at, token.parts) = (self.at + 1, token.parts + 1);
                if !self.eat(b'.') {
                    break;
                }
            }
        }
        token.core_end = self.at;
        if self.style == Style::TightRanges {
            // Labels are left to the grammar, which tells them from the end of a range.
            return Some(Token { prerelease_end: self.at, end: self.at, ..token });
        }
        if self.eat(b'-') {
            self.labels()?;
        }
        token.prerelease_end = self.at;
        if self.eat(b'+') {
            self.labels()?;
        }
        Some(Token { end: self.at, ..token })
    }

    /// Reads any number and a dot after it, and says whether there were both.
    #[inline(always)]
    fn number(&mut self, value: &mut u64, (given, is_small): (&mut usize, &mut bool)) -> Option<bool> {
        let digit = |reader: &Reader<'_>| {
            Some(u64::from(reader.peek().wrapping_sub(b'0'))).filter(|&digit| digit < 10)
        };
        let (start, Some(first)) = (self.at, digit(self)) else { return Some(false) };
        (*value, *given, self.at) = (first, *given + 1, start + 1);
        while let Some(next) = digit(self) {
            (self.at - start < 19).then_some(())?;
            *is_small &= (1..1000).contains(value);
            (*value, self.at) = (10 * *value + next, self.at + 1);
        }
        Some(self.eat(b'.'))
    }

    #[inline(always)]
    fn labels(&mut self) -> Option<()> {
        while self.run(scan::is_label_byte) {
            if !self.eat(b'.') {
                return Some(());
            }
        }
        None
    }
}
