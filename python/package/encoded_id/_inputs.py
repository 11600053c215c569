"""Turns other libraries' objects into those that the native code reads."""

import operator
import sys
import warnings
from decimal import Decimal
from typing import Any

# Greater than any key. A Decimal such as 1E+999999999 would take hours to become an int.
_PAST_EVERY_KEY = 2**64


def is_a(value: object, module: str, *classes: str) -> bool:
    """`isinstance` without an import: a module that nobody has imported has no instances."""
    loaded = sys.modules.get(module)
    return loaded is not None and any(isinstance(value, getattr(loaded, c)) for c in classes)


def to_column(values: Any) -> object:
    """The argument of an array method, as a plain list or an object with the Arrow C interface."""
    if is_a(values, "pandas", "Series", "DataFrame"):
        series = _only_column(values).iloc[:, 0] if values.ndim == 2 else values
        # The native method between this function and the caller has no frame.
        warnings.warn(
            "the result is an Arrow array, which has no pandas index and becomes floats in pandas "
            "if it has a null; use encode_series or decode_series",
            stacklevel=2,
        )
        values = from_pandas(series)
    elif is_a(values, "pandas", "Index") or is_a(values, "pandas.api.extensions", "ExtensionArray"):
        values = from_pandas(sys.modules["pandas"].Series(values, dtype=values.dtype))
    elif is_a(values, "numpy", "ndarray"):
        values = _from_numpy(values)
    elif is_a(values, "polars", "Series", "DataFrame"):
        values = _from_polars(values)

    if isinstance(values, list | tuple | range):
        return list(values)
    if not hasattr(values, "__arrow_c_array__") and not hasattr(values, "__arrow_c_stream__"):
        raise TypeError(
            "expected a list, a numpy array or an Arrow array, such as pyarrow's, a Polars Series "
            f"or a DuckDB relation, not {type(values).__name__}"
        )
    _refuse_extension(values)
    return values


def is_chunked(values: object) -> bool:
    """Whether Arrow reads `values` as a stream of chunks. It does so with a Series from pandas 3."""
    is_stream = hasattr(values, "__arrow_c_stream__") or is_a(values, "pandas", "Series")
    return is_stream and not hasattr(values, "__arrow_c_array__")


def from_pandas(series: Any) -> object:
    """The values of a pandas Series, as a list or a pyarrow array."""
    if is_a(series.dtype, "pandas", "SparseDtype"):
        # pyarrow does not read these.
        return series.astype(object).tolist()
    if is_a(series.dtype, "numpy", "dtype"):
        return _from_numpy(series.to_numpy())
    dtype = series.dtype.categories.dtype if series.dtype == "category" else series.dtype
    # pyarrow would guess one type for Python objects, and quote any value that did not fit it.
    if dtype == "object" or getattr(dtype, "storage", None) in ("python", "python_numpy"):
        return series.astype(object).tolist()
    return _to_pyarrow(series)


def _from_numpy(array: Any) -> object:
    if array.ndim != 1:
        raise TypeError(f"expected an array of one dimension, not {array.ndim}")
    # Objects and each kind of string. `tolist` would turn a time into an int.
    if array.dtype.kind in "OSUT":
        return array.tolist()
    return _to_pyarrow(array.astype(array.dtype.newbyteorder("="), copy=False))


def _from_polars(values: Any) -> object:
    series = _only_column(values).to_series() if is_a(values, "polars", "DataFrame") else values
    # Polars exports these types in layouts of its own, which Arrow cannot read.
    if str(series.dtype) in ("Null", "Object", "Int128", "UInt128"):
        return series.to_list()
    return series


def _only_column(frame: Any) -> Any:
    if frame.shape[1] != 1:
        raise TypeError(f"expected one column, not {frame.shape[1]}")
    return frame


def _to_pyarrow(values: Any) -> object:
    import pyarrow as pa

    try:
        return pa.array(values, from_pandas=True)
    except pa.ArrowException:
        # pyarrow's own message may quote a key.
        raise TypeError(f"{type(values.dtype).__name__} is not read as keys or ids") from None


def _refuse_extension(values: Any) -> None:
    """The native code refuses extension types too, but cannot see one inside a dictionary."""
    if is_a(values, "pyarrow", "Array", "ChunkedArray"):
        name = _extension_name(values.type)
    elif is_a(values, "pyarrow", "Table", "RecordBatch", "RecordBatchReader"):
        name = _extension_name(values.schema)
    else:
        name = None
    if name is not None:
        raise TypeError(
            f"the Arrow extension type {name} is not read as keys or ids; cast it first"
        )


def to_builtin(value: Any) -> object:
    """The None, int, float, str, bytes or UUID that is exactly `value`, or else `value` itself."""
    if is_a(value, "pyarrow", "Scalar") and _extension_name(value.type) is None:
        value = value.as_py()
    if isinstance(value, bool) or is_a(value, "numpy", "bool_"):
        return value
    if isinstance(value, Decimal):
        return _decimal_to_builtin(value)
    if isinstance(value, bytearray | memoryview):
        return bytes(value)
    if is_a(value, "numpy", "floating"):
        return float(value)
    if is_a(value, "pandas.api.typing", "NAType", "NaTType"):
        return None
    if is_a(value, "numpy.ma", "MaskedArray") and value.ndim == 0 and value.mask:
        return None
    try:
        return operator.index(value)
    except TypeError:
        return value


def object_id_bytes(value: Any) -> bytes | None:
    """The bytes of PyMongo's `ObjectId`, or None for any other value."""
    return value.binary if is_a(value, "bson.objectid", "ObjectId") else None


def _decimal_to_builtin(value: Decimal) -> object:
    if value.is_nan():
        return None
    exponent = value.as_tuple().exponent
    if isinstance(exponent, str) or exponent < 0:
        return value
    return int(value) if value.copy_abs() < _PAST_EVERY_KEY else _PAST_EVERY_KEY


def _extension_name(arrow_type: Any) -> str | None:
    """The extension type, other than `arrow.uuid`, that a pyarrow type is or holds."""
    if is_a(arrow_type, "pyarrow", "DictionaryType"):
        return _extension_name(arrow_type.value_type)
    if is_a(arrow_type, "pyarrow", "StructType", "Schema") and len(arrow_type) == 1:
        return _extension_name(arrow_type.field(0).type)
    name = getattr(arrow_type, "extension_name", None)
    return None if name == "arrow.uuid" else name
