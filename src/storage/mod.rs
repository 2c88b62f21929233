//! Versions and constraints as users store them. docs/storage.md fixes the formats.

#[cfg(feature = "serde")]
mod serde;
#[cfg(feature = "rusqlite")]
mod sqlite;

use crate::version::spelling::Spelling;
use crate::{Constraint, Error, Options, Version};

/// A stored version does not say its dialect, so any spelling is read back.
fn stored_version(text: &str) -> Result<Version, Error> {
    Version::spelled(text, &Spelling::ANY)
}

fn stored_constraint<'a>(
    text: &str,
    dialect: &str,
    mut options: impl Iterator<Item = &'a str>,
) -> Result<Constraint, String> {
    let add = |options: Options, name: &str| {
        options.with_name(name).ok_or_else(|| format!("{} is no option", crate::text::quote(name)))
    };
    let options = options.try_fold(Options::new(), add)?;
    let dialect = dialect.parse().map_err(|error: Error| error.message().to_owned())?;
    Constraint::with_options(text, dialect, options).map_err(|error| error.to_string())
}
