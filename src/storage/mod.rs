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

/// A constraint from the names that are stored with it. `options` are on in any case.
pub(crate) fn stored_constraint<'a>(
    text: &str,
    dialect: &str,
    names: impl Iterator<Item = &'a str>,
    options: Options,
) -> Result<Constraint, String> {
    let reading = dialect.parse().and_then(|dialect| Ok((dialect, options.with_names(names)?)));
    let (dialect, options) = reading.map_err(|error: Error| error.message().to_owned())?;
    Constraint::with_options(text, dialect, options).map_err(|error| error.to_string())
}
