"""A set as a zip for DSpace."""

import re
from typing import BinaryIO, Protocol

from flask import Blueprint, render_template, send_file
from flask.typing import ResponseReturnValue

from catalog.errors import SettingsError
from catalog.store import Transaction
from catalog.store.feed import Selection
from portal.languages import gettext as _
from portal.languages import number
from portal.site import site
from portal.staff.access import staff_blueprint
from portal.staff.arguments import words

MOST_RECORDS = 5000
"""The zip is made while the browser waits, and a proxy will seldom wait over a minute."""

_BATCH = 1000


class Archives(Protocol):
    def saf(self, set_spec: str, collection: str, *, dspace6: bool) -> BinaryIO | None:
        """An open zip, or None for an empty set. Raises SettingsError for a bad collection."""


def blueprint(archives: Archives) -> Blueprint:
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
        dspace6 = bool(words("dspace6"))
        try:
            archive = archives.saf(spec, words("collection"), dspace6=dspace6) if size else None
        except SettingsError:
            return _form(_("That is not a collection's handle or UUID.")), 422
        if not archive:
            return _form(_("No records are served in this set. Choose another.")), 422
        name = re.sub(r"[^\w.-]+", "-", spec)[:100]
        return send_file(archive, "application/zip", True, f"{name}-saf.zip")

    return pages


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
