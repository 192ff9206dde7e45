"""The records that could not be read, with their bytes."""

import re

from flask import Response, abort, render_template, request

from catalog.store.set_aside import Rejected
from portal.paging import page_of
from portal.site import site
from portal.staff.access import staff_blueprint
from portal.staff.arguments import stored_source
from publishing.reading import bytes_of

blueprint = staff_blueprint("set_aside")

_ON_A_PAGE = 50
_SHOWN_BYTES = 64 * 1024
_CONTROL = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x9f]")


@blueprint.get("/sources/<name>/set-aside")
def listing(name: str) -> str:
    with site().store.reading() as transaction:
        source = stored_source(transaction, name)
        page = page_of(transaction.set_aside.count(source.id), _ON_A_PAGE)
        reasons = transaction.set_aside.reasons(source.id, page.size, page.offset)
    return render_template("staff/set_aside.html", name=name, reasons=reasons, page=page)


@blueprint.get("/sources/<name>/set-aside/record")
def record(name: str) -> str:
    rejected = _rejected(name)
    content = bytes_of(rejected.original)
    return render_template(
        "staff/set_aside_record.html",
        name=name,
        rejected=rejected,
        size=len(content),
        text=_legible(content[:_SHOWN_BYTES]),
        is_cut=len(content) > _SHOWN_BYTES,
    )


@blueprint.get("/sources/<name>/set-aside/bytes")
def download(name: str) -> Response:
    """Neither the type nor the name invites a browser to open what a stranger sent."""
    headers = {"Content-Disposition": f'attachment; filename="{name}-set-aside.bin"'}
    content = bytes_of(_rejected(name).original)
    return Response(content, headers=headers, mimetype="application/octet-stream")


def _rejected(name: str) -> Rejected:
    identifier = request.args.get("identifier", "")
    with site().store.reading() as transaction:
        source = stored_source(transaction, name)
        found = "\0" not in identifier and transaction.set_aside.find(source.id, identifier)
    return found or abort(404)


def _legible(content: bytes) -> str:
    """What is not UTF-8, or would not show, is spelt out: it is often the very fault."""
    text = content.decode(errors="backslashreplace")
    return _CONTROL.sub(lambda found: f"\\x{ord(found[0]):02x}", text)
