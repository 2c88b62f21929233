//! Arrow's PyCapsule interface.

use std::ffi::CStr;

use arrow_array::ffi::{FFI_ArrowArray, FFI_ArrowSchema, from_ffi, to_ffi};
use arrow_array::ffi_stream::FFI_ArrowArrayStream;
use arrow_array::{ArrayRef, make_array, new_null_array};
use arrow_schema::{ArrowError, DataType};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyCapsule;

pub(crate) type Capsules<'py> = (Bound<'py, PyCapsule>, Bound<'py, PyCapsule>);

pub(crate) fn failed(error: ArrowError) -> PyErr {
    PyValueError::new_err(error.to_string())
}

pub(crate) fn export<'py>(py: Python<'py>, array: &ArrayRef) -> PyResult<Capsules<'py>> {
    let (array, schema) = to_ffi(&array.to_data()).map_err(failed)?;
    Ok((
        PyCapsule::new_with_value(py, schema, c"arrow_schema")?,
        PyCapsule::new_with_value(py, array, c"arrow_array")?,
    ))
}

/// The chunks of an array or a stream, without a copy.
pub(crate) fn import(column: &Bound<'_, PyAny>) -> PyResult<Vec<ArrayRef>> {
    if column.hasattr("__arrow_c_array__")? {
        let (schema, array): Capsules<'_> = column.call_method0("__arrow_c_array__")?.extract()?;
        let (schema_at, array_at) =
            (schema.pointer_checked(Some(c"arrow_schema"))?, array.pointer_checked(Some(c"arrow_array"))?);
        // SAFETY: the interface requires that capsules of these names hold a schema and an array that
        // agree. The capsules outlive this call, and `from_raw` leaves the array's marked as released.
        let data = unsafe {
            from_ffi(FFI_ArrowArray::from_raw(array_at.cast().as_ptr()), schema_at.cast().as_ref())
        };
        return Ok(vec![make_array(data.map_err(failed)?)]);
    }

    let capsule = column.call_method0("__arrow_c_stream__")?.cast_into::<PyCapsule>()?;
    let stream_at = capsule.pointer_checked(Some(c"arrow_array_stream"))?;
    // SAFETY: a capsule of this name holds a stream, which `from_raw` moves out of it.
    let stream = unsafe { FFI_ArrowArrayStream::from_raw(stream_at.cast().as_ptr()) };
    // The producer may run a query, on threads that need the GIL.
    column.py().detach(|| chunks(stream)).map_err(failed)
}

/// arrow-array's own reader takes only streams of tables.
fn chunks(mut stream: FFI_ArrowArrayStream) -> Result<Vec<ArrayRef>, ArrowError> {
    let (Some(get_schema), Some(get_next), Some(get_error), Some(_)) =
        (stream.get_schema(), stream.get_next(), stream.get_last_error(), stream.release())
    else {
        return Err(ArrowError::CDataInterface("the stream has been used up".to_owned()));
    };
    let (mut schema, mut chunks) = (FFI_ArrowSchema::empty(), Vec::new());
    // SAFETY: the stream is not released, each callback gets the stream that it came from and an
    // empty struct to fill, and the text of an error is copied before any further call.
    unsafe {
        let mut status = get_schema(&raw mut stream, &raw mut schema);
        while status == 0 {
            let mut array = FFI_ArrowArray::empty();
            status = get_next(&raw mut stream, &raw mut array);
            match status {
                0 if array.is_released() => return Ok(chunks),
                // Polars gives a column of only nulls a buffer, which arrow-array refuses.
                0 if schema.format() == "n" => chunks.push(new_null_array(&DataType::Null, array.len())),
                0 => chunks.push(make_array(from_ffi(array, &schema)?)),
                _ => {}
            }
        }
        let text = get_error(&raw mut stream);
        let cause =
            if text.is_null() { "the stream failed".into() } else { CStr::from_ptr(text).to_string_lossy() };
        Err(ArrowError::CDataInterface(cause.into_owned()))
    }
}
