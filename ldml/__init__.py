"""Harvests, links and serves mathematical metadata. `docs/python.md` describes this API."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from ldml.shadowing import refuse_hidden_packages

if TYPE_CHECKING:
    from catalog.errors import LdmlError
    from catalog.record import Record
    from catalog.run import Run
    from enrichment.state import Enriched
    from ldml.conversion import convert
    from ldml.library import Library

__all__ = ["Enriched", "LdmlError", "Library", "Record", "Run", "convert"]

_HOMES = {
    "Enriched": "enrichment.state",
    "LdmlError": "catalog.errors",
    "Library": "ldml.library",
    "Record": "catalog.record",
    "Run": "catalog.run",
    "convert": "ldml.conversion",
}

refuse_hidden_packages()


def __getattr__(name: str) -> Any:
    """Imports on first use, so that `ldml --help` does not wait for the database layer."""
    if name not in _HOMES:
        raise AttributeError(f"module 'ldml' has no attribute {name!r}")
    return getattr(import_module(_HOMES[name]), name)
