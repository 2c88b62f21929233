//! TOML, from the toml crate's spanned tables.

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::document::{Content, Document};
use super::{UnparsableFile, Value};

/// No constraint lies deeper than `tool.poetry.group.dev.dependencies.name[0].version`.
const DEEPEST: usize = 8;

pub(super) fn parse(text: &str) -> Result<Document, UnparsableFile> {
    let table = DeTable::parse(text).map_err(|error| {
        UnparsableFile::new("TOML", error.span().map_or(0, |span| span.start), error.message())
    })?;
    let mut document = Document::default();
    let root = add(&mut document, table.get_ref(), text, 1);
    document.roots.push(root);
    Ok(document)
}

fn node(document: &mut Document, value: &Spanned<DeValue<'_>>, text: &str, depth: usize) -> Option<usize> {
    let content = match value.get_ref() {
        DeValue::String(string) => Content::Text(Value::quoted(string, text, value.span())),
        DeValue::Table(inner) if depth < DEEPEST => return Some(add(document, inner, text, depth + 1)),
        DeValue::Array(items) if depth < DEEPEST => {
            Content::List(items.iter().filter_map(|item| node(document, item, text, depth + 1)).collect())
        }
        DeValue::Boolean(flag) => Content::Flag(*flag),
        _ => return None,
    };
    Some(document.add(content))
}

fn add(document: &mut Document, table: &DeTable<'_>, text: &str, depth: usize) -> usize {
    let mut entries = Vec::new();
    for (key, value) in table {
        let Some(id) = node(document, value, text, depth) else { continue };
        entries.push((Value::new(key.get_ref().as_ref(), key.span()), id));
    }
    entries.sort_by_key(|(key, _)| key.span.start);
    document.add(Content::Map(entries))
}
