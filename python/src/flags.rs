//! Columns of true, false and null, worked out on several threads.

use std::ops::Range;
use std::sync::Arc;

use arrow_array::builder::LargeStringBuilder;
use arrow_array::cast::AsArray;
use arrow_array::{Array, ArrayRef, BooleanArray, GenericStringArray, OffsetSizeTrait};
use arrow_buffer::{BooleanBuffer, BooleanBufferBuilder, Buffer};
use arrow_schema::DataType;
use pyo3::prelude::*;
use semvm::Constraint;

use crate::column::{Column, chunks, dictionary_keys, each_text};
use crate::dialect_named;
use crate::frames::for_column;

/// With fewer rows than this, a further thread costs more than it saves.
const ROWS_FOR_A_THREAD: usize = 1 << 16;

/// Which rows are flagged, and which have an answer.
type Flags = [BooleanBuffer; 2];
type Flag<'f> = &'f (dyn Fn(&dyn Array) -> PyResult<Flags> + Sync);

pub(crate) fn mask(constraint: &Constraint, column: &Bound<'_, PyAny>) -> PyResult<Column> {
    flags(column, &|array| mask_array(constraint, array))
}

/// Strings that stand end to end are read where they are, and a dictionary's only once. Views are first copied.
fn mask_array(constraint: &Constraint, array: &dyn Array) -> PyResult<Flags> {
    Ok(match array.data_type() {
        DataType::Utf8 => mask_strings(constraint, array.as_string::<i32>()),
        DataType::LargeUtf8 => mask_strings(constraint, array.as_string::<i64>()),
        DataType::Struct(fields) if fields.len() == 1 && array.null_count() == 0 => {
            mask_array(constraint, array.as_struct().column(0))?
        }
        DataType::Dictionary(..) => {
            let keys = dictionary_keys(array);
            mask_array(constraint, array.as_any_dictionary().values())?.map(|bits| {
                BooleanBuffer::collect_bool(keys.len(), |row| keys[row] < bits.len() && bits.value(keys[row]))
            })
        }
        _ => {
            let mut texts = LargeStringBuilder::with_capacity(array.len(), 8 * array.len());
            each_text(array, &mut |text| texts.append_option(text))?;
            mask_strings(constraint, &texts.finish())
        }
    })
}

fn mask_strings<O: OffsetSizeTrait>(constraint: &Constraint, strings: &GenericStringArray<O>) -> Flags {
    let offsets = strings.value_offsets();
    constraint.mask(strings.value_data(), strings.len(), |row| offsets[row].as_usize()).map(|mut words| {
        words.iter_mut().for_each(|word| *word = word.to_le());
        let bits = BooleanBuffer::new(Buffer::from_vec(words), 0, strings.len());
        strings.nulls().map_or_else(|| bits.clone(), |nulls| &bits & nulls.inner())
    })
}

/// Whether each string is a prerelease, or null.
#[pyfunction]
#[pyo3(signature = (column, dialect = "universal"))]
pub(crate) fn prerelease_flags<'py>(
    column: &Bound<'py, PyAny>,
    dialect: &str,
) -> PyResult<Bound<'py, PyAny>> {
    let dialect = dialect_named(dialect)?;
    let flag = move |array: &dyn Array| {
        let mut answers = Vec::with_capacity(array.len());
        each_text(array, &mut |text| {
            answers.push(text.and_then(|text| Some(dialect.parse_version(text).ok()?.is_prerelease())))
        })?;
        Ok([
            BooleanBuffer::collect_bool(answers.len(), |row| answers[row] == Some(true)),
            BooleanBuffer::collect_bool(answers.len(), |row| answers[row].is_some()),
        ])
    };
    for_column(column, "flags", move |column| flags(column, &flag))
}

fn flags(column: &Bound<'_, PyAny>, flag: Flag<'_>) -> PyResult<Column> {
    let chunks = chunks(column)?;
    column.py().detach(|| {
        let rows: usize = chunks.iter().map(Array::len).sum();
        let threads = match rows / ROWS_FOR_A_THREAD {
            0 | 1 => 1,
            most => std::thread::available_parallelism().map_or(1, usize::from).min(most),
        };
        let part =
            |index: usize| flag_rows(&chunks, rows * index / threads..rows * (index + 1) / threads, flag);
        let parts: Vec<PyResult<Vec<Flags>>> = std::thread::scope(|scope| {
            let others: Vec<_> = (1..threads).map(|index| scope.spawn(move || part(index))).collect();
            let rest = others
                .into_iter()
                .map(|other| other.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            [part(0)].into_iter().chain(rest).collect()
        });
        let mut whole = [(); 2].map(|()| BooleanBufferBuilder::new(rows));
        for part in parts {
            for flags in part? {
                whole.iter_mut().zip(flags).for_each(|(whole, bits)| whole.append_buffer(&bits));
            }
        }
        let [values, valid] = whole.map(|mut bits| bits.finish());
        Ok(Column(Arc::new(BooleanArray::new(values, Some(valid.into())))))
    })
}

/// The flags of each chunk's share of these rows.
fn flag_rows(chunks: &[ArrayRef], rows: Range<usize>, flag: Flag<'_>) -> PyResult<Vec<Flags>> {
    let mut start = 0;
    let share = |chunk: &ArrayRef| {
        let [from, to] = [rows.start, rows.end].map(|row| row.saturating_sub(start).min(chunk.len()));
        start += chunk.len();
        flag(&chunk.slice(from, to - from))
    };
    chunks.iter().map(share).collect()
}
