//! Gradle's `StaticVersionComparator`: numbers and words, where a further word lowers a version and a
//! further number raises it.

use super::bytes::ascii;
use super::bytes::{Bytes, Cursor, check_bytes, push_number, push_word};
use super::cause::{Clash, NUMBER, Rule, looks_early};
use super::encoding::Encoding;
use super::error::ScanError;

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
    rule,
    word_marks: &[WORD],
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

fn rule(clash: &Clash<'_>) -> Rule {
    match (clash.low, clash.high) {
        (WORD, WORD) => Rule::AS_TEXT,
        (_, END) => Rule::surprising_if(
            clash.shared.iter().any(|&mark| mark != NUMBER) || !looks_early(clash.parts[0]),
            "in Gradle a further part that is no number lowers a version",
        ),
        (END, _) => Rule::usual("in Gradle a further number raises a version, whichever sign leads up to it"),
        (_, NUMBER) => Rule::usual("in Gradle a number outranks any word"),
        _ => Rule::usual(
            "Gradle ranks dev, ordinary words, rc, snapshot, final, ga, release and sp in that order",
        ),
    }
}

fn encode(text: &[u8], bytes: &mut Bytes) -> Result<bool, ScanError> {
    check_bytes(text, |byte| byte.is_ascii_alphanumeric() || b"._-+".contains(byte))?;
    let (mut cursor, mut has_word) = (Cursor::new(text), false);
    while !cursor.rest().is_empty() {
        if let digits @ [_, ..] = cursor.digits() {
            // The library takes a number of over 63 bits for a word.
            if digits.len() > 18 && ascii(digits).parse::<i64>().is_err() {
                push_word(bytes, WORD, digits.iter().copied());
                has_word = true;
            } else {
                push_number(bytes, digits);
            }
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

/// Whether the library takes two versions for equal before it has seen their ends. It does where they first
/// differ in the letter case of a special word, as 1.0-RC2 and 1.0-rc1 do.
pub(crate) fn stops_early(ours: &str, theirs: &str) -> bool {
    let words = |text: &str| -> Vec<(usize, usize)> {
        let runs = text
            .split(|c: char| !c.is_ascii_alphabetic())
            .filter(|word| SPECIAL.iter().any(|(name, _)| word.eq_ignore_ascii_case(name)));
        runs.map(|word| (word.as_ptr().addr() - text.as_ptr().addr(), word.len()))
            .map(|(start, length)| (start, start + length))
            .collect()
    };
    let rank = |text: &str| super::Order::Gradle.bytes(text.as_bytes());
    rank(ours) != rank(theirs)
        && words(ours).into_iter().zip(words(theirs)).any(|((a, a_end), (b, b_end))| {
            ours[a..a_end] != theirs[b..b_end] && rank(&ours[..a_end]) == rank(&theirs[..b_end])
        })
}
