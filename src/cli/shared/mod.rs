//! What the commands share.

pub(super) mod doubted;
pub(super) mod input;
pub(super) mod lists;
pub(super) mod output;
mod reading;

pub(super) use self::reading::{DialectParser, Reading, dialect_help, dialect_names};

pub(super) fn cores() -> usize {
    std::thread::available_parallelism().map_or(1, usize::from)
}
