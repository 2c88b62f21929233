//! rusqlite: a version is its text, and a constraint is `dialect+option:text`.

use rusqlite::types::{Assign, FromSql, FromSqlError, FromSqlResult, ToSql, ValueRef};

use super::{stored_constraint, stored_version, version_text};
use crate::{Constraint, Options, RelaxedVersion, Version};

impl ToSql for Version {
    fn to_sql(&self, parameter: Assign<'_>) -> rusqlite::Result<()> {
        version_text(self).as_ref().to_sql(parameter)
    }
}

impl FromSql for Version {
    fn column_result(value: ValueRef<'_>) -> FromSqlResult<Version> {
        stored_version(value.as_str()?).map_err(FromSqlError::other)
    }
}

impl ToSql for RelaxedVersion {
    fn to_sql(&self, parameter: Assign<'_>) -> rusqlite::Result<()> {
        self.as_str().to_sql(parameter)
    }
}

impl FromSql for RelaxedVersion {
    fn column_result(value: ValueRef<'_>) -> FromSqlResult<RelaxedVersion> {
        value.as_str().map(RelaxedVersion::new)
    }
}

impl ToSql for Constraint {
    fn to_sql(&self, parameter: Assign<'_>) -> rusqlite::Result<()> {
        let reading: Vec<&str> =
            std::iter::once(self.dialect().name()).chain(self.options().names()).collect();
        format!("{}:{self}", reading.join("+")).to_sql(parameter)
    }
}

impl FromSql for Constraint {
    fn column_result(value: ValueRef<'_>) -> FromSqlResult<Constraint> {
        let stored =
            value.as_str()?.split_once(':').ok_or_else(|| "expected `dialect:constraint`".to_owned());
        let constraint = stored.and_then(|(reading, text)| {
            let mut names = reading.split('+');
            stored_constraint(text, names.next().unwrap_or_default(), names, Options::new())
        });
        constraint.map_err(|message| FromSqlError::Other(message.into()))
    }
}
