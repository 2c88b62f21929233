//! Alpine, as apk-tools 3 orders it: `1.2.3a_rc1_p2~hash-r4`.

use super::bytes::{Bytes, Cursor, push_number, push_word};
use super::cause::{Clash, NUMBER, Rule};
use super::encoding::Encoding;
use super::error::ScanError;

pub(super) const ENCODING: Encoding = Encoding {
    name: "apk",
    letter: 'a',
    encode,
    steps: &[
        ["_rc1", "", ""],
        [".1", "", ""],
        ["-r0", "", ""],
        ["~0", "", ""],
        ["0", "", ""],
        ["0", "_alpha", "_alpha"],
        ["_cvs", "", ""],
        ["_cvs", "_alpha", "_alpha"],
        ["", "_alpha", "_alpha"],
    ],
    pads: false,
    rule,
    word_marks: &[HASH, LEADING_ZERO],
    letter_mark: Some(LETTER),
    ..Encoding::BASIC
};

fn rule(clash: &Clash<'_>) -> Rule {
    let is_number = |mark: u8| matches!(mark, ZERO | LEADING_ZERO | NUMBER);
    Rule::usual(match (clash.low, clash.high) {
        (ZERO, NUMBER) => "numbers are compared by their value",
        (low, high) if is_number(low) && is_number(high) => {
            return Rule::surprising_if(true, "a number with a leading zero is compared as text");
        }
        (..END, ..=0x0f) => "apk ranks `_alpha`, `_beta`, `_pre` and `_rc` in that order",
        (..END, _) => "`_alpha`, `_beta`, `_pre` and `_rc` mark a prerelease, which sorts below the release",
        (_, high) if is_number(high) => "in apk a further number raises a version, even a 0",
        (_, REVISION) => "`-r` numbers the package's builds, and a version with none is below them all",
        (_, HASH) => "a commit's hash sorts above the release and its builds, and is compared as text",
        (_, SUFFIX_NUMBER) => "a suffix with a number sorts above the same suffix without one",
        (_, LETTER) => "a letter sorts above the release and its suffixes",
        (..=SUFFIX_NUMBER, _) => {
            "`_p`, `_git` and their like mark a patch, which sorts above the release and its builds"
        }
        _ => "apk ranks `_cvs`, `_svn`, `_git`, `_hg` and `_p` in that order",
    })
}

// What may come next, in rising order. All are below a further number.
const END: u8 = 0x10;
const REVISION: u8 = 0x11;
const HASH: u8 = 0x12;
const SUFFIX_NUMBER: u8 = 0x13;
const SUFFIXES: [(&[u8], u8); 9] = [
    (b"alpha", 0x01),
    (b"beta", 0x02),
    (b"pre", 0x03),
    (b"rc", 0x04),
    (b"cvs", 0x14),
    (b"svn", 0x15),
    (b"git", 0x16),
    (b"hg", 0x17),
    (b"p", 0x18),
];
const LETTER: u8 = 0x19;
const ZERO: u8 = 0x1a;
/// After the first number, one with a leading zero is compared as text.
const LEADING_ZERO: u8 = 0x1b;

fn encode(text: &[u8], bytes: &mut Bytes) -> Result<bool, ScanError> {
    let (mut cursor, mut is_prerelease) = (Cursor::new(text), false);
    push_number(bytes, cursor.number()?);
    while cursor.eat(b".") {
        match cursor.number()? {
            b"0" => bytes.push(ZERO),
            digits @ [b'0', ..] => push_word(bytes, LEADING_ZERO, digits.iter().copied()),
            digits => push_number(bytes, digits),
        }
    }
    if let [letter @ b'a'..=b'z', ..] = *cursor.rest() {
        bytes.extend([LETTER, letter]);
        cursor.at += 1;
        // apk-tools 3 has no such patch level, but Alpine has shipped sudo 1.9.4p2. It ranks as in 2.
        if letter == b'p' && cursor.rest().first().is_some_and(u8::is_ascii_digit) {
            push_number(bytes, cursor.digits());
        }
    }
    while cursor.eat(b"_") {
        let (before, name) = (cursor, cursor.run(u8::is_ascii_lowercase));
        let &(_, mark) =
            SUFFIXES.iter().find(|(known, _)| *known == name).ok_or_else(|| before.unexpected())?;
        is_prerelease |= mark < END;
        bytes.push(mark);
        if let digits @ [_, ..] = cursor.digits() {
            bytes.push(SUFFIX_NUMBER);
            push_number(bytes, digits);
        }
    }
    if cursor.eat(b"~") {
        let hash = Some(cursor.run(u8::is_ascii_hexdigit))
            .filter(|hash| !hash.is_empty())
            .ok_or_else(|| cursor.unexpected())?;
        push_word(bytes, HASH, hash.iter().copied());
    }
    if cursor.rest().starts_with(b"-r") {
        cursor.at += 2;
        bytes.push(REVISION);
        push_number(bytes, cursor.number()?);
    }
    bytes.push(END);
    cursor.end().map(|()| is_prerelease)
}
