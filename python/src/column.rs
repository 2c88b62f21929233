//! Work on whole columns, with no Python object for a row and without the GIL.

use std::sync::Arc;

use arrow_array::builder::{BooleanBuilder, LargeStringBuilder};
use arrow_array::cast::AsArray;
use arrow_array::types::UInt32Type;
use arrow_array::{Array, ArrayRef, BooleanArray, StructArray, downcast_dictionary_array};
use arrow_buffer::{ArrowNativeType, BooleanBuffer};
use arrow_schema::DataType;
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyDict, PyIterator, PyList};
use semvm::Package;

use crate::frames::for_column;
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

    /// A NumPy array. In that of a mask a null is false. Ranks with a null among them become floats, with NaN for it.
    fn to_numpy<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyAny>> {
        let numpy = py.import("numpy")?;
        let (bytes, kind): (Vec<u8>, _) =
            match (self.0.as_boolean_opt(), self.0.as_primitive_opt::<UInt32Type>()) {
                (Some(mask), _) => (mask.iter().map(|flag| u8::from(flag == Some(true))).collect(), "bool"),
                (_, Some(ranks)) if ranks.null_count() == 0 => (ranks.values().inner().to_vec(), "uint32"),
                (_, Some(ranks)) => (
                    ranks.iter().flat_map(|rank| rank.map_or(f64::NAN, f64::from).to_ne_bytes()).collect(),
                    "float64",
                ),
                _ => return numpy.call_method1("array", (self.to_list(py)?, "object")),
            };
        numpy.call_method1("frombuffer", (PyByteArray::new(py, &bytes), kind))
    }

    /// pandas calls a key that is callable, so this lets `frame[mask]` select rows.
    fn __call__<'py>(this: &Bound<'py, Self>, frame: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let is_mask = this.get().0.as_boolean_opt().is_some();
        frame.py().import("semvm._frames")?.call_method1("for_pandas", (this, is_mask))
    }

    /// The opposite mask. A null stays null, so a row that is no version is selected by neither.
    fn __invert__(&self) -> PyResult<Column> {
        let [yes, no] = self.verdicts()?;
        Ok(Column::of_verdicts(no, &yes))
    }

    /// As in SQL, false and null is false, and true and null is null.
    fn __and__(&self, other: &Column) -> PyResult<Column> {
        let ([yes, no], [other_yes, other_no]) = (self.verdicts()?, other.as_long_as(self)?.verdicts()?);
        Ok(Column::of_verdicts(&yes & &other_yes, &(&no | &other_no)))
    }

    /// As in SQL, true or null is true, and false or null is null.
    fn __or__(&self, other: &Column) -> PyResult<Column> {
        self.__invert__()?.__and__(&other.__invert__()?)?.__invert__()
    }
}

impl Column {
    /// The rows of a mask that are true, and those that are false.
    fn verdicts(&self) -> PyResult<[BooleanBuffer; 2]> {
        let mask =
            self.0.as_boolean_opt().ok_or_else(|| PyTypeError::new_err("only masks work with ~, & and |"))?;
        Ok([mask.values().clone(), !mask.values()]
            .map(|bits| mask.nulls().map_or_else(|| bits.clone(), |nulls| &bits & nulls.inner())))
    }

    fn of_verdicts(yes: BooleanBuffer, no: &BooleanBuffer) -> Column {
        let valid = &yes | no;
        Column(Arc::new(BooleanArray::new(yes, Some(valid.into()))))
    }

    fn as_long_as(&self, other: &Column) -> PyResult<&Column> {
        let (ours, theirs) = (self.0.len(), other.0.len());
        (ours == theirs)
            .then_some(self)
            .ok_or_else(|| PyValueError::new_err(format!("the masks have {theirs} and {ours} rows")))
    }
}

fn value<'py>(py: Python<'py>, array: &ArrayRef, row: usize) -> PyResult<Bound<'py, PyAny>> {
    match array.data_type() {
        _ if array.is_null(row) => Ok(py.None().into_bound(py)),
        DataType::Boolean => array.as_boolean().value(row).into_bound_py_any(py),
        DataType::UInt32 => array.as_primitive::<UInt32Type>().value(row).into_bound_py_any(py),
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
pub(crate) fn sort_keys<'py>(column: &Bound<'py, PyAny>, dialect: &str) -> PyResult<Bound<'py, PyAny>> {
    let dialect = dialect_named(dialect)?;
    for_column(column, "keys", move |column| {
        let mut keys = LargeStringBuilder::new();
        each_row(column, |text| {
            keys.append_option(text.and_then(|text| Some(dialect.parse_version(text).ok()?.sort_key())))
        })?;
        Ok(Column(Arc::new(keys.finish())))
    })
}

/// For each package URL, a struct of `package`, `version_key` and `is_prerelease`.
#[pyfunction]
pub(crate) fn purl_keys<'py>(column: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    for_column(column, "purls", keys_of_purls)
}

fn keys_of_purls(column: &Bound<'_, PyAny>) -> PyResult<Column> {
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
