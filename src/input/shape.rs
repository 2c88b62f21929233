//! What a file's records look like.

use std::ops::Range;

use super::csv;

#[derive(Clone, Debug)]
pub(super) enum Cells {
    /// The whole line.
    Line,
    /// One of the words between white space, from 0.
    Word(usize),
    /// One of `count` columns that are lined up under a header, where it has these characters.
    Aligned {
        index: usize,
        count: usize,
        under: Range<usize>,
    },
    Csv {
        index: usize,
        delimiter: u8,
    },
    /// What [`json`] makes of objects: the field, a tab and the object.
    Json,
}

#[derive(Clone, Debug)]
pub(crate) struct Shape {
    pub(super) cells: Cells,
    pub(crate) header: Option<Vec<u8>>,
    /// The fields in the header of a CSV file.
    pub(super) width: usize,
    /// The lines down to the header.
    pub(crate) top_lines: usize,
    /// What a record was in the file: a "line", or an "item" of JSON.
    pub(crate) unit: &'static str,
}

impl Shape {
    pub(super) fn of(cells: Cells) -> Shape {
        Shape { cells, header: None, width: 0, top_lines: 0, unit: "line" }
    }

    pub(super) fn delimiter(&self) -> Option<u8> {
        if let Cells::Csv { delimiter, .. } = self.cells { Some(delimiter) } else { None }
    }

    /// `record` with further fields, each a name and a value that needs no escapes.
    pub(crate) fn extended(&self, record: &[u8], fields: [(&str, &str); 2], out: &mut Vec<u8>) {
        if let (Cells::Json, [object @ .., b'}']) = (&self.cells, record) {
            out.extend_from_slice(object);
            for (name, value) in fields {
                let value = match value {
                    "" => "null".to_owned(),
                    "0" | "1" => (value == "1").to_string(),
                    _ => format!("\"{value}\""),
                };
                out.extend(
                    format!("{}\"{name}\":{value}", if out.ends_with(b"{") { "" } else { "," }).bytes(),
                );
            }
            return out.extend(b"}\n");
        }
        out.extend_from_slice(record);
        let delimiter = self.delimiter().unwrap_or(b'\t');
        // A short record is filled up, so that the new fields stand in their own columns.
        if self.width > 0 {
            let count = match csv::has_quotes(record, delimiter) {
                true => {
                    record
                        .iter()
                        .fold((1, false), |(count, quoted), &byte| {
                            (count + usize::from(byte == delimiter && !quoted), quoted ^ (byte == b'"'))
                        })
                        .0
                }
                false => memchr::memchr_iter(delimiter, record).count() + 1,
            };
            out.extend(std::iter::repeat_n(delimiter, self.width.saturating_sub(count)));
        }
        for (_, value) in fields {
            out.push(delimiter);
            out.extend(value.bytes());
        }
        out.push(b'\n');
    }
}
