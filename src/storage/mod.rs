//! Versions and constraints as users store them, through serde and rusqlite.
//!
//! A version is stored as its text, and a constraint as its text, dialect and options, as in
//! `npm+loose:^1.2`. Both are read again when they are loaded. docs/storage.md fixes the formats, which never
//! change.

#[cfg(feature = "serde")]
mod serde;
#[cfg(feature = "rusqlite")]
mod sqlite;

use std::borrow::Cow;

use crate::version::spelling::Spelling;
use crate::{Constraint, Dialect, Error, Options, Version};

/// A version's text, after the name of its order and a colon unless that is SemVer.
fn version_text(version: &Version) -> Cow<'_, str> {
    version
        .order()
        .encoding()
        .map_or(version.as_str().into(), |order| format!("{}:{version}", order.name).into())
}

/// A stored version of SemVer does not say its dialect, so any spelling is read back.
fn stored_version(text: &str) -> Result<Version, Error> {
    let named = text.split_once(':').and_then(|(name, text)| Some((name.parse::<Dialect>().ok()?, text)));
    named
        .map_or_else(|| Version::spelled(text, &Spelling::ANY), |(dialect, text)| dialect.parse_version(text))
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
