//! The few shapes of the protocol that the server reads. A URI stays the text that the client sent:
//! some send characters, such as brackets, that a strict parser refuses.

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
