from pathlib import Path

import encoded_id
import pytest

SECRET = "000102030405060708090a0b0c0d0e0f"


@pytest.fixture
def catalog(monkeypatch):
    monkeypatch.setenv("ENCODED_ID_KEYS", SECRET)
    return encoded_id.load(Path(__file__).with_name("encoded-id.lock"))
