//! Gradle's `StaticVersionComparator`: numbers and words, where a further word lowers a version and a
//! further number raises it.

use super::bytes::ascii;
use super::bytes::{Bytes, Cursor, check_bytes, push_number, push_word};
use super::cause::Cause;
use super::encoding::Encoding;
use super::error::{ScanError, ScanErrorKind};

pub(super) const ENCODING: Encoding = Encoding {
    name: "gradle",
    letter: 'l',
    encode,
    steps: &[
        ["-rc1", "", ""],
        [".0", "", ""],
        [".1", "", ""],
        [".0", "-dev", "-dev"],
        ["", "-dev", "-dev"],
        ["", "-sp", "-sp"],
    ],
    causes: &[
        Cause::surprising(
            |part| !(part.word().is_empty() || part.before.is_empty() && part.looks_early()),
            "in Gradle a further part that is no number lowers a version",
        ),
        Cause::usual(
            |part| !part.word().is_empty(),
            "Gradle ranks dev, other words, rc, snapshot, final, ga, release, sp and the bare numbers in that order",
        ),
        Cause::usual(|_| true, "in Gradle a number after `-`, `_` or `+` counts as one after a dot"),
    ],
    pads: false,
    has_later: false,
    max_number: i64::MAX as u64,
    ..Encoding::BASIC
};

/// In place of the last byte of a version, this stands below all that go on from it with a word.
pub(crate) const BELOW_WORDS: u8 = 0x00;
const WORD: u8 = 0x02;
pub(crate) const SPECIAL: [(&str, u8); 7] = [
    ("dev", 0x01),
    ("rc", 0x03),
    ("snapshot", 0x04),
    ("final", 0x05),
    ("ga", 0x06),
    ("release", 0x07),
    ("sp", 0x08),
];
const END: u8 = 0x10;

fn encode(text: &[u8], bytes: &mut Bytes) -> Result<bool, ScanError> {
    check_bytes(text, |byte| byte.is_ascii_alphanumeric() || b"._-+".contains(byte))?;
    let (mut cursor, mut has_word) = (Cursor::new(text), false);
    while !cursor.rest().is_empty() {
        let start = cursor.at;
        if let digits @ [_, ..] = cursor.digits() {
            // The library would take a larger number for a word.
            if digits.len() > 18 && ascii(digits).parse::<i64>().is_err() {
                return Err(ScanError::new(ScanErrorKind::Overflow(i64::MAX as u64), start));
            }
            push_number(bytes, digits);
        } else {
            let word = cursor.run(u8::is_ascii_alphabetic);
            match SPECIAL.iter().find(|(name, _)| word.eq_ignore_ascii_case(name.as_bytes())) {
                Some(&(_, mark)) => bytes.push(mark),
                None => push_word(bytes, WORD, word.iter().copied()),
            }
            has_word = true;
        }
        cursor.eat(b"._-+");
    }
    bytes.push(END);
    Ok(has_word)
}
