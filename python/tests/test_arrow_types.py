from decimal import Decimal
from uuid import UUID

import pandas as pd
import pyarrow as pa
import pytest

SHAPES = [
    lambda array: array,
    lambda array: pa.chunked_array([array]),
    lambda array: pa.table({"a": array}),
    lambda array: pa.table({"a": pa.StructArray.from_arrays([array], ["b"])}),
    lambda array: pa.DictionaryArray.from_arrays([0], array),
    lambda array: pa.table({"a": pa.DictionaryArray.from_arrays([0], array)}).to_reader(),
    lambda array: pa.DictionaryArray.from_arrays([0], pa.StructArray.from_arrays([array], ["b"])),
]


@pytest.mark.parametrize(
    ("decimal", "digits"),
    [(pa.decimal32, 9), (pa.decimal64, 18), (pa.decimal128, 38), (pa.decimal256, 76)],
)
def test_every_decimal_of_scale_0(catalog, decimal, digits):
    count, greatest = catalog["Count"], min(10**digits, 2**64) - 1
    keys = pa.array([Decimal(7), None, Decimal(greatest), Decimal(-1)], decimal(digits, 0))
    assert count.encode_array(keys[1:], errors="null").to_pylist() == [None, str(greatest), None]
    with pytest.raises(TypeError, match="not Decimal"):
        count.encode_array(pa.array([Decimal(7)], decimal(digits, 2)))


def test_a_wide_decimal_does_not_wrap_around(catalog):
    with pytest.raises(ValueError, match="^position 0: .* past `max_key`$"):
        catalog["Count"].encode_array(pa.array([Decimal(2**128 + 7)], pa.decimal256(76, 0)))


def test_floats_are_refused_with_a_hint(catalog):
    with pytest.raises(
        TypeError, match=r'not Float64; .*astype\("Int64"\).* 2\^53 has lost digits'
    ):
        catalog["Count"].encode_array(pa.array([1.0, None]), errors="null")
    with pytest.raises(TypeError, match="are `String`, not Float64$"):
        catalog["Foo"].encode_array(pa.array([1.0]))


def test_a_column_of_nulls_may_have_any_type(catalog):
    nulls = pa.array([None, None], pa.float64())
    assert catalog["Foo"].encode_array(nulls) == pa.nulls(2, pa.string())
    assert catalog["Count"].decode_array(nulls) == pa.nulls(2, pa.uint64())


@pytest.mark.parametrize("shape", SHAPES)
def test_an_extension_type_is_not_its_storage(catalog, shape):
    periods = pa.array(pd.period_range("2020", periods=1, freq="D").array)
    with pytest.raises(TypeError, match="extension type pandas.period"):
        catalog["Count"].encode_array(shape(periods), errors="null")


@pytest.mark.parametrize("shape", SHAPES)
def test_the_uuid_extension_is_read(catalog, shape):
    tokens = pa.array([UUID(int=1).bytes], pa.uuid())
    assert catalog["User"].encode_array(shape(tokens)).to_pylist() == ["user_" + "0" * 25 + "1"]


def test_an_extension_type_that_pyarrow_does_not_know(catalog):
    field = pa.field("a", pa.int64(), metadata={"ARROW:extension:name": "shop.cents"})
    with pytest.raises(TypeError, match="extension type shop.cents"):
        catalog["Count"].encode_array(pa.table([[7]], pa.schema([field])))
