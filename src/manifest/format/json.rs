//! JSON, from jsonc-parser's tree.

use jsonc_parser::ast;
use jsonc_parser::common::{Range, Ranged};
use jsonc_parser::{CollectOptions, parse_to_ast};
use serde_json::Deserializer;

use super::document::{Content, Document};
use super::{UnparsableFile, Value};
use crate::error::Span;

pub(super) fn parse(text: &str) -> Result<Document, UnparsableFile> {
    let mut document = Document::default();
    add_root(&mut document, text, 0..text.len())?;
    Ok(document)
}

pub(super) fn parse_stream(text: &str) -> Result<Document, UnparsableFile> {
    let mut document = Document::default();
    let mut values = Deserializer::from_str(text).into_iter::<serde_json::Value>();
    let mut start = 0;
    while let Some(value) = values.next() {
        // After a fault, the rest goes to the parser that knows positions.
        let end = if value.is_ok() { values.byte_offset() } else { text.len() };
        add_root(&mut document, text, std::mem::replace(&mut start, end)..end)?;
        if value.is_err() {
            break;
        }
    }
    Ok(document)
}

/// The tools read strict JSON, so a comment or a trailing comma is a fault.
const STRICT: jsonc_parser::ParseOptions = jsonc_parser::ParseOptions {
    allow_comments: false,
    allow_loose_object_property_names: false,
    allow_trailing_commas: false,
    allow_missing_commas: false,
    allow_single_quoted_strings: false,
    allow_hexadecimal_numbers: false,
    allow_unary_plus_numbers: false,
    allow_bare_decimal_point_numbers: false,
    allow_non_finite_numbers: false,
    allow_extended_string_escapes: false,
};

fn add_root(document: &mut Document, text: &str, span: Span) -> Result<(), UnparsableFile> {
    let parsed = parse_to_ast(&text[span.clone()], &CollectOptions::default(), &STRICT)
        .map_err(|error| UnparsableFile::new("JSON", span.start + error.range().start, error.kind()))?;
    let root = parsed.value.ok_or_else(|| UnparsableFile::new("JSON", span.start, "the file is empty"))?;
    let id = add(document, root, span.start);
    document.roots.push(id);
    Ok(())
}

/// The parser limits the depth. Its tree is freed on the way, so that a large lock is not in memory twice.
fn add(document: &mut Document, value: ast::Value<'_>, offset: usize) -> usize {
    let within_quotes = |range: Range| offset + range.start + 1..offset + range.end - 1;
    let content = match value {
        ast::Value::StringLit(string) => Content::Text(Value::new(string.value, within_quotes(string.range))),
        ast::Value::Array(array) => {
            let mut items = Vec::with_capacity(array.elements.len());
            items.extend(array.elements.into_iter().map(|element| add(document, element, offset)));
            Content::List(items)
        }
        ast::Value::Object(object) => {
            let mut entries = Vec::with_capacity(object.properties.len());
            entries.extend(object.properties.into_iter().map(|ast::ObjectProp { name, value, .. }| {
                (Value::new(name.as_str(), within_quotes(name.range())), add(document, value, offset))
            }));
            Content::Map(entries)
        }
        ast::Value::BooleanLit(flag) => Content::Flag(flag.value),
        _ => Content::Other,
    };
    document.add(content)
}
