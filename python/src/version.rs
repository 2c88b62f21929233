//! `semvm.Version` and sorting.

use std::hash::{DefaultHasher, Hash, Hasher};

use pyo3::prelude::*;
use pyo3::pyclass::CompareOp;
use pyo3::types::PyString;
use semvm::Dialect;

use crate::{dialect_named, raised};

/// A version, which compares in the order of its dialect.
#[pyclass(frozen, module = "semvm")]
pub(crate) struct Version {
    pub(crate) inner: semvm::Version,
    pub(crate) dialect: Dialect,
}

/// An argument that is a `Version`, or text for `parse`.
pub(crate) fn given(
    version: &Bound<'_, PyAny>,
    parse: impl Fn(&str) -> Result<semvm::Version, semvm::Error>,
) -> PyResult<semvm::Version> {
    if let Ok(version) = version.cast::<Version>() {
        return Ok(version.get().inner.clone());
    }
    let text = version.cast::<PyString>()?.to_str()?;
    parse(text).map_err(raised(text))
}

/// The items of any iterable but a string, whose characters nobody means.
pub(crate) fn items<'py>(versions: &Bound<'py, PyAny>) -> PyResult<Vec<Bound<'py, PyAny>>> {
    if versions.is_instance_of::<PyString>() {
        return Err(pyo3::exceptions::PyTypeError::new_err("expected several versions, not one string"));
    }
    versions.try_iter()?.collect()
}

#[pymethods]
impl Version {
    #[new]
    #[pyo3(signature = (text, dialect = "universal"))]
    fn new(text: &str, dialect: &str) -> PyResult<Version> {
        let dialect = dialect_named(dialect)?;
        Ok(Version { inner: dialect.parse_version(text).map_err(raised(text))?, dialect })
    }

    /// The first one to three numbers in any text, or None.
    #[staticmethod]
    fn coerce(text: &str) -> Option<Version> {
        semvm::Version::coerce(text).map(|inner| Version { inner, dialect: Dialect::default() })
    }

    /// The first number.
    #[getter]
    fn major(&self) -> u64 {
        self.inner.major()
    }

    /// The second number, or 0.
    #[getter]
    fn minor(&self) -> u64 {
        self.inner.minor()
    }

    /// The third number, or 0.
    #[getter]
    fn patch(&self) -> u64 {
        self.inner.patch()
    }

    /// What makes it a prerelease, such as "rc.1". It is empty for a release.
    #[getter]
    fn prerelease(&self) -> &str {
        match self.inner.prerelease() {
            "" if self.inner.is_prerelease() => self.inner.ending(),
            label => label,
        }
    }

    /// The next version. `part` is major, minor, patch, premajor, preminor, prepatch, prerelease or release.
    #[pyo3(signature = (part, preid = None))]
    fn bump(&self, part: &str, preid: Option<&str>) -> PyResult<Version> {
        let next = self
            .inner
            .bump(part.parse().map_err(raised(part))?, preid)
            .map_err(raised(self.inner.as_str()))?;
        Version::new(next.as_str(), self.dialect.name())
    }

    /// The same version in its normal form.
    fn normalized(&self) -> Version {
        Version { inner: self.inner.normalized(), dialect: self.dialect }
    }

    /// -1, 0 or 1, as it is below, equal to or above the other.
    fn compare(&self, other: &Bound<'_, PyAny>) -> PyResult<i8> {
        Ok(self.inner.cmp(&given(other, |text| self.dialect.parse_version(text))?) as i8)
    }

    /// What decides between the two, where their numbers tie or suggest the other answer.
    fn why_ranked(&self, other: &Bound<'_, PyAny>) -> PyResult<Option<String>> {
        Ok(self.inner.why_ranked(&given(other, |text| self.dialect.parse_version(text))?))
    }

    /// The dialect's name.
    #[getter]
    fn dialect(&self) -> &str {
        self.dialect.name()
    }

    /// Every number that was written.
    #[getter]
    fn numbers(&self) -> Vec<u64> {
        self.inner.numbers().collect()
    }

    /// Whether its dialect takes it for a prerelease.
    #[getter]
    fn is_prerelease(&self) -> bool {
        self.inner.is_prerelease()
    }

    /// A text whose plain order is version order.
    fn sort_key(&self) -> String {
        self.inner.sort_key()
    }

    fn __richcmp__(&self, other: &Version, op: CompareOp) -> bool {
        op.matches(self.inner.cmp(&other.inner))
    }

    fn __hash__(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.inner.hash(&mut hasher);
        hasher.finish()
    }

    fn __str__(&self) -> &str {
        self.inner.as_str()
    }

    fn __repr__(&self) -> String {
        format!("Version({:?}, dialect={:?})", self.inner.as_str(), self.dialect.name())
    }

    fn __getnewargs__(&self) -> (&str, &str) {
        (self.inner.as_str(), self.dialect.name())
    }
}

/// The items in rising order. Equal ones keep their places.
#[pyfunction]
#[pyo3(signature = (versions, dialect = "universal"))]
pub(crate) fn sort<'py>(versions: &Bound<'py, PyAny>, dialect: &str) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let (dialect, items) = (dialect_named(dialect)?, items(versions)?);
    let parsed: Vec<semvm::Version> =
        items.iter().map(|item| given(item, |text| dialect.parse_version(text))).collect::<PyResult<_>>()?;
    Ok(parsed
        .iter()
        .collect::<semvm::VersionList>()
        .sorted_positions()
        .into_iter()
        .map(|position| items[position].clone())
        .collect())
}
