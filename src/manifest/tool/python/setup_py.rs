//! setup.py: the literal strings that are given to a name such as `install_requires` or `TEST_DEPS`.

use super::{interpreter, requirement, split};
use crate::Dialect;
use crate::lint::Rule;
use crate::manifest::format::python::{Token, tokens};
use crate::manifest::format::{Document, Value};
use crate::manifest::site::Remark;
use crate::manifest::{Manifest, Site};
use crate::text::quote;

pub(super) fn sites(_: &Document, manifest: &Manifest<'_>) -> Vec<Site> {
    let (text, mut sites, mut at) = (manifest.text, Vec::new(), 0);
    let all = tokens(text);
    let token = |at: usize| all.get(at).map(|&(token, _)| token);
    while at < all.len() {
        let (name, start) = match [0, 1, 2].map(|ahead| token(at + ahead)) {
            [Some(Token::Name(name)), Some(Token::Sign(b'+')), Some(Token::Sign(b'='))]
            | [Some(Token::Text(name)), Some(Token::Sign(b']')), Some(Token::Sign(b'='))] => (name, at + 3),
            [Some(Token::Name(name)), Some(Token::Sign(b'=')), next] if next != Some(Token::Sign(b'=')) => {
                (name, at + 2)
            }
            [Some(Token::Text(name)), Some(Token::Sign(b':')), _] => (name, at + 2),
            [Some(Token::Name(name)), Some(Token::Sign(b'.')), Some(Token::Name("append" | "extend"))] => {
                (name, at + 3)
            }
            _ => ("", at + 1),
        };
        let name = name.to_ascii_lowercase();
        let is_list =
            ["require", "reqs", "deps", "dependencies", "extras"].iter().any(|word| name.contains(word))
                && name != "requires";
        at = match (token(start), token(start + 1)) {
            (Some(Token::Text(value)), Some(Token::Sign(b',' | b')' | b'}') | Token::Name(_)))
                if matches!(&*name, "python_requires" | "requires_python") =>
            {
                sites.push(interpreter(&Value::within(text, value), Dialect::Pypi));
                start
            }
            (Some(Token::Sign(b'[' | b'(' | b'{')), _) if is_list => {
                start + list(&all[start..], text, &mut sites)
            }
            _ => start,
        };
    }
    sites
}

/// Reads the strings of a list or a dictionary, but for keys and arguments, and gives its count of tokens.
fn list(all: &[(Token<'_>, bool)], text: &str, sites: &mut Vec<Site>) -> usize {
    // For each open bracket, whether it holds a call's arguments or an index.
    let mut open: Vec<bool> = Vec::new();
    for (at, &(token, _)) in all.iter().enumerate() {
        let before = at.checked_sub(1).map(|last| all[last].0);
        match token {
            Token::Sign(b'[' | b'(' | b'{') => open.push(
                open.last() == Some(&true)
                    || matches!(before, Some(Token::Name(_) | Token::Sign(b']' | b')'))),
            ),
            Token::Sign(b']' | b')' | b'}') if open.len() == 1 => return at + 1,
            Token::Sign(b']' | b')' | b'}') => drop(open.pop()),
            Token::Text(own)
                if open.last() == Some(&false)
                    && matches!(before, Some(Token::Sign(b'[' | b'(' | b',' | b':'))) =>
            {
                let value = Value::within(text, own);
                match all.get(at + 1) {
                    Some((Token::Sign(b',' | b']' | b')' | b'}') | Token::Name(_), _)) => {
                        sites.extend(requirement(&value))
                    }
                    // What is added is the marker, or more of it.
                    Some((Token::Sign(b'+'), _)) => sites.extend(
                        own.split_once(';')
                            .into_iter()
                            .flat_map(|(whole, _)| requirement(&Value::within(text, whole))),
                    ),
                    Some(&(Token::Text(next), true)) => sites.extend(joined(&value, next)),
                    _ => {}
                }
            }
            _ => {}
        }
    }
    all.len()
}

/// Two requirements on lines of their own, with no comma between them.
fn joined(first: &Value, second: &str) -> Option<Site> {
    let is_whole = |text: &str| {
        split(text).is_some_and(|(_, rest)| Dialect::Pypi.tree(rest).is_ok()) && text.trim() == text
    };
    let message = format!(
        "a comma is missing, so Python joins two strings into {}",
        quote(&format!("{}{second}", first.text))
    );
    (is_whole(&first.text)
        && !first.text.ends_with(',')
        && is_whole(second)
        && second.starts_with(char::is_alphabetic))
    .then(|| Site::other(first, Dialect::Pypi, Remark::new(Rule::RefusedByTool, message)))
}
