//! Lists of versions as people save them, read as a stream of whole lines in UTF-8.

mod decode;
mod json;
mod records;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

pub(crate) use self::decode::{Encoding, decoded};
pub(crate) use self::records::{Layout, Records, Skipped};
use crate::text::printable;

/// Bytes asked for at once. With its output, a chunk stays in the second-level cache.
const CHUNK: usize = 512 * 1024;
/// A longer line is an error, which bounds memory.
const MAX_LINE: usize = 1024 * 1024;

pub(crate) type Reader = Box<dyn Read + Send>;

/// One file, or standard input.
pub(crate) struct Source {
    pub(crate) name: String,
    /// What a line was in the file: a "line", or an "item" of a JSON array.
    pub(crate) unit: &'static str,
    reader: Reader,
    /// The start of a line whose end has not been read.
    carried: Vec<u8>,
    /// The last chunk ended in a carriage return, whose line feed may be still to come.
    after_return: bool,
}

/// How a path is shown. `-` is standard input.
pub(crate) fn name_of(path: &Path) -> String {
    if path == Path::new("-") {
        "standard input".to_owned()
    } else {
        printable(&path.to_string_lossy()).into_owned()
    }
}

/// The text of a file, or of standard input for `-`, in UTF-8.
pub(crate) fn open(path: &Path) -> io::Result<Reader> {
    decoded(if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) })
}

impl Source {
    pub(crate) fn open(path: &Path) -> io::Result<Source> {
        let (is_json, reader) = json::detect(open(path)?)?;
        let (unit, reader) = if is_json { ("item", json::as_lines(reader)?) } else { ("line", reader) };
        Ok(Source { name: name_of(path), unit, reader, carried: Vec::new(), after_return: false })
    }

    /// The next lines, in `buffer`. It is empty at the end. Lines are passed on as they arrive.
    pub(crate) fn next_chunk<'b>(&mut self, buffer: &'b mut Vec<u8>) -> io::Result<&'b mut [u8]> {
        let mut filled = self.carried.len();
        buffer.resize(buffer.len().max(filled), 0);
        buffer[..filled].copy_from_slice(&self.carried);
        self.carried.clear();
        loop {
            buffer.resize(buffer.len().max(filled + CHUNK), 0);
            let count = read(&mut self.reader, &mut buffer[filled..filled + CHUNK])?;
            let fresh = &mut buffer[filled..filled + count];
            if std::mem::take(&mut self.after_return) && fresh.starts_with(b"\n") {
                fresh[0] = b' ';
            }
            let first_end = memchr::memchr2(b'\n', b'\r', fresh).unwrap_or(count);
            if filled + first_end > MAX_LINE {
                return Err(io::Error::other(
                    "the line is over the limit of 1 MiB, and a version has at most 1 KiB",
                ));
            }
            let end = match memchr::memrchr2(b'\n', b'\r', fresh) {
                Some(last) => filled + last + 1,
                None if count == 0 => filled,
                None => {
                    filled += count;
                    continue;
                }
            };
            self.carried.extend_from_slice(&buffer[end..filled + count]);
            self.after_return = self.carried.is_empty() && buffer[..end].ends_with(b"\r");
            return Ok(&mut buffer[..end]);
        }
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
fn peek<T>(mut reader: Reader, decide: impl Fn(&[u8], bool) -> Option<T>) -> io::Result<(T, Reader)> {
    let (mut head, mut buffer, mut ended) = (Vec::new(), [0; 4096], false);
    loop {
        if let Some(decision) = decide(&head, ended || head.len() > CHUNK) {
            let head = io::Cursor::new(head);
            return Ok((decision, if ended { Box::new(head) } else { Box::new(head.chain(reader)) }));
        }
        let count = read(&mut reader, &mut buffer)?;
        head.extend_from_slice(&buffer[..count]);
        ended = count == 0;
    }
}
