//! JSON as a stream of lines: arrays, JSON Lines, and an object that holds an array of strings.
//!
//! A string becomes a line, and an object a line of compact JSON. Where a field is asked for, each
//! line starts with that field's text and a tab.

use std::cell::{Cell, RefCell};
use std::fmt;
use std::io::{self, BufRead, BufReader, Read, Write};

use serde::Deserializer;
use serde::de::{DeserializeSeed, Error, IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde_json::value::RawValue;

use super::{MAX_LINE, Reader, json_path, peek, piped};
use crate::text::quote;

/// The bracket that the text starts with, if it starts as JSON does. `[versions]` is a title.
pub(super) fn opening(reader: Reader) -> io::Result<(Option<u8>, Reader)> {
    peek(reader, |head, ended| {
        let mut marks = head.iter().filter(|byte| !byte.is_ascii_whitespace());
        match (marks.next(), marks.next()) {
            (Some(b'['), Some(b'"' | b']' | b'{' | b'[')) => Some(Some(b'[')),
            (Some(b'{'), Some(b'"' | b'}')) => Some(Some(b'{')),
            (None | Some(b'[' | b'{'), None) => ended.then_some(None),
            _ => Some(None),
        }
    })
}

pub(super) fn as_lines(reader: Reader, field: Option<String>) -> io::Result<Reader> {
    piped(move |output| {
        let shared = Shared {
            field,
            output: RefCell::new(output),
            unclaimed: Cell::new(0),
            has_ended: Cell::new(false),
        };
        let limited = Limited { reader: BufReader::with_capacity(64 << 10, reader), shared: &shared };
        let mut json = serde_json::Deserializer::from_reader(limited);
        while !(json.end().is_ok() && shared.has_ended.get()) {
            json.deserialize_any(Top(&shared))
                .map_err(|error| io::Error::other(format!("cannot read the JSON: {error}")))?;
        }
        Ok(())
    })
}

struct Shared<'o> {
    field: Option<String>,
    output: RefCell<&'o mut dyn Write>,
    /// Bytes read since the last item.
    unclaimed: Cell<usize>,
    has_ended: Cell<bool>,
}

impl<'o> Shared<'o> {
    fn emit<E: Error>(&self, field: &str, record: &str) -> Result<(), E> {
        self.unclaimed.set(0);
        let mut output = self.output.borrow_mut();
        let field = self.field.as_ref().map(|_| field.replace(['\t', '\n', '\r'], " ") + "\t");
        writeln!(output, "{}{}", field.unwrap_or_default(), record.replace(['\n', '\r'], " "))
            .map_err(E::custom)
    }

    /// An item whose version is at the whole path that was asked for.
    fn item(&self) -> Item<'_, 'o> {
        Item { shared: self, path: self.field.as_deref() }
    }
}

/// Fails when too much has been read since the last item, and passes lines on before it waits.
struct Limited<'a, 'o> {
    reader: BufReader<Reader>,
    shared: &'a Shared<'o>,
}

impl Read for Limited<'_, '_> {
    #[inline]
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.reader.buffer().is_empty() {
            if self.shared.unclaimed.get() > MAX_LINE {
                return Err(io::Error::other("an item is over the limit of 1 MiB"));
            }
            self.shared.output.borrow_mut().flush()?;
            self.shared.has_ended.set(self.reader.fill_buf()?.is_empty());
        }
        let count = self.reader.read(buffer)?;
        self.shared.unclaimed.set(self.shared.unclaimed.get() + count);
        Ok(count)
    }
}

/// JSON without the white space between its tokens.
fn compact(json: &str) -> String {
    let (mut in_string, mut escaped) = (false, false);
    let is_kept = |c: &char| {
        in_string ^= *c == '"' && !escaped;
        escaped = *c == '\\' && !escaped;
        in_string || !c.is_ascii_whitespace()
    };
    json.chars().filter(is_kept).collect()
}

/// A value at the top of the file.
struct Top<'a, 'o>(&'a Shared<'o>);

impl<'de> Visitor<'de> for Top<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an array or an object")
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<(), A::Error> {
        while items.next_element_seed(self.0.item())?.is_some() {}
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, entries: A) -> Result<(), A::Error> {
        self.0.item().object(entries, true)
    }
}

/// An item of an array.
#[derive(Clone, Copy)]
struct Item<'a, 'o> {
    shared: &'a Shared<'o>,
    /// Where its version is, if it is an object.
    path: Option<&'a str>,
}

impl<'de> DeserializeSeed<'de> for Item<'_, '_> {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Item<'_, '_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a string or an object")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<(), E> {
        self.shared.emit(text, text)
    }

    fn visit_map<A: MapAccess<'de>>(self, entries: A) -> Result<(), A::Error> {
        self.object(entries, false)
    }
}

impl Item<'_, '_> {
    /// An object is one record, unless it `is_top` and holds the list itself.
    fn object<'de, A: MapAccess<'de>>(&self, mut entries: A, is_top: bool) -> Result<(), A::Error> {
        let (mut record, mut field, mut list) = (String::from("{"), None::<String>, None::<String>);
        while let Some(key) = entries.next_key::<String>()? {
            let is_field = self
                .path
                .is_some_and(|path| path == key || field.is_none() && path.eq_ignore_ascii_case(&key));
            let rest = self.path.and_then(|path| json_path::below(path, &key)).filter(|_| field.is_none());
            let value = if is_top && (is_field || self.path.is_none()) {
                entries.next_value_seed(Member {
                    shared: self.shared,
                    key: &key,
                    earlier: list.as_deref(),
                })?
            } else if is_top && rest.is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit())) {
                entries.next_value_seed(Passage(Item { path: rest, ..*self }))?
            } else {
                Some(compact(entries.next_value::<Box<RawValue>>()?.get()))
            };
            let Some(value) = value else {
                list = Some(key);
                continue;
            };
            let found =
                if is_field { Some(&*value) } else { rest.and_then(|rest| json_path::find(&value, rest)) };
            if let Some(versions) = found.filter(|_| is_top && !is_field).and_then(json_path::as_list) {
                versions.iter().try_for_each(|version| self.shared.emit::<A::Error>(version, version))?;
                list = Some(key);
                continue;
            }
            if let Some(found) = found {
                field = Some(serde_json::from_str(found).unwrap_or_else(|_| found.replace("null", "")));
            }
            record += &format!(
                "{}{}:{value}",
                if record.len() > 1 { "," } else { "" },
                serde_json::Value::from(key)
            );
            if record.len() > MAX_LINE {
                return Err(A::Error::custom("an item is over the limit of 1 MiB"));
            }
        }
        if list.is_some() { Ok(()) } else { self.shared.emit(&field.unwrap_or_default(), &(record + "}")) }
    }
}

/// A value in an object at the top, through which the path goes on. An array is the list, as `items` is for
/// `items.metadata.name`, and gives nothing. Any other value gives its JSON.
struct Passage<'a, 'o>(Item<'a, 'o>);

impl<'de> DeserializeSeed<'de> for Passage<'_, '_> {
    type Value = Option<String>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Option<String>, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Passage<'_, '_> {
    type Value = Option<String>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an array or an object, since the path goes on")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Option<String>, E> {
        Ok(Some(serde_json::Value::from(text).to_string()))
    }

    fn visit_unit<E: Error>(self) -> Result<Option<String>, E> {
        Ok(Some("null".to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Option<String>, A::Error> {
        while items.next_element_seed(self.0)?.is_some() {}
        Ok(None)
    }

    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Option<String>, A::Error> {
        let mut members = Vec::new();
        while let Some((key, value)) = entries.next_entry::<String, Box<RawValue>>()? {
            members.push(format!("{}:{}", serde_json::Value::from(key), compact(value.get())));
        }
        Ok(Some(format!("{{{}}}", members.join(","))))
    }
}

/// A value in an object at the top. It gives nothing if it was the list, and else its JSON, of which
/// only a string's is sure to be whole.
struct Member<'a, 'o> {
    shared: &'a Shared<'o>,
    key: &'a str,
    /// The key of a list before it.
    earlier: Option<&'a str>,
}

impl<'de> DeserializeSeed<'de> for Member<'_, '_> {
    type Value = Option<String>;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<Option<String>, D::Error> {
        deserializer.deserialize_any(self)
    }
}

impl<'de> Visitor<'de> for Member<'_, '_> {
    type Value = Option<String>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a value")
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Option<String>, E> {
        Ok(Some(serde_json::Value::from(text).to_string()))
    }

    fn visit_u64<E: Error>(self, number: u64) -> Result<Option<String>, E> {
        Ok(Some(number.to_string()))
    }

    fn visit_i64<E: Error>(self, number: i64) -> Result<Option<String>, E> {
        Ok(Some(number.to_string()))
    }

    /// The parser has made 1.1 of 1.10 by now.
    fn visit_f64<E: Error>(self, number: f64) -> Result<Option<String>, E> {
        match self.shared.field {
            Some(_) => {
                Err(E::custom(format_args!("{} is a number, and a version needs quotes", quote(self.key))))
            }
            None => Ok(Some(number.to_string())),
        }
    }

    fn visit_bool<E: Error>(self, value: bool) -> Result<Option<String>, E> {
        Ok(Some(value.to_string()))
    }

    fn visit_unit<E: Error>(self) -> Result<Option<String>, E> {
        Ok(Some("null".to_owned()))
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut items: A) -> Result<Option<String>, A::Error> {
        let (mut has_strings, mut has_others) = (false, false);
        while let Some(item) = items.next_element::<Box<RawValue>>()? {
            let Ok(text) = serde_json::from_str::<String>(item.get()) else {
                has_others = true;
                continue;
            };
            if let Some(earlier) = self.earlier {
                let keys = format!("{} and {}", quote(earlier), quote(self.key));
                return Err(A::Error::custom(format_args!("{keys} are both lists; --field NAME picks one")));
            }
            self.shared.emit(&text, &text)?;
            has_strings = true;
        }
        Ok((!has_strings && (has_others || self.shared.field.is_none())).then(|| "[]".to_owned()))
    }

    /// The keys of an object that is asked for are the list, as in a registry's `versions`.
    fn visit_map<A: MapAccess<'de>>(self, mut entries: A) -> Result<Option<String>, A::Error> {
        let is_asked_for = self.shared.field.is_some();
        while let Some((key, IgnoredAny)) = entries.next_entry::<String, IgnoredAny>()? {
            if is_asked_for {
                self.shared.emit(&key, &key)?;
            }
        }
        Ok((!is_asked_for).then(|| "{}".to_owned()))
    }
}
