//! The lines of a chunk, the version in each, and an account of those that have none.

use std::fmt;

use crate::list::lines::{Lines, trim};
use crate::text::quote;
use crate::version::spelling::Spelling;
use crate::vm::{Kernel, ones};

/// Where the version is in a line.
#[derive(Clone, Debug, Default, clap::Args)]
#[command(about = None, long_about = None)]
pub(crate) struct Layout {
    /// Take the version from this field of each line, counting from 1
    #[arg(long, value_name = "N")]
    field: Option<std::num::NonZeroUsize>,
    /// Separate fields by this character, not by white space
    #[arg(long, value_name = "CHAR", requires = "field", value_parser = delimiter)]
    delimiter: Option<u8>,
}

fn delimiter(text: &str) -> Result<u8, &'static str> {
    match text.as_bytes() {
        b"\\t" => Ok(b'\t'),
        &[byte] => Ok(byte),
        _ => Err("expected one ASCII character"),
    }
}

impl Layout {
    pub(crate) fn has_fields(&self) -> bool {
        self.field.is_some()
    }

    /// The part of a line that should be a version. Quotes around a field are dropped, and protect
    /// delimiters within it.
    fn version<'l>(&self, line: &'l [u8]) -> Option<&'l [u8]> {
        let Some(field) = self.field else { return Some(line) };
        let mut quoted = false;
        let fields = line.split(move |&byte| {
            quoted ^= byte == b'"' && self.delimiter.is_some();
            !quoted && self.delimiter.map_or(byte.is_ascii_whitespace(), |delimiter| byte == delimiter)
        });
        let field =
            trim(fields.filter(|field| self.delimiter.is_some() || !field.is_empty()).nth(field.get() - 1)?);
        let unquoted = field.strip_prefix(b"\"").and_then(|rest| rest.strip_suffix(b"\"")).unwrap_or(field);
        Some(unquoted).filter(|field| !field.is_empty())
    }
}

/// The lines of one chunk, a block at a time.
pub(crate) struct Records<'c> {
    /// The versions of the current block.
    pub(crate) block: Lines<'c>,
    /// Whole lines, where the versions are only fields of them.
    whole: Vec<&'c [u8]>,
    /// Lines in the blocks before this one.
    passed: usize,
    layout: &'c Layout,
    spelling: &'static Spelling,
}

impl<'c> Records<'c> {
    /// `fields` is room for the versions, if they must be cut out of their lines.
    pub(crate) fn new(
        chunk: &'c mut [u8],
        fields: &'c mut Vec<u8>,
        layout: &'c Layout,
        spelling: &'static Spelling,
    ) -> Records<'c> {
        end_lines_with_line_feeds(chunk);
        let mut versions: &[u8] = chunk;
        let mut whole = Vec::new();
        if layout.has_fields() {
            whole.extend(versions.strip_suffix(b"\n").unwrap_or(versions).split(|&byte| byte == b'\n'));
            fields.clear();
            for line in &whole {
                let blank = trim(line).iter().all(|&byte| Some(byte) == layout.delimiter);
                fields.extend_from_slice(if blank { b"" } else { layout.version(line).unwrap_or(b"?") });
                fields.push(b'\n');
            }
            versions = fields;
        }
        Records { block: Lines::new(versions, spelling, Kernel::best()), whole, passed: 0, layout, spelling }
    }

    /// Moves to the next block, if there is one.
    pub(crate) fn advance(&mut self) -> bool {
        self.passed += self.block.len();
        self.block.advance()
    }

    /// The lines in the blocks before this one. After the last block, that is all of them.
    pub(crate) fn passed(&self) -> usize {
        self.passed
    }

    /// A line of this block as it is printed: without white space around it, unless that delimits.
    #[inline]
    pub(crate) fn line(&self, index: usize) -> &'c [u8] {
        match self.whole.get(self.passed + index) {
            Some(line) if self.layout.delimiter.is_some() => line.strip_suffix(b"\r").unwrap_or(line),
            Some(line) => trim(line),
            None => self.block.line(index),
        }
    }

    /// Adds this block's lines that are no version to `skipped`, numbered within the chunk.
    pub(crate) fn note_refused(&self, skipped: &mut Skipped) {
        for index in ones(self.block.refused()) {
            skipped.count += 1;
            skipped.cause.get_or_insert_with(|| self.cause(index));
            if skipped.first.len() < Skipped::SHOWN {
                skipped.first.push((String::new(), self.passed + index + 1));
            }
        }
    }

    fn cause(&self, index: usize) -> String {
        let line = self.line(index);
        let shown = |bytes: &[u8]| quote(&String::from_utf8_lossy(bytes));
        let Some(version) = self.layout.version(line) else {
            return format!("{} has no such field; --delimiter sets what separates fields", shown(line));
        };
        let Some(error) = str::from_utf8(version)
            .ok()
            .filter(|text| !text.contains('\0'))
            .and_then(|text| crate::Version::spelled(text, self.spelling).err())
        else {
            return format!("{} is binary data, or not in UTF-8", shown(version));
        };
        let several = !self.layout.has_fields() && line.iter().any(|byte| b" \t,;".contains(byte));
        let hint = if several { "; --field picks one field of a line" } else { "" };
        format!("{}, {error}{hint}", shown(version))
    }
}

/// Turns each carriage return that ends a line on its own into a line feed.
fn end_lines_with_line_feeds(chunk: &mut [u8]) {
    if memchr::memchr(b'\r', chunk).is_none() {
        return;
    }
    let lone = chunk
        .iter()
        .zip(&chunk[1..])
        .fold(false, |lone, (&byte, &next)| lone | (byte == b'\r') & (next != b'\n'));
    for at in if lone { 0 } else { chunk.len() - 1 }..chunk.len() {
        if chunk[at] == b'\r' && chunk.get(at + 1) != Some(&b'\n') {
            chunk[at] = b'\n';
        }
    }
}

/// The lines that were no version.
#[derive(Debug, Default)]
pub(crate) struct Skipped {
    count: usize,
    /// For the first few: words such as "list.txt, line", and the number.
    first: Vec<(String, usize)>,
    /// What is wrong with the very first.
    cause: Option<String>,
}

impl Skipped {
    const SHOWN: usize = 5;

    /// Adds the lines of a chunk that follows `passed` lines of `place`.
    pub(crate) fn absorb(&mut self, chunk: Skipped, place: &str, passed: usize) {
        self.count += chunk.count;
        self.cause = self.cause.take().or(chunk.cause);
        let room = Skipped::SHOWN - self.first.len();
        self.first
            .extend(chunk.first.into_iter().take(room).map(|(_, line)| (place.to_owned(), passed + line)));
    }

    /// The first line and what is wrong with it, if any was skipped.
    pub(crate) fn first(&self) -> Option<String> {
        let (place, line) = self.first.first()?;
        Some(format!("{place} {line} is no version: {}", self.cause.as_ref()?))
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.count == 0
    }
}

impl fmt::Display for Skipped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.count {
            1 => f.write_str("skipped 1 line that is no version (")?,
            count => write!(f, "skipped {count} lines that are no version (")?,
        }
        let mut previous = None;
        for (place, line) in &self.first {
            match previous.replace(place) {
                None => write!(f, "{place} {line}"),
                Some(same) if same == place => write!(f, ", {line}"),
                Some(_) => write!(f, "; {place} {line}"),
            }?;
        }
        let more = if self.count > self.first.len() { ", ..." } else { "" };
        write!(f, "{more}): {}", self.cause.as_deref().unwrap_or_default())
    }
}
