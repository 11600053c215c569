"""The public ids of an `encoded-id.lock`, one at a time or as Arrow arrays."""

from ._native import Catalog, Entity, load

__all__ = ["Catalog", "Entity", "load"]
