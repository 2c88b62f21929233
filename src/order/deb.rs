//! Debian, as dpkg orders it: `epoch:upstream-revision`. A `~` ranks below the end of the text.

use super::bytes::{Bytes, Cursor, Head, ZERO, check_bytes, push_number};
use super::cause::{Clash, NUMBER, Rule, looks_early};
use super::classes::Classes;
use super::encoding::Encoding;
use super::error::{ScanError, ScanErrorKind};

pub(super) const ENCODING: Encoding = Encoding {
    name: "deb",
    letter: 'd',
    encode,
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
    rule,
    ..Encoding::BASIC
};

fn rule(clash: &Clash<'_>) -> Rule {
    let letter = |mark: u8| (LETTERS..SIGNS).contains(&mark).then(|| mark - LETTERS + b'A');
    match (clash.low, clash.high, letter(clash.low).zip(letter(clash.high))) {
        (TILDE, ..) => Rule::usual("a `~` sorts below everything, even the end of the version"),
        (.., Some((low, high))) if low.to_ascii_lowercase() >= high.to_ascii_lowercase() => Rule::CAPITALS,
        (.., Some(_)) => Rule::AS_TEXT,
        (NUMBER, ..) if clash.parts[0].is_empty() && clash.parts[1].starts_with('-') => Rule::surprising_if(
            looks_early(clash.parts[1]),
            "what follows the last `-` is a revision, which raises a version, and only a tilde sorts below the release",
        ),
        (END, ..) if looks_early(clash.parts[1]) => {
            Rule::surprising_if(true, "in dpkg only a tilde sorts below the release")
        }
        (END, ..) if clash.parts[0].starts_with('-') => {
            Rule::usual("dpkg compares all that stands before the last `-` first, and then the revision")
        }
        (END, ..) => Rule::usual("in dpkg anything but a `~` sorts above the end of the version"),
        (NUMBER, ..) => {
            Rule::usual("in dpkg a run of letters and signs that goes on sorts above one that stops")
        }
        (LETTERS..SIGNS, ..) => Rule::usual("in dpkg letters sort below signs"),
        _ => Rule::usual("dpkg ranks the signs `+`, `-`, `.` and `:` in that order"),
    }
}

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
// Inlined in a kernel's loop, it is slower.
#[inline(never)]
pub(crate) fn key(window: &[u8; 64], length: usize, classes: &Classes) -> Option<u64> {
    let &Classes { digits, letters, dots, hyphens, pluses, tildes, .. } = classes;
    let has_epoch = (length > 2) & (window[1] == b':') & (digits & 1 == 1);
    let (mut at, end) = (2 * usize::from(has_epoch), 1_u64 << length);
    let all = end - (1 << at);
    // Both the upstream part and the revision end at a stop.
    let hyphen = 1_u64 << (hyphens & all).checked_ilog2().unwrap_or(length as u32);
    let (digits, stops) = (digits & all, hyphen | end);
    if all & !(digits | letters | dots | hyphens | pluses | tildes) != 0
        || digits >> at & 1 == 0
        || hyphen << 1 == end
    {
        return None;
    }
    let mut head = Head::default();
    head.push(if has_epoch { ZERO + (window[0] - b'0') } else { ZERO });
    while !head.is_full() {
        let count = (digits >> at).trailing_ones() as usize;
        head.push_digits(window[at..].first_chunk()?, count)?;
        at += count;
        if at == length {
            // With no revision, an empty one follows.
            head.push(END);
            if hyphen == end {
                [ZERO, END].into_iter().for_each(|byte| head.push(byte));
            }
            break;
        }
        head.push(if stops >> at & 1 == 1 { END } else { rank(window[at]) });
        at += 1;
        while (digits | stops) >> at & 1 == 0 && !head.is_full() {
            head.push(rank(window[at]));
            at += 1;
        }
    }
    Some(head.key(tildes & all & (hyphen - 1) != 0))
}
