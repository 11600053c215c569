import re
import sys
from pathlib import Path

import pytest
from encoded_id.spark import register
from pyspark.sql import SparkSession


@pytest.fixture
def spark(catalog, monkeypatch, tmp_path):
    monkeypatch.setenv("PYSPARK_PYTHON", sys.executable)
    monkeypatch.setenv("SPARK_LOCAL_IP", "127.0.0.1")
    options = {
        "spark.driver.bindAddress": "127.0.0.1",
        "spark.driver.host": "127.0.0.1",
        "spark.ui.enabled": "false",
        "spark.sql.shuffle.partitions": "2",
        "spark.sql.warehouse.dir": str(tmp_path),
    }
    with SparkSession.builder.master("local[2]").config(map=options).getOrCreate() as spark:
        yield spark


def test_events_join_to_keys(spark, catalog, monkeypatch):
    scheme = catalog["Scheme"]
    events = [("sch_HUe5s6mbIUF", "opened"), (scheme.encode(2**40), "sold"), (None, "lost")]
    spark.createDataFrame(events, "scheme string, what string").createTempView("events")
    schemes = [(42, "Dock Yard"), (2**40, "Old Mill"), (7, "The Paddock")]
    spark.createDataFrame(schemes, "key long, name string").createTempView("schemes")

    here, names = Path(__file__).parent, {"spark": spark}
    monkeypatch.chdir(here)
    exec(
        re.findall(r"```python\n(.*?)```", (here / "../../docs/python.md").read_text(), re.DOTALL)[
            1
        ],
        names,
    )
    assert sorted(map(tuple, names["joined"].collect())) == [
        ("Dock Yard", "opened"),
        ("Old Mill", "sold"),
    ]
    assert names["public"].first().id == "sch_HUe5s6mbIUF"

    for name, text in [("Count", str(2**64 - 1)), ("User", "user_01h455vb4pex5vsknk084sn02q")]:
        register(spark, catalog[name], name="row", errors="null")
        sql = "SELECT encode_row(decode_row(id)) FROM VALUES (?), ('!') AS ids(id)"
        assert [row[0] for row in spark.sql(sql, [text]).collect()] == [text, None]
