import sys
from decimal import Decimal
from pathlib import Path
from uuid import UUID

import encoded_id
import pytest
from conftest import SECRET
from encoded_id.spark import register
from pyspark.errors import PythonException
from pyspark.sql import SparkSession


@pytest.fixture(scope="module")
def spark(tmp_path_factory):
    options = {
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.host": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.sql.shuffle.partitions": "1",
        "spark.sql.warehouse.dir": str(tmp_path_factory.mktemp("warehouse")),
        # With this, Spark 3.5 and 4.0 send a plain UDF's rows through pandas unless it opts out.
        "spark.sql.execution.pythonUDF.arrow.enabled": "true",
    }
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("ENCODED_ID_KEYS", SECRET)
        patch.setenv("PYSPARK_PYTHON", sys.executable)
        patch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
        # One core makes one partition, so that a null shares its batch with the keys.
        with SparkSession.builder.master("local[1]").config(map=options).getOrCreate() as spark:
            yield spark


def column(frame):
    return [row[0] for row in frame.collect()]


def test_the_manual(spark, catalog, run_manual):
    scheme = catalog["Scheme"]
    events = [("sch_HUe5s6mbIUF", "opened"), (scheme.encode(2**40), "sold"), (None, "lost")]
    spark.createDataFrame(events, "scheme string, what string").createTempView("events")
    schemes = [(42, "Dock Yard"), (2**40, "Old Mill"), (7, "The Paddock")]
    spark.createDataFrame(schemes, "key long, name string").createTempView("schemes")

    names = run_manual("Spark", spark=spark)
    joined = sorted(map(tuple, names["joined"].collect()))
    assert joined == [("Dock Yard", "opened"), ("Old Mill", "sold")]
    assert names["public"].first().id == "sch_HUe5s6mbIUF"


@pytest.mark.parametrize(
    ("name", "spark_type", "keys"),
    [
        ("Scheme", "bigint", [2**53 + 1, 2**63 - 1]),
        ("Count", "decimal(20,0)", [Decimal(2**53 + 1), Decimal(2**64 - 1)]),
        ("Address", "int", [1]),
        ("Foo", "string", ["/ABC/TEST"]),
        ("User", "string", [str(UUID(int=1))]),
    ],
)
def test_keys_beside_a_null_are_exact(spark, catalog, name, spark_type, keys):
    rows = [(key, catalog[name].encode(key)) for key in keys] + [(None, None)]
    frame = spark.createDataFrame(rows, f"key {spark_type}, id string")
    functions = register(spark, catalog[name], name="row")
    for result in [
        frame.select(functions.decode("id"), functions.encode("key")),
        spark.sql("SELECT decode_row(id), encode_row(key) FROM {frame}", frame=frame),
    ]:
        assert [tuple(row) for row in result.collect()] == rows
        assert result.dtypes[0][1] == spark_type


def test_the_other_integer_types(spark):
    for entity in encoded_id.load(Path(__file__).with_name("widths.lock")).values():
        register(spark, entity)
    keys = spark.sql("SELECT decode_small(encode_small(32767S)), decode_wide('4294967295')")
    assert tuple(keys.first()) == (2**15 - 1, 2**32 - 1)
    assert [spark_type for _, spark_type in keys.dtypes] == ["smallint", "bigint"]


def test_a_bad_value_is_null_if_so_registered(spark, catalog):
    register(spark, catalog["Address"], errors="null")
    register(spark, catalog["User"], errors="null")
    row = spark.sql(
        "SELECT encode_address('1'), encode_address('x'), encode_address(-1), decode_address('!'), "
        "encode_address(NULL), encode_user(unhex(repeat('00', 16)))"
    ).first()
    assert tuple(row) == ("II_vVw", None, None, None, None, "user_" + "0" * 26)


def test_a_float_is_refused(spark, catalog):
    register(spark, catalog["Count"], errors="null")
    with pytest.raises(PythonException, match="the keys of Count are `u64`, not [Ff]loat"):
        spark.sql("SELECT encode_count(1D)").collect()


def test_errors_is_checked_at_once(spark, catalog):
    with pytest.raises(ValueError, match='`errors` is "raise" or "null"'):
        register(spark, catalog["Count"], name="never", errors="coerce")
    assert not spark.catalog.functionExists("encode_never")


def test_case_when_does_not_keep_a_row_from_the_udf(spark, catalog):
    register(spark, catalog["Scheme"])
    ids = "FROM VALUES ('sch_HUe5s6mbIUF'), ('oops') AS ids(id)"
    with pytest.raises(PythonException, match="invalid Scheme id"):
        spark.sql(f"SELECT CASE WHEN id LIKE 'sch%' THEN decode_scheme(id) END {ids}").collect()
    inside = spark.sql(f"SELECT decode_scheme(CASE WHEN id LIKE 'sch%' THEN id END) {ids}")
    assert column(inside) == [42, None]


def test_the_drivers_salt_does_not_reach_the_executors(spark, monkeypatch):
    monkeypatch.setenv("ENCODED_ID_SALT", "users")
    user = encoded_id.load(Path(__file__).with_name("salted.lock"))["User"]
    assert user.encode(1) == "b9YtZb"
    with pytest.raises(PythonException, match="its salt is missing"):
        spark.range(1).select(register(spark, user, errors="null").encode("id")).collect()
