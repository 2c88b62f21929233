//! XML, from roxmltree. An element is a map of its attributes and its child elements, or else its text.

use roxmltree::{Node, ParsingOptions};

use super::document::{Content, Document};
use super::value::Style;
use super::{UnparsableFile, Value};

/// No version lies deeper than a dependency of a plugin in a profile.
const DEEPEST: usize = 12;
/// The parser recurses for each level, so a deeper file is refused before it is parsed.
const MOST_LEVELS: usize = 255;

pub(super) fn parse(text: &str) -> Result<Document, UnparsableFile> {
    let mut level = 0_usize;
    for (at, sign) in text.match_indices(['<', '>']) {
        let (before, after) = (text.as_bytes()[at.saturating_sub(1)], text.as_bytes().get(at + 1));
        level = match (sign, after) {
            ("<", Some(b'/')) => level.saturating_sub(1),
            ("<", Some(next)) if !b"!?".contains(next) => level + 1,
            _ => level.saturating_sub(usize::from(sign == ">" && before == b'/')),
        };
        if level > MOST_LEVELS {
            return Err(UnparsableFile::new("XML", at, "the nesting is over the limit of 255 levels"));
        }
    }
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    let parsed = roxmltree::Document::parse_with_options(text, options).map_err(|error| {
        let offset = text.split_inclusive('\n').take(error.pos().row as usize - 1).map(str::len).sum();
        UnparsableFile::new("XML", offset, error)
    })?;
    let mut document = Document::default();
    let root = add(&mut document, parsed.root_element(), text, 0);
    document.roots.push(root);
    Ok(document)
}

/// The text without the white space around it.
fn value(text: &str, span: std::ops::Range<usize>, source: &str) -> Value {
    let raw = source.get(span).unwrap_or(&source[..0]).trim();
    Value {
        text: text.trim().to_owned(),
        style: if raw.contains("<![") { Style::Fixed } else { Style::Xml },
        ..Value::within(source, raw)
    }
}

fn add(document: &mut Document, element: Node<'_, '_>, source: &str, depth: usize) -> usize {
    let mut entries = Vec::new();
    for attribute in element.attributes() {
        let text = document.add(Content::Text(value(attribute.value(), attribute.range_value(), source)));
        entries.push((Value::new(attribute.name(), attribute.range_qname()), text));
    }
    for child in element.children().filter(|child| child.is_element() && depth < DEEPEST) {
        let start = child.range().start;
        entries.push((
            Value::new(child.tag_name().name(), start..start),
            add(document, child, source, depth + 1),
        ));
    }
    let text = element
        .first_child()
        .filter(|child| child.is_text() && !element.children().any(|child| child.is_element()));
    document.add(match text {
        Some(text) => Content::Text(value(text.text().unwrap_or_default(), text.range(), source)),
        None => Content::Map(entries),
    })
}
