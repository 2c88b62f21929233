//! Debian, as dpkg orders it: `epoch:upstream-revision`. A `~` ranks below the end of the text.

use super::Encoding;
use super::bytes::{Bytes, Cursor, check_bytes, push_number};
use crate::version::scan::{ScanError, ScanErrorKind};

pub(super) static ENCODING: Encoding = Encoding {
    name: "deb",
    letter: 'd',
    encode,
    steps: &[
        ["~rc1", "", ""],
        ["-1", "", ""],
        [".1", "", ""],
        ["A", "~", ""],
        ["-0A", "~", ""],
        ["~", "~", ""],
        ["-~", "~", ""],
        ["A", "~", "-0"],
        ["~", "~", "-0"],
        ["", "~", "-0A~"],
    ],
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
            bytes.push(match byte {
                b'~' => TILDE,
                b'A'.. => LETTERS + (byte - b'A'),
                _ => SIGNS + (byte - b'+'),
            });
        }
        push_number(bytes, cursor.digits());
        if cursor.rest().is_empty() {
            return bytes.push(END);
        }
    }
}
