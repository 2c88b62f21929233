//! The defect `hyphen-rewrite`, which both versions of Masterminds have.
//!
//! The library turns `a - b` into `>= a, <= b` in the text, before it splits on `||`. Its idea of a
//! number includes `|`, and it swallows the space before `a`, so a range can take in part of its
//! neighbour. No tree describes the result, so this file finds the same stretches of text.

use crate::lower::defect::{DefectKind, Misreading};
use crate::order::error::MAX_LENGTH;
use crate::text::{Edit, apply};

static HYPHEN_REWRITE: DefectKind = DefectKind {
    name: "hyphen-rewrite",
    summary: "a hyphen range runs into its neighbour unless a comma or a spaced `||` sets it apart",
};

/// `suffix` is what the library puts after each range.
pub(in crate::dialect) fn rewrite(text: &str, suffix: &str) -> Option<Misreading> {
    let is_blank = |c: char| c.is_ascii_whitespace();
    let mut edits: Vec<Edit> = Vec::new();
    let mut crowded = None;
    for (at, _) in text.match_indices('-') {
        let (before, after) =
            (text[..at].trim_end_matches(is_blank), text[at + 1..].trim_start_matches(is_blank));
        if before.len() == at || after.len() == text.len() - at - 1 {
            continue;
        }
        let high = &after[..version_length(after.as_bytes())];
        let done = edits.last().map_or(0, |edit| edit.span.end);
        let word = before.trim_end_matches(|c: char| c.is_ascii_graphic()).len();
        let mut starts = word.max(done).max(before.len().saturating_sub(2 * MAX_LENGTH))..before.len();
        let start = starts.find(|&start| version_length(&before.as_bytes()[start..]) == before.len() - start);
        let Some(start) = start.filter(|_| !high.is_empty()) else {
            // The hyphen stays in the text, where the library cannot parse it.
            edits.push(Edit::new(at..at + 1, "(-)"));
            continue;
        };
        let (low, lead) = (&before[start..], text[..start].trim_end_matches(is_blank));
        if low.contains('|') || high.contains('|') || !(lead.is_empty() || lead.ends_with([',', '|'])) {
            crowded.get_or_insert(start..text.len() - after.len() + high.len());
        }
        let end = text.len() - after[high.len()..].trim_start_matches(is_blank).len();
        edits.push(Edit::new(lead.len().max(done)..end, format!(">= {low}, <= {high}{suffix}")));
    }
    Some(Misreading { kind: &HYPHEN_REWRITE, span: crowded?, text: apply(text, edits) })
}

/// How much of the start of `text` the library takes for a version.
fn version_length(text: &[u8]) -> usize {
    let number = |byte: &u8| byte.is_ascii_digit() || b"|xX*".contains(byte);
    let word = |byte: &u8| byte.is_ascii_alphanumeric() || *byte == b'-';
    let start = usize::from(text.starts_with(b"v"));
    let mut end = dotted(text, start, 3, number);
    if end == start {
        return 0;
    }
    for mark in [b'-', b'+'] {
        if text.get(end) == Some(&mark) && text.get(end + 1).is_some_and(word) {
            end = dotted(text, end + 1, usize::MAX, word);
        }
    }
    end
}

/// Where up to `most` dot-separated runs of `member` bytes end.
fn dotted(text: &[u8], start: usize, most: usize, member: impl Fn(&u8) -> bool) -> usize {
    let run_end = |from: usize| from + text[from..].iter().take_while(|byte| member(byte)).count();
    let mut end = run_end(start);
    for _ in 1..most {
        if end == start || text.get(end) != Some(&b'.') || run_end(end + 1) == end + 1 {
            break;
        }
        end = run_end(end + 1);
    }
    end
}
