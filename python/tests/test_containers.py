import subprocess
import sys
from decimal import Decimal
from pathlib import Path
from uuid import UUID

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest

TOKEN, TOKEN_ID = UUID(int=1), "user_" + "0" * 25 + "1"


def test_a_list_is_read_exactly(catalog):
    count = catalog["Count"]
    keys = [2**53 + 1, None, 2**64 - 1, np.int8(1), "2", Decimal(3), pd.NA, float("nan")]
    ids = [str(2**53 + 1), None, str(2**64 - 1), "1", "2", "3", None, None]
    assert count.encode_array(keys) == pa.array(ids)
    assert count.decode_array(ids[:3]) == pa.array(keys[:3], pa.uint64())
    assert count.encode_array((0, 1)) == count.encode_array(range(2)) == pa.array(["0", "1"])
    assert count.decode_array([]) == pa.array([], pa.uint64())
    tokens = [TOKEN, str(TOKEN), TOKEN.bytes, bytearray(TOKEN.bytes), memoryview(TOKEN.bytes)]
    assert catalog["User"].encode_array(tokens) == pa.array([TOKEN_ID] * 5)


@pytest.mark.parametrize(
    ("name", "key"),
    [("Count", key) for key in [True, np.True_, 7654321.0, Decimal("7654321.0"), [7654321], TOKEN]]
    + [("Foo", 7654321), ("Foo", b"7654321"), ("User", 7654321)],
)
def test_a_list_with_another_type_is_refused(catalog, name, key):
    with pytest.raises(TypeError, match=f"^position 1: the keys of {name} are") as raised:
        catalog[name].encode_array([None, key], errors="null")
    assert "7654321" not in str(raised.value)


@pytest.mark.parametrize(
    ("name", "key"),
    [("Count", key) for key in [-7654321, 2**64, 7654321**9, "x7654321"]]
    + [("Foo", ""), ("Foo", "7654321\ud800"), ("User", b"7654321")],
    ids=ascii,
)
def test_a_bad_key_in_a_list_is_named_or_null(catalog, name, key):
    with pytest.raises(ValueError, match="^position 1: ") as raised:
        catalog[name].encode_array([None, key])
    assert "7654321" not in str(raised.value)
    assert catalog[name].encode_array([None, key], errors="null").to_pylist() == [None, None]


def test_numpy_arrays(catalog):
    count = catalog["Count"]
    for dtype in ["uint64", ">u8", object, str]:
        keys = np.array([2**64 - 1, 0, 2**53 + 1], dtype)[::2]
        assert count.encode_array(keys) == pa.array([str(2**64 - 1), str(2**53 + 1)])
        masked = np.ma.array(keys, mask=[True, False])
        assert count.encode_array(masked) == pa.array([None, str(2**53 + 1)])
    assert count.decode_array(np.array(["7"])) == pa.array([7], pa.uint64())


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        (np.array([1.0]), r'astype\("Int64"\)'),
        (np.array([True]), "not Boolean"),
        (np.array([1], "datetime64[ns]"), "not Timestamp"),
        (np.array([1], "timedelta64[ns]"), "not Duration"),
        (np.array([1j]), "Complex128DType"),
        (np.array([[1]]), "one dimension, not 2"),
    ],
)
def test_a_numpy_array_of_another_type_is_refused(catalog, keys, cause):
    with pytest.raises(TypeError, match=cause):
        catalog["Count"].encode_array(keys, errors="null")


@pytest.mark.parametrize("dtype", [None, pl.Float64, pl.String, pl.Categorical, pl.Object])
@pytest.mark.parametrize("values", [[], [None, None]])
def test_polars_series_without_values(catalog, values, dtype):
    series = pl.Series("a", values, dtype)
    ids, keys = catalog["Count"].encode_array(series), catalog["Count"].decode_array(series)
    assert (ids.name, ids.dtype, ids.to_list()) == ("a", pl.String, values)
    assert (keys.name, keys.dtype, keys.to_list()) == ("a", pl.UInt64, values)
    assert catalog["Count"].encode_array(series.to_frame()).to_list() == values


def test_polars_types_that_arrow_lacks(catalog):
    wide = pl.Series([2**64 - 1, None], dtype=pl.Int128)
    assert catalog["Count"].encode_array(wide).to_list() == [str(2**64 - 1), None]
    assert catalog["User"].encode_array(pl.Series([TOKEN, None])).to_list() == [TOKEN_ID, None]


def test_lists_and_polars_need_no_pyarrow():
    script = """
import sys
sys.modules["pyarrow"] = None
import encoded_id, polars as pl
count = encoded_id.load(sys.argv[1])["Count"]
print(count.decode_array(pl.Series(count.encode_array([7, None]))).to_list())
"""
    command = [sys.executable, "-c", script, Path(__file__).with_name("encoded-id.lock")]
    assert subprocess.check_output(command, text=True) == "[7, None]\n"
