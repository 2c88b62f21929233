//! A JSON array of strings as a stream of lines.

use std::cell::Cell;
use std::fmt;
use std::io::{self, BufReader, BufWriter, PipeReader, PipeWriter, Read, Write};
use std::thread::JoinHandle;

use serde::Deserializer;
use serde::de::{Error, SeqAccess, Visitor};

use super::{MAX_LINE, Reader, peek};

/// Whether the text starts as an array of strings does. A title such as `[versions]` does not.
pub(super) fn detect(reader: Reader) -> io::Result<(bool, Reader)> {
    peek(reader, |head, ended| {
        let mut marks = head.iter().filter(|byte| !byte.is_ascii_whitespace());
        match (marks.next(), marks.next()) {
            (Some(b'['), Some(second)) => Some(b"\"]{[".contains(second)),
            (None | Some(b'['), _) => ended.then_some(false),
            _ => Some(false),
        }
    })
}

/// The parser pushes items and the caller pulls lines, so a thread and a pipe stand between them.
pub(super) fn as_lines(reader: Reader) -> io::Result<Reader> {
    let (lines, output) = io::pipe()?;
    let parser = std::thread::spawn(move || {
        let unclaimed = Cell::new(0);
        let mut json =
            serde_json::Deserializer::from_reader(BufReader::new(Limited { reader, unclaimed: &unclaimed }));
        json.deserialize_seq(Items { output: BufWriter::new(output), unclaimed: &unclaimed })
            .and_then(|()| json.end())
    });
    Ok(Box::new(Lines { lines, parser: Some(parser) }))
}

struct Lines {
    lines: PipeReader,
    parser: Option<JoinHandle<serde_json::Result<()>>>,
}

impl Read for Lines {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.lines.read(buffer)?;
        match self.parser.take_if(|_| count == 0).map(JoinHandle::join) {
            Some(Ok(Err(error))) => Err(io::Error::other(format!("not a JSON array of strings: {error}"))),
            Some(Err(_)) => Err(io::Error::other("the JSON reader stopped")),
            _ => Ok(count),
        }
    }
}

/// Fails when too much has been read since the last item.
struct Limited<'a> {
    reader: Reader,
    unclaimed: &'a Cell<usize>,
}

impl Read for Limited<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.unclaimed.get() > MAX_LINE {
            return Err(io::Error::other("an item is over the limit of 1 MiB"));
        }
        let count = self.reader.read(buffer)?;
        self.unclaimed.set(self.unclaimed.get() + count);
        Ok(count)
    }
}

struct Items<'a> {
    output: BufWriter<PipeWriter>,
    unclaimed: &'a Cell<usize>,
}

impl<'de> Visitor<'de> for Items<'_> {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an array of strings")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut items: A) -> Result<(), A::Error> {
        while let Some(item) = items.next_element::<String>()? {
            self.unclaimed.set(0);
            writeln!(self.output, "{}", item.replace(['\n', '\r'], " ")).map_err(A::Error::custom)?;
        }
        self.output.flush().map_err(A::Error::custom)
    }
}
