"""Turns other libraries' objects into those that the native code reads."""

import operator
import sys
from decimal import Decimal
from typing import Any

# Greater than any key. A Decimal such as 1E+999999999 would take hours to become an int.
_PAST_EVERY_KEY = 2**64


def is_a(value: object, module: str, *classes: str) -> bool:
    """`isinstance` without an import: a module that nobody has imported has no instances."""
    loaded = sys.modules.get(module)
    return loaded is not None and any(isinstance(value, getattr(loaded, c)) for c in classes)


def refuse_extension(values: Any) -> None:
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
