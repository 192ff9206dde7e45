"""Proofreading one article of an upload. Every button also saves what has been typed."""

from collections.abc import Mapping
from contextlib import AbstractContextManager

from flask import Response, abort, flash, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue
from msgspec.structs import replace

from catalog.errors import BusyError, OvertakenError
from catalog.record import Kind
from crosswalks.rows.proof_corrections import FIELDS
from crosswalks.rows.proofs import cells_of
from curation.forms import UNTOUCHED, Form, digests
from curation.uploads import proofreading, state
from curation.uploads.proofreading import PageError, Proofreader, RefusedError
from curation.uploads.state import GoneError
from portal.languages import gettext as _
from portal.site import curator, site
from portal.staff.access import staff_blueprint
from portal.staff.arguments import ROW_NUMBER, filled_form, whole
from portal.staff.uploads import UPLOAD, being_worked_on, gone, seen_revision

# A survey with a thousand references is sent back whole.
blueprint = staff_blueprint("proofs", largest_form=2 * 1024 * 1024)
blueprint.register_error_handler(GoneError, gone)

_ARTICLE = f"{UPLOAD}/articles/<{ROW_NUMBER}:number>"


@blueprint.get(f"{UPLOAD}/pages/<{ROW_NUMBER}:page>.jpg")
def picture(digest: str, page: int) -> Response:
    with site().store.reading() as transaction:
        content = state.picture_of(transaction, digest, page) or abort(404)
    return Response(content, mimetype="image/jpeg")


@blueprint.post(f"{UPLOAD}/articles")
def start(digest: str) -> ResponseReturnValue:
    try:
        with _proofreader(digest) as reader:
            return redirect(_address(digest, reader.start_article(whole("page") or 0)), 303)
    except (BusyError, OvertakenError, PageError) as error:
        flash(_problem(error), "bad")
    return redirect(_address(digest, None), 303)


@blueprint.get(_ARTICLE)
def page(digest: str, number: int) -> str:
    return _page(digest, number, UNTOUCHED)


@blueprint.post(_ARTICLE)
def save(digest: str, number: int) -> ResponseReturnValue:
    form = filled_form(FIELDS)
    try:
        with _proofreader(digest) as reader:
            reader.correct(number, form)
            address = _act(reader, digest, number)
    except (BusyError, OvertakenError) as error:
        return _page(digest, number, form, _problem(error)), 409
    except PageError as error:
        return _page(digest, number, form, _problem(error)), 422
    except RefusedError as error:
        return _page(digest, number, form, _problem(error), error.faults), 422
    return redirect(address, 303)


def _act(reader: Proofreader, digest: str, number: int) -> str:
    """Gives the address to go to."""
    if "open" in request.form:
        return _address(digest, whole("open"))
    shown = whole("turn") or whole("page") or 0
    match request.form.get("do"):
        case "accept":
            reader.accept(number)
            return _address_of_next(reader, digest)
        case "drop":
            reader.drop(number)
        case "bring back":
            reader.bring_back(number)
        case "begin":
            reader.begin_on(number, shown)
        case "end":
            reader.end_on(number, shown)
        case "join":
            reader.join_next(number)
        case "start":
            number = reader.start_article(shown)
    return _address(digest, number, shown)


def _address_of_next(reader: Proofreader, digest: str) -> str:
    following = proofreading.to_check(reader.proofs)
    return _address(digest, following.number if following else None)


def _address(digest: str, number: int | None, page: int | None = None) -> str:
    if number is None:
        return url_for("uploads.page", digest=digest)
    return url_for(".page", digest=digest, number=number, page=page)


def _proofreader(digest: str) -> AbstractContextManager[Proofreader]:
    return proofreading.proofreader(site().store, digest, curator(), seen_revision())


def _problem(error: Exception) -> str:
    if isinstance(error, BusyError):
        return being_worked_on()
    if isinstance(error, OvertakenError):
        return _("The article has changed since you opened it, so nothing was saved.")
    if isinstance(error, PageError):
        return _("An article cannot begin or end on that page, so nothing was saved.")
    return _("Nothing was saved. Check the marked fields.")


def _page(
    digest: str, number: int, form: Form, problem: str = "", faults: Mapping[str, str] | None = None
) -> str:
    """The article as it now is, with the curator's typing laid over it."""
    with site().store.reading() as transaction:
        upload, proofs = state.upload_of(transaction, digest), state.proofs_of(transaction, digest)
        proof = proofreading.numbered(proofs, number)
        shown = min(whole("page") or proof.first_page, upload.pages)
        has_picture = bool(state.picture_of(transaction, digest, shown))
    record = proofreading.record_of(upload, proof)
    cells = cells_of(record)
    return render_template(
        "staff/proof.html",
        upload=upload,
        proofs=proofs,
        proof=proof,
        proofreading=proofreading,
        record=record,
        shown=shown,
        has_picture=has_picture,
        cells=cells,
        values=cells | form.edits(),
        seen=digests(FIELDS, cells),
        withdrawn=form.withdrawn,
        overtaken=form.overtaken(cells),
        signatures=proof.corrections,
        doubts=proofreading.doubts(proof),
        as_sent=cells_of(proofreading.record_of(upload, replace(proof, corrections={}))),
        kinds=list(Kind),
        problem=problem,
        faults=faults or {},
    )
