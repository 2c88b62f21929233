//! Debian, as dpkg orders it: `epoch:upstream-revision`. A `~` ranks below the end of the text.

use super::bytes::{Bytes, Cursor, Head, ZERO, check_bytes, push_number};
use super::cause::Cause;
use super::encoding::Encoding;
use super::error::{ScanError, ScanErrorKind};

pub(super) const ENCODING: Encoding = Encoding {
    name: "deb",
    letter: 'd',
    encode,
    key,
    steps: &[
        ["~rc1", "", ""],
        ["-1", "", ""],
        [".1", "", ""],
        ["-0.1", "", ""],
        ["+1", "", ""],
        ["~0", "", ""],
        ["A", "~", ""],
        ["-0A", "~", ""],
        ["~", "~", ""],
        ["-~", "~", ""],
        ["A", "~", "-0"],
        ["~", "~", "-0"],
        ["", "~", "-0A~"],
    ],
    pads: false,
    epoch: Some(':'),
    causes: &[
        Cause::usual(
            |part| part.text.contains('~'),
            "a `~` sorts below everything, even the end of the version",
        ),
        Cause::surprising(|part| part.looks_early(), "in dpkg only a tilde sorts below the release"),
        Cause::usual(|part| part.is_after_hyphen(), "the revision counts where the rest is the same"),
        Cause::usual(|_| true, "in dpkg anything but a `~` sorts above the end of the version"),
    ],
    ..Encoding::BASIC
};

const TILDE: u8 = 0x01;
const END: u8 = 0x02;
/// Both are above the number that ends a run of other characters.
const LETTERS: u8 = 0xa0;
const SIGNS: u8 = 0xe0;

fn encode(text: &[u8], bytes: &mut Bytes) -> Result<bool, ScanError> {
    check_bytes(text, |byte| {
        byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'+' | b'~' | b'-' | b':')
    })?;
    let mut cursor = Cursor::new(text);
    let first = cursor.number()?;
    let has_epoch = cursor.eat(b":");
    let start = if has_epoch { cursor.at } else { 0 };
    if has_epoch {
        cursor.number()?;
    }
    let hyphen = text.iter().rposition(|&byte| byte == b'-');
    let (upstream, revision) =
        hyphen.map_or((&text[start..], &b""[..]), |at| (&text[start..at], &text[at + 1..]));
    // A colon may stand only in the upstream part, and only after an epoch.
    let checked = if has_epoch { text.len() - revision.len() } else { 0 };
    if let Some(colon) = text[checked..].iter().position(|&byte| byte == b':') {
        return Err(ScanError::new(ScanErrorKind::Unexpected, checked + colon));
    }
    if hyphen.is_some() && revision.is_empty() {
        return Err(ScanError::new(ScanErrorKind::Unfinished, text.len()));
    }
    push_number(bytes, if has_epoch { first } else { b"0" });
    push_part(bytes, upstream);
    push_part(bytes, revision);
    Ok(upstream.contains(&b'~'))
}

/// Runs of other characters and numbers take turns. Either may be empty at the ends.
#[inline]
fn push_part(bytes: &mut Bytes, part: &[u8]) {
    let mut cursor = Cursor::new(part);
    loop {
        for &byte in cursor.run(|byte| !byte.is_ascii_digit()) {
            bytes.push(rank(byte));
        }
        push_number(bytes, cursor.digits());
        if cursor.rest().is_empty() {
            return bytes.push(END);
        }
    }
}

#[inline]
fn rank(byte: u8) -> u8 {
    match byte {
        b'~' => TILDE,
        b'A'.. => LETTERS + (byte - b'A'),
        _ => SIGNS + (byte - b'+'),
    }
}

/// A key holds only eight bytes, which mostly end well before the text does. The rest needs just a check.
fn key(text: &[u8]) -> Option<u64> {
    const FOREIGN: u8 = 1;
    const EARLY: u8 = 2;
    const CLASSES: [u8; 256] = {
        let (mut classes, mut byte) = ([FOREIGN; 256], 0_u8);
        while byte < 128 {
            if byte.is_ascii_alphanumeric() || matches!(byte, b'.' | b'+' | b'-' | b'~') {
                classes[byte as usize] = if byte == b'~' { EARLY } else { 0 };
            }
            byte += 1;
        }
        classes
    };
    let (epoch, text) = match text {
        [epoch @ b'0'..=b'9', b':', rest @ ..] => (epoch - b'0', rest),
        _ => (0, text),
    };
    let (mut seen, mut end) = (0, text.len());
    for (at, &byte) in text.iter().enumerate() {
        seen |= CLASSES[usize::from(byte)];
        end = if byte == b'-' { at } else { end };
    }
    if seen & FOREIGN != 0 || !text.first()?.is_ascii_digit() || end + 1 == text.len() {
        return None;
    }
    let mut head = Head::default();
    head.push(ZERO + epoch);
    for mut part in [&text[..end], text.get(end + 1..).unwrap_or_default()] {
        while !head.is_full() {
            while let [byte, rest @ ..] = part
                && !byte.is_ascii_digit()
                && !head.is_full()
            {
                head.push(rank(*byte));
                part = rest;
            }
            part = head.push_number(part)?;
            if part.is_empty() {
                head.push(END);
                break;
            }
        }
    }
    Some(head.key(seen & EARLY != 0 && text[..end].contains(&b'~')))
}
