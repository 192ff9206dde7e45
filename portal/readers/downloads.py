"""A record as a file."""

import re
from typing import NamedTuple

from flask import Response, abort

from crosswalks import formats
from portal.pages import page_blueprint
from portal.readers.records import found_record
from portal.site import site

blueprint = page_blueprint("downloads")

_DECLARATION = '<?xml version="1.0" encoding="UTF-8"?>\n'
_LONGEST_NAME = 100


class _Download(NamedTuple):
    label: str
    extension: str
    media_type: str
    start: str = ""


_DOWNLOADS = {
    "bibtex": _Download("BibTeX", "bib", "text/x-bibtex"),
    "amsbib": _Download("AMSBIB", "tex", "text/x-tex"),
    "jats": _Download("JATS", "jats.xml", "application/xml", _DECLARATION),
    "eudml-article2": _Download("EuDML", "eudml.xml", "application/xml", _DECLARATION),
}


@blueprint.app_template_global()
def download_formats() -> dict[str, str]:
    return {name: each.label for name, each in _DOWNLOADS.items()}


@blueprint.get("/download/<name>/<key:key>")
def file(name: str, key: str) -> Response:
    download = _DOWNLOADS.get(name) or abort(404)
    with site().store.reading() as transaction:
        record = found_record(transaction, key)
    stem = re.sub("[^A-Za-z0-9]+", "-", key)[:_LONGEST_NAME]
    return Response(
        download.start + formats.write(record, name, key),
        mimetype=download.media_type,
        headers={"Content-Disposition": f'attachment; filename="{stem}.{download.extension}"'},
    )
