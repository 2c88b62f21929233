//! Reasoning about a constraint: why it refuses a version, what it means, and how another dialect
//! says the same.

#[cfg(feature = "cli")]
pub(crate) mod explain;
mod refusal;
mod translate;

pub use self::translate::Translation;
