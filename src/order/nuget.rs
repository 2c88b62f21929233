//! NuGet.Versioning 6.13: SemVer with up to four numbers, in which letter case does not count.

use super::bytes::ascii;
use super::bytes::{Bytes, Cursor, push_number, push_word, significant};
use super::cause::{Clash, NUMBER, Rule, letters};
use super::encoding::Encoding;
use super::error::{ScanError, ScanErrorKind};
use super::semver::{self, Identifier, Parts};

const MAX_NUMBER: u64 = i32::MAX as u64;

pub(super) const ENCODING: Encoding = Encoding {
    name: "nuget",
    letter: 'n',
    encode,
    steps: &[["-rc.1", "", ""], ["", ".0", ".1"], ["", ".0", ".1-0"], ["-0", "", ""], [".0", "", ""]],
    rule,
    word_marks: &[WORD],
    has_later: false,
    padding: true,
    most_numbers: 4,
    max_number: MAX_NUMBER,
    ..Encoding::BASIC
};

const LABELS_END: u8 = 0x01;
const PRERELEASE: u8 = 0x11;
const END: u8 = 0x12;
const WORD: u8 = 0xa0;

/// These are SemVer's rules too.
fn rule(clash: &Clash<'_>) -> Rule {
    let has_digits = |part: &&str| part.contains(|c: char| c.is_ascii_digit()) && letters(part).is_empty();
    match (clash.low, clash.high) {
        (PRERELEASE, END) if has_digits(&clash.parts[0]) && clash.parts[0] != "-0" => Rule::surprising_if(
            true,
            "a hyphen and a number make a prerelease, which sorts below the release",
        ),
        (PRERELEASE, END) => Rule::usual("a prerelease sorts below its release"),
        (PRERELEASE | END, _) => Rule::MISSING_NUMBER,
        (LABELS_END, _) => Rule::usual("a further identifier raises a prerelease"),
        (NUMBER, _) => {
            Rule::usual("in a prerelease, an identifier with letters outranks one of digits alone")
        }
        _ if clash.parts.iter().all(has_digits) => {
            Rule::usual("a number within an identifier is compared as text")
        }
        _ => Rule::usual("the identifiers of a prerelease are compared as text"),
    }
}

/// A version of SemVer in this order's tokens, with its letter case kept. SemVer is ranked without
/// bytes, and needs these only to say which token decides.
pub(super) fn semver_bytes(text: &[u8]) -> Bytes {
    let (parts, mut bytes) = (Parts::of(text), Bytes::new());
    let numbers = parts.numbers();
    let kept = numbers.iter().rposition(|&number| number > 0).map_or(0, |last| last + 1);
    numbers[..kept].iter().for_each(|number| push_number(&mut bytes, number.to_string().as_bytes()));
    bytes.push(if parts.prerelease.is_empty() { END } else { PRERELEASE });
    for identifier in semver::identifiers(parts.prerelease) {
        match identifier {
            Identifier::Number(_, digits) => push_number(&mut bytes, digits),
            Identifier::Word(word) => push_word(&mut bytes, WORD, word.iter().copied()),
        }
    }
    bytes.push(LABELS_END);
    bytes
}

fn encode(text: &[u8], bytes: &mut Bytes) -> Result<bool, ScanError> {
    let (mut cursor, mut kept) = (Cursor::new(text), 0);
    for index in 0..4 {
        let (start, digits) = (cursor.at, cursor.number()?);
        if digits.len() > 9 && ascii(digits).parse::<i32>().is_err() {
            return Err(ScanError::new(ScanErrorKind::Overflow(MAX_NUMBER), start));
        }
        push_number(bytes, digits);
        kept = if significant(digits).is_empty() { kept } else { bytes.len() };
        if index == 3 || !cursor.eat(b".") {
            break;
        }
    }
    bytes.truncate(kept);
    let is_prerelease = cursor.eat(b"-");
    bytes.push(if is_prerelease { PRERELEASE } else { END });
    if is_prerelease {
        labels(&mut cursor, |label| {
            let is_number = label.iter().all(u8::is_ascii_digit);
            match is_number {
                true => push_number(bytes, label),
                false => push_word(bytes, WORD, label.iter().map(u8::to_ascii_lowercase)),
            }
            !(is_number && matches!(label, [b'0', _, ..]))
        })?;
        bytes.push(LABELS_END);
    }
    if cursor.eat(b"+") {
        labels(&mut cursor, |_| true)?;
    }
    cursor.end().map(|()| is_prerelease)
}

/// Reads dotted labels. `take` refuses one for its leading zero.
fn labels(cursor: &mut Cursor<'_>, mut take: impl FnMut(&[u8]) -> bool) -> Result<(), ScanError> {
    loop {
        let start = cursor.at;
        match cursor.run(|byte| byte.is_ascii_alphanumeric() || *byte == b'-') {
            [] => return Err(cursor.unexpected()),
            label if !take(label) => return Err(ScanError::new(ScanErrorKind::LeadingZero, start)),
            _ if !cursor.eat(b".") => return Ok(()),
            _ => {}
        }
    }
}
