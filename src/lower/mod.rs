//! From a tree to a formula: the checking and lowering that all dialects share.

#[cfg(any(test, fuzzing))]
pub(crate) mod agreement;
mod audit;
pub(crate) mod bounds;
mod caveat;
pub(crate) mod check;
pub(crate) mod context;
pub(crate) mod defect;
pub(crate) mod fold;
mod options;

pub(crate) mod reach;
mod read;
pub(crate) mod rules;
pub(crate) mod sketch;

pub(crate) use self::audit::{Audit, Outcome};
pub(crate) use self::caveat::Caveats;
pub(crate) use self::context::Context;
pub use self::defect::Defect;
pub use self::options::Options;
