//! The formats of inventories that are neither package URLs nor a table. A format is one file, and one
//! row in [`FORMATS`].
//!
//! A reader runs on a thread of its own, and turns its file into lines of three cells: where the record
//! is, the record as it is shown, and its package URL or else `!` and why it has none.

mod component;
mod cyclonedx_xml;
mod dpkg;
mod go_list;
mod json;
mod lock_files;
mod pip_freeze;
mod sink;
mod spdx_tags;
mod syft_table;

use std::io;

use self::sink::Sink;
use crate::input::{Reader, peek, piped};

/// A format is known by at most this much of its start.
const HEAD: usize = 64 << 10;

pub(crate) struct Format {
    recognizes: fn(&str) -> bool,
    read: fn(Reader, &mut Sink<'_>) -> io::Result<()>,
    /// What the first cell counts.
    pub(crate) unit: &'static str,
    /// It names a distribution's packages, and not their sources.
    pub(crate) lacks_sources: bool,
}

const FORMATS: [Format; 7] = [
    json::FORMAT,
    cyclonedx_xml::FORMAT,
    spdx_tags::FORMAT,
    dpkg::FORMAT,
    syft_table::FORMAT,
    pip_freeze::FORMAT,
    go_list::FORMAT,
];

/// The format of an inventory and its lines, or else the inventory as it is.
pub(crate) fn convert(reader: Reader) -> io::Result<(Option<&'static Format>, Reader)> {
    let is_enough = |head: &[u8]| {
        let first = head.trim_ascii_start().split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
        // A list that trickles in is not kept waiting.
        head.len() >= HEAD || crate::matcher::is_purl(first)
    };
    let (head, reader) = peek(reader, |head, ended| {
        (ended || is_enough(head))
            .then(|| String::from_utf8_lossy(&head[..head.len().min(HEAD)]).into_owned())
    })?;
    let head = head.trim_start().replace('\r', "\n");
    match FORMATS.iter().find(|format| (format.recognizes)(&head)) {
        Some(format) => Ok((Some(format), piped(move |out| (format.read)(reader, &mut Sink::new(out)))?)),
        None => {
            lock_files::refusal(&head).map_or(Ok((None, reader)), |refusal| Err(io::Error::other(refusal)))
        }
    }
}

/// For the fuzzer: the lines that an inventory becomes, if it has one of these formats.
#[cfg(fuzzing)]
pub fn converted(inventory: &[u8]) -> io::Result<Vec<u8>> {
    let (head, mut lines) = (String::from_utf8_lossy(inventory).trim_start().replace('\r', "\n"), Vec::new());
    match FORMATS.iter().find(|format| (format.recognizes)(&head)) {
        Some(format) => {
            (format.read)(Box::new(io::Cursor::new(inventory.to_vec())), &mut Sink::new(&mut lines))?
        }
        None => drop(lock_files::refusal(&head)),
    }
    Ok(lines)
}
