//! YAML, from the events of a port of libyaml. Helm, Flux and OLM read YAML with another port of
//! it, and accept indentation that stricter parsers refuse.

use std::collections::HashMap;

use libyaml_safer::{EventData, MappingStyle, Parser, ScalarStyle, SequenceStyle};

use super::Invalid;
use super::document::{Content, Document};
use super::value::{Style, Value};
use crate::error::Span;

/// All aliases together may stand for this many bytes. They are not expanded, but each is visited.
const MOST_ALIASED: usize = 16 << 20;
/// The parser takes time for each level at each token.
const DEEPEST: usize = 512;

/// A list or map whose end has not come.
struct Open {
    children: Vec<usize>,
    anchor: Option<String>,
    in_flow: bool,
    /// Where it starts in the text as it would be with its aliases written out.
    start: usize,
}

pub(super) fn parse(text: &str) -> Result<Document, Invalid> {
    let mut parser = Parser::new();
    parser.set_input(text.as_bytes());
    let (mut document, mut open) = (Document::default(), Vec::<Open>::new());
    // The node of each anchor, and its size with its aliases written out.
    let mut anchors: HashMap<String, (usize, usize)> = HashMap::new();
    let mut aliased = 0;
    for event in parser {
        let event = event.map_err(|error| {
            let offset = error.problem_mark().map_or(0, |mark| mark.index as usize);
            Invalid::new(
                "YAML",
                offset,
                format_args!("{} {}", error.problem(), error.context().unwrap_or_default()),
            )
        })?;
        let span = event.start_mark.index as usize..event.end_mark.index as usize;
        let in_flow = open.last().is_some_and(|parent| parent.in_flow);
        let starts_flow = matches!(
            event.data,
            EventData::SequenceStart { style: SequenceStyle::Flow, .. }
                | EventData::MappingStart { style: MappingStyle::Flow, .. }
        );
        let (id, anchor, size) = match event.data {
            EventData::SequenceStart { .. } | EventData::MappingStart { .. } if open.len() == DEEPEST => {
                return Err(Invalid::new(
                    "YAML",
                    span.start,
                    "it is over the limit of 512 levels of nesting",
                ));
            }
            EventData::SequenceStart { anchor, .. } | EventData::MappingStart { anchor, .. } => {
                open.push(Open {
                    children: Vec::new(),
                    anchor,
                    in_flow: starts_flow,
                    start: span.start + aliased,
                });
                continue;
            }
            end @ (EventData::SequenceEnd | EventData::MappingEnd) => {
                let Some(Open { children, anchor, start, .. }) = open.pop() else { continue };
                let content = if end == EventData::SequenceEnd {
                    Content::List(children)
                } else {
                    map(&document, &children)
                };
                (document.add(content), anchor, (span.end + aliased).saturating_sub(start))
            }
            EventData::Scalar { anchor, value, style, .. } => {
                (document.add(scalar(&value, style, in_flow, text, span.clone())), anchor, span.len())
            }
            EventData::Alias { anchor } => {
                let &(id, size) = anchors
                    .get(&anchor)
                    .ok_or_else(|| Invalid::new("YAML", span.start, "this alias has no anchor"))?;
                aliased += size;
                if aliased > MOST_ALIASED {
                    return Err(Invalid::new(
                        "YAML",
                        span.start,
                        "its aliases expand to over the limit of 16 MiB",
                    ));
                }
                (id, None, size)
            }
            _ => continue,
        };
        anchors.extend(anchor.map(|anchor| (anchor, (id, size))));
        open.last_mut().map_or(&mut document.roots, |parent| &mut parent.children).push(id);
    }
    Ok(document)
}

fn map(document: &Document, children: &[usize]) -> Content {
    let key = |id: usize| document.node(id).value().map(|value| value.text.clone()).unwrap_or_default();
    Content::Map(children.chunks_exact(2).map(|pair| (key(pair[0]), pair[1])).collect())
}

fn scalar(value: &str, style: ScalarStyle, in_flow: bool, text: &str, span: Span) -> Content {
    let raw = without_properties(&text[span.clone()]);
    let span = span.end - raw.len()..span.end;
    Content::Text(match style {
        ScalarStyle::Plain if matches!(value, "" | "~" | "null" | "Null" | "NULL") => return Content::Other,
        ScalarStyle::Plain => Value { style: Style::Plain { in_flow }, ..Value::new(value, span) },
        ScalarStyle::SingleQuoted | ScalarStyle::DoubleQuoted => {
            Value::new(value, span.start + 1..span.end - 1)
        }
        _ => {
            // The line break that ends a block is left in place when its text is replaced.
            let line = value.trim_end_matches('\n');
            match raw.rfind(line).filter(|_| !line.contains('\n')) {
                Some(at) => Value::new(value, span.start + at..span.start + at + line.len()),
                None => Value { style: Style::Fixed, ..Value::new(value, span) },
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
