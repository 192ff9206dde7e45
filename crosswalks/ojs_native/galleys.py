"""Galleys: the full texts of an article, as addresses, file names or embedded bytes."""

import base64
import hashlib
from collections.abc import Iterator

from catalog.media_types import is_pdf
from crosswalks.ojs_native.versions import current
from crosswalks.xml_fields import Element, attribute, find, name_of

GALLEYS = "article_galley|galley|htmlgalley"
FILES = "submission_file|artwork_file|supplementary_file|supplemental_file"

_SOURCES = "href|remote|embed"


def sources(article: Element) -> Iterator[Element]:
    """The `href`, `remote` or `embed` of each galley of the current version."""
    files = {attribute(file, "id"): file for file in find(article, "submission_file")}
    for galley in find(current(article), GALLEYS):
        yield from find([galley, *find(galley, "file")], _SOURCES)
        for pointer in find(galley, "submission_file_ref"):
            if (file := files.get(attribute(pointer, "id"))) is not None:
                yield from find(_revision(file, pointer), _SOURCES)


def media_type(source: Element) -> str:
    holder = source.getparent()
    return attribute(source, "mime_type") or (
        attribute(holder, "filetype") if holder is not None else ""
    )


def embedded_pdf(source: Element) -> tuple[str, bytes] | None:
    """The PDF, under a name made from its bytes: many galleys are called `article.pdf`."""
    if name_of(source) != "embed":
        return None
    try:
        data = base64.b64decode("".join(map(str, source.itertext())))
    except ValueError:
        return None
    if not is_pdf(data):
        return None
    return f"galley-{hashlib.sha256(data).hexdigest()[:16]}.pdf", data


def _revision(file: Element, pointer: Element) -> list[Element]:
    """The revision that the galley or the file names, or else the last."""
    wanted = attribute(pointer, "revision") or attribute(file, "file_id")
    revisions = find(file, "revision|file")
    named = [revision for revision in revisions if attribute(revision, "number|id") == wanted]
    return (named or revisions)[-1:]
