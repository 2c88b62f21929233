//! CSV. Records and fields without quotes are cut where they lie, and csv-core reads the others.

use csv_core::{ReadFieldResult, ReaderBuilder, Terminator};
use memchr::{memchr, memchr3};

use crate::text::first_equal;

/// Where the record that `text` starts with ends, or else where a quote opens that is never closed.
/// As in csv-core, a quote opens only at the start of a field.
pub(super) fn record_end(text: &[u8], delimiter: u8) -> Result<usize, usize> {
    let mut at = 0;
    loop {
        let Some(found) = memchr3(b'\n', b'\r', b'"', &text[at..]).map(|found| at + found) else {
            return Ok(text.len());
        };
        if text[found] != b'"' {
            return Ok(found);
        }
        at = found + 1;
        if found == 0 || text[found - 1] == delimiter {
            loop {
                at += memchr(b'"', &text[at..]).ok_or(found)? + 1;
                if text.get(at) != Some(&b'"') {
                    break;
                }
                at += 1;
            }
        }
    }
}

/// Whether each quote opens a field or closes it, with no delimiter or line end between the two.
/// Records can then be cut as if they had no quotes. `text` starts with a record.
pub(super) fn is_simply_quoted(text: &[u8], delimiter: u8) -> bool {
    let (mut inside, mut after_border, mut after_closing) = (0_u64, 1, 0);
    let (blocks, rest) = text.as_chunks::<64>();
    let mut last = [b'\n'; 64];
    last[..rest.len()].copy_from_slice(rest);
    blocks.iter().chain([&last]).all(|block| {
        let quotes = bits(block, |byte| byte == b'"');
        let borders = bits(block, |byte| (byte == delimiter) | (byte == b'\n') | (byte == b'\r'));
        // A bit for each opening quote and for all that follows it, short of the closing one.
        let open = [1, 2, 4, 8, 16, 32].iter().fold(quotes, |open, shift| open ^ open << shift) ^ inside;
        let (opening, closing) = (quotes & open, quotes & !open);
        let faults = open & borders
            | opening & !(borders << 1 | after_border)
            | (closing << 1 | after_closing) & !borders;
        (inside, after_border, after_closing) = ((open >> 63).wrapping_neg(), borders >> 63, closing >> 63);
        faults == 0
    })
}

/// A bit for each byte that `holds`, in a form that compiles to vector instructions.
#[inline(always)]
fn bits(block: &[u8; 64], holds: impl Fn(u8) -> bool) -> u64 {
    let truths: [u8; 64] = std::array::from_fn(|at| u8::from(holds(block[at])));
    let gathered =
        |word: &[u8; 8]| u64::from_le_bytes(*word).wrapping_mul(0x0102_0408_1020_4080) & 0xff << 56;
    truths.as_chunks().0.iter().fold(0, |bits, word| bits >> 8 | gathered(word))
}

/// Whether quotes mean anything in `text`.
pub(super) fn has_quotes(text: &[u8], delimiter: u8) -> bool {
    delimiter != b'"' && memchr(b'"', text).is_some()
}

/// Reads the fields of records that have quotes.
pub(super) struct Fields {
    reader: csv_core::Reader,
    field: Vec<u8>,
}

impl Fields {
    pub(super) fn new(delimiter: u8) -> Fields {
        let reader = ReaderBuilder::new().delimiter(delimiter).terminator(Terminator::Any(b'\n')).build();
        Fields { reader, field: Vec::new() }
    }

    /// Visits the fields of a record for as long as `goes_on`, and gives the one that it stopped at.
    fn find(&mut self, mut record: &[u8], mut goes_on: impl FnMut(&[u8]) -> bool) -> Option<&[u8]> {
        self.reader.reset();
        self.field.resize(self.field.len().max(record.len() + 1), 0);
        let mut length = 0;
        loop {
            let (result, read, written) = self.reader.read_field(record, &mut self.field[length..]);
            (record, length) = (&record[read..], length + written);
            match result {
                ReadFieldResult::InputEmpty => {}
                ReadFieldResult::Field { .. } if !goes_on(&self.field[..length]) => {
                    return Some(&self.field[..length]);
                }
                ReadFieldResult::Field { record_end: false } => length = 0,
                _ => return None,
            }
        }
    }

    pub(super) fn nth(&mut self, record: &[u8], index: usize) -> Option<&[u8]> {
        let mut counter = 0..;
        self.find(record, |_| counter.next() != Some(index))
    }

    pub(super) fn all(&mut self, record: &[u8]) -> Vec<Vec<u8>> {
        let mut fields = Vec::new();
        self.find(record, |field| {
            fields.push(field.to_vec());
            true
        });
        fields
    }
}

/// A field of a record that has no quotes.
#[inline]
pub(super) fn plain_field(record: &[u8], delimiter: u8, index: usize) -> Option<&[u8]> {
    let mut start = 0;
    for _ in 0..index {
        start += position(&record[start..], delimiter)? + 1;
    }
    let rest = &record[start..];
    Some(&rest[..position(rest, delimiter).unwrap_or(rest.len())])
}

/// Fields are short, so a word at a time beats both a loop over bytes and a call.
#[inline]
fn position(text: &[u8], wanted: u8) -> Option<usize> {
    let (words, tail) = text.as_chunks::<8>();
    for (index, word) in words.iter().enumerate() {
        let found = first_equal(u64::from_le_bytes(*word), wanted);
        if found != 0 {
            return Some(8 * index + found.trailing_zeros() as usize / 8);
        }
    }
    tail.iter().position(|&byte| byte == wanted).map(|at| 8 * words.len() + at)
}
