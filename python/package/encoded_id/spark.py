"""An entity's ids as Spark functions."""

import re
from collections.abc import Callable
from typing import Literal, NamedTuple

import pyarrow as pa
from pyspark.sql import Column, SparkSession
from pyspark.sql.pandas.functions import arrow_udf

from ._native import Entity

__all__ = ["Functions", "register"]

# Spark has no unsigned integers and no UUIDs.
_KEY_TYPES = {
    "i16": ("short", pa.int16()),
    "i32": ("int", pa.int32()),
    "i64": ("long", pa.int64()),
    "u32": ("long", pa.int64()),
    "u64": ("decimal(20,0)", pa.decimal128(20, 0)),
    "String": ("string", pa.string()),
    "Uuid": ("string", pa.string()),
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
    name = name or re.sub(r"\W", "_", entity.name).lower()
    spark_type, arrow_type = _KEY_TYPES[entity.key_type]
    as_text = spark_type == "string"

    def encode(keys: pa.Array) -> pa.Array:
        return entity.encode_array(keys, errors=errors)

    def decode(ids: pa.Array) -> pa.Array:
        return entity.decode_array(ids, errors=errors, as_text=as_text).cast(arrow_type)

    # PySpark warns of the third argument that its stubs ask for.
    encoder = arrow_udf(encode, "string")  # type: ignore[call-overload]
    decoder = arrow_udf(decode, spark_type)  # type: ignore[call-overload]
    return Functions(
        spark.udf.register(f"encode_{name}", encoder),
        spark.udf.register(f"decode_{name}", decoder),
    )
