//! The tree of an ordinary constraint, without pest.
//!
//! It takes comparisons and ranges with commas, spaces and `||` between them. At anything else it
//! gives up, and the grammar reads the whole text. Tests and a fuzz target hold its trees equal to
//! the grammar's.

use smallvec::SmallVec;

use super::{Branch, Comparison, Joint, Op, Pattern, Style, Term, TermKind, Tree};
use crate::order::semver::Numbers;
use crate::version::scan;

pub(super) fn tree(text: &str, style: Style) -> Option<Tree<'_>> {
    let (mut reader, mut branches, mut or) = (Reader::new(text), SmallVec::new(), None);
    loop {
        let (mut terms, mut joint) = (Vec::with_capacity(2), None);
        while terms.is_empty() || joint.is_some() {
            let comparison = reader.comparison()?;
            if style == Style::TightRanges && comparison.pattern.is_prerelease() {
                return None;
            }
            let next = reader.joint(&comparison)?;
            terms.push(Term { span: comparison.span.clone(), joint, kind: TermKind::Comparison(comparison) });
            joint = next;
        }
        branches.push(Branch {
            span: terms.first()?.span.start..terms.last()?.span.end,
            or,
            terms,
            dangling: None,
        });
        or = Some(reader.at);
        if !reader.or()? {
            return Some(Tree::of(branches));
        }
    }
}

/// Each method gives `None` where it gives up.
pub(crate) struct Reader<'a> {
    text: &'a str,
    at: usize,
}

impl<'a> Reader<'a> {
    #[inline]
    pub(crate) fn new(text: &'a str) -> Reader<'a> {
        Reader { text, at: 0 }
    }

    /// With the spaces around it.
    #[inline(always)]
    pub(crate) fn comparison(&mut self) -> Option<Comparison<'a>> {
        self.gap();
        let start = self.at;
        let op = self.operator();
        let symbol = self.text.get(start..self.at)?;
        self.gap();
        let pattern = self.pattern()?;
        let (mut end, mut upper) = (self.at, None);
        if self.gap() && self.eat(b'-') {
            self.gap().then_some(())?;
            upper = Some(Box::new(self.pattern()?));
            end = self.at;
            self.gap();
        }
        Some(Comparison { span: start..end, op, symbol, pattern, upper })
    }

    /// What follows a comparison, unless its branch ends.
    #[inline(always)]
    pub(crate) fn joint(&mut self, after: &Comparison<'_>) -> Option<Option<Joint>> {
        match self.peek() {
            0 | b'|' => Some(None),
            _ if self.eat(b',') => Some(Some(Joint::Comma)),
            _ => (self.at > after.span.end).then_some(Some(Joint::Space)),
        }
    }

    /// Whether another branch follows.
    #[inline(always)]
    pub(crate) fn or(&mut self) -> Option<bool> {
        if self.at == self.text.len() {
            Some(false)
        } else {
            (self.eat(b'|') && self.eat(b'|')).then_some(true)
        }
    }

    /// Whether the `||` that was just read has a space on each side.
    pub(crate) fn has_spaced_or(&self) -> bool {
        self.text.as_bytes()[..self.at].ends_with(b" ||") && self.peek() == b' '
    }

    /// The next byte, and 0 at the end.
    #[inline]
    fn peek(&self) -> u8 {
        self.text.as_bytes().get(self.at).copied().unwrap_or(0)
    }

    #[inline]
    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == byte;
        self.at += usize::from(found);
        found
    }

    /// Whether there was a space.
    #[inline]
    fn gap(&mut self) -> bool {
        let start = self.at;
        while self.peek() == b' ' {
            self.at += 1;
        }
        self.at > start
    }

    /// The rarer spellings are left to the grammar.
    #[inline(always)]
    fn operator(&mut self) -> Op {
        let (op, length) = match self.text.as_bytes()[self.at..] {
            [b'^', ..] => (Op::Caret, 1),
            [b'~', b'>', ..] => (Op::Pessimistic, 2),
            [b'~', ..] => (Op::Tilde, 1),
            [b'>', b'=', ..] => (Op::GreaterOrEqual, 2),
            [b'>', ..] => (Op::Greater, 1),
            [b'<', b'=', ..] => (Op::LessOrEqual, 2),
            [b'<', ..] => (Op::Less, 1),
            [b'!', b'=', ..] => (Op::NotEqual, 2),
            [b'=', ..] => (Op::Equal, 1),
            _ => (Op::Bare, 0),
        };
        self.at += length;
        op
    }

    #[inline(always)]
    fn pattern(&mut self) -> Option<Pattern<'a>> {
        let start = self.at;
        self.eat(b'v');
        let (core, mut numbers, mut given, mut parts) = (self.at, [0; 4], 0, 0);
        loop {
            match self.peek() {
                b'x' | b'X' | b'*' => self.at += 1,
                b'0'..=b'9' if given == parts => {
                    *numbers.get_mut(given)? = self.number()?;
                    given += 1;
                }
                _ => return None,
            }
            parts += 1;
            if !self.eat(b'.') {
                break;
            }
        }
        let core = self.text.get(core..self.at)?;
        let prerelease = if self.eat(b'-') { self.labels()? } else { "" };
        if self.eat(b'+') {
            self.labels()?;
        }
        let numbers = Numbers::from_buf_and_len(numbers, given);
        Some(Pattern { start, text: self.text.get(start..self.at)?, core, numbers, parts, prerelease })
    }

    #[inline(always)]
    fn number(&mut self) -> Option<u64> {
        let (start, mut value) = (self.at, 0_u64);
        while let digit @ b'0'..=b'9' = self.peek() {
            value = value.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'));
            self.at += 1;
        }
        (self.at - start < 20).then_some(value)
    }

    #[inline(always)]
    fn labels(&mut self) -> Option<&'a str> {
        let start = self.at;
        loop {
            let identifier = self.at;
            self.at +=
                self.text.as_bytes()[self.at..].iter().take_while(|&&byte| scan::is_label_byte(byte)).count();
            if self.at == identifier {
                return None;
            }
            if !self.eat(b'.') {
                return self.text.get(start..self.at);
            }
        }
    }
}
