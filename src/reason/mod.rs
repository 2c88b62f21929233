//! Reasoning about constraints and versions, in words that people can use.
//!
//! Constraints and versions go in, and sentences or other constraints come out, as in "1.7.0 is refused by
//! `~> 1.4.0`, which ends below 1.5.0". Each reason is worked out once here, and the command, the server,
//! Python and the page only show it.
//!
//! refusal.rs says why a version does not match, and cause.rs why one version ranks above another. explain.rs
//! puts a set into words, and survey.rs does so for every dialect. translate/, admit/ and intersect.rs write
//! new constraints, with notation.rs. notes.rs has the remarks on answers that are right but surprising.

mod admit;
pub(crate) mod cause;
pub(crate) mod explain;
pub(crate) mod intersect;
pub(crate) mod notation;
#[cfg(feature = "lists")]
pub(crate) mod notes;
mod refusal;
mod survey;
mod translate;

pub use self::explain::Explanation;
pub use self::survey::{Meaning, Survey};
pub use self::translate::Translation;
