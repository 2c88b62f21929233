//! The general version scanner: validates any spelling and makes the key, without allocating.

use super::spelling::Spelling;
use super::{labelled, word};
use crate::order::bytes::Bytes;
use crate::order::error::{ScanError, ScanErrorKind};
use crate::order::plain::{PlainKeys, dotted_of_key};
use crate::order::{Order, key};

/// Checks `text` and returns its key.
pub(crate) fn scan(text: &[u8], spelling: &Spelling) -> Result<u64, ScanError> {
    let mut scanner = Scanner { text, at: 0, spelling };
    if text.len() > spelling.max_length {
        return Err(scanner.flaw(ScanErrorKind::TooLong(spelling.max_length)));
    }
    if let Some(encoding) = spelling.order.encoding() {
        let mut bytes = Bytes::new();
        return (encoding.encode)(text, &mut bytes).map(|is_prerelease| key::of_bytes(&bytes, is_prerelease));
    }
    if text.is_empty() && spelling.empty {
        return Ok(0);
    }
    if spelling.toolchain && text.starts_with(b"go") {
        return crate::order::go::read(text).map(|(key, ..)| key);
    }
    let release = scanner.numbers()?;
    let key = release | scanner.labels()?;
    Ok(key)
}

/// The key of `text` if it is a version, by the fastest way.
#[inline]
pub(crate) fn key_of(text: &[u8], spelling: &Spelling) -> Option<u64> {
    key_or_flaw(text, spelling).ok()
}

/// As [`scan`], by the fastest way.
#[inline(always)]
pub(crate) fn key_or_flaw(text: &[u8], spelling: &Spelling) -> Result<u64, ScanError> {
    let plain = text.strip_prefix(b"v").filter(|_| spelling.prefix).unwrap_or(text);
    let takes_labels = spelling.single_letters && text.len() <= spelling.max_length;
    let usual = match spelling.order {
        Order::SemVer => word::key(plain).or_else(|| labelled::key(Some(plain).filter(|_| takes_labels)?)),
        order => word::key(plain)
            .map(|key| PlainKeys::of(order).key(dotted_of_key(key)))
            .filter(|&key| key != u64::MAX),
    };
    usual.map_or_else(|| scan(text, spelling), Ok)
}

/// [`key_of`] as a call, for a caller that has the shortest way in its own code.
#[inline(never)]
pub(super) fn key_of_longer(text: &[u8], spelling: &Spelling) -> Option<u64> {
    key_of(text, spelling)
}

/// Checks what follows a version's numbers: the prerelease and the build metadata.
pub(crate) fn scan_labels(text: &[u8], spelling: &Spelling) -> Result<(), ScanError> {
    Scanner { text, at: 0, spelling }.labels().map(drop)
}

struct Scanner<'a> {
    text: &'a [u8],
    at: usize,
    spelling: &'a Spelling,
}

impl Scanner<'_> {
    fn peek(&self) -> Option<u8> {
        self.text.get(self.at).copied()
    }

    fn eat(&mut self, byte: u8) -> bool {
        let found = self.peek() == Some(byte);
        self.at += usize::from(found);
        found
    }

    fn flaw(&self, kind: ScanErrorKind) -> ScanError {
        ScanError { kind, at: self.at }
    }

    #[inline]
    fn numbers(&mut self) -> Result<u64, ScanError> {
        if let [b'v', b'0'..=b'9', ..] = self.text {
            if !self.spelling.prefix {
                return Err(self.flaw(ScanErrorKind::Prefix));
            }
            self.at += 1;
        }
        let mut numbers = [self.number(0)?, 0, 0];
        for index in 1..3 {
            if self.eat(b'.') {
                numbers[usize::from(index)] = self.number(index)?;
            } else if !self.spelling.short || !self.spelling.short_labels && self.peek().is_some() {
                return Err(self.flaw(ScanErrorKind::MissingNumber(index)));
            }
        }
        let mut longer = false;
        while self.peek() == Some(b'.') {
            if !self.spelling.long {
                let before_number = self.text.get(self.at + 1).is_some_and(u8::is_ascii_digit);
                let kind =
                    if before_number { ScanErrorKind::TooManyNumbers } else { ScanErrorKind::Unexpected };
                return Err(self.flaw(kind));
            }
            self.at += 1;
            longer |= self.number(3)? != 0;
        }
        Ok(key::of_release(numbers, longer))
    }

    #[inline(always)]
    fn number(&mut self, index: u8) -> Result<u64, ScanError> {
        let at = self.at;
        let overflow = ScanError { kind: ScanErrorKind::Overflow(self.spelling.max_number), at };
        let mut value: u64 = 0;
        while let Some(digit @ b'0'..=b'9') = self.peek() {
            let shifted = value.checked_mul(10).ok_or(overflow)?;
            value = shifted.checked_add(u64::from(digit - b'0')).ok_or(overflow)?;
            self.at += 1;
        }
        if self.at == at {
            Err(self.flaw(ScanErrorKind::MissingNumber(index)))
        } else if self.text[at] == b'0' && self.at > at + 1 && !self.spelling.leading_zeros {
            Err(ScanError { kind: ScanErrorKind::LeadingZero, at })
        } else if value > self.spelling.max_number {
            Err(overflow)
        } else {
            Ok(value)
        }
    }

    /// Reads to the end, and returns the key's prerelease bit.
    #[inline]
    fn labels(&mut self) -> Result<u64, ScanError> {
        let prerelease = match self.peek() {
            None => return Ok(0),
            Some(byte) if self.spelling.optional_hyphen => self.class(byte) != 0,
            Some(_) => self.eat(b'-'),
        };
        if prerelease {
            self.identifiers(self.spelling.prerelease_zeros)?;
        }
        if self.eat(b'+') {
            self.identifiers(true)?;
        }
        match self.peek() {
            None => Ok(if prerelease { key::PRERELEASE } else { 0 }),
            Some(_) => Err(self.flaw(ScanErrorKind::Unexpected)),
        }
    }

    #[inline]
    fn identifiers(&mut self, leading_zeros: bool) -> Result<(), ScanError> {
        loop {
            let at = self.at;
            let mut seen = 0;
            while let Some(class @ 1..) = self.peek().map(|byte| self.class(byte)) {
                seen |= class;
                self.at += 1;
            }
            if seen == 0 {
                let empty = matches!(self.peek(), None | Some(b'.' | b'+'));
                return Err(self.flaw(if empty {
                    ScanErrorKind::EmptyIdentifier
                } else {
                    ScanErrorKind::Unexpected
                }));
            }
            if seen == DIGIT && !leading_zeros && self.text[at] == b'0' && self.at > at + 1 {
                return Err(ScanError { kind: ScanErrorKind::LeadingZero, at });
            }
            if !self.spelling.single_letters && seen == LETTER && self.at == at + 1 {
                return Err(ScanError { kind: ScanErrorKind::SingleLetter, at });
            }
            if !self.eat(b'.') {
                return Ok(());
            }
        }
    }

    /// The byte's class, or 0 if this spelling has no place for it in an identifier.
    #[inline]
    fn class(&self, byte: u8) -> u8 {
        let allowed = DIGIT | LETTER | if self.spelling.tilde { TILDE } else { 0 };
        CLASSES[usize::from(byte)] & allowed
    }
}

/// Whether strict SemVer has a place for the byte in an identifier.
#[inline]
pub(crate) fn is_label_byte(byte: u8) -> bool {
    CLASSES[usize::from(byte)] & (DIGIT | LETTER) != 0
}

const DIGIT: u8 = 1;
const LETTER: u8 = 2;
const TILDE: u8 = 4;

static CLASSES: [u8; 256] = {
    let mut classes = [0; 256];
    let mut byte = 0;
    while byte < 256 {
        classes[byte] = match byte as u8 {
            b'0'..=b'9' => DIGIT,
            b'a'..=b'z' | b'A'..=b'Z' | b'-' => LETTER,
            b'~' => TILDE,
            _ => 0,
        };
        byte += 1;
    }
    classes
};
