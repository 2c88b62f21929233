//! RubyGems 3.3: numbers and words, where a word is below any number, and zeros pad the shorter.

use super::bytes::{Bytes, Cursor, push_number, push_word, significant};
use super::cause::{Clash, Rule, letters, looks_early};
use super::encoding::Encoding;
use super::error::ScanError;

pub(super) const ENCODING: Encoding = Encoding {
    name: "gem",
    letter: 'g',
    encode,
    steps: &[[".rc1", "", ""], ["", ".0", ".1"], ["", ".0", ".1.a"], ["", ".0", ".a"], ["", ".A", ".A"]],
    has_later: false,
    padding: true,
    rule,
    word_marks: &[WORD],
    ..Encoding::BASIC
};

fn rule(clash: &Clash<'_>) -> Rule {
    match (clash.low, clash.high) {
        (WORD, WORD) if clash.parts.iter().any(|part| part.starts_with('-') || letters(part).is_empty()) => {
            Rule::usual("a hyphen counts as the word `pre`, and words are compared as text")
        }
        (WORD, WORD) => Rule::AS_TEXT,
        (WORD | ZERO_BEFORE_WORD, _) => Rule::surprising_if(
            clash.high == END && !clash.shared.contains(&WORD) && !looks_early(clash.parts[0]),
            "in RubyGems any word or hyphen marks a prerelease, and sorts below a number in its place",
        ),
        _ => Rule::MISSING_NUMBER,
    }
}

/// In place of the last byte of a release, this stands below its prereleases.
pub(crate) const BELOW_PRERELEASES: u8 = 0x0f;
const WORD: u8 = 0x10;
/// Zeros that lead up to a word are below the padding, and those before a number above it.
const ZERO_BEFORE_WORD: u8 = 0x11;
const END: u8 = 0x12;

fn encode(text: &[u8], bytes: &mut Bytes) -> Result<bool, ScanError> {
    let mut cursor = Cursor::new(text);
    let (mut zeros, mut is_prerelease, mut has_hyphen) = (0, false, false);
    let mut segment = cursor.number()?;
    if cursor.rest().first().is_some_and(u8::is_ascii_alphabetic) {
        return Err(cursor.unexpected());
    }
    loop {
        match segment {
            [b'0'..=b'9', ..] if significant(segment).is_empty() => zeros += 1,
            [b'0'..=b'9', ..] => {
                (0..std::mem::take(&mut zeros)).for_each(|_| push_number(bytes, b"0"));
                push_number(bytes, segment);
            }
            word => {
                // The zeros before the first word are dropped, as those at the end are.
                let zeros =
                    std::mem::take(&mut zeros) * usize::from(std::mem::replace(&mut is_prerelease, true));
                bytes.extend(std::iter::repeat_n(ZERO_BEFORE_WORD, zeros));
                push_word(bytes, WORD, word.iter().copied());
            }
        }
        let is_after_first_hyphen = segment == b"pre" && !has_hyphen && text[cursor.at - 1] == b'-';
        has_hyphen |= is_after_first_hyphen;
        if cursor.rest().is_empty() && !is_after_first_hyphen {
            bytes.push(END);
            return Ok(is_prerelease);
        }
        let is_after_dot = !is_after_first_hyphen && cursor.eat(b".");
        segment = match cursor.rest() {
            [b'0'..=b'9', ..] => cursor.digits(),
            [b'a'..=b'z' | b'A'..=b'Z', ..] => cursor.run(u8::is_ascii_alphabetic),
            // A hyphen is the word `pre`.
            [b'-', ..] if has_hyphen || !is_after_dot => {
                cursor.at += 1;
                b"pre"
            }
            _ => return Err(cursor.unexpected()),
        };
    }
}
