//! For the fuzzer: all that the readers make of a list that arrives in pieces.

use std::io::{self, Read};

use super::{Field, Layout, Records, Room, Skipped, Source, decoded};
use crate::Dialect;

/// One layout of each kind.
fn layout(number: usize) -> Layout {
    let named = Layout { field: Some(Field::Name("v".to_owned())), ..Layout::default() };
    let second = Layout { field: std::num::NonZeroUsize::new(2).map(Field::Number), ..Layout::default() };
    match number % 8 {
        0 => Layout::default(),
        1 => named,
        2 => Layout { delimiter: Some(b';'), ..named },
        3 => second,
        4 => Layout { delimiter: Some(b','), ..second },
        5 => Layout { prefix: Some("a-".to_owned()), suffix: Some("-b".to_owned()), ..Layout::default() },
        6 => Layout {
            extract: Some(std::sync::Arc::new(|name: &[u8]| {
                Some(&name[name.iter().position(|&byte| byte == b'a')? + 1..])
            })),
            ..named
        },
        _ => Layout { oci: true, ..Layout::default() },
    }
}

struct Pieces(io::Cursor<Vec<u8>>, usize);

impl Read for Pieces {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(self.1);
        self.0.read(&mut buffer[..length])
    }
}

/// Each record with its version, and then the account of those that have none.
pub fn transcript(kind: usize, list: &[u8], piece: usize) -> io::Result<Vec<Vec<u8>>> {
    let layout = layout(kind);
    let (mut source, shape) =
        Source::new(decoded(Box::new(Pieces(io::Cursor::new(list.to_vec()), piece)))?, &layout)?;
    let (mut buffer, mut room, mut skipped) = (Vec::new(), Room::default(), Skipped::default());
    let (mut transcript, mut lines) = (Vec::from_iter(shape.header.clone()), shape.top_lines);
    while let chunk @ [_, ..] = source.next_chunk(&mut buffer)? {
        room.has_tricky_quotes = source.has_tricky_quotes;
        let mut records = Records::new(chunk, &mut room, (&layout, &shape), Dialect::Universal.spelling());
        let mut own = skipped.next_chunk();
        records.note_passed_over(&mut own);
        while records.advance() {
            records.note_refused(&mut own);
            let filled = (0..records.block.len()).filter(|&index| !records.written(index).is_empty());
            transcript.extend(
                filled.flat_map(|index| [records.record(index).to_vec(), records.written(index).to_vec()]),
            );
        }
        skipped.absorb(own, "line", lines);
        lines += records.lines_before(0);
    }
    transcript.push(format!("{skipped} {:?}", skipped.advice(0, &layout, Dialect::Universal)).into_bytes());
    Ok(transcript)
}
