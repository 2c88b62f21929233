//! A set as an SQL predicate over sort keys.

use super::{Cut, Side, Track, VersionSet};

/// How a database quotes the name of a column.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum SqlQuoting {
    /// `"name"`, for PostgreSQL and DuckDB. SQLite takes a name that is no column for a string, and
    /// MySQL takes any.
    #[default]
    Standard,
    /// `` `name` ``, for SQLite, MySQL and Spark.
    Backticks,
}

impl SqlQuoting {
    pub(crate) fn quote(self, name: &str) -> String {
        match self {
            SqlQuoting::Standard => format!("\"{}\"", name.replace('"', "\"\"")),
            SqlQuoting::Backticks => format!("`{}`", name.replace('`', "``")),
        }
    }
}

impl VersionSet {
    /// A predicate that selects the set's members from a table.
    ///
    /// `key_column` holds each version's [`sort_key`](crate::Version::sort_key), and `prerelease_column`
    /// whether it [`is_prerelease`](crate::Version::is_prerelease).
    pub fn to_sql(&self, key_column: &str, prerelease_column: &str, quoting: SqlQuoting) -> String {
        self.predicate(&quoting.quote(key_column), &quoting.quote(prerelease_column))
    }

    /// The same for names that are quoted already.
    pub(crate) fn predicate(&self, key: &str, flag: &str) -> String {
        // All keys of an order other than SemVer start with this.
        let stem =
            self.universe.order().encoding().map_or(String::new(), |order| format!("z{}", order.letter));
        let mut tracks = Vec::new();
        for (track, on_track) in
            [(Track::Release, format!("NOT {flag}")), (Track::Prerelease, flag.to_owned())]
        {
            let ranges: Vec<String> =
                self.cuts.intervals(track).map(|(low, high)| range(key, &stem, track, &low, &high)).collect();
            tracks.extend((!ranges.is_empty()).then(|| format!("{on_track} AND {}", any(&ranges))));
        }
        match tracks.as_slice() {
            [] => "(1 = 0)".to_owned(),
            [only] => format!("({only})"),
            both => any(both),
        }
    }
}

/// Keys hold only digits and letters, so they need no escapes.
fn range(key: &str, stem: &str, track: Track, low: &Cut, high: &Cut) -> String {
    let test = |cut: &Cut, before: &str, after: &str| {
        let (version, side) = cut.place();
        format!("{key} {} '{}'", if side == Side::Before { before } else { after }, version.sort_key())
    };
    // A row that has no version may have an empty key.
    let lower = if *low == track.start() { format!("{key} > '{stem}'") } else { test(low, ">=", ">") };
    let upper = (*high != track.end()).then(|| test(high, "<", "<="));
    let upper = upper.or_else(|| (!stem.is_empty()).then(|| format!("{key} < '{stem}z'")));
    [lower].into_iter().chain(upper).collect::<Vec<String>>().join(" AND ")
}

/// A balanced tree of ORs, since databases limit the depth of an expression.
fn any(terms: &[String]) -> String {
    match terms {
        [only] => only.clone(),
        _ => {
            let (left, right) = terms.split_at(terms.len() / 2);
            format!("({} OR {})", any(left), any(right))
        }
    }
}
