//! `semvm.ranks`

use std::sync::Arc;

use arrow_array::{Array, UInt32Array};
use arrow_buffer::BooleanBuffer;
use pyo3::exceptions::PyOverflowError;
use pyo3::prelude::*;
use semvm::Ranking;

use crate::column::{Column, chunks, each_text};
use crate::dialect_named;
use crate::frames::for_column;

/// Each string's dense rank in version order, from 1 up, or null. Equal versions have one rank.
#[pyfunction]
#[pyo3(signature = (column, dialect = "universal"))]
pub(crate) fn ranks<'py>(column: &Bound<'py, PyAny>, dialect: &str) -> PyResult<Bound<'py, PyAny>> {
    let dialect = dialect_named(dialect)?;
    for_column(column, "ranks", move |column| {
        let chunks = chunks(column)?;
        column.py().detach(|| {
            let rows: usize = chunks.iter().map(Array::len).sum();
            u32::try_from(rows)
                .map_err(|_| PyOverflowError::new_err("a rank has 32 bits, and the column has more rows"))?;
            let mut ranking = Ranking::new(dialect, rows);
            chunks.iter().try_for_each(|chunk| each_text(chunk, &mut |text| ranking.push(text)))?;
            let ranks = ranking.finish();
            let valid =
                ranks.contains(&0).then(|| BooleanBuffer::collect_bool(rows, |row| ranks[row] > 0).into());
            Ok(Column(Arc::new(UInt32Array::new(ranks.into(), valid))))
        })
    })
}
