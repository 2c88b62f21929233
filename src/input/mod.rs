//! Lists of versions as tools print them and people save them, read as a stream.
//!
//! Bytes go in: plain lines, CSV, a lined-up table or JSON, in UTF-8 or UTF-16 and perhaps packed with gzip.
//! Blocks of records come out, each with its version found. For `web;v1.10` under the header `name;version`,
//! the record is the whole line and the version is `v1.10`.
//!
//! decode.rs makes the text UTF-8. shape.rs and header.rs look at its start to tell what kind of list it is,
//! and json.rs and pip_index.rs make lines of JSON and of pip's output. A [`Source`] then cuts the stream into
//! chunks of whole records, which
//! threads can work on apart. records.rs finds the version in each record, as the [`Layout`] asks, with the
//! help of csv.rs and cells.rs. skipped.rs keeps count of the records that have none. table.rs serves callers
//! that want several columns.

mod cells;
mod csv;
mod decode;
mod header;
mod json;
mod json_path;
mod layout;
mod pip_index;
mod pipe;
mod records;
mod shape;
mod skipped;
mod table;
#[cfg(fuzzing)]
pub(crate) mod transcript;
pub(crate) mod whole;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub(crate) use self::decode::{Encoding, decoded};
pub(crate) use self::layout::{Extractor, Field, Layout};
pub(crate) use self::pipe::piped;
pub(crate) use self::records::{Records, Room};
pub(crate) use self::shape::Shape;
pub(crate) use self::skipped::Skipped;
pub(crate) use self::table::Table;
use crate::text::printable;

/// Bytes asked for at once. With its output, a chunk stays in the second-level cache.
const CHUNK: usize = 256 * 1024;
/// A longer record is an error, which bounds memory.
pub(crate) const MAX_LINE: usize = 1024 * 1024;

pub(crate) type Reader = Box<dyn Read + Send>;

/// One file, or standard input.
pub(crate) struct Source {
    reader: Reader,
    /// Of CSV, where a record may span lines.
    delimiter: Option<u8>,
    /// The start of a record whose end has not been read.
    carried: Vec<u8>,
    /// The last chunk ended in a carriage return, whose line feed may be still to come.
    after_return: bool,
    /// Whether the last chunk has quotes that a plain cut at delimiters would get wrong.
    pub(crate) has_tricky_quotes: bool,
}

/// How a path is shown. `-` is standard input.
pub(crate) fn name_of(path: &Path) -> String {
    if path == Path::new("-") {
        "standard input".to_owned()
    } else {
        printable(&path.to_string_lossy()).into_owned()
    }
}

/// A path as a URI, which is relative if the path is.
pub(crate) fn uri_of(path: &Path) -> String {
    use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_encode};
    const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_');
    let slashed = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    let scheme = if !path.is_absolute() {
        ""
    } else if slashed.starts_with('/') {
        "file://"
    } else {
        "file:///"
    };
    format!("{scheme}{}", percent_encode(slashed.as_bytes(), ESCAPED))
}

/// The text of a file, or of standard input for `-`, in UTF-8. It may be packed with gzip.
pub(crate) fn open(path: &Path) -> io::Result<Reader> {
    let reader: Reader =
        if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let (is_packed, reader) = peek(reader, |head, ended| {
        (ended || !matches!(head, [] | [0x1f])).then(|| head.starts_with(&[0x1f, 0x8b]))
    })?;
    decoded(if is_packed { Box::new(flate2::read::MultiGzDecoder::new(reader)) } else { reader })
}

impl Source {
    /// `reader` is in UTF-8.
    pub(crate) fn new(reader: Reader, layout: &Layout) -> io::Result<(Source, Shape)> {
        let (shape, reader) = Shape::detect(reader, layout)?;
        Ok((Source::of(reader, &shape), shape))
    }

    fn of(reader: Reader, shape: &Shape) -> Source {
        Source {
            reader,
            delimiter: shape.delimiter(),
            carried: Vec::new(),
            after_return: false,
            has_tricky_quotes: false,
        }
    }

    /// The next records, in `buffer`. It is empty at the end. Records are passed on as they arrive.
    pub(crate) fn next_chunk<'b>(&mut self, buffer: &'b mut Vec<u8>) -> io::Result<&'b mut [u8]> {
        let mut filled = self.carried.len();
        buffer.resize(buffer.len().max(filled), 0);
        buffer[..filled].copy_from_slice(&self.carried);
        self.carried.clear();
        loop {
            buffer.resize(buffer.len().max(filled + CHUNK), 0);
            let count = read(&mut self.reader, &mut buffer[filled..filled + CHUNK])?;
            let is_line_feed_left = std::mem::take(&mut self.after_return) && count > 0 && buffer[0] == b'\n';
            if is_line_feed_left {
                buffer.copy_within(1..count, 0);
            }
            let searched = filled;
            filled += count - usize::from(is_line_feed_left);
            if let Some(end) = self.whole_records(&buffer[..filled], searched, count == 0)? {
                self.carried.extend_from_slice(&buffer[end..filled]);
                self.after_return = self.carried.is_empty() && buffer[..end].ends_with(b"\r");
                return Ok(&mut buffer[..end]);
            }
        }
    }

    /// Where the last whole record ends, if there is one. The first `searched` bytes hold none.
    fn whole_records(&mut self, text: &[u8], searched: usize, ended: bool) -> io::Result<Option<usize>> {
        let lines = memchr::memrchr2(b'\n', b'\r', text).filter(|_| !ended).map_or(text, |end| &text[..end]);
        let has_tricky_quotes =
            |&delimiter: &u8| csv::has_quotes(lines, delimiter) && !csv::is_simply_quoted(lines, delimiter);
        self.has_tricky_quotes = self.delimiter.as_ref().is_some_and(has_tricky_quotes);
        let (first, end) = match self.delimiter.filter(|_| self.has_tricky_quotes) {
            None => {
                let fresh = &text[searched..];
                let first = memchr::memchr2(b'\n', b'\r', fresh).map_or(text.len(), |at| searched + at);
                (first, memchr::memrchr2(b'\n', b'\r', fresh).map_or(0, |at| searched + at + 1))
            }
            Some(delimiter) => {
                let first = match csv::record_end(text, delimiter) {
                    Err(_) if ended => {
                        return Err(io::Error::other("a quote in this record is never closed"));
                    }
                    Err(_) if text.len() > MAX_LINE => {
                        return Err(io::Error::other(
                            "a quote in this record is not closed within the limit of 1 MiB",
                        ));
                    }
                    first => first.unwrap_or(text.len()),
                };
                let mut end = 0;
                while let Some(length) =
                    csv::record_end(&text[end..], delimiter).ok().filter(|length| end + length < text.len())
                {
                    end += length + 1;
                }
                (first, end)
            }
        };
        if first > MAX_LINE {
            return Err(io::Error::other(
                "the record is over the limit of 1 MiB, and a version has at most 1 KiB",
            ));
        }
        Ok(if end > 0 { Some(end) } else { ended.then_some(text.len()) })
    }
}

fn read(reader: &mut impl Read, buffer: &mut [u8]) -> io::Result<usize> {
    loop {
        match reader.read(buffer) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

/// Reads until `decide` can tell from the first bytes, and gives the reader back whole.
pub(crate) fn peek<T>(
    mut reader: Reader,
    decide: impl Fn(&[u8], bool) -> Option<T>,
) -> io::Result<(T, Reader)> {
    let (mut head, mut buffer, mut ended) = (Vec::new(), vec![0; 64 << 10], false);
    loop {
        if let Some(decision) = decide(&head, ended || head.len() > MAX_LINE) {
            let head = io::Cursor::new(head);
            return Ok((decision, if ended { Box::new(head) } else { Box::new(head.chain(reader)) }));
        }
        let count = read(&mut reader, &mut buffer)?;
        head.extend_from_slice(&buffer[..count]);
        ended = count == 0;
    }
}
