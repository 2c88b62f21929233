//! YAML, from granit-parser's events. Like the parser in Helm, Flux and OLM, it accepts looser
//! indentation than the specification does.

use std::borrow::Cow;
use std::collections::HashMap;

use granit_parser::{Event, Parser, ScalarStyle, StructureStyle};

use super::UnparsableFile;
use super::document::{Content, Document};
use super::value::{Style, Value};
use crate::error::Span;

/// All aliases together may stand for this many bytes. They are not expanded, but each is visited.
const MOST_ALIASED: usize = 16 << 20;

/// A list or map whose end has not come.
struct Open {
    children: Vec<usize>,
    anchor: usize,
    in_flow: bool,
    /// Where it starts in the text as it would be with its aliases written out.
    start: usize,
}

/// Each comment that touches a quote or a bracket costs a parse. There may be this many.
const MOST_TOUCHING_COMMENTS: usize = 256;

/// The tools' parser needs no space before such a comment, so it is blanked out.
pub(super) fn parse(text: &str) -> Result<Document, UnparsableFile> {
    let mut text = Cow::Borrowed(text);
    for _ in 0..MOST_TOUCHING_COMMENTS {
        match parse_strictly(&text) {
            Err(error) if text.get(error.offset..).is_some_and(|rest| rest.starts_with('#')) => {
                let length = text[error.offset..].find(['\n', '\r']).unwrap_or(text.len() - error.offset);
                text.to_mut().replace_range(error.offset..error.offset + length, &" ".repeat(length));
            }
            result => return result,
        }
    }
    parse_strictly(&text)
}

fn parse_strictly(text: &str) -> Result<Document, UnparsableFile> {
    let (mut document, mut open) = (Document::default(), Vec::<Open>::new());
    // The node of each anchor, and its size with its aliases written out.
    let mut anchors: HashMap<usize, (usize, usize)> = HashMap::new();
    let mut aliased = 0;
    for event in Parser::new_from_str_with_options(text, granit_parser::options! { emit_comments: false }) {
        let (event, span) = event.map_err(|error| {
            UnparsableFile::new("YAML", error.marker().byte_offset().unwrap_or(0), error.info())
        })?;
        let span = span.byte_range().filter(|span| text.get(span.clone()).is_some()).unwrap_or_default();
        let in_flow = open.last().is_some_and(|parent| parent.in_flow);
        let (id, anchor, size) = match event {
            Event::SequenceStart { style, anchor_id: anchor, .. }
            | Event::MappingStart { style, anchor_id: anchor, .. } => {
                let in_flow = in_flow || style == StructureStyle::Flow;
                open.push(Open { children: Vec::new(), anchor, in_flow, start: span.start + aliased });
                continue;
            }
            Event::SequenceEnd { .. } | Event::MappingEnd { .. } => {
                let Some(Open { children, anchor, start, .. }) = open.pop() else { continue };
                let content = if matches!(event, Event::SequenceEnd { .. }) {
                    Content::List(children)
                } else {
                    map(&document, &children)
                };
                (document.add(content), anchor, (span.end + aliased).saturating_sub(start))
            }
            Event::Scalar { value, style, anchor_id: anchor, .. } => {
                (document.add(scalar(&value, style, in_flow, text, span.clone())), anchor, span.len())
            }
            Event::Alias { anchor_id: anchor, .. } => {
                let (id, size) =
                    anchors.get(&anchor).copied().unwrap_or_else(|| (document.add(Content::Other), 0));
                aliased += size;
                if aliased > MOST_ALIASED {
                    return Err(UnparsableFile::new(
                        "YAML",
                        span.start,
                        "its aliases expand to over the limit of 16 MiB",
                    ));
                }
                (id, 0, size)
            }
            _ => continue,
        };
        if anchor != 0 {
            anchors.insert(anchor, (id, size));
        }
        open.last_mut().map_or(&mut document.roots, |parent| &mut parent.children).push(id);
    }
    Ok(document)
}

fn map(document: &Document, children: &[usize]) -> Content {
    let key = |id: usize| document.node(id).value().cloned().unwrap_or_else(|| Value::new("", 0..0));
    Content::Map(children.chunks_exact(2).map(|pair| (key(pair[0]), pair[1])).collect())
}

fn scalar(value: &str, style: ScalarStyle, in_flow: bool, text: &str, span: Span) -> Content {
    Content::Text(match style {
        ScalarStyle::Plain { .. } if matches!(value, "" | "~" | "null" | "Null" | "NULL") => {
            return Content::Other;
        }
        ScalarStyle::Plain { .. } => Value { style: Style::Plain { in_flow }, ..Value::new(value, span) },
        ScalarStyle::SingleQuoted { .. } | ScalarStyle::DoubleQuoted { .. } => {
            Value::new(value, span.start + 1..span.end - 1)
        }
        _ => {
            // The line break that ends a block is left in place when its text is replaced.
            let line = value.trim_end_matches('\n');
            match text[span.clone()].rfind(line).filter(|_| !line.contains('\n')) {
                Some(at) => Value::new(value, span.start + at..span.start + at + line.len()),
                None => Value { style: Style::Fixed, ..Value::new(value, span) },
            }
        }
    })
}
