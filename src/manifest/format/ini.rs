//! INI, as Python's configparser reads it. A value is the list of its lines, since it goes on in those that are
//! indented deeper than its key. The first is the rest of the key's own line.

use super::document::{Content, Document};
use super::{UnparsableFile, Value};

/// A key and the lines of its value.
type Setting = (Value, Vec<Value>);

pub(super) fn parse(text: &str) -> Result<Document, UnparsableFile> {
    let (mut sections, mut key_indent) = (Vec::<(Value, Vec<Setting>)>::new(), None);
    for line in text.split(['\n', '\r']) {
        let content = line.trim();
        if content.is_empty() || content.starts_with(['#', ';']) {
            continue;
        }
        let (indent, within) = (line.len() - line.trim_start().len(), |part: &str| Value::within(text, part));
        let settings = sections.last_mut().map(|(_, settings)| settings);
        match (settings, content.strip_prefix('[').and_then(|rest| rest.rsplit_once(']'))) {
            (Some(settings), _) if key_indent.is_some_and(|outer| indent > outer) => {
                settings.last_mut().into_iter().for_each(|(_, lines)| lines.push(within(content)));
            }
            (_, Some((name, _))) => {
                sections.push((within(name), Vec::new()));
                key_indent = None;
            }
            (Some(settings), None) if content.contains(['=', ':']) => {
                let (key, value) = content.split_once(['=', ':']).unwrap_or_default();
                settings.push((within(key.trim()), vec![within(value.trim())]));
                key_indent = Some(indent);
            }
            _ => {
                return Err(UnparsableFile::new(
                    "INI",
                    within(content).span.start,
                    "expected a `[section]` or a `key = value`",
                ));
            }
        }
    }
    let mut document = Document::default();
    let mut section = |settings: Vec<Setting>| {
        let entries = settings.into_iter().map(|(key, lines)| {
            let lines = lines.into_iter().map(|line| document.add(Content::Text(line))).collect();
            (key, document.add(Content::List(lines)))
        });
        let entries = entries.collect();
        document.add(Content::Map(entries))
    };
    let entries = sections.into_iter().map(|(name, settings)| (name, section(settings))).collect();
    let root = document.add(Content::Map(entries));
    document.roots.push(root);
    Ok(document)
}
