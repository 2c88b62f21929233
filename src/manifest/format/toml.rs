//! TOML, from the toml crate's spanned tables.

use toml::de::{DeTable, DeValue};

use super::document::{Content, Document};
use super::{UnparsableFile, Value};

/// No dependency lies deeper than `target.cfg.dependencies.name.version`.
const DEEPEST: usize = 5;

pub(super) fn parse(text: &str) -> Result<Document, UnparsableFile> {
    let table = DeTable::parse(text).map_err(|error| {
        UnparsableFile::new("TOML", error.span().map_or(0, |span| span.start), error.message())
    })?;
    let mut document = Document::default();
    let root = add(&mut document, table.get_ref(), text, 1);
    document.roots.push(root);
    Ok(document)
}

fn add(document: &mut Document, table: &DeTable<'_>, text: &str, depth: usize) -> usize {
    let mut entries = Vec::new();
    for (key, value) in table {
        let id = match value.get_ref() {
            DeValue::String(string) => document.add(Content::Text(Value::quoted(string, text, value.span()))),
            DeValue::Table(inner) if depth < DEEPEST => add(document, inner, text, depth + 1),
            _ => continue,
        };
        entries.push((Value::new(key.get_ref().as_ref(), key.span()), id));
    }
    document.add(Content::Map(entries))
}
