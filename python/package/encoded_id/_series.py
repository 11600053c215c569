"""`Entity.encode_series` and `Entity.decode_series`."""

from typing import Any, Literal
from uuid import UUID

import pandas as pd

# Without pyarrow, an array method gives an object that pandas cannot read.
import pyarrow as pa

from ._inputs import from_pandas, is_a
from ._native import Entity

_INTEGER_DTYPES = {"i16": "Int16", "i32": "Int32", "i64": "Int64", "u32": "UInt32", "u64": "UInt64"}


def encode(entity: Entity, keys: pd.Series, errors: Literal["raise", "null"]) -> pd.Series:
    ids = entity.encode_array(_values(keys), errors=errors)
    return _like(keys, _nullable(ids, "string"))


def decode(
    entity: Entity, ids: pd.Series, errors: Literal["raise", "null"], as_text: bool
) -> pd.Series:
    dtype = "string" if as_text else _INTEGER_DTYPES.get(entity.key_type, "string")
    keys = entity.decode_array(_values(ids), errors=errors, as_text=dtype == "string")
    if entity.key_type == "Uuid" and not as_text:
        # pandas has no dtype for UUIDs, and database drivers give it these objects.
        tokens = [None if key is None else UUID(key) for key in keys.to_pylist()]
        return _like(ids, pd.array(tokens, dtype=object))
    return _like(ids, _nullable(keys, dtype))


def _values(series: pd.Series) -> Any:
    if not isinstance(series, pd.Series):
        # Polars has a Series too.
        library = "Polars " if is_a(series, "polars", "Series") else ""
        raise TypeError(
            f"expected a pandas Series, not {library}{type(series).__name__}; "
            "encode_array and decode_array take other columns"
        )
    return from_pandas(series)


def _nullable(array: pa.Array | pa.ChunkedArray, dtype: str) -> Any:
    return pd.api.types.pandas_dtype(dtype).__from_arrow__(array)


def _like(series: pd.Series, values: Any) -> pd.Series:
    # Arrow's memory is read-only, and a caller may assign to the result.
    return pd.Series(values, index=series.index, name=series.name, copy=True)
