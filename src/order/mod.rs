//! The orders of versions.

pub(crate) mod key;
pub(crate) mod semver;
