//! `semvm.VersionSet`

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use semvm::{Dialect, SqlQuoting};

use crate::version::given;

/// The versions that a constraint matches. It is false if it is empty.
#[pyclass(frozen, module = "semvm")]
pub(crate) struct VersionSet {
    inner: semvm::VersionSet,
    /// It reads the versions that are given as text.
    dialect: Dialect,
    /// A set has no stored form, so it is pickled as the call that made it.
    recipe: Py<PyAny>,
}

impl VersionSet {
    pub(crate) fn made<'py>(
        inner: semvm::VersionSet,
        dialect: Dialect,
        by: &Bound<'py, PyAny>,
        method: &str,
        arguments: impl IntoPyObject<'py>,
    ) -> PyResult<VersionSet> {
        Ok(VersionSet { inner, dialect, recipe: (by.getattr(method)?, arguments).into_py_any(by.py())? })
    }

    fn combined(
        this: &Bound<'_, Self>,
        other: &Bound<'_, Self>,
        method: &str,
        combine: fn(&semvm::VersionSet, &semvm::VersionSet) -> semvm::VersionSet,
    ) -> PyResult<VersionSet> {
        VersionSet::made(
            combine(&this.get().inner, &other.get().inner),
            this.get().dialect,
            this,
            method,
            (other,),
        )
    }
}

#[pymethods]
impl VersionSet {
    fn __or__(this: &Bound<'_, Self>, other: &Bound<'_, Self>) -> PyResult<VersionSet> {
        VersionSet::combined(this, other, "__or__", semvm::VersionSet::union)
    }

    fn __and__(this: &Bound<'_, Self>, other: &Bound<'_, Self>) -> PyResult<VersionSet> {
        VersionSet::combined(this, other, "__and__", semvm::VersionSet::intersection)
    }

    fn __sub__(this: &Bound<'_, Self>, other: &Bound<'_, Self>) -> PyResult<VersionSet> {
        VersionSet::combined(this, other, "__sub__", semvm::VersionSet::difference)
    }

    fn __invert__(this: &Bound<'_, Self>) -> PyResult<VersionSet> {
        VersionSet::made(this.get().inner.complement(), this.get().dialect, this, "__invert__", ())
    }

    fn __le__(&self, other: &VersionSet) -> bool {
        self.inner.is_subset(&other.inner)
    }

    fn __ge__(&self, other: &VersionSet) -> bool {
        other.inner.is_subset(&self.inner)
    }

    fn __eq__(&self, other: &VersionSet) -> bool {
        self.inner == other.inner
    }

    fn __bool__(&self) -> bool {
        !self.inner.is_empty()
    }

    fn __contains__(&self, version: &Bound<'_, PyAny>) -> PyResult<bool> {
        Ok(self.inner.contains(&given(version, |text| self.dialect.parse_version(text))?))
    }

    /// One of "equal", "subset", "superset", "overlap" and "disjoint".
    fn relation(&self, other: &VersionSet) -> PyResult<String> {
        Ok(format!("{:?}", self.inner.try_relation(&other.inner).map_err(crate::raised(""))?).to_lowercase())
    }

    /// One of its versions, or None if it is empty.
    fn example(&self) -> Option<String> {
        Some(self.inner.example()?.to_string())
    }

    /// A predicate over `sort_keys` and `prerelease_flags`.
    #[pyo3(signature = (key_column = "version_key", prerelease_column = "is_prerelease", *, backticks = false))]
    fn to_sql(&self, key_column: &str, prerelease_column: &str, backticks: bool) -> String {
        self.inner.to_sql(
            key_column,
            prerelease_column,
            if backticks { SqlQuoting::Backticks } else { SqlQuoting::Standard },
        )
    }

    fn __repr__(&self) -> String {
        format!("<VersionSet {}>", self.inner)
    }

    fn __reduce__(&self) -> &Py<PyAny> {
        &self.recipe
    }
}
