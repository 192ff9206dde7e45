"""Correcting a record's fields."""

from collections.abc import Collection, Mapping

from flask import abort, flash, redirect, render_template, url_for
from flask.typing import ResponseReturnValue

from catalog.errors import UnreadableError
from catalog.record import Kind, Record
from catalog.store import Transaction
from catalog.store.originals import Holding
from crosswalks.rows.export import EDITABLE, cells_of
from curation import corrections
from curation.forms import UNTOUCHED, Form, digests, revised
from portal.languages import gettext as _
from portal.site import curator, site
from portal.staff.access import staff_blueprint
from portal.staff.arguments import filled_form
from publishing.reading import derive

# A record with hundreds of authors is sent back whole.
blueprint = staff_blueprint("correct", largest_form=2 * 1024 * 1024)


@blueprint.get("/correct/<path:key>")
def page(key: str) -> str:
    return _page(key, UNTOUCHED)


@blueprint.post("/correct/<path:key>")
def save(key: str) -> ResponseReturnValue:
    form = filled_form(EDITABLE)
    with site().store.writing() as transaction:
        holding, record = _held(transaction, key)
        standing = transaction.corrections.of([key]).get(key, {})
        is_overtaken = form.overtaken(cells_of(record))
        cells, faults = revised(holding, standing, form)
        if not (is_overtaken or faults or cells == standing):
            corrections.save(transaction, holding, cells, curator())
    if is_overtaken:
        problem = _("The record has changed since you opened it, so nothing was saved.")
        return _page(key, form, problem), 409
    if faults:
        return _page(key, form, _("Nothing was saved. Check the marked fields."), faults), 422
    if cells == standing:
        flash(_("Nothing has changed."), "warn")
    else:
        flash(_("The record is saved."), "good")
    return redirect(url_for(".page", key=key), 303)


def _held(transaction: Transaction, key: str) -> tuple[Holding, Record]:
    holding = transaction.originals.find(key) if key.isprintable() else None
    if not holding or holding.record is None:
        abort(404)
    return holding, holding.record


def _page(key: str, form: Form, problem: str = "", faults: Mapping[str, str] | None = None) -> str:
    """The record as it now is, with the curator's typing laid over it."""
    with site().store.reading() as transaction:
        holding, record = _held(transaction, key)
        signatures = transaction.corrections.signatures(key)
    cells = cells_of(record)
    return render_template(
        "staff/correct.html",
        key=key,
        record=record,
        cells=cells,
        values=cells | form.edits(),
        seen=digests(EDITABLE, cells),
        withdrawn=form.withdrawn,
        overtaken=form.overtaken(cells),
        signatures=signatures,
        as_sent=_as_sent(holding, signatures),
        kinds=list(Kind),
        problem=problem,
        faults=faults or {},
    )


def _as_sent(holding: Holding, corrected: Collection[str]) -> dict[str, str]:
    try:
        return cells_of(derive(holding.original).record) if corrected else {}
    except UnreadableError:
        # An earlier version of ldml could read it.
        return {}
