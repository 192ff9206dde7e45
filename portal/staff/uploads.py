"""Uploading an issue in PDF, following its reading, and publishing it."""

import re
from collections.abc import Mapping
from functools import partial
from typing import Protocol

from flask import (
    Blueprint,
    abort,
    flash,
    make_response,
    redirect,
    render_template,
    request,
    url_for,
)
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import RequestEntityTooLarge

from catalog.errors import BusyError, ColumnError, OvertakenError, SettingsError
from catalog.limits import MEGABYTE
from catalog.text.characters import clean
from curation.uploads import jobs, keeping, proofreading, state
from curation.uploads.state import GoneError, Upload
from extraction import limits
from extraction.pages import runs
from harvester.source import Source
from portal.languages import gettext as _
from portal.languages import number
from portal.site import curator, site
from portal.staff.access import staff_blueprint
from portal.staff.arguments import whole, words

UPLOAD = "/uploads/<digest:digest>"
_REFRESH_SECONDS = 2
_LONGEST_NAME = 200


class Uploads(Protocol):
    def collections(self) -> list[str]:
        """The names of those that are configured or stored."""

    def collection(self, name: str) -> Source:
        """Raises SettingsError if nothing can be imported under this name."""

    def start(self, upload: Upload) -> None:
        """Returns at once, while a process does the upload's job."""


def blueprints(uploads: Uploads) -> tuple[Blueprint, Blueprint]:
    """The first has the only route that takes a large body."""
    door = staff_blueprint("upload", largest_upload=limits.FILE_BYTES + MEGABYTE)
    door.add_url_rule("/uploads", "receive", partial(_receive, uploads), methods=["POST"])
    door.register_error_handler(
        RequestEntityTooLarge, lambda _: (_index(uploads, too_large()), 413)
    )
    pages = staff_blueprint("uploads")
    pages.add_url_rule("/uploads", "index", partial(_index, uploads))
    pages.add_url_rule(UPLOAD, "page", partial(_page, uploads))
    pages.add_url_rule(UPLOAD, "act", partial(_act, uploads), methods=["POST"])
    pages.register_error_handler(GoneError, gone)
    return door, pages


def seen_revision() -> int:
    seen = whole("revision")
    return abort(400) if seen is None else seen


def too_large() -> str:
    message = _("The file is larger than the limit of %(most)s MB.")
    return message % {"most": number(limits.FILE_BYTES // MEGABYTE)}


def gone(error: GoneError) -> ResponseReturnValue:
    flash(_("That upload has been discarded, or no longer has that article."), "warn")
    return redirect(url_for("uploads.index"), 303)


def being_worked_on() -> str:
    return _("The upload is being read or published, so nothing was done.")


def _index(uploads: Uploads, problem: str = "", typed: Mapping[str, str] | None = None) -> str:
    return render_template(
        "staff/uploads.html",
        uploads=keeping.every_upload(site().store),
        collections=uploads.collections(),
        values=typed or {},
        problem=problem,
        most_bytes=limits.FILE_BYTES,
        too_large=too_large(),
    )


def _receive(uploads: Uploads) -> ResponseReturnValue:
    typed, file = _typed(), request.files.get("file")
    if not file:
        return _index(uploads, _("Choose a PDF."), typed), 422
    name = clean(re.split(r"[/\\]", file.filename or "")[-1])[-_LONGEST_NAME:] or "issue.pdf"
    try:
        collection = uploads.collection(typed["collection"]).name
        upload, is_new = keeping.receive(
            site().store, file.stream, name, collection, typed, curator()
        )
    except (SettingsError, ColumnError) as error:
        return _index(uploads, _refusal(error), typed), 422
    if is_new:
        uploads.start(upload)
    else:
        flash(_("This file has been uploaded before. Here it is as it now stands."), "warn")
    return redirect(url_for("uploads.page", digest=upload.digest), 303)


def _page(uploads: Uploads, digest: str) -> ResponseReturnValue:
    upload = jobs.surveyed(site().store, digest)
    with site().store.reading() as transaction:
        proofs = [] if upload.is_busy else state.proofs_of(transaction, digest)
    try:
        collection = uploads.collection(upload.collection)
    except SettingsError:
        collection = None
    html = render_template(
        "staff/upload.html",
        upload=upload,
        proofs=proofs,
        proofreading=proofreading,
        runs=runs,
        collection=collection,
        collections=uploads.collections(),
        values={**upload.given, "collection": upload.collection},
    )
    return make_response(html, {"Refresh": str(_REFRESH_SECONDS)} if upload.is_busy else {})


def _act(uploads: Uploads, digest: str) -> ResponseReturnValue:
    store, seen = site().store, seen_revision()
    # If its process has died, this finds out.
    jobs.surveyed(store, digest)
    try:
        match request.form.get("do"):
            case "read":
                uploads.start(keeping.ask_to_read(store, digest))
            case "publish":
                uploads.start(keeping.ask_to_publish(store, digest, seen))
            case "describe":
                collection = uploads.collection(words("collection")).name
                keeping.describe(store, digest, seen, collection, _typed())
            case "discard":
                keeping.discard(store, digest, seen)
                flash(_("The upload is discarded."), "good")
                return redirect(url_for(".index"), 303)
            case _:
                abort(400)
    except BusyError:
        flash(being_worked_on(), "warn")
    except OvertakenError:
        flash(_("The upload has changed since you opened it, so nothing was done."), "warn")
    except (SettingsError, ColumnError) as error:
        flash(_refusal(error), "bad")
    return redirect(url_for(".page", digest=digest), 303)


def _typed() -> dict[str, str]:
    return {name: words(name) for name in ("collection", *keeping.GIVEN)}


def _refusal(error: SettingsError | ColumnError) -> str:
    if isinstance(error, ColumnError) and error.column == "title":
        return _("Nothing was published. Give each article a title, or drop it.")
    return f"{_('This cannot be saved:')} {str(error)[:300]}"
