//! Lowering: from the tree of a constraint to what it means.
//!
//! A syntax tree and a dialect go in, and a formula comes out, which is nearly always one set of versions.
//! For npm, the tree of `^1.2` becomes the releases from 1.2.0 to below 2.0.0. This folder has what all
//! dialects share, and src/dialect/ has what each adds.
//!
//! read.rs is the way through. It parses the text, has check/ refuse what the dialect does not accept, and
//! lowers the rest with a [`Context`], which joins terms and branches. rules.rs is the table that a dialect
//! fills in, and bounds.rs, shape.rs and reach.rs are the terms in which it states a comparison's meaning.
//! fold.rs is a shortcut that lowers an ordinary constraint without a tree, and agreement.rs tests it against
//! the long way. defect.rs, audit.rs and caveat.rs are about the bugs of the real libraries.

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
pub(crate) mod shape;

pub(crate) use self::audit::{Audit, Outcome};
pub(crate) use self::caveat::Caveats;
pub(crate) use self::context::Context;
pub use self::defect::Defect;
pub use self::options::Options;
