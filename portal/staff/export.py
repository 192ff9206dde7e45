"""A set as a zip for DSpace."""

import re
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import BinaryIO

from flask import Blueprint, render_template, send_file
from flask.typing import ResponseReturnValue

from catalog.errors import SettingsError
from catalog.store import Transaction
from catalog.store.feed import Selection
from exports.job import Order, Outcome
from portal.languages import gettext as _
from portal.languages import number
from portal.site import site
from portal.staff.access import staff_blueprint
from portal.staff.arguments import words

MOST_RECORDS = 5000
"""The zip is made while the browser waits, and a proxy will seldom wait over a minute."""

_BATCH = 1000
_Export = Callable[[Order], Outcome]


def blueprint(export: _Export) -> Blueprint:
    pages = staff_blueprint("export")

    @pages.get("/export")
    def page() -> str:
        return _form()

    @pages.post("/export")
    def download() -> ResponseReturnValue:
        spec = words("set")
        with site().store.reading() as transaction:
            size = _size(transaction, spec) if spec in dict(_sets(transaction)) else 0
        if size > MOST_RECORDS:
            problem = _("This set has over %(most)s records. Export it on the server instead.")
            return _form(problem % {"most": number(MOST_RECORDS)}), 422
        try:
            archive = _zip(export, spec) if size else None
        except SettingsError:
            return _form(_("That is not a collection's handle or UUID.")), 422
        if not archive:
            return _form(_("No records are served in this set. Choose another.")), 422
        name = re.sub(r"[^\w.-]+", "-", spec)[:100]
        return send_file(archive, "application/zip", True, f"{name}-saf.zip")

    return pages


def _zip(export: _Export, spec: str) -> BinaryIO | None:
    """The file has no name by the time it is sent, so a broken download leaves nothing."""
    with tempfile.TemporaryDirectory(prefix="ldml-export-") as folder:
        path, collections = Path(folder, "saf.zip"), tuple(filter(None, [words("collection")]))
        order = Order("saf", path, spec, collections=collections, dspace6=bool(words("dspace6")))
        return path.open("rb") if export(order).records else None


def _form(problem: str = "") -> str:
    with site().store.reading() as transaction:
        sets = _sets(transaction)
    return render_template("staff/export.html", sets=sets, problem=problem, most=MOST_RECORDS)


def _sets(transaction: Transaction) -> list[tuple[str, str]]:
    return transaction.feed.sets("", transaction.feed.count_sets())


def _size(transaction: Transaction, spec: str) -> int:
    """The provider's own count has the deletions in it. This one stops soon after the limit."""
    size = after = 0
    while size <= MOST_RECORDS:
        entries = transaction.feed.page(Selection(after, spec), None, _BATCH)
        if not entries:
            break
        size, after = size + sum(not each.deleted for each in entries), entries[-1].serial
    return size
