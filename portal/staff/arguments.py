"""Numbers and names from a request. Whatever was sent, they are fit for the database."""

import re
from collections.abc import Sequence

from flask import abort, request

from catalog.store import Transaction
from catalog.store.sources import StoredSource
from curation.forms import Form

ROW_NUMBER = f"int(max={2**62})"
"""A route's converter for the number of a row."""

_LONGEST_TEXT = 2000


def whole(name: str) -> int | None:
    value = request.values.get(name, "")
    return int(value) if re.fullmatch("[0-9]{1,18}", value) else None


def words(name: str) -> str:
    return request.values.get(name, "")[:_LONGEST_TEXT].replace("\0", " ").strip()


def filled_form(names: Sequence[str]) -> Form:
    sent = request.form
    return Form(
        typed={name: sent[name].replace("\r\n", "\n") for name in names if name in sent},
        seen=dict(zip(names, sent.get("seen", "").split(), strict=False)),
        withdrawn=set(sent.getlist("withdraw")).intersection(names),
    )


def stored_source(transaction: Transaction, name: str) -> StoredSource:
    return (name.isprintable() and transaction.sources.find(name)) or abort(404)
