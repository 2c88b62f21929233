//! Reasoning about constraints and versions. Each reason is worked out once here, and the command, the
//! server and the shells only show it.

mod admit;
pub(crate) mod cause;
pub(crate) mod explain;
pub(crate) mod intersect;
pub(crate) mod notation;
#[cfg(feature = "cli")]
pub(crate) mod notes;
mod refusal;
mod survey;
mod translate;

pub use self::explain::Explanation;
pub use self::survey::{Meaning, Survey};
pub use self::translate::Translation;
