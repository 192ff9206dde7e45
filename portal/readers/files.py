"""The files that a collection holds, where its settings say that they are served."""

from urllib.parse import quote

from flask import Blueprint, Response, abort, request

from catalog.media_types import PDF, media_type
from catalog.store import Transaction
from catalog.text.russian import transliterate
from harvester import attachments
from portal.site import curator, site
from publishing.files import digests_by_name

# Under the pages' Content-Security-Policy, some browsers would not start their PDF viewer.
blueprint = Blueprint("files", "portal")


@blueprint.get("/files/<key:key>/<name>")
def file(key: str, name: str) -> Response:
    store = site().store
    with store.reading() as transaction:
        digest = _visible_files(transaction, key).get(name, "")
        size = attachments.size_of(transaction, digest)
    if size is None:
        abort(404, "There is no such file. Check its address.")
    response = Response(iter(()), headers=_headers(name), content_type=media_type(name))
    response.content_length, response.accept_ranges = size, "bytes"
    response.set_etag(digest)
    response.make_conditional(request, _asks_for_one_part(size), size)
    if response.status_code in (200, 206):
        # Werkzeug would read up to the start of a range.
        part = response.content_range
        response.response = attachments.chunks(store, digest, part.start or 0, part.stop)
    return response


def _visible_files(transaction: Transaction, key: str) -> dict[str, str]:
    holding = transaction.originals.find(key) if key.isprintable() else None
    source = transaction.sources.find(key.partition("/")[0]) if holding else None
    if not (holding and source and source.files_at):
        return {}
    is_public = source.published and not source.removed and not holding.original.deleted
    return digests_by_name(holding.original) if is_public or curator() else {}


def _headers(name: str) -> dict[str, str]:
    disposition = "inline" if media_type(name) == PDF else "attachment"
    # A safe name has no quotation mark and no backslash.
    latin = transliterate(name).encode("ascii", "replace").decode().replace("?", "_")
    names = f"filename=\"{latin}\"; filename*=UTF-8''{quote(name)}"
    return {
        "Content-Disposition": f"{disposition}; {names}",
        "X-Content-Type-Options": "nosniff",
        # A cache must ask each time, since the file may have been withdrawn.
        "Cache-Control": "no-store" if curator() else "no-cache",
    }


def _asks_for_one_part(size: int) -> bool:
    """Any other Range is answered with the whole file (RFC 9110, section 14.2)."""
    asked = request.range
    if asked is None or asked.units != "bytes" or len(asked.ranges) != 1:
        return False
    return asked.ranges[0][0] >= -size
