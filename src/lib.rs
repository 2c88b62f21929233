//! Version constraints as Helm, Terraform, npm, Cargo, pip, Maven, dpkg and others read them.
//!
//! ```
//! use semvm::{Constraint, Version};
//!
//! let version: Version = "1.4.2".parse()?;
//! assert!("^1.2".parse::<Constraint>()?.matches(&version));
//! # Ok::<(), semvm::Error>(())
//! ```
//!
//! | To | Use |
//! | --- | --- |
//! | read a constraint as one tool does | [`Constraint::new`] with a [`Dialect`] |
//! | learn where that tool's library has a bug | [`Constraint::defects`], [`Options::bug_compatible`] |
//! | match many versions | [`Constraint::filter`], [`VersionList`], [`VersionIndex`] |
//! | compare and combine constraints | [`VersionSet`], [`Constraint::translate`] |
//! | say what one means, here and in every tool | [`Constraint::explain`], [`Survey`] |
//! | widen one, or find the next version | [`Constraint::admit`], [`Version::bump`] |
//! | filter in a database | [`Version::sort_key`], [`VersionSet::to_sql`] |
//! | match packages against many advisories | [`Matcher`] |
//! | find mistakes in constraints | [`lint`] |
//!
//! The default feature `cli` builds the command, and libraries should turn it off. The features
//! `serde` and `rusqlite` add storage, `manifests` the linting of whole files, `osv` OSV's records, and
//! `inventories` the reading of rules from files and zips.

// Much of the library serves only the command, and is left unused without it.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

pub mod lint;

#[cfg(feature = "cli")]
mod conform;
mod constraint;
mod dialect;
mod error;
#[cfg(feature = "lists")]
mod input;
mod list;
mod lower;
#[cfg(feature = "cli")]
mod lsp;
#[cfg(feature = "manifests")]
mod manifest;
mod matcher;
mod order;
mod position;
#[cfg(feature = "manifests")]
mod project;
mod reason;
#[cfg(feature = "registries")]
mod registry;
mod relaxed_version;
mod set;
#[cfg(any(feature = "serde", feature = "rusqlite"))]
mod storage;
mod syntax;
#[cfg(test)]
mod testing;
mod text;
mod vers;
mod version;
mod vm;

/// The command's entry point, which is no part of the library's API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;

/// What the Python module, the page and the fuzzers need besides the API. It may change in any release.
#[cfg(feature = "lists")]
#[doc(hidden)]
pub mod shell {
    #[cfg(fuzzing)]
    pub use crate::input::transcript::transcript;
    pub use crate::input::whole::versions;
    #[cfg(fuzzing)]
    pub use crate::matcher::files::inventory::converted;
    #[cfg(feature = "inventories")]
    pub use crate::matcher::files::packages;
}

pub use crate::constraint::Constraint;
pub use crate::dialect::Dialect;
pub use crate::error::{Error, ErrorKind};
#[doc(hidden)]
pub use crate::list::Ranking;
pub use crate::list::{Filter, VersionIndex, VersionList};
#[cfg(fuzzing)]
#[doc(hidden)]
pub use crate::lower::agreement::assert_readers_agree;
pub use crate::lower::{Defect, Options};
#[cfg(feature = "osv")]
pub use crate::matcher::Omission;
pub use crate::matcher::{Hit, Matcher, MatcherBuilder, Package};
pub use crate::reason::{Explanation, Meaning, Survey, Translation};
pub use crate::relaxed_version::RelaxedVersion;
pub use crate::set::{Relation, SqlQuoting, VersionSet};
pub use crate::version::{Step, Version};
pub use crate::vm::Program;

/// The Rust examples in the manual run as tests.
#[cfg(all(doctest, feature = "serde"))]
#[doc = include_str!("../README.md")]
#[doc = include_str!("../docs/library.md")]
#[doc = include_str!("../docs/storage.md")]
struct Manual;
