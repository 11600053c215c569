"""The public ids of an `encoded-id.lock`, one at a time or a column at a time."""

from . import _native
from ._catalog import Catalog, load
from ._native import Entity

__all__ = ["Catalog", "Entity", "load"]
__version__ = _native.VERSION
