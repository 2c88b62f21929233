//! The native part of the Python package. semvm/_semvm.pyi has its types.

#[allow(unsafe_code)]
mod arrow;
mod column;
mod constraint;
mod flags;
mod frames;
mod matcher;
mod ranks;
mod set;
mod version;

use std::ffi::OsString;

use pyo3::prelude::*;
use pyo3::types::PyTuple;
use semvm::Dialect;
use semvm::lint::Linter;

/// An instance of a class that is written in Python.
fn record<'py>(
    py: Python<'py>,
    class: &str,
    fields: impl IntoPyObject<'py, Target = PyTuple>,
) -> PyResult<Bound<'py, PyAny>> {
    use pyo3::IntoPyObjectExt;
    py.import("semvm._records")?.getattr(class)?.call1(fields.into_bound_py_any(py)?.cast_into::<PyTuple>()?)
}

/// Python counts characters where the library counts bytes.
fn characters(text: &str, span: std::ops::Range<usize>) -> (usize, usize) {
    let before = |end: usize| text.char_indices().take_while(|&(at, _)| at < end).count();
    (before(span.start), before(span.end))
}

/// `semvm.Error`, for an error about `text`.
fn raised(text: &str) -> impl Fn(semvm::Error) -> PyErr {
    move |error| {
        let fields = (
            error.message(),
            format!("{:?}", error.kind()).to_lowercase(),
            text,
            characters(text, error.span()),
        );
        Python::attach(|py| record(py, "Error", fields).map_or_else(|failure| failure, PyErr::from_value))
    }
}

fn dialect_named(name: &str) -> PyResult<Dialect> {
    name.parse().map_err(raised(name))
}

/// The mistakes in a constraint or, with `path`, in the text of a manifest of that name.
#[pyfunction]
#[pyo3(signature = (text, dialect = "universal", *, path = None))]
fn lint<'py>(
    py: Python<'py>,
    text: &str,
    dialect: &str,
    path: Option<std::path::PathBuf>,
) -> PyResult<Vec<Bound<'py, PyAny>>> {
    let findings = match path {
        Some(path) => Linter::new().check_manifest(path, text),
        None => Linter::new().check(text, dialect_named(dialect)?),
    };
    let finding = |found: &semvm::lint::Finding| {
        let (rule, severity, span) =
            (found.rule().name(), found.severity().to_string(), characters(text, found.span()));
        record(
            py,
            "Finding",
            (
                rule,
                severity,
                found.message(),
                found.line(),
                found.column(),
                span,
                found.fix(),
                found.has_safe_fix(),
            ),
        )
    };
    findings.iter().map(finding).collect()
}

#[pyfunction]
fn run(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| semvm::cli::run(arguments))
}

#[pymodule]
mod _semvm {
    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    use super::{
        column::{Column, purl_keys, sort_keys},
        constraint::Constraint,
        flags::prerelease_flags,
        lint,
        matcher::Matcher,
        ranks::ranks,
        run,
        set::VersionSet,
        version::{Version, sort},
    };
}
