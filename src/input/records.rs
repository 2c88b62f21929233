//! The records of a chunk, and the version in each.

use std::ops::Range;

use super::cells::{aligned_cell, unquoted};
use super::csv::{self, Fields};
use super::layout::{Field, Layout};
use super::shape::{Cells, Shape};
use super::skipped::Skipped;
use crate::Version;
use crate::list::lines::{Lines, trim};
use crate::text::quote;
use crate::version::scan::scan;
use crate::version::spelling::Spelling;
use crate::vm::{BLOCK, Kernel, ones};

/// In place of a field that is absent or empty. It is no version in any dialect.
const MISSING: &[u8] = b"\x01";

/// What a thread reuses from chunk to chunk, where versions must be cut out of their records.
#[derive(Default)]
pub(crate) struct Room {
    /// A line for each record: its version as written, or nothing if it is passed over.
    versions: Vec<u8>,
    /// The same, as the scanner must see them, where that differs.
    respelled: Vec<u8>,
    records: Vec<Range<u32>>,
    /// What the [`Source`](super::Source) says of the chunk.
    pub(crate) has_tricky_quotes: bool,
    /// Earlier chunks have passed over enough names for a guess.
    is_sampled: bool,
    /// How many names were passed over, and the first of them.
    passed_over: (usize, Vec<Vec<u8>>),
}

/// The records of one chunk, a block at a time.
pub(crate) struct Records<'c> {
    /// The versions of the current block.
    pub(crate) block: Lines<'c>,
    pub(crate) shape: &'c Shape,
    chunk: &'c [u8],
    /// Absent where each line is a version.
    cut: Option<&'c Room>,
    /// Records in the blocks before this one.
    passed: usize,
    layout: &'c Layout,
    spelling: &'static Spelling,
}

impl<'c> Records<'c> {
    pub(crate) fn new(
        chunk: &'c mut [u8],
        room: &'c mut Room,
        (layout, shape): (&'c Layout, &'c Shape),
        spelling: &'static Spelling,
    ) -> Records<'c> {
        end_lines_with_line_feeds(chunk);
        let cut = (layout.selects() || !matches!(shape.cells, Cells::Line)).then(|| {
            room.cut(chunk, layout, shape);
            &*room
        });
        let versions = cut.map_or(&*chunk, |room| if layout.oci { &room.respelled } else { &room.versions });
        Records {
            block: Lines::new(versions, spelling, Kernel::best()),
            shape,
            chunk,
            cut,
            passed: 0,
            layout,
            spelling,
        }
    }

    /// Moves to the next block, if there is one.
    pub(crate) fn advance(&mut self) -> bool {
        self.passed += self.block.len();
        self.block.advance()
    }

    /// The lines before a record of this block. After the last block, that is all of them.
    pub(crate) fn lines_before(&self, index: usize) -> usize {
        match self.cut.filter(|_| self.shape.delimiter().is_some()) {
            Some(room) => {
                let end = room
                    .records
                    .get(self.passed + index)
                    .map_or(self.chunk.len(), |record| record.start as usize);
                memchr::memchr_iter(b'\n', &self.chunk[..end]).count()
            }
            None => self.passed + index,
        }
    }

    fn raw(&self, index: usize) -> Option<&'c [u8]> {
        let record = &self.cut?.records[self.passed + index];
        Some(&self.chunk[record.start as usize..record.end as usize])
    }

    /// A record of this block: without white space around it, unless that delimits or lines it up.
    #[inline(always)]
    pub(crate) fn record(&self, index: usize) -> &'c [u8] {
        let Some(record) = self.raw(index) else { return self.block.line(index) };
        match self.shape.cells {
            Cells::Csv { .. } => record.strip_suffix(b"\r").unwrap_or(record),
            Cells::Aligned { .. } => record.trim_ascii_end(),
            Cells::Json => trim(record.splitn(2, |&byte| byte == b'\t').last().unwrap_or(record)),
            Cells::Line | Cells::Word(_) => trim(record),
        }
    }

    /// A record's version as it was written.
    #[inline]
    pub(crate) fn written(&self, index: usize) -> &'c [u8] {
        self.cut.map_or_else(|| self.block.line(index), |room| &room.versions[self.block.span(index)])
    }

    /// What is printed for a record that has a version.
    #[inline(always)]
    pub(crate) fn output(&self, index: usize) -> &'c [u8] {
        if self.layout.only_version { self.written(index) } else { self.record(index) }
    }

    /// Adds the names that the flags passed over to `skipped`.
    pub(crate) fn note_passed_over(&self, skipped: &mut Skipped) {
        if let Some((count, names)) = self.cut.map(|room| &room.passed_over) {
            skipped.pass_over(*count, names);
        }
    }

    /// Adds this block's records that have no version to `skipped`, numbered within the chunk.
    pub(crate) fn note_refused(&self, skipped: &mut Skipped) {
        for index in ones(self.block.refused()) {
            let version = Some(self.block.line(index)).filter(|&version| version != MISSING);
            let name = if self.layout.selects() || version.is_none() {
                self.record(index)
            } else {
                self.block.line(index)
            };
            skipped.add(name, || self.lines_before(index) + 1, || self.cause(index, version));
        }
    }

    fn cause(&self, index: usize, version: Option<&[u8]>) -> String {
        let shown = |bytes: &[u8]| quote(&String::from_utf8_lossy(bytes));
        let Some(version) = version else {
            let hint = if matches!(self.shape.cells, Cells::Word(_)) {
                "; --delimiter sets what separates fields"
            } else {
                ""
            };
            return format!("{} has no such field, or it is empty{hint}", shown(self.record(index)));
        };
        let text = str::from_utf8(version).ok().filter(|text| !text.contains('\0'));
        let Some(error) = text.and_then(|text| Version::spelled(text, self.spelling).err()) else {
            return format!("{} is binary data, or not in UTF-8", shown(version));
        };
        let several = self.layout.field.is_none() && version.iter().any(|byte| b" \t,;\"".contains(byte));
        let hint = if several { "; --field picks one field of a line" } else { "" };
        format!("{}, {error}{hint}", shown(version))
    }
}

impl Room {
    fn cut(&mut self, chunk: &[u8], layout: &Layout, shape: &Shape) {
        self.versions.clear();
        self.records.clear();
        self.is_sampled |= self.passed_over.1.len() == Skipped::SAMPLED;
        self.passed_over = Default::default();
        let has_quotes = shape.delimiter().is_some_and(|delimiter| csv::has_quotes(chunk, delimiter));
        match shape.cells {
            Cells::Csv { index, delimiter } if self.has_tricky_quotes => {
                let (mut fields, mut start) = (Fields::new(delimiter), 0);
                while start < chunk.len() {
                    let end = csv::record_end(&chunk[start..], delimiter)
                        .map_or(chunk.len(), |length| start + length);
                    let record = &chunk[start..end];
                    self.push(start..end, record, fields.nth(record, index).map(unquoted), layout, false);
                    start = end + 1 + usize::from(chunk[end..].starts_with(b"\r\n"));
                }
            }
            Cells::Csv { index, delimiter } if has_quotes => {
                self.each_line(chunk, layout, |line| csv::plain_field(line, delimiter, index).map(unquoted))
            }
            Cells::Csv { index, delimiter } => {
                self.each_line(chunk, layout, |line| csv::plain_field(line, delimiter, index).map(trim))
            }
            Cells::Line => self.each_line(chunk, layout, |line| Some(trim(line))),
            Cells::Word(index) => self.each_line(chunk, layout, |line| {
                line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty()).nth(index).map(unquoted)
            }),
            Cells::Aligned { index, count, ref under } => {
                self.each_line(chunk, layout, |line| aligned_cell(line, index, count, under).map(unquoted));
            }
            Cells::Json => {
                self.each_line(chunk, layout, |line| line.split(|&byte| byte == b'\t').next().map(trim))
            }
        }
        if layout.oci {
            self.respelled.clear();
            self.respelled.extend(self.versions.iter().map(|&byte| if byte == b'_' { b'+' } else { byte }));
        }
    }

    #[inline(always)]
    fn each_line<'c>(
        &mut self,
        chunk: &'c [u8],
        layout: &Layout,
        field: impl Fn(&'c [u8]) -> Option<&'c [u8]>,
    ) {
        let (kernel, mut ends, mut start) = (Kernel::best(), [0; BLOCK], 0);
        while start < chunk.len() {
            let (offset, count) = (start, kernel.find_line_ends(&chunk[start..], &mut ends));
            if count == 0 {
                ends[0] = chunk.len() - offset;
            }
            for end in ends[..count.max(1)].iter().map(|end| offset + end) {
                let line = &chunk[start..end];
                self.push(start..end, line, field(line), layout, true);
                start = end + 1;
            }
        }
    }

    #[inline(always)]
    fn push(
        &mut self,
        span: Range<usize>,
        record: &[u8],
        name: Option<&[u8]>,
        layout: &Layout,
        is_one_line: bool,
    ) {
        self.records.push(span.start as u32..span.end as u32);
        let name = name.unwrap_or_default();
        match layout.version(name) {
            Some(version @ [b'0'..=b'9', ..])
                if !layout.oci && (is_one_line || !version.contains(&b'\n')) =>
            {
                self.versions.extend_from_slice(version)
            }
            version => self.push_unusual(record, name, version, layout),
        }
        self.versions.push(b'\n');
    }

    fn push_unusual(&mut self, record: &[u8], name: &[u8], version: Option<&[u8]>, layout: &Layout) {
        // Blank rows, rules under a header and repeats of the header are no records.
        let is_name = |wanted: &str| name.eq_ignore_ascii_case(wanted.as_bytes());
        let is_decoration = |byte: &u8| b",;|-=+: \t\"".contains(byte) || Some(*byte) == layout.delimiter;
        if trim(record).iter().all(is_decoration)
            || matches!(&layout.field, Some(Field::Name(wanted)) if is_name(wanted))
        {
            return;
        }
        let is_tag = |version: &&[u8]| {
            let respelled =
                || version.iter().map(|&byte| if byte == b'_' { b'+' } else { byte }).collect::<Vec<u8>>();
            !layout.oci || scan(&respelled(), &Spelling::STRICT).is_ok()
        };
        match version.filter(is_tag) {
            _ if name.is_empty() && layout.field.is_some() => self.versions.extend_from_slice(MISSING),
            Some([]) => self.versions.extend_from_slice(MISSING),
            Some(version) => {
                self.versions.extend(version.iter().map(|&byte| if byte == b'\n' { b' ' } else { byte }))
            }
            None => {
                let (count, names) = &mut self.passed_over;
                *count += 1;
                names.extend(
                    (!self.is_sampled && names.len() < Skipped::SAMPLED).then(|| Skipped::sample(name)),
                );
            }
        }
    }
}

/// Turns each carriage return that ends a line on its own into a line feed.
pub(super) fn end_lines_with_line_feeds(chunk: &mut [u8]) {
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
