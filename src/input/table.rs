//! Tables of which several columns are wanted: CSV, lined-up text, or JSON objects.

use std::borrow::Cow;
use std::io;

use super::cells::{aligned_cell, unquoted};
use super::csv::{self, Fields};
use super::shape::{Cells, Shape};
use super::{Reader, Source};
use crate::list::lines::trim;
use crate::vm::{BLOCK, Kernel};

/// For each column that is wanted, the names that it may have.
pub(crate) struct Table<'n, const N: usize> {
    pub(crate) shape: Shape,
    names: [&'n [&'n str]; N],
    columns: [Option<Cells>; N],
}

impl<'n, const N: usize> Table<'n, N> {
    /// The header is the line that has one of `anchors`. Without one, each line is a single cell.
    pub(crate) fn open(
        reader: Reader,
        anchors: &[&str],
        names: [&'n [&'n str]; N],
    ) -> io::Result<(Self, Source)> {
        let (shape, reader) = Shape::with_any_column(reader, anchors)?;
        let columns = names.map(|names| names.iter().find_map(|name| shape.column(name)));
        let source = Source::of(reader, &shape);
        Ok((Table { shape, names, columns }, source))
    }

    /// Lines that are known to have no header.
    pub(crate) fn plain(reader: Reader, names: [&'n [&'n str]; N]) -> (Self, Source) {
        let shape = Shape::of(Cells::Line);
        let source = Source::of(reader, &shape);
        (Table { shape, names, columns: [const { None }; N] }, source)
    }

    pub(crate) fn is_plain(&self) -> bool {
        matches!(self.shape.cells, Cells::Line)
    }

    /// Whether the header, if there is one, lacks this column.
    pub(crate) fn lacks(&self, column: usize) -> bool {
        self.shape.header.is_some() && self.columns[column].is_none()
    }

    /// Visits each record of a chunk with the count of lines before it, and counts all its lines.
    #[inline]
    pub(crate) fn each_record<'c>(
        &self,
        chunk: &'c mut [u8],
        mut visit: impl FnMut(usize, &'c [u8]),
    ) -> usize {
        super::records::end_lines_with_line_feeds(chunk);
        let (mut rest, mut lines) = (&*chunk, 0);
        let quoting = self.shape.delimiter().filter(|&delimiter| csv::has_quotes(rest, delimiter));
        // Plain lines are found in bulk, and any last one without an end below.
        let (kernel, mut ends) = (Kernel::best(), [0; BLOCK]);
        while self.is_plain()
            && let count @ 1.. = kernel.find_line_ends(rest, &mut ends)
        {
            let mut start = 0;
            for &end in &ends[..count] {
                if let line @ [_, ..] = trim(&rest[start..end]) {
                    visit(lines, line);
                }
                (start, lines) = (end + 1, lines + 1);
            }
            rest = &rest[start..];
        }
        while !rest.is_empty() {
            let end = match quoting {
                Some(delimiter) => csv::record_end(rest, delimiter).ok(),
                None => memchr::memchr(b'\n', rest),
            };
            let (record, after) = rest.split_at(end.unwrap_or(rest.len()));
            rest = after.strip_prefix(b"\r\n").or(after.get(1..)).unwrap_or_default();
            let shown = match self.shape.cells {
                Cells::Line => trim(record),
                Cells::Json => record.splitn(2, |&byte| byte == b'\t').last().unwrap_or(record),
                _ => record.strip_suffix(b"\r").unwrap_or(record),
            };
            let is_rule = || shown.iter().all(|byte| b",;|-=+: \t\"".contains(byte));
            if !shown.is_empty()
                && (self.is_plain() || !is_rule() && self.shape.header.as_deref() != Some(shown))
            {
                visit(lines, shown);
            }
            lines += 1 + quoting.map_or(0, |_| memchr::memchr_iter(b'\n', record).count());
        }
        lines
    }

    /// The wanted cells of a record. One that is absent is empty, and a bare line is the first.
    pub(crate) fn cells<'r>(&self, record: &'r [u8]) -> [Cow<'r, str>; N] {
        if self.shape.header.is_none() {
            let object = serde_json::from_slice::<serde_json::Map<String, serde_json::Value>>(record).ok();
            return std::array::from_fn(|column| match &object {
                Some(object) => {
                    let value = |name: &&str| {
                        object.iter().find(|(key, _)| key.eq_ignore_ascii_case(name))?.1.as_str()
                    };
                    self.names[column].iter().find_map(value).unwrap_or_default().to_owned().into()
                }
                None => String::from_utf8_lossy(if column == 0 { record } else { b"" }),
            });
        }
        self.columns.each_ref().map(|column| match *column {
            Some(Cells::Csv { index, delimiter }) if csv::has_quotes(record, delimiter) => {
                String::from_utf8_lossy(trim(Fields::new(delimiter).nth(record, index).unwrap_or_default()))
                    .into_owned()
                    .into()
            }
            Some(Cells::Csv { index, delimiter }) => {
                String::from_utf8_lossy(trim(csv::plain_field(record, delimiter, index).unwrap_or_default()))
            }
            Some(Cells::Aligned { index, count, ref under }) => String::from_utf8_lossy(unquoted(
                aligned_cell(record, index, count, under).unwrap_or_default(),
            )),
            _ => "".into(),
        })
    }
}
