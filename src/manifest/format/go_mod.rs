//! go.mod and go.work. Each directive is an entry whose key is its verb, and whose value is the list of its
//! words. `require ( a v1.0.0 )` gives the same entry as `require a v1.0.0`.

use super::document::{Content, Document};
use super::{UnparsableFile, Value};

/// The words of a line, up to any comment. A string loses its quotes.
fn words(mut line: &str) -> Vec<&str> {
    let mut words = Vec::new();
    loop {
        line = line.trim_start();
        let (word, length) = match line.chars().next() {
            None => return words,
            _ if line.starts_with("//") => return words,
            Some('(' | ')') => (&line[..1], 1),
            Some(quote @ ('"' | '`')) => {
                line[1..].find(quote).map_or((&line[1..], line.len()), |end| (&line[1..=end], end + 2))
            }
            _ => {
                let end = line.find(|c: char| c.is_whitespace() || "()".contains(c)).unwrap_or(line.len());
                let end = line[..end].find("//").unwrap_or(end);
                (&line[..end], end)
            }
        };
        words.push(word);
        line = &line[length..];
    }
}

pub(super) fn parse(text: &str) -> Result<Document, UnparsableFile> {
    let (mut document, mut entries, mut block) = (Document::default(), Vec::new(), None);
    for line in text.split(['\n', '\r']).map(words) {
        let (verb, arguments) = match (block, &line[..]) {
            (_, []) | (None, [_, "(", ")"]) => continue,
            (Some(_), [")"]) | (None, [_, "("]) => {
                block = block.xor(Some(line[0]));
                continue;
            }
            (Some(verb), arguments) => (verb, arguments),
            (None, [verb, arguments @ ..]) => (*verb, arguments),
        };
        let items =
            arguments.iter().map(|word| document.add(Content::Text(Value::within(text, word)))).collect();
        entries.push((Value::within(text, verb), document.add(Content::List(items))));
    }
    if let Some(verb) = block {
        return Err(UnparsableFile::new(
            "go.mod",
            Value::within(text, verb).span.start,
            "this block is never closed",
        ));
    }
    let root = document.add(Content::Map(entries));
    document.roots.push(root);
    Ok(document)
}
