//! `semverCompare "..."` in Helm's templates.

use super::{Site, Value};
use crate::Dialect;
use crate::error::Span;

/// The tokens after a constraint that are searched for the version that it is tested on.
const MOST_TOKENS: usize = 12;

pub(super) fn sites(text: &str) -> Vec<Site> {
    let mut sites = Vec::new();
    let mut at = 0;
    while let Some(open) = text[at..].find("{{") {
        let (spans, end) = action(text, at + open + 2);
        let tokens: Vec<&str> = spans.iter().map(|span| &text[span.clone()]).collect();
        for index in (1..tokens.len()).filter(|&index| tokens[index - 1] == "semverCompare") {
            if let Some(value) = literal(text, spans[index].clone()) {
                sites.push(Site {
                    kubernetes: is_kubernetes(&tokens, index),
                    ..Site::new(value, Dialect::Masterminds)
                });
            }
        }
        at = end;
    }
    sites
}

/// The tokens of the action that starts at `at`, and where it ends. Comments give none.
fn action(text: &str, mut at: usize) -> (Vec<Span>, usize) {
    let mut tokens = Vec::new();
    loop {
        at = text.len() - text[at..].trim_start().len();
        let rest = &text[at..];
        let length = match rest.as_bytes() {
            [] => return (tokens, at),
            [b'}', b'}', ..] => return (tokens, at + 2),
            [b'/', b'*', ..] => {
                at += rest.find("*/").map_or(rest.len(), |end| end + 2);
                continue;
            }
            [b'`', ..] => rest[1..].find('`').map_or(rest.len(), |end| end + 2),
            [b'"', ..] => string_length(rest),
            [b'(' | b')' | b'|' | b'}', ..] => 1,
            _ => rest.find(|c: char| c.is_whitespace() || "()|}\"`".contains(c)).unwrap_or(rest.len()),
        };
        tokens.push(at..at + length);
        at += length;
    }
}

/// A string that is left open ends with its line.
fn string_length(text: &str) -> usize {
    let mut chars = text.char_indices().skip(1);
    while let Some((at, c)) = chars.next() {
        match c {
            '"' | '\n' => return at + 1,
            '\\' => drop(chars.next()),
            _ => {}
        }
    }
    text.len()
}

fn literal(text: &str, span: Span) -> Option<Value> {
    let raw = &text[span.clone()];
    let quote = raw.chars().next().filter(|first| "\"`".contains(*first))?;
    let inner = raw[1..].strip_suffix(quote)?;
    // Go's escapes are JSON's, as far as a constraint could use them.
    let value =
        if quote == '"' && inner.contains('\\') { serde_json::from_str(raw).ok()? } else { inner.to_owned() };
    Some(Value::new(value, span.start + 1..span.end - 1))
}

/// Whether the version, which follows the constraint or is piped in, is the cluster's own.
fn is_kubernetes(tokens: &[&str], constraint: usize) -> bool {
    let mut depth = 0;
    let after = tokens[constraint + 1..].iter().take(MOST_TOKENS).take_while(|&&token| {
        depth += i32::from(token == "(") - i32::from(token == ")");
        depth >= 0 && !(depth == 0 && matches!(token, "|" | "-"))
    });
    let mut argument: Vec<&str> = after.copied().collect();
    if argument.is_empty() && constraint >= 3 && tokens[constraint - 2] == "|" {
        argument.push(tokens[constraint - 3]);
    }
    let names_cluster = |token: &&str| {
        let token = token.to_ascii_lowercase();
        token.contains("kube")
            && token.contains("version")
            && !["kubectl", "kubelet", "image"].iter().any(|other| token.contains(other))
    };
    // These make another version of it, most often to drop the vendor's suffix.
    let rewrites = |token: &&str| {
        ["regex", "mustRegex", "printf", "split", "trunc", "replace"]
            .iter()
            .any(|name| token.starts_with(name))
            || token.ends_with(".Major")
            || token.ends_with(".Minor")
    };
    argument.iter().any(names_cluster) && !argument.iter().any(rewrites)
}
