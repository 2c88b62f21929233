//! rpm 4.18: `epoch:version-release`. A `~` ranks below the end of the text, and a `^` just above.

use super::bytes::{Bytes, Cursor, check_bytes, push_number, push_word};
use super::cause::{Clash, Rule, looks_early};
use super::encoding::Encoding;
use super::error::ScanError;

pub(super) const ENCODING: Encoding = Encoding {
    name: "rpm",
    letter: 'r',
    encode,
    steps: &[
        ["~rc1", "", ""],
        ["-1", "", ""],
        [".1", "", ""],
        ["-0", "", ""],
        ["-0.1", "", ""],
        ["^1", "", ""],
        ["~0", "", ""],
        ["^", "~", ""],
        ["-", "~", ""],
        ["~", "~", ""],
        ["", "~", "-0"],
        ["^", "~", "-0"],
        ["", "~", "-~"],
    ],
    pads: false,
    epoch: Some(':'),
    rule,
    word_marks: &[WORD],
    ..Encoding::BASIC
};

fn rule(clash: &Clash<'_>) -> Rule {
    match (clash.low, clash.high) {
        (NO_RELEASE, _) => Rule::usual(
            "the release counts where the rest is the same, and a version with none is below them all",
        ),
        (TILDE, _) => Rule::usual("a `~` sorts below everything, even the end of the version"),
        _ if clash.has(CARET) => {
            Rule::usual("a `^` sorts just above the end of the version, and below any further part")
        }
        (END, _) if looks_early(clash.parts[1]) => {
            Rule::surprising_if(true, "in rpm only a tilde sorts below the release")
        }
        (END, _) if clash.parts[0].starts_with('-') => {
            Rule::usual("rpm compares all that stands before the last `-` first, and then the release")
        }
        (END, _) => Rule::usual("in rpm a further part raises a version"),
        (WORD, WORD) => Rule::AS_TEXT,
        _ => Rule::usual("in rpm a number outranks a word"),
    }
}

const NO_RELEASE: u8 = 0x00;
/// In place of the last byte of a version that has no release, this stands above all its releases.
pub(crate) const ABOVE_RELEASES: u8 = 0xff;
const TILDE: u8 = 0x01;
const END: u8 = 0x02;
const CARET: u8 = 0x03;
const WORD: u8 = 0x04;

fn encode(text: &[u8], bytes: &mut Bytes) -> Result<bool, ScanError> {
    check_bytes(text, |byte| {
        byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'_' | b'+' | b'~' | b'^' | b'-' | b':')
    })?;
    let colon = text.iter().position(|&byte| byte == b':');
    let (epoch, rest) = colon.map_or((&b""[..], text), |at| (&text[..at], &text[at + 1..]));
    let hyphen = rest.iter().rposition(|&byte| byte == b'-');
    let version = &rest[..hyphen.unwrap_or(rest.len())];
    if version.is_empty() {
        let mut cursor = Cursor::new(text);
        cursor.at = text.len() - rest.len();
        return Err(cursor.unexpected());
    }
    push_part(bytes, if epoch.is_empty() { b"0" } else { epoch });
    push_part(bytes, version);
    match hyphen {
        Some(at) => push_part(bytes, &rest[at + 1..]),
        None => bytes.push(NO_RELEASE),
    }
    Ok(version.contains(&b'~'))
}

/// Any other sign only sets numbers and words apart.
fn push_part(bytes: &mut Bytes, part: &[u8]) {
    let mut cursor = Cursor::new(part);
    while let Some(&first) = cursor.rest().first() {
        if first.is_ascii_digit() {
            push_number(bytes, cursor.digits());
        } else if first.is_ascii_alphabetic() {
            push_word(bytes, WORD, cursor.run(u8::is_ascii_alphabetic).iter().copied());
        } else {
            bytes.extend(
                [(b'~', TILDE), (b'^', CARET)]
                    .into_iter()
                    .find(|&(sign, _)| sign == first)
                    .map(|(_, mark)| mark),
            );
            cursor.at += 1;
        }
    }
    bytes.push(END);
}
