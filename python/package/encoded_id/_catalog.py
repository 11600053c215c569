"""The entities of a lock, as a mapping."""

import os
from collections.abc import Iterable, Iterator, Mapping
from typing import final

from ._native import Entity, Lock

# One byte past the longest lock, so that `Lock` refuses a longer file.
_READ_LIMIT = (16 << 20) + 1


@final
class Catalog(Mapping[str, Entity]):
    """The entities of a lock, by name."""

    # A pickle names the class by its module, and must outlive this file's name.
    __module__ = "encoded_id"

    def __init__(
        self,
        lock: bytes,
        *,
        secrets: str | None = None,
        salts: Iterable[str] | None = None,
        salt_env: Mapping[str, str] | None = None,
    ) -> None:
        self._lock = Lock(lock, secrets, _given_salts(salts, salt_env))
        self._entities = {name: self._lock.entity(name) for name in self._lock.names()}

    def __getitem__(self, name: str, /) -> Entity:
        if not isinstance(name, str):
            raise KeyError(f"an entity's name is a str, not {type(name).__name__}")
        # For a name that it lacks, the lock raises a KeyError that offers the closest.
        return self._entities.get(name) or self._lock.entity(name)

    def __iter__(self) -> Iterator[str]:
        return iter(self._entities)

    def __len__(self) -> int:
        return len(self._entities)

    def __hash__(self) -> int:
        return hash(tuple(self._entities))

    def __repr__(self) -> str:
        return f"<Catalog of {list(self._entities)}>"

    def __reduce__(self) -> tuple[type["Catalog"], tuple[bytes]]:
        return Catalog, (self._lock.pickled(),)


def _given_salts(
    salts: Iterable[str] | None, salt_env: Mapping[str, str] | None
) -> tuple[list[str], dict[str, str]] | None:
    """Both arguments, with the environment for one that is left out. `None` if both are."""
    if salts is None and salt_env is None:
        return None
    if isinstance(salts, str):
        raise TypeError("`salts` is a list of salts, not one str")
    # A variable that is not Unicode has lone surrogates here, and is no salt.
    environment = {
        name: value
        for name, value in os.environ.items()
        if not any("\ud800" <= character <= "\udfff" for character in name + value)
    }
    if salts is None:
        salts = [value for name, value in environment.items() if name.startswith("ENCODED_ID_SALT")]
    return list(salts), environment if salt_env is None else dict(salt_env)


def load(
    path: str | os.PathLike[str],
    *,
    secrets: str | None = None,
    salts: Iterable[str] | None = None,
    salt_env: Mapping[str, str] | None = None,
) -> Catalog:
    """Reads an `encoded-id.lock`. An argument that is left out comes from the environment."""
    with open(os.fspath(path), "rb") as file:
        return Catalog(file.read(_READ_LIMIT), secrets=secrets, salts=salts, salt_env=salt_env)
