"""An entity's ids as Spark functions."""

import re
from collections.abc import Callable
from decimal import Decimal
from typing import Any, Literal, NamedTuple

import pyarrow as pa
from pyspark.sql import Column, SparkSession
from pyspark.sql.functions import udf
from pyspark.sql.pandas import functions as batch_udfs

from ._native import Entity

__all__ = ["Functions", "register"]


class _KeyType(NamedTuple):
    """A type in Spark, and what each kind of UDF must return for it."""

    spark: str
    arrow: pa.DataType
    python: Callable[[Any], object]


# Spark has no unsigned integers, UUIDs or ObjectIds.
_KEY_TYPES = {
    "i16": _KeyType("short", pa.int16(), int),
    "i32": _KeyType("int", pa.int32(), int),
    "i64": _KeyType("long", pa.int64(), int),
    "u32": _KeyType("long", pa.int64(), int),
    "u64": _KeyType("decimal(20,0)", pa.decimal128(20, 0), Decimal),
    "String": _KeyType("string", pa.string(), str),
    "Uuid": _KeyType("string", pa.string(), str),
    "ObjectId": _KeyType("string", pa.string(), str),
}


class Functions(NamedTuple):
    """Each takes a column, or its name."""

    encode: Callable[[Column | str], Column]
    decode: Callable[[Column | str], Column]


def register(
    spark: SparkSession,
    entity: Entity,
    *,
    name: str | None = None,
    errors: Literal["raise", "null"] = "raise",
) -> Functions:
    """Gives SQL `encode_<name>` and `decode_<name>`, and returns them for DataFrames.

    `name` is by default the entity's, in lower case.
    """
    # Checks `errors` and the key type here, and not in the first task on an executor.
    entity.encode_array([], errors=errors)
    name = name or re.sub(r"\W", "_", entity.name).lower()
    make_udfs = _arrow_udfs if hasattr(batch_udfs, "arrow_udf") else _row_udfs
    encoder, decoder = make_udfs(entity, errors)
    return Functions(
        spark.udf.register(f"encode_{name}", encoder),
        spark.udf.register(f"decode_{name}", decoder),
    )


def _arrow_udfs(entity: Entity, errors: Literal["raise", "null"]) -> tuple[Any, Any]:
    """For Spark 4.1 and later."""
    spark_type, arrow_type, _ = _KEY_TYPES[entity.key_type]
    as_text = spark_type == "string"

    def encode(keys: pa.Array) -> pa.Array:
        return entity.encode_array(keys, errors=errors)

    def decode(ids: pa.Array) -> pa.Array:
        return entity.decode_array(ids, errors=errors, as_text=as_text).cast(arrow_type)

    # PySpark warns of the third argument that its stubs ask for.
    arrow_udf: Any = batch_udfs.arrow_udf
    return arrow_udf(encode, "string"), arrow_udf(decode, spark_type)


def _row_udfs(entity: Entity, errors: Literal["raise", "null"]) -> tuple[Any, Any]:
    """For Spark 3.5 and 4.0.

    Their batch UDFs go through pandas, which turns a batch of longs into floats if it has a null.
    Key 2^53 + 1 would then get the id of 2^53. `useArrow` goes through pandas too.
    """
    spark_type, _, python_type = _KEY_TYPES[entity.key_type]

    def encode(key: object) -> str | None:
        return entity._encode_cell(key, errors)

    def decode(id: object) -> object:
        key = entity._decode_cell(id, errors)
        return None if key is None else python_type(key)

    return udf(encode, "string", useArrow=False), udf(decode, spark_type, useArrow=False)
