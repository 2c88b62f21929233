//! A string in a file: what it says, where it is, and how to write another in its place.

use crate::error::Span;
use crate::text::Edit;

#[derive(Clone, Debug)]
pub(crate) struct Value {
    /// With its escapes resolved.
    pub(crate) text: String,
    /// Its bytes in the file, within any quotes.
    pub(crate) span: Span,
    pub(super) style: Style,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Style {
    /// Any constraint can be written here as it is.
    Safe,
    /// YAML without quotes, which may stand within `{}` or `[]`.
    Plain { in_flow: bool },
    /// The place of the text is known only roughly.
    Fixed,
}

impl Value {
    pub(super) fn new(text: impl Into<String>, span: Span) -> Value {
        Value { text: text.into(), span, style: Style::Safe }
    }

    /// The value of a literal whose `span` includes its quotes, single or triple.
    pub(super) fn quoted(text: &str, source: &str, span: Span) -> Value {
        let raw = &source[span.clone()];
        let quotes =
            if raw.len() >= 6 && (raw.starts_with("\"\"\"") || raw.starts_with("'''")) { 3 } else { 1 };
        Value::new(text, span.start + quotes..span.end - quotes)
    }

    /// Where a part of the text is in the file. If there are escapes, it is the whole value.
    pub(super) fn locate(&self, part: &Span, source: &str) -> Span {
        if source[self.span.clone()] == self.text {
            self.span.start + part.start..self.span.start + part.end
        } else {
            self.span.clone()
        }
    }

    /// The end of the value from the byte `start` on.
    pub(super) fn tail(&self, start: usize) -> Value {
        // With escapes, the length of the text says nothing about the file.
        match self.span.len() == self.text.len() {
            true => Value {
                text: self.text[start..].to_owned(),
                span: self.span.start + start..self.span.end,
                style: self.style,
            },
            false => {
                Value { text: self.text[start..].to_owned(), span: self.span.clone(), style: Style::Fixed }
            }
        }
    }

    /// The edit that makes the file say `constraint` here. No valid constraint holds a quote or a
    /// backslash, so only white space needs care.
    pub(super) fn replacement(&self, constraint: &str) -> Option<Edit> {
        let text = constraint.trim_end_matches('\n').replace(|c: char| c.is_whitespace() && c != ' ', " ");
        match self.style {
            Style::Fixed => None,
            Style::Plain { in_flow } if needs_quotes(&text, in_flow) => {
                Some(Edit::new(self.span.clone(), format!("\"{text}\"")))
            }
            _ => Some(Edit::new(self.span.clone(), text)),
        }
    }

    /// Whether a template engine or Flux fills the value in later.
    pub(super) fn is_templated(&self) -> bool {
        ["{{", "${", "$(", "<%", "{%"].iter().any(|opening| self.text.contains(opening))
            || self.text.starts_with('$')
    }

    /// Whether a field that takes constraints among other things holds one of those things: a
    /// path, a URL, a specifier such as `workspace:*`, a tag or a branch.
    pub(super) fn is_reference(&self) -> bool {
        let text = self.text.trim();
        let word = text.strip_prefix(['v', 'V']).unwrap_or(text);
        let is_wildcard =
            word.starts_with(['x', 'X']) && !word[1..].starts_with(|c: char| c.is_alphanumeric());
        let is_name = !is_wildcard
            && word.starts_with(char::is_alphabetic)
            && !text.contains([' ', '<', '>', '=', '|']);
        let is_commit = text.len() >= 7
            && text.bytes().all(|byte| byte.is_ascii_hexdigit())
            && text.contains(char::is_alphabetic);
        let is_path = text.contains([':', '/', '\\', '#'])
            || matches!(text, "." | "..")
            || text.ends_with(".tgz")
            || text.ends_with(".tar.gz");
        is_name || is_commit || is_path
    }
}

/// Without them, YAML would see a block, a tag, an alias, a number or the end of the value.
fn needs_quotes(text: &str, in_flow: bool) -> bool {
    text.is_empty()
        || text.starts_with(['>', '!', '*', '|', '&', ' '])
        || text.parse::<f64>().is_ok()
        || in_flow && text.contains(',')
}
