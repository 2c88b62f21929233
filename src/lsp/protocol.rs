//! The few shapes of the protocol that the server reads. A URI stays the text that the client sent:
//! some send characters, such as brackets, that a strict parser refuses.

use std::io::{self, BufRead, Read, Write};

use lsp_server::{ErrorCode, Message};
use serde::{Deserialize, Serialize};

use crate::position;

/// Columns count UTF-16 units.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(super) struct Position {
    pub(super) line: usize,
    pub(super) character: usize,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub(super) struct Range {
    pub(super) start: Position,
    pub(super) end: Position,
}

impl Range {
    pub(super) fn of(place: &std::ops::Range<position::Position>) -> Range {
        let position = |at: position::Position| Position { line: at.line, character: at.utf16_units };
        Range { start: position(place.start), end: position(place.end) }
    }

    pub(super) fn touches(self, other: Range) -> bool {
        self.start <= other.end && other.start <= self.end
    }
}

/// The parameters of any message about one document.
#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub(super) struct Params {
    pub(super) text_document: TextDocument,
    #[serde(default)]
    pub(super) content_changes: Vec<Change>,
    pub(super) position: Option<Position>,
    pub(super) range: Option<Range>,
    #[serde(default)]
    pub(super) context: ActionContext,
}

#[derive(Deserialize)]
pub(super) struct TextDocument {
    pub(super) uri: String,
    pub(super) version: Option<i64>,
    pub(super) text: Option<String>,
}

#[derive(Deserialize)]
pub(super) struct Change {
    pub(super) range: Option<Range>,
    pub(super) text: String,
}

#[derive(Default, Deserialize)]
pub(super) struct ActionContext {
    only: Option<Vec<String>>,
}

impl ActionContext {
    /// A kind takes in those below it: `source` asks for `source.fixAll` too.
    pub(super) fn wants(&self, kind: &str) -> bool {
        let covers = |wanted: &String| {
            kind.strip_prefix(wanted.as_str()).is_some_and(|rest| rest.is_empty() || rest.starts_with('.'))
        };
        self.only.as_ref().is_none_or(|only| only.iter().any(covers))
    }
}

/// A longer message is refused.
const MOST_BYTES: u64 = 512 << 20;

/// The next message, or why it is none. It is `None` at the end of the input. After a message whose length was
/// wrong, reading goes on at the next `Content-Length`.
pub(super) fn read(input: &mut impl BufRead) -> Option<Result<Message, String>> {
    let (mut length, mut bytes) = (None::<u64>, Vec::new());
    while length.is_none() || !bytes.trim_ascii().is_empty() {
        bytes.clear();
        input.take(MOST_BYTES).read_until(b'\n', &mut bytes).ok().filter(|&count| count > 0)?;
        let line = String::from_utf8_lossy(&bytes).to_ascii_lowercase();
        length =
            line.rsplit_once("content-length:").and_then(|(_, number)| number.trim().parse().ok()).or(length);
    }
    bytes.clear();
    input.take(length?.min(MOST_BYTES)).read_to_end(&mut bytes).ok()?;
    Some(serde_json::from_slice(&bytes).map_err(|error| error.to_string()))
}

/// The answer to a message that cannot be read. Its `id` is null, which `Response` cannot hold.
pub(super) fn refuse(cause: &str, output: &mut impl Write) -> io::Result<()> {
    let error = serde_json::json!({ "code": ErrorCode::ParseError as i32, "message": cause });
    let text = serde_json::json!({ "jsonrpc": "2.0", "id": null, "error": error }).to_string();
    write!(output, "Content-Length: {}\r\n\r\n{text}", text.len()).and_then(|()| output.flush())
}

/// The path in `file:///a/b`, `file:/a/b` or `file://localhost/a/b`. On Windows, `/c%3A/a` is on a drive, and a
/// host is that of a share.
pub(super) fn path_of(uri: &str, is_windows: bool) -> String {
    let rest = uri.split_once(':').map_or(uri, |(_, rest)| rest);
    let (host, path) =
        rest.strip_prefix("//").map_or(("", rest), |rest| rest.split_at(rest.find('/').unwrap_or(0)));
    let path = percent_encoding::percent_decode_str(path).decode_utf8_lossy();
    match host {
        _ if !is_windows => path.into_owned(),
        "" | "localhost" => path.trim_start_matches('/').to_owned(),
        _ => format!("//{host}{path}"),
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn each_form_of_a_file_uri_gives_its_path() {
        for (uri, is_windows, path) in [
            ("file:///a/b%20c/Chart.yaml", false, "/a/b c/Chart.yaml"),
            ("file:/a/Chart.yaml", false, "/a/Chart.yaml"),
            ("file://localhost/a/Chart.yaml", false, "/a/Chart.yaml"),
            ("file:///c%3A/a/Chart.yaml", true, "c:/a/Chart.yaml"),
            ("file:/C:/a/Chart.yaml", true, "C:/a/Chart.yaml"),
            ("file://server/share/Chart.yaml", true, "//server/share/Chart.yaml"),
        ] {
            assert_eq!(super::path_of(uri, is_windows), path);
        }
    }
}
