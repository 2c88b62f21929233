//! Reading a list that is already in memory, as the page has it.

use std::io;

use super::{Layout, Records, Room, Source};
use crate::Dialect;

/// The text that stands for the version in each record of `list`, found as `semvm filter` finds it without
/// flags. For `["1.0.0", "2.0.0"]` and for the output of `git ls-remote` alike, those are the bare versions.
pub fn versions(list: &str, dialect: Dialect) -> io::Result<Vec<String>> {
    let layout = Layout::default();
    let (mut source, shape) =
        Source::new(Box::new(io::Cursor::new(list.trim_start_matches('\u{feff}').to_owned())), &layout)?;
    let (mut buffer, mut room, mut texts) = (Vec::new(), Room::default(), Vec::new());
    while let chunk @ [_, ..] = source.next_chunk(&mut buffer)? {
        room.has_tricky_quotes = source.has_tricky_quotes;
        let mut records = Records::new(chunk, &mut room, (&layout, &shape), dialect.spelling());
        while records.advance() {
            let written = (0..records.block.len()).map(|index| records.written(index));
            texts.extend(
                written
                    .filter(|text| !text.is_empty())
                    .map(|text| String::from_utf8_lossy(text).into_owned()),
            );
        }
    }
    Ok(texts)
}
