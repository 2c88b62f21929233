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
    /// In XML, where `<` and `&` need escapes.
    Xml,
    /// HCL without quotes.
    Number,
    /// The place of the text is known only roughly.
    Fixed,
}

impl Value {
    pub(crate) fn new(text: impl Into<String>, span: Span) -> Value {
        Value { text: text.into(), span, style: Style::Safe }
    }

    /// The value of a literal whose `span` includes its quotes, single or triple.
    pub(crate) fn quoted(text: &str, source: &str, span: Span) -> Value {
        let raw = &source[span.clone()];
        let quotes =
            if raw.len() >= 6 && (raw.starts_with("\"\"\"") || raw.starts_with("'''")) { 3 } else { 1 };
        Value::new(text, span.start + quotes..span.end - quotes)
    }

    /// Where a part of the text is in the file. If there are escapes, it is the whole value.
    pub(crate) fn locate(&self, part: &Span, source: &str) -> Span {
        if source[self.span.clone()] == self.text {
            self.span.start + part.start..self.span.start + part.end
        } else {
            self.span.clone()
        }
    }

    /// The value of a slice of the file's `text`.
    pub(crate) fn within(text: &str, slice: &str) -> Value {
        let start = slice.as_ptr().addr() - text.as_ptr().addr();
        Value::new(slice, start..start + slice.len())
    }

    /// The value of a slice of this one's text.
    pub(crate) fn part(&self, slice: &str) -> Value {
        let Value { text, span, .. } = Value::within(&self.text, slice);
        // With escapes, the length of the text says nothing about the file.
        match self.span.len() == self.text.len() && self.style != Style::Fixed {
            // Quotes cannot start in the middle of a value.
            true => Value::new(text, self.span.start + span.start..self.span.start + span.end),
            false => Value { text, span: self.span.clone(), style: Style::Fixed },
        }
    }

    /// The same text, where a constraint cannot be written in its place as it is.
    pub(crate) fn fixed(self) -> Value {
        Value { style: Style::Fixed, ..self }
    }

    /// The edit that makes the file say `constraint` here. No valid constraint holds a quote or a
    /// backslash, so only white space needs care.
    pub(crate) fn replacement(&self, constraint: &str) -> Option<Edit> {
        let text = constraint.trim_end_matches('\n').replace(|c: char| c.is_whitespace() && c != ' ', " ");
        match self.style {
            Style::Fixed => None,
            Style::Xml => Some(Edit::new(self.span.clone(), text.replace('&', "&amp;").replace('<', "&lt;"))),
            Style::Plain { in_flow } if needs_quotes(&text, in_flow) => {
                Some(Edit::new(self.span.clone(), format!("\"{text}\"")))
            }
            Style::Number => Some(Edit::new(self.span.clone(), format!("\"{text}\""))),
            _ => Some(Edit::new(self.span.clone(), text)),
        }
    }

    /// Whether a template engine, Flux or a release script fills the value in later.
    pub(crate) fn is_templated(&self) -> bool {
        let is_shouted = (self.text.contains('_')
            || ["VERSION", "PLACEHOLDER", "TAG"].iter().any(|word| self.text.contains(word)))
            && self.text.bytes().all(|byte| byte.is_ascii_uppercase() || byte == b'_');
        is_shouted || self.text.contains('$') || super::is_template(&self.text)
    }

    /// The number that YAML or HCL makes of the value, if it has no quotes and is one.
    pub(crate) fn as_number(&self) -> Option<f64> {
        let is_bare = matches!(self.style, Style::Plain { .. } | Style::Number);
        let is_decimal = self.text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        self.text.parse().ok().filter(|_| is_bare && is_decimal)
    }
}

/// Without them, YAML would see a block, a tag, an alias, a number or the end of the value.
fn needs_quotes(text: &str, in_flow: bool) -> bool {
    text.is_empty()
        || text.starts_with(['>', '!', '*', '|', '&', ' '])
        || text == "~"
        || text.parse::<f64>().is_ok()
        || in_flow && text.contains(',')
}
