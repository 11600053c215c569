"""`encode_array` beside PyPI's sqids, and our Spark UDF beside one that only casts."""

import os
import statistics
import sys
import time
from collections.abc import Callable
from functools import partial
from pathlib import Path

import encoded_id
import pyarrow as pa
from encoded_id.spark import register
from pyspark.sql import Column, SparkSession
from pyspark.sql.pandas.functions import ArrowUDFType, arrow_udf
from sqids.sqids import Sqids

ROUNDS = 3


def race(title: str, jobs: dict[str, tuple[int, Callable[[], object]]]) -> None:
    """Each job has its number of values. They take turns, after one turn to warm up."""
    times: dict[str, list[float]] = {name: [] for name in jobs}
    for _ in range(1 + ROUNDS):
        for name, (count, job) in jobs.items():
            start = time.perf_counter()
            job()
            times[name].append((time.perf_counter() - start) * 1e9 / count)
    medians = [statistics.median(each[1:]) for each in times.values()]
    print(title)
    for name, nanos in zip(jobs, medians, strict=True):
        print(f"  {name:<28}{nanos:>12.1f} ns{nanos / medians[0]:>10.2f}x")


def arrays(scheme: encoded_id.Entity) -> None:
    keys, sqids = pa.array(range(1_000_000)), Sqids()
    few = range(0, 1_000_000, 200)
    race(
        "sealed, per key",
        {
            "encode_array": (len(keys), lambda: scheme.encode_array(keys)),
            "a loop over sqids": (len(few), lambda: [sqids.encode([key]) for key in few]),
        },
    )


def in_spark(scheme: encoded_id.Entity) -> None:
    def cast(keys: pa.Array) -> pa.Array:
        return keys.cast(pa.string())

    rows = 10_000_000
    builder = SparkSession.builder.master("local[2]").config("spark.ui.enabled", "false")
    with builder.config("spark.driver.host", "127.0.0.1").getOrCreate() as spark:

        def run(udf: Callable[[str], Column]) -> None:
            spark.range(rows).select(udf("id")).write.format("noop").mode("overwrite").save()

        race(
            "Spark, per row",
            {
                "a cast": (rows, partial(run, arrow_udf(cast, "string", ArrowUDFType.SCALAR))),
                "sealed": (rows, partial(run, register(spark, scheme).encode)),
            },
        )


if __name__ == "__main__":
    os.environ["ENCODED_ID_KEYS"] = "000102030405060708090a0b0c0d0e0f"
    os.environ["PYSPARK_PYTHON"] = sys.executable
    os.environ["SPARK_LOCAL_IP"] = "127.0.0.1"
    entity = encoded_id.load(Path(__file__).parent / "../tests/encoded-id.lock")["Scheme"]
    arrays(entity)
    in_spark(entity)
