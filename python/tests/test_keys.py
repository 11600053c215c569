from pathlib import Path
from uuid import UUID

import encoded_id
import pandas as pd
import pyarrow as pa
import pytest
from bson import ObjectId
from encoded_id.spark import register

HEX = "507f1f77bcf86cd799439011"
ORDER = "ord_6NDeF7jruUtUH7khKfiiwq"
TOKEN = UUID("01890a5d-ac96-774b-bcce-b302099a8057")


@pytest.fixture
def keys(catalog):
    return encoded_id.load(Path(__file__).parent / "keys.lock")


def test_an_object_id_is_taken_in_any_form_and_given_as_text(keys):
    order, forms = keys["Order"], [HEX, HEX.upper(), bytes.fromhex(HEX), ObjectId(HEX)]
    assert [order.encode(key) for key in forms] == [ORDER] * 4
    assert (order.key_type, order.decode(ORDER)) == ("ObjectId", HEX)
    assert order.encode_array([*forms, None]).to_pylist() == [ORDER] * 4 + [None]
    assert order.encode_array(pa.array(forms[2:3], pa.binary(12))).to_pylist() == [ORDER]
    assert order.decode_array([ORDER, None]) == pa.array([HEX, None])
    ids = order.encode_series(pd.Series([ObjectId(HEX), None]))
    assert order.decode_series(ids).tolist() == [HEX, pd.NA]
    with pytest.raises(ValueError, match="12 bytes"):
        order.encode(b"short")
    with pytest.raises(TypeError, match="are `ObjectId`, not UUID"):
        order.encode(TOKEN)


def test_an_object_id_is_no_other_kind_of_key(catalog):
    for name in ["Foo", "User", "Scheme"]:
        with pytest.raises(TypeError, match="not ObjectId"):
            catalog[name].encode(ObjectId(HEX))


def test_a_tuple_is_a_tuple(keys):
    note = keys["Note"]
    text = note.encode((7, "", TOKEN, ObjectId(HEX)))
    assert note.encode([7, "", str(TOKEN), HEX]) == text
    assert (note.key_type, note.decode(text)) == (
        "(i32, String, Uuid, ObjectId)",
        (7, "", TOKEN, HEX),
    )
    assert (keys["Line"].encode((3, 17)), keys["Line"].decode("3:17")) == ("3:17", (3, 17))


@pytest.mark.parametrize(
    ("key", "error", "cause"),
    [
        ((76543,), ValueError, "a tuple of 1,"),
        ((1, 76543), ValueError, "range"),
        ((76543, "76543"), TypeError, "str as part 2"),
        ((76543, None), TypeError, "NoneType as part 2"),
        ((76543.0, 1), TypeError, "float as part 1"),
        ("[76543,1]", TypeError, "not str"),
    ],
)
def test_a_bad_tuple_is_named_and_not_quoted(keys, key, error, cause):
    with pytest.raises(error, match=cause) as raised:
        keys["Line"].encode(key)
    assert "76543" not in str(raised.value)


def test_a_tuple_is_not_a_column(keys):
    line, series = keys["Line"], pd.Series(["3:17"])
    for call in [
        lambda: line.encode_array([(3, 17)]),
        lambda: line.decode_array(["3:17"], as_text=True),
        lambda: line.encode_series(series),
        lambda: line.decode_series(series),
        lambda: register(None, line),
    ]:
        with pytest.raises(TypeError, match="several columns; call `encode`"):
            call()
