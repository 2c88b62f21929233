//! The locks of Yarn and Bundler, in which a line belongs to the last one that is indented less.
//!
//! Each line is a key and perhaps a value: `version "1.2.0"`, `version: 1.2.0` or `rake (13.0.6)`. A line that has
//! others under it is a map of those, and its own value is there under the empty key. Yarn's `a@^1, a@^1.2:` is
//! two keys for one map.

use super::document::{Content, Document, Entry};
use super::{UnparsableFile, Value};

/// A line whose last child has not come yet.
struct Open<'t> {
    indent: usize,
    keys: Vec<&'t str>,
    value: &'t str,
    children: Vec<Entry>,
}

fn split(line: &str) -> (Vec<&str>, &str) {
    fn bare(word: &str) -> &str {
        word.trim_matches([' ', '"'])
    }
    if let Some(keys) = line.strip_suffix(':') {
        return (keys.split(", ").map(bare).collect(), &line[..0]);
    }
    let quoted = line.strip_prefix('"').and_then(|rest| rest.find('"')).map(|end| end + 2);
    let is_heading = line.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b' ');
    let (key, value) = line.split_at(quoted.or(line.find(' ').filter(|_| !is_heading)).unwrap_or(line.len()));
    let value = value.trim_start_matches([':', ' ']).trim_end_matches('!');
    (
        vec![bare(key.trim_end_matches([':', '!']))],
        bare(value.strip_prefix('(').and_then(|rest| rest.strip_suffix(')')).unwrap_or(value)),
    )
}

pub(super) fn parse(text: &str) -> Result<Document, UnparsableFile> {
    let (mut document, mut top, mut open) = (Document::default(), Vec::new(), Vec::<Open<'_>>::new());
    // An empty line at no indentation closes all that is open at the end.
    let lines = text
        .split(['\n', '\r'])
        .filter(|line| !line.trim().is_empty() && !line.trim_start().starts_with('#'));
    for line in lines.chain([&text[..0]]) {
        if line.starts_with("<<<<<<< ") {
            return Err(UnparsableFile::new(
                "for a lock",
                Value::within(text, line).span.start,
                "a merge conflict was left in it",
            ));
        }
        let indent = line.len() - line.trim_start().len();
        while let Some(Open { keys, value, mut children, .. }) = open.pop_if(|last| last.indent >= indent) {
            let mut id = document.add(Content::Text(Value::within(text, value)));
            if !children.is_empty() {
                children.extend((!value.is_empty()).then(|| (Value::within(text, &value[..0]), id)));
                id = document.add(Content::Map(children));
            }
            open.last_mut()
                .map_or(&mut top, |parent| &mut parent.children)
                .extend(keys.into_iter().map(|key| (Value::within(text, key), id)));
        }
        let (keys, value) = split(line.trim());
        open.push(Open { indent, keys, value, children: Vec::new() });
    }
    let root = document.add(Content::Map(top));
    document.roots.push(root);
    Ok(document)
}
