"""Correcting a record's fields."""

from collections.abc import Collection, Mapping

from flask import abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from catalog.errors import BusyError, UnreadableError
from catalog.record import Kind, Record
from catalog.store.originals import Holding
from crosswalks.rows.export import EDITABLE, cells_of, digest
from curation import corrections
from harvester import upkeep
from portal.languages import gettext as _
from portal.site import curator, site
from portal.staff.access import staff_blueprint
from portal.staff.revision import Form, revised
from publishing.reading import derive

# A record with hundreds of authors is sent back whole.
blueprint = staff_blueprint("correct", largest_form=2 * 1024 * 1024)

_UNTOUCHED = Form({}, {}, ())


@blueprint.get("/correct/<path:key>")
def page(key: str) -> str:
    return _page(key, _UNTOUCHED)


@blueprint.post("/correct/<path:key>")
def save(key: str) -> ResponseReturnValue:
    sent = request.form
    form = Form(
        typed={name: sent[name].replace("\r\n", "\n") for name in EDITABLE if name in sent},
        seen=dict(zip(EDITABLE, sent.get("seen", "").split(), strict=False)),
        withdrawn=set(sent.getlist("withdraw")).intersection(EDITABLE),
    )
    # Before the key names a lock.
    _held(key)
    try:
        with upkeep.exclusively(site().store, key.partition("/")[0]):
            return _save(key, form)
    except BusyError:
        problem = _("The source is being harvested, so nothing was saved. Save again when it ends.")
        return _page(key, form, problem), 409


def _save(key: str, form: Form) -> ResponseReturnValue:
    """The caller holds the source's lock."""
    holding, record = _held(key)
    if form.overtaken(cells_of(record)):
        problem = _("The record has changed since you opened it, so nothing was saved.")
        return _page(key, form, problem), 409
    with site().store.reading() as transaction:
        source = transaction.sources.find(key.partition("/")[0]) or abort(404)
        standing = transaction.corrections.of([key]).get(key, {})
    cells, faults = revised(holding, standing, form)
    if faults:
        return _page(key, form, _("Nothing was saved. Check the marked fields."), faults), 422
    if cells == standing:
        flash(_("Nothing has changed."), "warn")
    else:
        corrections.save(site().store, source, {key: cells}, curator())
        flash(_("The record is saved."), "good")
    return redirect(url_for(".page", key=key), 303)


def _held(key: str) -> tuple[Holding, Record]:
    with site().store.reading() as transaction:
        holding = transaction.originals.find(key) if key.isprintable() else None
    if not holding or holding.record is None:
        abort(404)
    return holding, holding.record


def _page(key: str, form: Form, problem: str = "", faults: Mapping[str, str] | None = None) -> str:
    """The record as it now is, with the curator's typing laid over it."""
    holding, record = _held(key)
    cells = cells_of(record)
    with site().store.reading() as transaction:
        signatures = transaction.corrections.signatures(key)
    return render_template(
        "staff/correct.html",
        key=key,
        record=record,
        cells=cells,
        values=cells | form.edits(),
        seen=" ".join(digest(name, cells[name]) for name in EDITABLE),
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
