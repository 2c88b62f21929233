//! Letting an expression of Polars, such as `pl.col("v")`, stand where a column can. semvm/_frames.py has the rest.

use pyo3::prelude::*;
use pyo3::types::PyCFunction;

use crate::column::Column;

/// The [`Column`] that `work` makes, or for an expression one that calls `work` when its frame is known. `kind` is
/// a key of `_frames.types`.
pub(crate) fn for_column<'py>(
    column: &Bound<'py, PyAny>,
    kind: &str,
    work: impl Fn(&Bound<'_, PyAny>) -> PyResult<Column> + Send + Sync + 'static,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, class) = (column.py(), column.get_type());
    if !(class.hasattr("map_batches")? && class.hasattr("alias")?) {
        return Ok(Bound::new(py, work(column)?)?.into_any());
    }
    let later = PyCFunction::new_closure(py, None, None, move |arguments, _| work(&arguments.get_item(0)?))?;
    py.import("semvm._frames")?.call_method1("expression", (column, later, kind))
}
