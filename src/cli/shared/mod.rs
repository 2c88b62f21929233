//! What the commands share: the flags for reading constraints (reading.rs) and lists (layout.rs), running
//! over a list on several threads (lists.rs and threads.rs), and printing (output.rs and caveats.rs).

pub(super) mod caveats;
pub(super) mod layout;
pub(super) mod lists;
pub(super) mod online;
pub(super) mod output;
mod reading;
pub(super) mod rewrite;
pub(super) mod threads;

pub(super) use self::reading::{DialectParser, Reading, dialect_help, dialect_names};
