"""Numbers and names from a request. Whatever was sent, they are fit for the database."""

import re

from flask import abort, request

from catalog.store import Transaction
from catalog.store.sources import StoredSource

ROW_NUMBER = f"int(max={2**62})"
"""A route's converter for the number of a row."""

_LONGEST_TEXT = 2000


def whole(name: str) -> int | None:
    value = request.values.get(name, "")
    return int(value) if re.fullmatch("[0-9]{1,18}", value) else None


def words(name: str) -> str:
    return request.values.get(name, "")[:_LONGEST_TEXT].replace("\0", " ").strip()


def stored_source(transaction: Transaction, name: str) -> StoredSource:
    return (name.isprintable() and transaction.sources.find(name)) or abort(404)
