//! What the commands share.

pub(super) mod doubted;
pub(super) mod input;
pub(super) mod lists;
pub(super) mod output;
mod reading;
pub(super) mod threads;

pub(super) use self::reading::{DialectParser, Reading, dialect_help, dialect_names};
