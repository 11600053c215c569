import inspect
import traceback
from decimal import Decimal
from pathlib import Path
from uuid import UUID

import encoded_id
import numpy as np
import pandas as pd
import pyarrow as pa
import pytest
from pandas.testing import assert_series_equal

BIG = 1234567890123456789
KINDS = [
    ("Address", 1, "Int32"),
    ("Scheme", BIG, "Int64"),
    ("Count", 2**64 - 1, "UInt64"),
    ("Foo", "/ABC/TEST", "string"),
    ("User", UUID(int=1), object),
]
INDEXES = [
    pd.Index([9, 2, 9]),
    pd.MultiIndex.from_tuples([("b", 1), ("a", 2), ("b", 1)], names=["x", "y"]),
]


@pytest.mark.parametrize("index", INDEXES)
@pytest.mark.parametrize(("name", "key", "dtype"), KINDS)
def test_each_kind_of_key_keeps_its_value_index_and_name(catalog, name, key, dtype, index):
    entity, labels = catalog[name], {"index": index, "name": ("a", 1)}
    keys = pd.Series(pd.array([key, None, key], dtype), **labels)
    ids = pd.Series([entity.encode(key), None, entity.encode(key)], dtype="string", **labels)
    assert_series_equal(entity.encode_series(keys), ids)
    decoded = entity.decode_series(ids)
    assert_series_equal(decoded, keys)
    assert decoded.dropna().tolist() == [key, key]
    texts = pd.Series([str(key), None, str(key)], dtype="string", **labels)
    assert_series_equal(entity.decode_series(ids, as_text=True), texts)

    decoded.iloc[1] = key
    assert decoded.tolist() == [key] * 3


@pytest.mark.parametrize(
    ("name", "key", "dtype"), [("Small", 2**15 - 1, "Int16"), ("Wide", 2**32 - 1, "UInt32")]
)
def test_the_other_integer_types(name, key, dtype):
    entity = encoded_id.load(Path(__file__).with_name("widths.lock"))[name]
    keys = pd.Series([key, None], dtype=dtype)
    assert_series_equal(entity.decode_series(entity.encode_series(keys)), keys)


def test_ids_stay_on_their_rows_in_a_sorted_and_filtered_frame(catalog):
    frame = pd.DataFrame({"key": [30, 10, 40, 20]}).sort_values("key").query("key > 10")
    frame = frame.assign(id=catalog["Count"].encode_series(frame["key"]))
    assert frame.to_numpy().tolist() == [[20, "20"], [30, "30"], [40, "40"]]


@pytest.mark.parametrize(
    "keys",
    [
        pd.Series([BIG, None], dtype=object),
        pd.Series([np.int64(BIG), np.nan], dtype=object),
        pd.Series([Decimal(BIG), pd.NaT], dtype=object),
        pd.Series([str(BIG), pd.NA], dtype="string[python]"),
        pd.Series([BIG, None], dtype="Int64"),
        pd.Series([BIG, None], dtype=pd.ArrowDtype(pa.uint64())),
        pd.Series([Decimal(BIG), None], dtype=pd.ArrowDtype(pa.decimal128(20, 0))),
        pd.Series(pd.Categorical.from_codes([1, -1], [1, BIG])),
        pd.Series(pd.Categorical.from_codes([1, -1], pd.Index([2**70, BIG], dtype=object))),
    ],
    ids=lambda keys: str(keys.dtype),
)
def test_each_dtype_of_keys(catalog, keys):
    expected = pd.Series([str(BIG), None], dtype="string")
    assert_series_equal(catalog["Count"].encode_series(keys), expected)


@pytest.mark.parametrize(
    "dtype",
    [None, object, "category", "string[python]", "string[pyarrow]", pd.ArrowDtype(pa.string())],
    ids=str,
)
def test_each_dtype_of_ids(catalog, dtype):
    ids = pd.concat([pd.Series([str(BIG)], dtype=dtype), pd.Series([None, str(BIG)], dtype=dtype)])
    keys = catalog["Count"].decode_series(ids)
    assert (keys.dtype, keys.tolist()) == ("UInt64", [BIG, pd.NA, BIG])


@pytest.mark.parametrize("given", [object, "float64", "Float64", "category", "string"])
@pytest.mark.parametrize("values", [[], [np.nan, None]])
@pytest.mark.parametrize(("name", "dtype"), [(name, dtype) for name, _, dtype in KINDS])
def test_a_series_without_values(catalog, name, dtype, values, given):
    series, nulls = pd.Series(values, dtype=given), [None] * len(values)
    assert_series_equal(catalog[name].encode_series(series), pd.Series(nulls, dtype="string"))
    assert_series_equal(catalog[name].decode_series(series), pd.Series(nulls, dtype=dtype))


def test_a_series_in_the_other_byte_order(catalog):
    keys = pd.Series(np.array([BIG], np.dtype("int64").newbyteorder()))
    assert catalog["Count"].encode_series(keys).tolist() == [str(BIG)]


def test_a_bad_value_is_named_by_position_or_null(catalog):
    address, ids = catalog["Address"], pd.Series(["II_vVw", "oops"], index=[7654321, 7654322])
    with pytest.raises(ValueError, match="^position 1: invalid Address id"):
        address.decode_series(ids)
    assert address.decode_series(ids, errors="null").tolist() == [1, pd.NA]
    assert address.encode_series(pd.Series([1, -1]), errors="null").tolist() == ["II_vVw", pd.NA]
    with pytest.raises(ValueError, match='`errors` is "raise" or "null"'):
        address.decode_series(ids, errors="coerce")


@pytest.mark.parametrize(
    ("keys", "cause"),
    [
        (pd.Series([7654321, None]), r'not Float64; .*astype\("Int64"\)'),
        (pd.Series(["1", 7654321.0]), r'position 1: .* not float; .*astype\("Int64"\)'),
        (pd.Series([7654321, True]), "position 1: .* not bool"),
        (pd.Series([True]), "not Boolean"),
        (pd.Series([7654321], dtype="datetime64[ns]"), "not Timestamp"),
        (pd.Series([7654321j]), "Complex128DType"),
        (pd.Series(["2020-01"], dtype="period[M]"), "pandas.period"),
        (pd.Series(["2020-01"], dtype="period[M]").astype("category"), "pandas.period"),
        (pd.DataFrame({"key": [7654321]}), "a pandas Series, not DataFrame"),
    ],
)
def test_another_dtype_is_refused_without_its_values(catalog, keys, cause):
    with pytest.raises(TypeError, match=cause) as raised:
        catalog["Count"].encode_series(keys, errors="null")
    assert "7654321" not in "".join(traceback.format_exception(raised.value))


@pytest.mark.parametrize("shape", [lambda series: series, pd.Series.to_frame])
def test_the_array_methods_warn_at_the_callers_line(catalog, shape):
    count = catalog["Count"]
    for convert, series, expected in [
        (count.encode_array, pd.Series([7, None], dtype="Int64"), pa.array(["7", None])),
        (count.decode_array, pd.Series(["7", None]), pa.array([7, None], pa.uint64())),
    ]:
        with pytest.warns(UserWarning, match="use encode_series or decode_series") as warned:
            result, line = convert(shape(series)), inspect.currentframe().f_lineno
        assert result == pa.chunked_array([expected])
        assert [(warning.filename, warning.lineno) for warning in warned] == [(__file__, line)]


def test_an_index_or_a_pandas_array_is_a_plain_array(catalog):
    keys = pd.array([2**53 + 1, None], dtype="Int64")
    for values in [keys, pd.Index(keys), pd.Index([2**53 + 1, None], dtype=object)]:
        assert catalog["Count"].encode_array(values) == pa.array([str(2**53 + 1), None])


def test_the_manual(run_manual):
    assert run_manual("pandas")["frame"]["key"].dtype == "Int64"


def test_a_sparse_column_is_exact_or_refused(catalog):
    scheme, key = catalog["Scheme"], 2**53 + 1
    keys = pd.Series(pd.arrays.SparseArray([0, key], fill_value=0))
    assert scheme.encode_series(keys).tolist() == [scheme.encode(0), scheme.encode(key)]
    gapped = pd.Series(
        pd.arrays.SparseArray([key], dtype=pd.SparseDtype("int64", float("nan")))
    ).reindex([0, 1])
    with pytest.raises(TypeError, match="not float"):
        scheme.encode_series(gapped)
