//! JSON, from jsonc-parser's tree.

use jsonc_parser::ast;
use jsonc_parser::common::Ranged;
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
    let id = add(document, &root, span.start);
    document.roots.push(id);
    Ok(())
}

/// The parser limits the depth.
fn add(document: &mut Document, value: &ast::Value<'_>, offset: usize) -> usize {
    let content = match value {
        ast::Value::StringLit(string) => Content::Text(Value::new(
            &*string.value,
            offset + string.range.start + 1..offset + string.range.end - 1,
        )),
        ast::Value::Array(array) => {
            Content::List(array.elements.iter().map(|element| add(document, element, offset)).collect())
        }
        ast::Value::Object(object) => Content::Map(
            object
                .properties
                .iter()
                .map(|entry| {
                    let (name, range) = (entry.name.as_str(), entry.name.range());
                    (
                        Value::new(name, offset + range.start + 1..offset + range.end - 1),
                        add(document, &entry.value, offset),
                    )
                })
                .collect(),
        ),
        ast::Value::BooleanLit(flag) => Content::Flag(flag.value),
        _ => Content::Other,
    };
    document.add(content)
}
