//! Where a reader puts its records, and how it reads within bounds.

use std::cell::Cell;
use std::io::{self, BufRead, BufReader, Read, Write};

use percent_encoding::{AsciiSet, CONTROLS, utf8_percent_encode};

use crate::input::{MAX_LINE, Reader};
use crate::text::printable;

/// Components may nest this deep.
pub(super) const MOST_LEVELS: usize = 48;

pub(super) struct Sink<'o>(&'o mut dyn Write);

impl<'o> Sink<'o> {
    pub(super) fn new(out: &'o mut dyn Write) -> Sink<'o> {
        Sink(out)
    }

    /// A record with its package URL, or with why it has none.
    pub(super) fn put(&mut self, place: usize, shown: &str, url: Result<&str, &str>) -> io::Result<()> {
        let (mark, text) = url.map_or_else(|cause| ("!", cause), |url| ("", url));
        writeln!(self.0, "{place}\t{}\t{mark}{}", printable(shown), printable(text))
    }

    pub(super) fn put_named(
        &mut self,
        place: usize,
        shown: &str,
        [kind, name, version]: [&str; 3],
    ) -> io::Result<()> {
        self.put(place, shown, Ok(&format!("pkg:{}/{}@{}", escaped(kind), escaped(name), escaped(version))))
    }
}

/// Text as a part of a package URL.
pub(super) fn escaped(text: &str) -> String {
    const SIGNS: &AsciiSet = &CONTROLS.add(b'%').add(b'@').add(b'?').add(b'#').add(b'&');
    utf8_percent_encode(text, SIGNS).to_string()
}

/// Visits each line that is not blank, with its number from 1 and without the space around it.
pub(super) fn each_line(
    reader: Reader,
    mut visit: impl FnMut(usize, &str) -> io::Result<()>,
) -> io::Result<()> {
    let (mut reader, mut bytes, mut number) = (BufReader::new(reader), Vec::new(), 0);
    while reader.by_ref().take(MAX_LINE as u64 + 1).read_until(b'\n', &mut bytes)? > 0 {
        if bytes.len() > MAX_LINE {
            return Err(io::Error::other(format!("line {} is over the limit of 1 MiB", number + 1)));
        }
        for line in String::from_utf8_lossy(&bytes).trim_end_matches(['\r', '\n']).split('\r') {
            number += 1;
            Some(line.trim_matches(crate::text::is_blank))
                .filter(|line| !line.is_empty())
                .map_or(Ok(()), |line| visit(number, line))?;
        }
        bytes.clear();
    }
    Ok(())
}

/// Fails once over 1 MiB has been read since `spent` was last set to 0. While that is `None`, all may be.
pub(super) struct Metered<'m> {
    pub(super) reader: Reader,
    pub(super) spent: &'m Cell<Option<usize>>,
}

impl Read for Metered<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.spent.get().is_some_and(|spent| spent > MAX_LINE + buffer.len()) {
            return Err(io::Error::other("a component is over the limit of 1 MiB"));
        }
        let count = self.reader.read(buffer)?;
        self.spent.set(self.spent.get().map(|spent| spent + count));
        Ok(count)
    }
}
