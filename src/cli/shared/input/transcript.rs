//! For the fuzzer: all that the readers make of a list that arrives in pieces.

use std::io::{self, Read};

use clap::Parser;

use super::{Layout, Records, Room, Skipped, Source, decoded};
use crate::Dialect;

#[derive(Parser)]
struct Flags {
    #[command(flatten)]
    layout: Layout,
}

struct Pieces(io::Cursor<Vec<u8>>, usize);

impl Read for Pieces {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(self.1);
        self.0.read(&mut buffer[..length])
    }
}

/// Each record with its version, and then the account of those that have none.
pub fn transcript(flags: &[&str], list: &[u8], piece: usize) -> io::Result<Vec<Vec<u8>>> {
    let Flags { layout } = Flags::try_parse_from([""].iter().chain(flags)).map_err(io::Error::other)?;
    let (mut source, shape) =
        Source::new(decoded(Box::new(Pieces(io::Cursor::new(list.to_vec()), piece)))?, &layout)?;
    let (mut buffer, mut room, mut skipped) = (Vec::new(), Room::default(), Skipped::default());
    let (mut transcript, mut lines) = (Vec::from_iter(shape.header.clone()), shape.top_lines);
    while let chunk @ [_, ..] = source.next_chunk(&mut buffer)? {
        room.is_intricate = source.is_intricate;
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
