//! A parser that pushes, as a reader that is pulled: a thread and a pipe stand between them.

use std::io::{self, BufWriter, PipeReader, Read, Write};
use std::thread::JoinHandle;

use super::Reader;

/// What `write` writes. Its error comes after all that it wrote before.
pub(crate) fn piped(
    write: impl FnOnce(&mut dyn Write) -> io::Result<()> + Send + 'static,
) -> io::Result<Reader> {
    // A page has no threads, and its lists are in memory anyway.
    if cfg!(target_family = "wasm") {
        let mut whole = Vec::new();
        write(&mut whole)?;
        return Ok(Box::new(io::Cursor::new(whole)));
    }
    let (output, pipe) = io::pipe()?;
    let writer = std::thread::Builder::new().spawn(move || write(&mut BufWriter::new(pipe)))?;
    Ok(Box::new(Piped { output, writer: Some(writer) }))
}

struct Piped {
    output: PipeReader,
    writer: Option<JoinHandle<io::Result<()>>>,
}

impl Read for Piped {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.output.read(buffer)?;
        match self.writer.take_if(|_| count == 0).map(JoinHandle::join) {
            Some(Ok(Err(error))) => Err(error),
            Some(Err(_)) => Err(io::Error::other("the reader stopped")),
            _ => Ok(count),
        }
    }
}
