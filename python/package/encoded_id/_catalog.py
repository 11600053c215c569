"""The entities of a lock, as a mapping."""

import os
from collections.abc import Iterator, Mapping
from typing import final

from ._native import Entity, Lock

# One byte past the longest lock, so that `Lock` refuses a longer file.
_READ_LIMIT = (16 << 20) + 1


@final
class Catalog(Mapping[str, Entity]):
    """The entities of a lock, by name."""

    # A pickle names the class by its module, and must outlive this file's name.
    __module__ = "encoded_id"

    def __init__(self, lock: bytes) -> None:
        self._lock = Lock(lock)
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
        return Catalog, (self._lock.contents,)


def load(path: str | os.PathLike[str]) -> Catalog:
    """Reads an `encoded-id.lock`."""
    with open(os.fspath(path), "rb") as file:
        return Catalog(file.read(_READ_LIMIT))
