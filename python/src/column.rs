//! Work on whole columns, with no Python object for a row and without the GIL.

use std::sync::Arc;

use arrow_array::builder::{BooleanBuilder, LargeStringBuilder};
use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, BooleanArray, StructArray};
use arrow_buffer::BooleanBuffer;
use arrow_schema::DataType;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use semvm::Package;

use crate::recent::Recent;
use crate::{arrow, dialect_named};

#[pyclass(frozen, module = "semvm")]
pub(crate) struct Column(ArrayRef);

#[pymethods]
impl Column {
    /// The interface lets a producer ignore the schema that is asked for.
    #[pyo3(signature = (requested_schema = None))]
    fn __arrow_c_array__<'py>(
        &self,
        py: Python<'py>,
        requested_schema: Option<Bound<'py, PyAny>>,
    ) -> PyResult<arrow::Capsules<'py>> {
        drop(requested_schema);
        arrow::export(py, &self.0)
    }

    fn __len__(&self) -> usize {
        self.0.len()
    }
}

/// Visits each row of a column of strings in any of Arrow's layouts, or of a table with just one.
fn each_text(array: &dyn Array, visit: &mut impl FnMut(Option<&str>)) -> PyResult<()> {
    match array.data_type() {
        DataType::Utf8 => array.as_string::<i32>().iter().for_each(visit),
        DataType::LargeUtf8 => array.as_string::<i64>().iter().for_each(visit),
        DataType::Utf8View => array.as_string_view().iter().for_each(visit),
        DataType::Null => (0..array.len()).for_each(|_| visit(None)),
        DataType::Struct(fields) if fields.len() == 1 && array.null_count() == 0 => {
            each_text(array.as_struct().column(0), visit)?
        }
        DataType::Dictionary(..) => {
            let (dictionary, mut texts) = (array.as_any_dictionary(), Vec::new());
            let mut keep: &mut dyn FnMut(Option<&str>) = &mut |text| texts.push(text.map(str::to_owned));
            each_text(dictionary.values(), &mut keep)?;
            let keys = if texts.is_empty() { Vec::new() } else { dictionary.normalized_keys() };
            (0..array.len()).for_each(|row| {
                visit(keys.get(row).filter(|_| array.is_valid(row)).and_then(|&key| texts[key].as_deref()))
            });
        }
        other => return Err(PyTypeError::new_err(format!("expected one column of strings, not {other}"))),
    }
    Ok(())
}

fn each_row(column: &Bound<'_, PyAny>, mut visit: impl FnMut(Option<&str>) + Send) -> PyResult<()> {
    let chunks = arrow::import(column)?;
    column.py().detach(|| chunks.iter().try_for_each(|chunk| each_text(chunk, &mut visit)))
}

pub(crate) fn flags(
    column: &Bound<'_, PyAny>,
    flag: impl Fn(&str) -> Option<bool> + Sync,
) -> PyResult<Column> {
    let chunks = arrow::import(column)?;
    column.py().detach(|| {
        let rows = chunks.iter().map(Array::len).sum();
        let (mut answers, mut recent) = (Vec::with_capacity(rows), Recent::new(rows));
        let mut visit = |text: Option<&str>| answers.push(text.and_then(|text| recent.answer(text, &flag)));
        chunks.iter().try_for_each(|chunk| each_text(chunk, &mut visit))?;
        let bits =
            |is_set: fn(Option<bool>) -> bool| BooleanBuffer::collect_bool(rows, |row| is_set(answers[row]));
        Ok(Column(Arc::new(BooleanArray::new(
            bits(|answer| answer == Some(true)),
            Some(bits(|answer| answer.is_some()).into()),
        ))))
    })
}

#[pyfunction]
#[pyo3(signature = (column, dialect = "universal"))]
pub(crate) fn prerelease_flags(column: &Bound<'_, PyAny>, dialect: &str) -> PyResult<Column> {
    let dialect = dialect_named(dialect)?;
    flags(column, |text| Some(dialect.parse_version(text).ok()?.is_prerelease()))
}

#[pyfunction]
#[pyo3(signature = (column, dialect = "universal"))]
pub(crate) fn sort_keys(column: &Bound<'_, PyAny>, dialect: &str) -> PyResult<Column> {
    let (dialect, mut keys) = (dialect_named(dialect)?, LargeStringBuilder::new());
    each_row(column, |text| {
        keys.append_option(text.and_then(|text| Some(dialect.parse_version(text).ok()?.sort_key())))
    })?;
    Ok(Column(Arc::new(keys.finish())))
}

#[pyfunction]
pub(crate) fn purl_keys(column: &Bound<'_, PyAny>) -> PyResult<Column> {
    let (mut names, mut keys, mut flags) =
        (LargeStringBuilder::new(), LargeStringBuilder::new(), BooleanBuilder::new());
    each_row(column, |text| {
        let package = text.and_then(|text| Package::parse(text).ok());
        let version = package.as_ref().and_then(|package| package.version().ok());
        names.append_option(package.as_ref().map(Package::name));
        keys.append_option(version.as_ref().map(semvm::Version::sort_key));
        flags.append_option(version.as_ref().map(semvm::Version::is_prerelease));
    })?;
    let fields: Vec<(&str, ArrayRef)> = vec![
        ("package", Arc::new(names.finish())),
        ("version_key", Arc::new(keys.finish())),
        ("is_prerelease", Arc::new(flags.finish())),
    ];
    Ok(Column(Arc::new(StructArray::try_from(fields).map_err(arrow::failed)?)))
}
