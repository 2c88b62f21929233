//! Small helpers for searching, showing and changing text that users wrote.

use std::borrow::Cow;

use crate::error::Span;

/// A replacement for some bytes of a text.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct Edit {
    pub(crate) span: Span,
    pub(crate) text: String,
}

impl Edit {
    pub(crate) fn new(span: Span, text: impl Into<String>) -> Edit {
        let text = text.into();
        Edit { span, text }
    }
}

/// Applies `edits`. One that overlaps an edit further left is dropped.
pub(crate) fn apply(text: &str, edits: impl IntoIterator<Item = Edit>) -> String {
    let mut edits: Vec<Edit> = edits.into_iter().collect();
    edits.sort_by_key(|edit| (edit.span.start, edit.span.end));
    let mut result = String::with_capacity(text.len());
    let mut copied = 0;
    for edit in edits {
        if edit.span.start >= copied {
            result.push_str(&text[copied..edit.span.start]);
            result.push_str(&edit.text);
            copied = edit.span.end;
        }
    }
    result + &text[copied..]
}

/// White space, or a byte-order mark that strayed in. This is the grammar's `blank`.
pub(crate) fn is_blank(c: char) -> bool {
    c.is_whitespace() || c == '\u{feff}'
}

/// Escapes the characters that would steer a terminal or reorder a line.
pub(crate) fn printable(text: &str) -> Cow<'_, str> {
    let hidden = |c: char| {
        c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' | '\u{feff}')
    };
    if !text.contains(hidden) {
        return Cow::Borrowed(text);
    }
    let mut result = String::new();
    for c in text.chars() {
        if hidden(c) {
            result.extend(c.escape_default());
        } else {
            result.push(c);
        }
    }
    Cow::Owned(result)
}

/// `text` in backticks for a message: printable, and cut short if it is long.
pub(crate) fn quote(text: &str) -> String {
    match text.char_indices().nth(60) {
        Some((cut, _)) => format!("`{}...`", printable(&text[..cut])),
        None => format!("`{}`", printable(text)),
    }
}

/// As [`quote`], but never cut short. It is for text that the user is meant to copy, such as a fix.
pub(crate) fn quote_whole(text: &str) -> String {
    format!("`{}`", printable(text))
}

/// A word whose lowest set bit lies in the lowest byte of `word` that is `wanted`, or 0 if none is.
#[inline]
pub(crate) fn first_equal(word: u64, wanted: u8) -> u64 {
    const ONES: u64 = u64::MAX / 255;
    let differing = word ^ (ONES * u64::from(wanted));
    differing.wrapping_sub(ONES) & !differing & (ONES << 7)
}

/// The three `known` names that take the fewest slips to reach from `name`.
pub(crate) fn nearest<'k>(name: &str, known: impl Iterator<Item = &'k str>) -> Vec<&'k str> {
    let name: Vec<u8> = name.bytes().take(64).map(|byte| byte.to_ascii_lowercase()).collect();
    let slips = |known: &str| {
        let mut row: Vec<usize> = (0..=name.len()).collect();
        for byte in known.bytes() {
            let mut diagonal = row[0];
            row[0] += 1;
            for at in 0..name.len() {
                let least = (diagonal + usize::from(byte != name[at])).min(row[at].min(row[at + 1]) + 1);
                diagonal = std::mem::replace(&mut row[at + 1], least);
            }
        }
        row[name.len()]
    };
    let mut known: Vec<&str> = known.collect();
    known.sort_by_cached_key(|known| {
        (!known.as_bytes().starts_with(&name) && !name.starts_with(known.as_bytes()), slips(known))
    });
    known.truncate(3);
    known
}

/// As "1 file" or "2 files".
pub(crate) fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// Whether a text starts as a package URL does.
pub(crate) fn is_purl(text: &[u8]) -> bool {
    text.first_chunk::<4>().is_some_and(|scheme| scheme.eq_ignore_ascii_case(b"pkg:"))
}
