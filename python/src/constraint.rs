//! `semvm.Constraint`

use pyo3::prelude::*;
use pyo3::types::PyString;
use semvm::Options;

use crate::frames::for_column;
use crate::set::VersionSet;
use crate::version::{given, items};
use crate::{dialect_named, raised, record};

/// A constraint in one dialect, or a vers range.
#[pyclass(frozen, eq, hash, module = "semvm")]
#[derive(PartialEq, Hash)]
pub(crate) struct Constraint(pub(crate) semvm::Constraint);

impl Constraint {
    fn version(&self, version: &Bound<'_, PyAny>) -> PyResult<semvm::Version> {
        given(version, |text| self.0.parse_version(text))
    }
}

#[pymethods]
impl Constraint {
    #[new]
    #[pyo3(signature = (text, dialect = "universal", include_prerelease = false, zero_padding = false, bug_compatible = false, loose = false))]
    fn new(
        text: &str,
        dialect: &str,
        include_prerelease: bool,
        zero_padding: bool,
        bug_compatible: bool,
        loose: bool,
    ) -> PyResult<Constraint> {
        let options = Options::new()
            .include_prerelease(include_prerelease)
            .zero_padding(zero_padding)
            .bug_compatible(bug_compatible)
            .loose(loose);
        semvm::Constraint::with_options(text, dialect_named(dialect)?, options)
            .map(Constraint)
            .map_err(raised(text))
    }

    /// The dialect's name.
    #[getter]
    fn dialect(&self) -> &str {
        self.0.dialect().name()
    }

    /// Whether the version matches. It raises `Error` for what is no version of this dialect.
    fn matches(&self, version: &Bound<'_, PyAny>) -> PyResult<bool> {
        let version = self.version(version)?;
        self.0.try_matches(&version).map_err(raised(version.as_str()))
    }

    /// Which part refuses the version, or None if it matches.
    fn why_not(&self, version: &Bound<'_, PyAny>) -> PyResult<Option<String>> {
        Ok(self.0.why_not(&self.version(version)?))
    }

    /// The matching items in order. Text that is no version is skipped, unless `strict`.
    #[pyo3(signature = (versions, *, strict = false))]
    fn filter<'py>(&self, versions: &Bound<'py, PyAny>, strict: bool) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let mut matching = Vec::new();
        for item in items(versions)? {
            let is_match = match item.cast::<PyString>() {
                Ok(text) if !strict => self.0.matches_text(&text.to_string_lossy()) == Some(true),
                _ => self.matches(&item)?,
            };
            matching.extend(is_match.then_some(item));
        }
        Ok(matching)
    }

    /// The greatest of those that `filter` gives, and of equal ones the first.
    #[pyo3(signature = (versions, *, strict = false))]
    fn newest<'py>(&self, versions: &Bound<'py, PyAny>, strict: bool) -> PyResult<Option<Bound<'py, PyAny>>> {
        let matching =
            self.filter(versions, strict)?.into_iter().map(|item| Ok((self.version(&item)?, item)));
        let matching: Vec<(semvm::Version, Bound<'py, PyAny>)> = matching.rev().collect::<PyResult<_>>()?;
        Ok(matching.into_iter().max_by(|a, b| a.0.cmp(&b.0)).map(|(_, item)| item))
    }

    /// Whether each string matches. A null or a non-version gives null.
    fn mask<'py>(&self, column: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let constraint = self.0.clone();
        for_column(column, "flags", move |column| crate::flags::mask(&constraint, column))
    }

    /// The versions that it matches, to combine and compare.
    fn to_set(this: &Bound<'_, Self>) -> PyResult<VersionSet> {
        let Constraint(constraint) = this.get();
        let set = constraint.to_set().map_err(raised(constraint.as_str()))?;
        VersionSet::made(set, constraint.dialect(), this, "to_set", ())
    }

    /// The same set in another dialect, or in "vers".
    #[pyo3(signature = (dialect, *, releases_only = false))]
    fn translate<'py>(
        &self,
        py: Python<'py>,
        dialect: &str,
        releases_only: bool,
    ) -> PyResult<Bound<'py, PyAny>> {
        let translation = match dialect {
            "vers" => self.0.to_vers(releases_only),
            _ if releases_only => self.0.translate_releases(dialect_named(dialect)?),
            _ => self.0.translate(dialect_named(dialect)?),
        };
        let translation = translation.map_err(raised(self.0.as_str()))?;
        let (constraint, witness) =
            (Constraint(translation.constraint().clone()), translation.witness().map(semvm::Version::as_str));
        let rounded =
            pyo3::types::PyTuple::new(py, translation.rounded().iter().map(semvm::Version::as_str))?;
        record(
            py,
            "Translation",
            (constraint, translation.is_exact(), witness, translation.crosses_orders(), rounded),
        )
    }

    /// Its meaning in bounds, in words and as a number line.
    fn explain(&self) -> PyResult<String> {
        Ok(self.0.explain().map_err(raised(self.0.as_str()))?.to_string())
    }

    /// The smallest edit that admits the version. With `replace` it moves there, and lets go of the rest.
    #[pyo3(signature = (version, *, replace = false))]
    fn admit(&self, version: &Bound<'_, PyAny>, replace: bool) -> PyResult<Constraint> {
        let version = self.version(version)?;
        let edited = if replace { self.0.move_to(&version) } else { self.0.admit(&version) };
        edited.map(Constraint).map_err(raised(self.0.as_str()))
    }

    /// One constraint for what all accept. If there is none, `Error` names the fewest that conflict.
    #[pyo3(signature = (*others))]
    fn intersect(&self, others: Vec<PyRef<'_, Constraint>>) -> PyResult<Constraint> {
        let all: Vec<semvm::Constraint> =
            [&self.0].into_iter().chain(others.iter().map(|other| &other.0)).cloned().collect();
        semvm::Constraint::intersect(&all).map(Constraint).map_err(raised(self.0.as_str()))
    }

    fn __and__(&self, other: PyRef<'_, Constraint>) -> PyResult<Constraint> {
        self.intersect(vec![other])
    }

    fn __contains__(&self, version: &Bound<'_, PyAny>) -> PyResult<bool> {
        self.matches(version)
    }

    fn __str__(&self) -> &str {
        self.0.as_str()
    }

    fn __repr__(&self) -> String {
        let options: String =
            self.0.options().names().map(|name| format!(", {}=True", name.replace('-', "_"))).collect();
        format!("Constraint({:?}, dialect={:?}{options})", self.0.as_str(), self.dialect())
    }

    fn __getnewargs__(&self) -> (&str, &str, bool, bool, bool, bool) {
        let has = |name: &str| self.0.options().names().any(|on| on == name);
        (
            self.0.as_str(),
            self.dialect(),
            has("include-prerelease"),
            has("zero-padding"),
            has("bug-compatible"),
            has("loose"),
        )
    }
}
