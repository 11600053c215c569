import os
import pickle
import re
from collections.abc import Mapping
from importlib import metadata
from pathlib import Path
from uuid import UUID

import duckdb
import encoded_id
import polars as pl
import pyarrow as pa
import pytest

TOKEN = UUID("01890a5d-ac96-774b-bcce-b302099a8057")
PAIRS = [
    ("Address", 1, "II_vVw", pa.int32()),
    ("Count", 2**64 - 1, "18446744073709551615", pa.uint64()),
    ("Foo", "/ABC/TEST", "L0FCQy9URVNU", pa.string()),
    ("Scheme", 42, "sch_HUe5s6mbIUF", pa.int64()),
    ("User", TOKEN, "user_01h455vb4pex5vsknk084sn02q", pa.uuid()),
]


@pytest.mark.parametrize(("name", "key", "text", "key_type"), PAIRS)
def test_each_kind_of_key(catalog, name, key, text, key_type):
    entity = pickle.loads(pickle.dumps(catalog[name]))
    assert (entity.encode(key), entity.decode(text)) == (text, key)
    for string in [pa.string(), pa.large_string(), pa.string_view()]:
        keys = entity.decode_array(pa.array([None, text, None], string))
        assert (keys.type, keys.to_pylist()) == (key_type, [None, key, None])
        assert entity.encode_array(keys) == pa.array([None, text, None])
    as_text = entity.decode_array(pa.array([text]).dictionary_encode(), as_text=True)
    assert (as_text[0].as_py(), entity.encode_array(as_text)[0].as_py()) == (str(key), text)
    assert entity.encode_array(pa.nulls(2)).null_count == 2
    assert entity.decode_array(pa.chunked_array([], pa.string())).type == key_type


def test_widths_slices_and_chunks(catalog):
    scheme = catalog["Scheme"]
    for width in ["int8", "int16", "int32", "int64", "uint8", "uint16", "uint32", "uint64"]:
        assert scheme.encode_array(pa.array([42], width)).to_pylist() == ["sch_HUe5s6mbIUF"]
    values = pa.array([None if key % 7 == 0 else key << key % 40 for key in range(5_000)])
    keys = pa.chunked_array([values[3:2_500], values[:0], values[2_501:]])
    ids = scheme.encode_array(keys)
    assert ids.to_pylist() == [key and scheme.encode(key) for key in keys.to_pylist()]
    assert scheme.decode_array(ids[5:]) == keys[5:]


def test_polars_and_duckdb(catalog):
    address = catalog["Address"]
    frame = pl.DataFrame({"key": [1, None]}).with_columns(
        id=pl.col("key").map_batches(address.encode_array, return_dtype=pl.String)
    )
    assert frame["id"].to_list() == ["II_vVw", None]
    assert address.decode_array(frame["id"]).equals(frame["key"].rename("id"), check_names=True)

    ids = catalog["User"].encode_array(duckdb.sql(f"SELECT '{TOKEN}'::uuid"))
    assert ids.to_pylist() == [PAIRS[-1][2]]
    db = duckdb.connect()
    db.create_function(
        "decode_address",
        lambda ids: address.decode_array(ids),
        ["VARCHAR"],
        "INTEGER",
        type="arrow",
    )
    assert db.sql("SELECT decode_address('II_vVw')").fetchall() == [(1,)]


def test_a_bad_value_is_named_or_null(catalog):
    address = catalog["Address"]
    ids = pa.chunked_array([["II_vVw"] * 1_000, [None, "7654321", "II_vVw"]])
    with pytest.raises(ValueError, match="^position 1001: invalid Address id: it is a raw number"):
        address.decode_array(ids)
    assert address.decode_array(ids, errors="null").to_pylist()[999:] == [1, None, None, 1]

    keys = pa.array(["1", None, "x", "76543210"])
    with pytest.raises(ValueError, match="^position 2: the key is not an integer"):
        address.encode_array(keys)
    assert address.encode_array(keys, errors="null").to_pylist() == ["II_vVw", None, None, None]
    for key in [76543210, 76543210**9]:
        with pytest.raises(ValueError, match="past `max_key`$"):
            address.encode(key)


def test_the_wrong_type_is_refused(catalog):
    address = catalog["Address"]
    for key in [True, 1.0, "1", None]:
        with pytest.raises(TypeError, match="are `i32`"):
            address.encode(key)
    for convert, values in [
        (address.encode_array, pa.array([1.0])),
        (address.encode_array, {1}),
        (address.decode_array, "II_vVw"),
        (address.decode_array, pa.array([1])),
        (catalog["Foo"].encode_array, pa.array([1])),
    ]:
        with pytest.raises(TypeError):
            convert(values, errors="null")


def test_a_secret_is_never_pickled_and_never_done_without(catalog, monkeypatch):
    secret, pickled = os.environ["ENCODED_ID_KEYS"], pickle.dumps(catalog["Scheme"])
    assert secret.encode() not in pickled and bytes.fromhex(secret) not in pickled
    monkeypatch.delenv("ENCODED_ID_KEYS")
    with pytest.raises(RuntimeError, match="ENCODED_ID_KEYS is not set"):
        pickle.loads(pickled).decode_array(pa.array(["sch_HUe5s6mbIUF"]), errors="null")


def test_the_catalog(catalog, tmp_path):
    assert list(catalog) == [name for name, *_ in PAIRS] and len(catalog) == 5
    assert "Foo" in catalog
    with pytest.raises(KeyError, match='did you mean "Scheme"'):
        catalog["scheme"]
    with pytest.raises(FileNotFoundError, match="missing.lock"):
        encoded_id.load(tmp_path / "missing.lock")
    with pytest.raises(ValueError, match="line 1"):
        encoded_id.load(__file__)


def test_the_catalog_is_a_mapping(catalog):
    names, foo = [name for name, *_ in PAIRS], catalog["Foo"]
    assert isinstance(catalog, Mapping)
    assert list(catalog.keys()) == [entity.name for entity in catalog.values()] == names
    assert ("Foo", foo) in catalog.items() and catalog == dict(catalog)
    assert (catalog.get("Foo"), catalog.get("foo"), catalog.get(1, 2)) == (foo, None, 2)
    assert "foo" not in catalog and 1 not in catalog
    assert {catalog: 1}[catalog] == 1
    assert repr(catalog) == "<Catalog of ['Address', 'Count', 'Foo', 'Scheme', 'User']>"
    assert pickle.loads(pickle.dumps(catalog))["Address"].encode(1) == "II_vVw"


def test_the_version():
    assert encoded_id.__version__ == metadata.version("encoded-id")


@pytest.mark.parametrize("name", ["LICENSE-APACHE", "LICENSE-MIT"])
def test_the_wheel_has_the_licence(name):
    shipped = metadata.distribution("encoded-id").read_text(f"licenses/{name}")
    assert shipped == (Path(__file__).parents[2] / name).read_text()


@pytest.mark.parametrize("heading", ["Python and Spark", "Arrays and lists", "Polars", "DuckDB"])
def test_the_manual(run_manual, heading):
    run_manual(heading)


def test_a_lock_of_version_2_with_the_options_of_other_libraries():
    catalog = encoded_id.load(Path(__file__).with_name("libraries.lock"))
    for name, text in [("Item", "item.gb"), ("User", "gid://app/User/2")]:
        assert (catalog[name].encode(2), catalog[name].decode(text)) == (text, 2)
    assert catalog["Post"].decode_array(pa.array(["post/2"])).to_pylist() == [2]


def test_a_salt_is_missing_or_wrong_or_late(monkeypatch):
    lock = Path(__file__).with_name("salted.lock")
    monkeypatch.delenv("ENCODED_ID_SALT", raising=False)
    user = encoded_id.load(lock)["User"]
    for salt, cause in [
        ("", "its salt is missing"),
        ("posts", "its salt is set, but is not the one whose hash is in the lock"),
        ("users", "its salt was set after the lock was read"),
    ]:
        monkeypatch.setenv("ENCODED_ID_SALT", salt)
        with pytest.raises(RuntimeError, match=f"^no User id: {cause};") as raised:
            user.encode_array(pa.array([1]), errors="null")
        assert not re.search("posts|users", str(raised.value))
    assert encoded_id.load(lock)["User"].encode(1) == "b9YtZb"


def test_catalogs_with_their_own_secrets_live_side_by_side(monkeypatch):
    lock, secret = Path(__file__).with_name("encoded-id.lock"), "000102030405060708090a0b0c0d0e0f"
    monkeypatch.setenv("ENCODED_ID_KEYS", "e" * 32)
    ours, theirs = (encoded_id.load(lock, secrets=text) for text in [secret, "f" * 32])
    assert ours["Scheme"].encode_array([42]).to_pylist() == ["sch_HUe5s6mbIUF"]
    with pytest.raises(ValueError, match="invalid Scheme id"):
        theirs["Scheme"].decode("sch_HUe5s6mbIUF")
    with pytest.raises(ValueError, match="secret 1 of the keyring has 3 characters"):
        encoded_id.load(lock, secrets="abc")
    # A copy would take the environment's secret.
    for given in [ours, ours["Scheme"], encoded_id.load(lock, salts=[])]:
        with pytest.raises(TypeError, match="a pickle holds no secret"):
            pickle.dumps(given)


def test_an_argument_replaces_only_its_own_variables(monkeypatch):
    salted, from_variable = (
        Path(__file__).with_name(name) for name in ["salted.lock", "salt_env.lock"]
    )
    monkeypatch.setenv("ENCODED_ID_SALT", "users")
    monkeypatch.setenv("SECRET", "a")
    monkeypatch.setenv("NOT_UNICODE", "\udcff")
    assert encoded_id.load(salted, salt_env={})["User"].encode(1) == "b9YtZb"
    with pytest.raises(RuntimeError, match="the catalog got no salt"):
        encoded_id.load(salted, salts=["posts"])["User"].encode(1)
    with pytest.raises(TypeError, match="a list of salts"):
        encoded_id.load(salted, salts="users")

    def post_id(**given):
        return encoded_id.load(from_variable, **given)["Post"].encode(1)

    assert post_id() == post_id(salts=[]) == post_id(salt_env={"SECRET": "a"})
    assert post_id() != post_id(salt_env={"SECRET": "b"})
    with pytest.raises(RuntimeError, match="the catalog got no value for SECRET"):
        post_id(salt_env={})
