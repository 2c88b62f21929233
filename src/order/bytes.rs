//! What the orders share in reading text and writing bytes. docs/storage.md fixes the numbers' form.

use smallvec::SmallVec;

use super::error::{ScanError, ScanErrorKind};

pub(crate) type Bytes = SmallVec<[u8; 64]>;

/// A number starts with a byte from this one to 0x9f, so an order has marks below and above.
pub(super) const ZERO: u8 = 0x20;
pub(super) const ONE_BYTE: u64 = 104;
pub(super) const TWO_BYTES: u64 = ONE_BYTE + 16 * 256;
/// The two bytes of the least number that takes two.
const FIRST_OF_TWO: u64 = 0x8800;

/// A 1 in each of four numbers of 16 bits.
pub(super) const EACH: u64 = 0x0001_0001_0001_0001;

/// The high bit of each of four such numbers that is at least `least`.
#[inline(always)]
pub(super) fn reaching(numbers: u64, least: u64) -> u64 {
    ((numbers | EACH << 15) - least * EACH) & EACH << 15
}

/// Writes a number of any size. No digits are a zero.
#[inline]
pub(super) fn push_number(bytes: &mut Bytes, digits: &[u8]) {
    match *digits {
        [digit] => bytes.push(ZERO + (digit - b'0')),
        [tens, ones] => bytes.push(ZERO + 10 * (tens - b'0') + (ones - b'0')),
        _ => push_any_number(bytes, digits),
    }
}

fn push_any_number(bytes: &mut Bytes, digits: &[u8]) {
    let digits = significant(digits);
    if digits.len() > 19 {
        bytes.push(0x9f);
        bytes.extend_from_slice(&(digits.len() as u16).to_be_bytes());
        return bytes.extend_from_slice(digits);
    }
    match digits.iter().fold(0, |sum: u64, digit| sum * 10 + u64::from(digit - b'0')) {
        value @ ..ONE_BYTE => bytes.push(ZERO + value as u8),
        value @ ..TWO_BYTES => {
            bytes.extend_from_slice(&((FIRST_OF_TWO - ONE_BYTE + value) as u16).to_be_bytes())
        }
        value => {
            let length = 8 - value.leading_zeros() as usize / 8;
            bytes.push(0x96 + length as u8);
            bytes.extend_from_slice(&value.to_be_bytes()[8 - length..]);
        }
    }
}

/// The first eight bytes of a version, in a register.
#[derive(Clone, Copy, Default)]
pub(super) struct Head {
    word: u64,
    length: u32,
}

impl Head {
    #[inline]
    pub(super) fn push(&mut self, byte: u8) {
        self.word |= (u64::from(byte) << 56).unbounded_shr(8 * self.length);
        self.length += 1;
    }

    /// The first `count` of eight bytes, of which the lowest is first.
    #[inline]
    pub(super) fn push_bytes(&mut self, bytes: u64, count: u32) {
        self.word |= (bytes.swap_bytes() & !u64::MAX.unbounded_shr(8 * count)).unbounded_shr(8 * self.length);
        self.length += count;
    }

    /// As [`push_any_digits`](Self::push_any_digits), and sooner done where there are mostly one or two.
    #[inline(always)]
    pub(super) fn push_digits(&mut self, text: &[u8; 4], count: usize) -> Option<()> {
        if count > 2 {
            return self.push_any_digits(text, count);
        }
        let pair = ((u32::from_le_bytes(*text) & 0x0f0f) << (16 - 8 * count)) & 0xffff;
        self.push(ZERO + (10 * (pair & 0xff) + (pair >> 8)) as u8);
        Some(())
    }

    /// As [`push_number`] for the first `count` bytes, if they are a small number or lie beyond the head. No
    /// branch depends on a small number's size.
    #[inline(always)]
    pub(super) fn push_any_digits(&mut self, text: &[u8; 4], count: usize) -> Option<()> {
        let digits = (u64::from(u32::from_le_bytes(*text) & 0x0f0f_0f0f) << (32 - 8 * count.min(4))) as u32;
        let pairs = (10 * digits + (digits >> 8)) & 0x00ff_00ff;
        let value = u64::from(pairs.wrapping_mul(1 + (100 << 16)) >> 16);
        self.push_value(if count > 4 { TWO_BYTES } else { value }).or(self.is_full().then_some(()))
    }

    /// As [`push_number`], if the number takes one byte or two.
    #[inline(always)]
    pub(super) fn push_value(&mut self, value: u64) -> Option<()> {
        (value < TWO_BYTES).then_some(())?;
        let one = ((u64::from(ZERO) + value) << 56, 1);
        let two = ((FIRST_OF_TWO - ONE_BYTE + value) << 48, 2);
        let (bytes, length) = std::hint::select_unpredictable(value < ONE_BYTE, one, two);
        self.word |= bytes.unbounded_shr(8 * self.length);
        self.length += length;
        Some(())
    }

    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.length > 7
    }

    #[inline]
    pub(super) fn key(&self, is_prerelease: bool) -> u64 {
        super::key::of_head(self.word, is_prerelease, self.is_full())
    }
}

/// Writes a word after its mark, and a byte below every letter to end it.
pub(super) fn push_word(bytes: &mut Bytes, mark: u8, word: impl IntoIterator<Item = u8>) {
    bytes.push(mark);
    bytes.extend(word);
    bytes.push(0);
}

/// Digits without their leading zeros, and so none for zero.
#[inline]
pub(super) fn significant(digits: &[u8]) -> &[u8] {
    &digits[digits.iter().take_while(|&&digit| digit == b'0').count()..]
}

/// `text` with the number that it ends in raised by one.
pub(crate) fn raised(text: &str) -> String {
    let kept = text.trim_end_matches('9');
    let zeros = "0".repeat(text.len() - kept.len());
    match kept.bytes().last().filter(u8::is_ascii_digit) {
        Some(digit) => format!("{}{}{zeros}", &kept[..kept.len() - 1], char::from(digit + 1)),
        None => format!("{kept}1{zeros}"),
    }
}

/// A place in a version's text.
#[derive(Clone, Copy)]
pub(super) struct Cursor<'t> {
    text: &'t [u8],
    pub(super) at: usize,
}

impl<'t> Cursor<'t> {
    pub(super) fn new(text: &'t [u8]) -> Cursor<'t> {
        Cursor { text, at: 0 }
    }

    #[inline]
    pub(super) fn rest(&self) -> &'t [u8] {
        &self.text[self.at..]
    }

    #[inline]
    pub(super) fn run(&mut self, is_member: impl Fn(&u8) -> bool) -> &'t [u8] {
        let rest = self.rest();
        let length = rest.iter().take_while(|byte| is_member(byte)).count();
        self.at += length;
        &rest[..length]
    }

    #[inline]
    pub(super) fn digits(&mut self) -> &'t [u8] {
        self.run(u8::is_ascii_digit)
    }

    /// As [`digits`](Self::digits), where there must be some.
    #[inline]
    pub(super) fn number(&mut self) -> Result<&'t [u8], ScanError> {
        Some(self.digits())
            .filter(|digits| !digits.is_empty())
            .ok_or(ScanError::new(ScanErrorKind::MissingNumber(3), self.at))
    }

    /// Steps over the next byte if it is one of these.
    #[inline]
    pub(super) fn eat(&mut self, any: &[u8]) -> bool {
        let found = self.rest().first().is_some_and(|byte| any.iter().any(|wanted| wanted == byte));
        self.at += usize::from(found);
        found
    }

    /// Steps over a dot that has a digit after it.
    #[inline]
    pub(super) fn eat_dot(&mut self) -> bool {
        matches!(self.rest(), [b'.', b'0'..=b'9', ..]) && self.eat(b".")
    }

    /// Steps over one of `separators`, if any, and the first of `words` that follows in any letter case.
    pub(super) fn word<T: Copy>(&mut self, separators: &[u8], words: &[(&str, T)]) -> Option<T> {
        let mut after = *self;
        after.eat(separators);
        let starts = |word: &str| {
            after.rest().get(..word.len()).is_some_and(|head| head.eq_ignore_ascii_case(word.as_bytes()))
        };
        let &(word, meaning) = words.iter().find(|(word, _)| starts(word))?;
        self.at = after.at + word.len();
        Some(meaning)
    }

    pub(super) fn unexpected(&self) -> ScanError {
        ScanError::new(
            if self.rest().is_empty() { ScanErrorKind::Unfinished } else { ScanErrorKind::Unexpected },
            self.at,
        )
    }

    #[inline]
    pub(super) fn end(&self) -> Result<(), ScanError> {
        if self.rest().is_empty() { Ok(()) } else { Err(self.unexpected()) }
    }
}

/// Checks that `text` is not empty, and holds only the bytes that are allowed.
#[inline]
pub(super) fn check_bytes(text: &[u8], is_allowed: impl Fn(&u8) -> bool) -> Result<(), ScanError> {
    let mut cursor = Cursor::new(text);
    if cursor.run(is_allowed).is_empty() { Err(cursor.unexpected()) } else { cursor.end() }
}

/// Bytes of a version as text. The scanners accept ASCII only.
pub(crate) fn ascii(bytes: &[u8]) -> &str {
    std::str::from_utf8(bytes).unwrap_or_default()
}
