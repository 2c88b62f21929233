//! What `pip index versions` prints, as a version on each line.
//!
//! ```text
//! acme (2.0.0)
//! Available versions: 2.0.0, 1.0.0
//!   INSTALLED: 1.0.0
//! ```

use std::io;

use super::{Reader, peek};

const LABEL: &[u8] = b"Available versions:";

/// Whether the text is pip's, and its versions if so. Other text comes back as it was.
pub(super) fn as_lines(reader: Reader) -> io::Result<(bool, Reader)> {
    Ok(match peek(reader, versions)? {
        (Some(lines), _) => (true, Box::new(io::Cursor::new(lines))),
        (None, reader) => (false, reader),
    })
}

/// `None` asks for more text.
fn versions(head: &[u8], ended: bool) -> Option<Option<Vec<u8>>> {
    for line in head.split_inclusive(|byte| matches!(byte, b'\n' | b'\r')) {
        if !ended && !matches!(line, [.., b'\n' | b'\r']) {
            return None;
        }
        let line = line.trim_ascii();
        if let Some(list) = line.strip_prefix(LABEL) {
            let versions: Vec<&[u8]> = list.split(|&byte| byte == b',').map(<[u8]>::trim_ascii).collect();
            return Some(Some(versions.join(&b'\n')));
        }
        // Text that is copied from a terminal has the prompt and pip's warnings too.
        let is_title = line.ends_with(b")") && line.iter().filter(|&&byte| byte == b' ').count() == 1;
        if !(line.is_empty() || is_title || line.starts_with(b"WARNING:") || line.starts_with(b"$ ")) {
            return Some(None);
        }
    }
    ended.then_some(None)
}
