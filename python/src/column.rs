//! Work on whole columns, with no Python object for a row and without the GIL.

use std::sync::Arc;

use arrow_array::builder::{BooleanBuilder, LargeStringBuilder};
use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, StructArray, downcast_dictionary_array};
use arrow_buffer::ArrowNativeType;
use arrow_schema::DataType;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyDict, PyIterator, PyList};
use semvm::Package;

use crate::{arrow, dialect_named};

/// An Arrow array, for `pyarrow.array`, `polars.Series` and the like.
#[pyclass(frozen, module = "semvm")]
pub(crate) struct Column(pub(crate) ArrayRef);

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

    fn __iter__<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyIterator>> {
        self.to_list(py)?.try_iter()
    }

    /// The rows as Python's values, with None for a null.
    fn to_list<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        PyList::new(py, (0..self.0.len()).map(|row| value(py, &self.0, row)).collect::<PyResult<Vec<_>>>()?)
    }

    /// A NumPy array. In that of a mask a null is false, so it selects the rows of a pandas frame.
    fn to_numpy<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let numpy = py.import("numpy")?;
        let Some(mask) = self.0.as_boolean_opt() else {
            return numpy.call_method1("array", (self.to_list(py)?, "object"));
        };
        let bytes: Vec<u8> = mask.iter().map(|flag| u8::from(flag == Some(true))).collect();
        numpy.call_method1("frombuffer", (PyByteArray::new(py, &bytes), "bool"))
    }
}

fn value<'py>(py: Python<'py>, array: &ArrayRef, row: usize) -> PyResult<Bound<'py, PyAny>> {
    match array.data_type() {
        _ if array.is_null(row) => Ok(py.None().into_bound(py)),
        DataType::Boolean => array.as_boolean().value(row).into_bound_py_any(py),
        DataType::Struct(fields) => {
            let record = PyDict::new(py);
            for (field, column) in fields.iter().zip(array.as_struct().columns()) {
                record.set_item(field.name(), value(py, column, row)?)?;
            }
            Ok(record.into_any())
        }
        _ => array.as_string::<i64>().value(row).into_bound_py_any(py),
    }
}

/// The chunks of an Arrow column, or else one that is made from a list or a pandas Series.
pub(crate) fn chunks(column: &Bound<'_, PyAny>) -> PyResult<Vec<ArrayRef>> {
    // pandas exports to Arrow only where pyarrow is installed.
    let is_pandas = column.hasattr("iloc")? && column.hasattr("isna")?;
    if column.hasattr("__arrow_c_array__")? || column.hasattr("__arrow_c_stream__")? {
        match arrow::import(column) {
            Err(_) if is_pandas && column.getattr("ndim")?.eq(1)? => {}
            imported => return imported,
        }
    }
    let is_null = |item: &Bound<'_, PyAny>| {
        item.is_none()
            || item.extract().is_ok_and(f64::is_nan)
            || item.get_type().name().is_ok_and(|name| name == "NAType")
    };
    let mut texts = LargeStringBuilder::new();
    for item in crate::version::items(column)? {
        match item.extract::<&str>() {
            Err(_) if is_null(&item) => texts.append_null(),
            text => texts.append_value(text?),
        }
    }
    Ok(vec![Arc::new(texts.finish())])
}

/// Visits each row of a column of strings in any of Arrow's layouts, or of a table with just one.
pub(crate) fn each_text(array: &dyn Array, visit: &mut impl FnMut(Option<&str>)) -> PyResult<()> {
    match array.data_type() {
        DataType::Utf8 => array.as_string::<i32>().iter().for_each(visit),
        DataType::LargeUtf8 => array.as_string::<i64>().iter().for_each(visit),
        DataType::Utf8View => array.as_string_view().iter().for_each(visit),
        DataType::Null => (0..array.len()).for_each(|_| visit(None)),
        DataType::Struct(fields) if fields.len() == 1 && array.null_count() == 0 => {
            each_text(array.as_struct().column(0), visit)?
        }
        DataType::Dictionary(..) => {
            let mut texts = Vec::new();
            let mut keep: &mut dyn FnMut(Option<&str>) = &mut |text| texts.push(text.map(str::to_owned));
            each_text(array.as_any_dictionary().values(), &mut keep)?;
            dictionary_keys(array)
                .into_iter()
                .for_each(|key| visit(texts.get(key).and_then(Option::as_deref)));
        }
        other => return Err(PyTypeError::new_err(format!("expected one column of strings, not {other}"))),
    }
    Ok(())
}

/// Each row's place among the values of a dictionary. That of a null is past them all.
pub(crate) fn dictionary_keys(array: &dyn Array) -> Vec<usize> {
    downcast_dictionary_array!(
        array => array.keys().iter().map(|key| key.map_or(usize::MAX, ArrowNativeType::as_usize)).collect(),
        _ => Vec::new()
    )
}

fn each_row(column: &Bound<'_, PyAny>, mut visit: impl FnMut(Option<&str>) + Send) -> PyResult<()> {
    let chunks = chunks(column)?;
    column.py().detach(|| chunks.iter().try_for_each(|chunk| each_text(chunk, &mut visit)))
}

/// Each string's sort key, or null.
#[pyfunction]
#[pyo3(signature = (column, dialect = "universal"))]
pub(crate) fn sort_keys(column: &Bound<'_, PyAny>, dialect: &str) -> PyResult<Column> {
    let (dialect, mut keys) = (dialect_named(dialect)?, LargeStringBuilder::new());
    each_row(column, |text| {
        keys.append_option(text.and_then(|text| Some(dialect.parse_version(text).ok()?.sort_key())))
    })?;
    Ok(Column(Arc::new(keys.finish())))
}

/// For each package URL, a struct of `package`, `version_key` and `is_prerelease`.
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
