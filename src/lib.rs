//! Version constraints as Helm, OLM, Trivy, Arduino, Terraform, npm and Cargo read them.
//!
//! ```
//! use semvm::{Constraint, Version};
//!
//! let version: Version = "1.4.2".parse()?;
//! assert!("^1.2".parse::<Constraint>()?.matches(&version));
//! # Ok::<(), semvm::Error>(())
//! ```

pub mod lint;

mod constraint;
mod dialect;
mod error;
mod list;
#[cfg(feature = "manifests")]
mod manifest;
mod position;
mod reason;
mod set;
#[cfg(any(feature = "serde", feature = "rusqlite"))]
mod storage;
mod syntax;
#[cfg(test)]
mod testing;
mod text;
mod version;
mod vm;

/// The command's entry point, which is no part of the library's API.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod config;
#[cfg(feature = "cli")]
mod conform;
#[cfg(feature = "cli")]
mod input;
#[cfg(feature = "cli")]
mod lsp;

pub use crate::constraint::Constraint;
pub use crate::dialect::{Defect, Dialect, Options};
pub use crate::error::{Error, ErrorKind};
pub use crate::list::{Filter, VersionIndex, VersionList};
pub use crate::reason::Translation;
pub use crate::set::{Relation, SqlQuoting, VersionSet};
pub use crate::version::{RelaxedVersion, Version};
pub use crate::vm::Program;
