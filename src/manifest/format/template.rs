//! The actions of a Go template, as tokens.

use super::Value;
use crate::error::Span;

/// What stands between `{{` and `}}`.
pub(crate) struct Action<'t> {
    span: Span,
    /// Without the marks that trim white space.
    pub(crate) tokens: Vec<&'t str>,
    pub(crate) spans: Vec<Span>,
}

pub(crate) fn actions(text: &str) -> Vec<Action<'_>> {
    let mut actions = Vec::new();
    let mut at = 0;
    while let Some(open) = text[at..].find("{{") {
        let (mut spans, end) = action(text, at + open + 2);
        spans.retain(|span| &text[span.clone()] != "-");
        let tokens = spans.iter().map(|span| &text[span.clone()]).collect();
        actions.push(Action { span: at + open..end, tokens, spans });
        at = end;
    }
    actions
}

/// `text` with all its bytes in place, and without its actions. One that gives part of a line
/// becomes dollar signs, and any other spaces.
pub(super) fn masked(text: &str) -> String {
    let mut masked = String::with_capacity(text.len());
    for Action { span, .. } in actions(text) {
        masked.push_str(&text[masked.len()..span.start]);
        let starts_line =
            masked.trim_end_matches([' ', '\t']).ends_with(['\n', '\r']) || masked.trim_start().is_empty();
        let is_key = text[span.end..].starts_with(|c: char| !c.is_whitespace() && c != '{');
        let is_inline = !text[span.clone()].contains('\n') && (!starts_line || is_key);
        masked.extend(std::iter::repeat_n(if is_inline { '$' } else { ' ' }, span.len()));
    }
    let copied = masked.len();
    masked + &text[copied..]
}

/// The tokens of the action that starts at `at`, and where it ends. Comments give none.
fn action(text: &str, mut at: usize) -> (Vec<Span>, usize) {
    let mut tokens = Vec::new();
    loop {
        at = text.len() - text[at..].trim_start().len();
        let rest = &text[at..];
        let length = match rest.as_bytes() {
            [] => return (tokens, at),
            [b'}', b'}', ..] => return (tokens, at + 2),
            [b'/', b'*', ..] => {
                at += rest.find("*/").map_or(rest.len(), |end| end + 2);
                continue;
            }
            [b'`', ..] => rest[1..].find('`').map_or(rest.len(), |end| end + 2),
            [b'"', ..] => string_length(rest),
            [b'(' | b')' | b'|' | b'}', ..] => 1,
            _ => rest.find(|c: char| c.is_whitespace() || "()|}\"`".contains(c)).unwrap_or(rest.len()),
        };
        tokens.push(at..at + length);
        at += length;
    }
}

/// A string that is left open ends with its line.
fn string_length(text: &str) -> usize {
    let mut chars = text.char_indices().skip(1);
    while let Some((at, c)) = chars.next() {
        match c {
            '"' | '\n' => return at + 1,
            '\\' => drop(chars.next()),
            _ => {}
        }
    }
    text.len()
}

/// The value of a token, if it is a string.
pub(crate) fn literal(text: &str, span: Span) -> Option<Value> {
    let raw = &text[span.clone()];
    let quote = raw.chars().next().filter(|first| "\"`".contains(*first))?;
    let inner = raw[1..].strip_suffix(quote)?;
    // Go's escapes are JSON's, as far as a constraint could use them.
    let value =
        if quote == '"' && inner.contains('\\') { serde_json::from_str(raw).ok()? } else { inner.to_owned() };
    Some(Value::new(value, span.start + 1..span.end - 1))
}

/// As [`masked`], for Jinja: its statements and comments become spaces too.
pub(super) fn without_jinja(text: &str) -> String {
    let mut blanked = text.to_owned();
    for (opening, closing) in [("{%", "%}"), ("{#", "#}")] {
        let mut at = 0;
        while let Some(start) = text[at..].find(opening).map(|start| at + start) {
            at = text[start..].find(closing).map_or(text.len(), |end| start + end + 2);
            let spaces: String =
                text[start..at].bytes().map(|byte| if byte == b'\n' { '\n' } else { ' ' }).collect();
            blanked.replace_range(start..at, &spaces);
        }
    }
    masked(&blanked)
}
