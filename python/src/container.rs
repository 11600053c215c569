//! The object that an array method is given, and the one that it gives back.

use std::sync::Arc;

use arrow_array::builder::LargeStringBuilder;
use arrow_array::{ArrayIterator, ArrayReader, ArrayRef};
use arrow_schema::{DataType, Field};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyList;
use pyo3_arrow::input::AnyArray;
use pyo3_arrow::{PyArray, PyChunkedArray};

use crate::array::OnError;
use crate::column;
use crate::error::PythonError;
use crate::value::PythonValue;

/// The chunks of `input`. A list becomes strings, which can hold every key exactly; `to_text` gives each.
pub fn read(
    input: &Bound<'_, PyAny>,
    errors: OnError,
    to_text: impl Fn(&PythonValue<'_>) -> Result<String, PythonError>,
) -> PyResult<Box<dyn ArrayReader + Send>> {
    let input = input.py().import("encoded_id._inputs")?.call_method1("to_column", (input,))?;
    let Ok(list) = input.cast_exact::<PyList>() else {
        let reader = input.extract::<AnyArray>()?.into_reader()?;
        column::refuse_extension(reader.field())?;
        return Ok(reader);
    };
    let mut texts = LargeStringBuilder::new();
    for (position, object) in list.iter().enumerate() {
        let text = errors.convert(&PythonValue::new(object)?, &to_text);
        texts.append_option(text.map_err(|error| error.at(position))?);
    }
    let (texts, field) = (texts.finish(), Field::new("", DataType::LargeUtf8, true));
    Ok(Box::new(ArrayIterator::new([Ok(Arc::new(texts) as ArrayRef)], field.into())))
}

/// A Polars Series if `input` is from Polars. Otherwise an array, which is chunked if `input` can be.
pub fn write<'py>(
    input: &Bound<'py, PyAny>,
    chunks: Vec<ArrayRef>,
    field: Field,
) -> PyResult<Bound<'py, PyAny>> {
    let py = input.py();
    let is_chunked = py.import("encoded_id._inputs")?.call_method1("is_chunked", (input,))?;
    let (output, maker) = match &chunks[..] {
        [chunk] if !is_chunked.is_truthy()? => {
            (PyArray::new(chunk.clone(), field.into()).into_bound_py_any(py)?, "array")
        }
        _ => {
            (PyChunkedArray::try_new(chunks, field.into())?.into_bound_py_any(py)?, "chunked_array")
        }
    };
    if input.get_type().module()?.to_str()?.starts_with("polars") {
        let series = py.import("polars")?.call_method1("Series", (output,))?;
        return input
            .getattr_opt("name")?
            .map_or(Ok(series.clone()), |name| series.call_method1("alias", (name,)));
    }
    py.import("pyarrow")
        .map_or(Ok(output.clone()), |pyarrow| pyarrow.call_method1(maker, (output,)))
}
