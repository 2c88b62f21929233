//! YAML, from saphyr's events.

use std::collections::HashMap;

use saphyr_parser::{Event, Marker, Parser, ScalarStyle};

use super::Invalid;
use super::document::{Content, Document};
use super::value::{Style, Value};
use crate::error::Span;

/// A list or map whose end has not come.
struct Open {
    children: Vec<usize>,
    anchor: usize,
    in_flow: bool,
}

pub(super) fn parse(text: &str) -> Result<Document, Invalid> {
    // The parser counts characters.
    let offsets: Vec<usize> =
        if text.is_ascii() { Vec::new() } else { text.char_indices().map(|(at, _)| at).collect() };
    let offset = |marker: &Marker| {
        if offsets.is_empty() {
            marker.index().min(text.len())
        } else {
            offsets.get(marker.index()).copied().unwrap_or(text.len())
        }
    };
    let (mut document, mut anchors, mut open) = (Document::default(), HashMap::new(), Vec::<Open>::new());
    for event in Parser::new_from_str(text) {
        let (event, span) =
            event.map_err(|error| Invalid::new("YAML", offset(error.marker()), error.info()))?;
        let span = offset(&span.start)..offset(&span.end).max(offset(&span.start));
        let in_flow = open.last().is_some_and(|parent| parent.in_flow);
        let (id, anchor) = match event {
            Event::SequenceStart(anchor, _) | Event::MappingStart(anchor, _) => {
                open.push(Open {
                    children: Vec::new(),
                    anchor,
                    in_flow: in_flow || text[span].starts_with(['[', '{']),
                });
                continue;
            }
            Event::SequenceEnd | Event::MappingEnd => {
                let Some(Open { children, anchor, .. }) = open.pop() else { continue };
                let content = if event == Event::SequenceEnd {
                    Content::List(children)
                } else {
                    map(&document, &children)
                };
                (document.add(content), anchor)
            }
            Event::Scalar(value, style, anchor, _) => {
                (document.add(scalar(&value, style, in_flow, text, span)), anchor)
            }
            Event::Alias(anchor) => {
                (anchors.get(&anchor).copied().unwrap_or_else(|| document.add(Content::Other)), 0)
            }
            _ => continue,
        };
        if anchor != 0 {
            anchors.insert(anchor, id);
        }
        open.last_mut().map_or(&mut document.roots, |parent| &mut parent.children).push(id);
    }
    Ok(document)
}

/// No key that matters is long, and an alias could repeat a huge one.
const LONGEST_KEY: usize = 64;

fn map(document: &Document, children: &[usize]) -> Content {
    let key = |id: usize| {
        document.node(id).value().map(|value| value.text.as_str()).filter(|key| key.len() <= LONGEST_KEY)
    };
    Content::Map(
        children.chunks_exact(2).map(|pair| (key(pair[0]).unwrap_or_default().to_owned(), pair[1])).collect(),
    )
}

fn scalar(value: &str, style: ScalarStyle, in_flow: bool, text: &str, span: Span) -> Content {
    let raw = without_properties(&text[span.clone()]);
    let span = span.end - raw.len()..span.end;
    let rough = || Value { style: Style::Fixed, ..Value::new(value, span.clone()) };
    Content::Text(match style {
        ScalarStyle::Plain if matches!(value, "" | "~" | "null" | "Null" | "NULL") => return Content::Other,
        ScalarStyle::Plain => Value { style: Style::Plain { in_flow }, ..Value::new(value, span) },
        ScalarStyle::SingleQuoted | ScalarStyle::DoubleQuoted => {
            closing_quote(raw).map_or_else(rough, |end| Value::new(value, span.start + 1..span.start + end))
        }
        ScalarStyle::Literal | ScalarStyle::Folded => {
            // The line break that ends a block is left in place when its text is replaced.
            let line = value.trim_end_matches('\n');
            match raw.rfind(line).filter(|_| !line.contains('\n')) {
                Some(at) => Value::new(value, span.start + at..span.start + at + line.len()),
                None => rough(),
            }
        }
    })
}

/// The parser's span starts at any anchor or tag, and a comment may follow those.
fn without_properties(mut raw: &str) -> &str {
    while raw.starts_with(['&', '!', '#']) {
        let ends = |c: char| c == '\n' || c == '\r' || c.is_ascii_whitespace() && !raw.starts_with('#');
        raw = raw[raw.find(ends).unwrap_or(raw.len())..].trim_ascii_start();
    }
    raw
}

/// The parser's span may run on over spaces and a comment.
fn closing_quote(raw: &str) -> Option<usize> {
    let bytes = raw.as_bytes();
    let quote = *bytes.first().filter(|first| b"'\"".contains(first))?;
    let mut at = 1;
    loop {
        match (*bytes.get(at)?, quote) {
            (b'\\', b'"') => at += 2,
            (b'\'', b'\'') if bytes.get(at + 1) == Some(&b'\'') => at += 2,
            (byte, _) if byte == quote => return Some(at),
            _ => at += 1,
        }
    }
}
