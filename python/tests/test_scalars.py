from decimal import Decimal
from uuid import UUID

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

PERIOD = pa.array(pd.period_range("2020", periods=1, freq="D").array)


@pytest.mark.parametrize(
    "make",
    [np.uint64, Decimal, lambda key: np.array(key, "uint64"), lambda key: pa.scalar(key, "uint64")],
)
def test_another_librarys_integer_is_its_value(catalog, make):
    for key in [0, 42, 2**53 + 1, 2**64 - 1]:
        assert catalog["Count"].encode(make(key)) == str(key)


def test_pyarrow_scalars_of_each_kind(catalog):
    scheme = catalog["Scheme"]
    assert (
        scheme.encode(pa.scalar(42)) == scheme.encode(pa.scalar(Decimal(42))) == "sch_HUe5s6mbIUF"
    )
    assert scheme.decode(pa.scalar("sch_HUe5s6mbIUF")) == 42
    assert catalog["Foo"].encode(pa.scalar("/ABC/TEST")) == "L0FCQy9URVNU"
    token = pa.array([UUID(int=1).bytes], pa.uuid())[0]
    assert catalog["User"].encode(token) == "user_" + "0" * 25 + "1"


@pytest.mark.parametrize(
    ("key", "found"),
    [
        (pa.scalar(None, pa.int64()), "a null Int64Scalar"),
        (np.ma.array(4, mask=True), "a null MaskedArray"),
        (np.ma.masked, "a null MaskedConstant"),
        (pd.NA, "a null NAType"),
        (float("nan"), "a null float"),
        (pa.scalar(True), "BooleanScalar"),
        (np.True_, "bool_?"),
        (np.timedelta64(4, "ns"), "timedelta64"),
        (np.array([4, 5]), "ndarray"),
        (np.array(4.0), "ndarray"),
        (np.float32(4), "float32; .*"),
        (Decimal("4.5"), "Decimal"),
        (Decimal("Infinity"), "Decimal"),
        (PERIOD[0], "ExtensionScalar"),
        (pa.DictionaryArray.from_arrays([0], PERIOD)[0], "DictionaryScalar"),
    ],
    ids=lambda value: type(value).__name__,
)
def test_what_is_no_integer_is_not_called_negative(catalog, key, found):
    with pytest.raises(TypeError, match=f"^the keys of Count are `u64`, not {found}$"):
        catalog["Count"].encode(key)


def test_only_a_key_out_of_range_is_called_so(catalog):
    for key in [pa.scalar(-1), np.int8(-1), Decimal(-1), Decimal(2**64), Decimal("1E+999999999")]:
        with pytest.raises(ValueError, match="negative or past"):
            catalog["Count"].encode(key)
