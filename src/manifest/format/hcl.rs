//! The structure of HCL: blocks, attributes, and the literals and objects among their values.
//!
//! Any other expression is stepped over by its brackets and strings. The crates that parse all of
//! HCL refuse files that Terraform accepts, such as one with a repeated key in an object.
//!
//! A block has the shape that it has in Terraform's JSON: `module "a" {}` is `{module: {a: {}}}`.

use super::document::{Content, Document, Entry};
use super::value::Style;
use super::{UnparsableFile, Value};

const MAX_DEPTH: usize = 255;

type Parsed<T> = Result<T, UnparsableFile>;

pub(super) fn parse(text: &str) -> Parsed<Document> {
    let mut reader = Reader { text, at: 0, depth: 0, document: Document::default() };
    let root = reader.body(None)?;
    reader.document.roots.push(root);
    Ok(reader.document)
}

struct Reader<'t> {
    text: &'t str,
    at: usize,
    depth: usize,
    document: Document,
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.' | 0x80..)
}

fn error(at: usize, cause: impl std::fmt::Display) -> UnparsableFile {
    UnparsableFile::new("HCL", at, cause)
}

impl<'t> Reader<'t> {
    fn rest(&self) -> &'t [u8] {
        &self.text.as_bytes()[self.at..]
    }

    fn skip_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'t [u8] {
        let rest = self.rest();
        let length = rest.iter().take_while(|&&byte| wanted(byte)).count();
        self.at += length;
        &rest[..length]
    }

    /// Steps over spaces and comments, up to the end of the line.
    fn skip_gap(&mut self) -> Parsed<()> {
        loop {
            self.skip_while(|byte| matches!(byte, b' ' | b'\t' | b'\r'));
            match self.rest() {
                [b'#', ..] | [b'/', b'/', ..] => drop(self.skip_while(|byte| byte != b'\n')),
                [b'/', b'*', ..] => {
                    let length = self.text[self.at + 2..].find("*/");
                    self.at += 4 + length.ok_or_else(|| error(self.at, "this comment is never closed"))?;
                }
                _ => return Ok(()),
            }
        }
    }

    fn nested<T>(&mut self, read: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        if self.depth == MAX_DEPTH {
            return Err(error(self.at, "the nesting is over the limit of 255 levels"));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    /// The entries of the file, or of the block or object whose `{` is at `open`.
    fn body(&mut self, open: Option<usize>) -> Parsed<usize> {
        let mut entries = Vec::new();
        loop {
            self.skip_gap()?;
            match (self.rest().first(), open) {
                (Some(b'\n' | b','), _) => self.at += 1,
                (None, Some(open)) => return Err(error(open, "this `{` is never closed")),
                (None, None) | (Some(b'}'), Some(_)) => break,
                (Some(&closing @ (b'}' | b')' | b']')), _) => {
                    return Err(error(
                        self.at,
                        format_args!("this `{}` closes nothing", char::from(closing)),
                    ));
                }
                _ => entries.extend(self.entry()?),
            }
        }
        self.at += usize::from(open.is_some());
        Ok(self.document.add(Content::Map(entries)))
    }

    fn braces(&mut self) -> Parsed<usize> {
        self.at += 1;
        self.nested(|reader| reader.body(Some(reader.at - 1)))
    }

    /// An attribute or a block. A line that is neither, such as part of a `for`, is passed over.
    fn entry(&mut self) -> Parsed<Option<Entry>> {
        let mut names = Vec::new();
        while let Some(name) = self.atom()? {
            names.push(name);
            self.skip_gap()?;
        }
        let mut id = match self.rest() {
            [b'=' | b':', ..] if names.len() == 1 => {
                self.at += 1;
                self.expression()?
            }
            [b'{', ..] if !names.is_empty() => self.braces()?,
            _ => return self.skip_expression().map(|()| None),
        };
        for label in names.drain(1..).rev() {
            id = self.document.add(Content::Map(vec![(label, id)]));
        }
        Ok(names.pop().map(|name| (name, id)))
    }

    /// A name, a number or a string.
    fn atom(&mut self) -> Parsed<Option<Value>> {
        let start = self.at;
        if self.rest().starts_with(b"\"") {
            self.skip_string()?;
            let (raw, inner) = (&self.text[start..self.at], start + 1..self.at - 1);
            // HCL's escapes are JSON's, as far as a constraint could use them.
            let unescaped = raw.contains('\\').then(|| serde_json::from_str::<String>(raw).ok()).flatten();
            return Ok(Some(Value::new(
                unescaped.unwrap_or_else(|| self.text[inner.clone()].to_owned()),
                inner,
            )));
        }
        let is_absent = self.skip_while(is_word).is_empty();
        let word = Value::new(&self.text[start..self.at], start..self.at);
        Ok((!is_absent).then_some(Value { style: Style::Number, ..word }))
    }

    fn expression(&mut self) -> Parsed<usize> {
        self.skip_gap()?;
        let start = self.at;
        let literal = match self.rest() {
            [b'{', ..] => Some(self.braces()?),
            [b'"' | b'0'..=b'9', ..] => self.atom()?.map(|value| self.document.add(Content::Text(value))),
            _ => None,
        };
        self.skip_gap()?;
        let end = self.at;
        self.skip_expression()?;
        Ok(literal
            .filter(|_| self.at == end)
            .unwrap_or_else(|| self.document.add(Content::Code(start..self.at))))
    }

    /// Stops at a line's end, a comma or a closing bracket that is not within the expression.
    fn skip_expression(&mut self) -> Parsed<()> {
        loop {
            self.skip_gap()?;
            match self.rest() {
                [] | [b'\n' | b',' | b'}' | b')' | b']', ..] => return Ok(()),
                [b'"', ..] => self.skip_string()?,
                [b'(' | b'[' | b'{', ..] => self.skip_brackets()?,
                [b'<', b'<', ..] => self.skip_heredoc()?,
                _ => self.at += 1,
            }
        }
    }

    fn skip_brackets(&mut self) -> Parsed<()> {
        let (open, opening) = (self.at, self.rest()[0]);
        if opening == b'(' {
            let name = self.text.as_bytes()[..open]
                .iter()
                .rev()
                .take_while(|&&byte| byte.is_ascii_alphanumeric() || b"_:".contains(&byte));
            self.document.calls.push(open - name.count()..open);
        }
        let closing = if opening == b'(' { b')' } else { opening + 2 };
        loop {
            self.at += 1;
            self.nested(Reader::skip_expression)?;
            match self.rest().first() {
                Some(b'\n' | b',') => {}
                Some(&byte) if byte == closing => break,
                _ => return Err(error(open, format_args!("this `{}` is never closed", char::from(opening)))),
            }
        }
        self.at += 1;
        Ok(())
    }

    fn skip_string(&mut self) -> Parsed<()> {
        let open = self.at;
        self.at += 1;
        loop {
            match self.rest() {
                [] | [b'\n', ..] => return Err(error(open, "this string is never closed")),
                [b'"', ..] => break,
                [b'$', b'$', b'{', ..] | [b'%', b'%', b'{', ..] => self.at += 3,
                [b'\\', _, ..] => self.at += 2,
                [b'$' | b'%', b'{', ..] => {
                    self.at += 1;
                    self.skip_brackets()?;
                }
                _ => self.at += 1,
            }
        }
        self.at += 1;
        Ok(())
    }

    /// It ends at the first line that holds its mark and nothing else.
    fn skip_heredoc(&mut self) -> Parsed<()> {
        let open = self.at;
        self.at += if self.rest().starts_with(b"<<-") { 3 } else { 2 };
        let mark = self.skip_while(is_word);
        if mark.is_empty() || !matches!(self.rest(), [b'\n', ..] | [b'\r', b'\n', ..]) {
            return Ok(());
        }
        while self.skip_while(|byte| byte != b'\n').trim_ascii() != mark {
            if self.rest().is_empty() {
                return Err(error(open, "this heredoc is never closed"));
            }
            self.at += 1;
        }
        Ok(())
    }
}
