"""From an original's bytes to its Record. A harvest and a rebuild go the same way."""

from collections.abc import Mapping
from dataclasses import dataclass, replace

import msgspec
from lxml import etree

from catalog import limits
from catalog.errors import UnreadableError
from catalog.lockstep import Steps, completed
from catalog.normalise import normalise
from catalog.original import Original
from catalog.record import Record
from catalog.spellings import with_modern_spelling
from catalog.times import utc_text
from catalog.xml.documents import load, undo_double_encoding
from catalog.xml.elements import local_name
from crosswalks import formats, numdam, oai_dc, provenance, rows
from publishing import imported

_HTML_NAMESPACE = "http://www.w3.org/1999/xhtml"


@dataclass(frozen=True, slots=True)
class Derived:
    record: Record
    origins: tuple[provenance.Origin, ...]
    repairs: tuple[str, ...]


def derive(original: Original) -> Derived:
    """Raises UnreadableError with the reason to set the original aside."""
    return completed(deriving(original))


def deriving(original: Original) -> Steps[Derived]:
    limits.check_size(len(original.content), limits.RECORD_BYTES, "the record is")
    if envelope := imported.unpack(original):
        return derive_imported(envelope)
    if read_pages := formats.named(original.prefix).read_pages:
        record, repairs = read_pages(unpack_pages(original.content), original.identifier)
        return Derived(finished(record), (_origin(original, _HTML_NAMESPACE),), repairs)
    return (yield from _from_xml(original))


def derive_imported(envelope: imported.Envelope) -> Derived:
    """The library's own record has no provenance: it starts here."""
    limits.check_size(len(envelope.content), limits.RECORD_BYTES, "the record is")
    record, repairs = imported.read(envelope)
    return Derived(finished(record), (), repairs)


def with_corrections(derived: Derived, cells: Mapping[str, str]) -> Derived:
    if not cells:
        return derived
    return replace(derived, record=finished(rows.corrected(derived.record, cells)))


def bytes_of(original: Original) -> bytes:
    """What was sent or imported, without our wrapping."""
    if envelope := imported.unpack(original):
        return envelope.content
    is_pages = formats.named(original.prefix).read_pages
    return b"\n".join(unpack_pages(original.content)) if is_pages else original.content


def finished(record: Record) -> Record:
    """What a reader gave, as the catalogue keeps it."""
    return with_modern_spelling(normalise(record))


def pack_pages(*pages: bytes) -> bytes:
    """The content of an original that is made of several web pages."""
    return msgspec.msgpack.encode(pages)


def unpack_pages(content: bytes) -> list[bytes]:
    return msgspec.msgpack.decode(content, type=list[bytes])


def _from_xml(original: Original) -> Steps[Derived]:
    document = load(original.content)
    root = document.root
    element = root if local_name(root) == "record" else root.find("*/{*}record")
    if element is None or not (element.findtext("{*}header/{*}identifier") or "").strip():
        raise UnreadableError("it has no identifier")
    payload = element.find("{*}metadata/*")
    if payload is None:
        raise UnreadableError("it is not deleted, yet it has no metadata")
    repairs = document.repairs + undo_double_encoding(payload)
    origin = _origin(original, etree.QName(payload).namespace or "")
    origins = (origin, *provenance.read(element))
    reader = formats.reader_of(payload)
    yield
    record = (yield from oai_dc.reading(payload)) if reader is oai_dc else reader.read(payload)
    yield
    record = finished(numdam.with_year(record, original.identifier))
    if record == Record(kind=record.kind):
        raise UnreadableError("its metadata is empty")
    return Derived(record, origins, repairs)


def _origin(original: Original, namespace: str) -> provenance.Origin:
    harvested = utc_text(original.harvested)
    return provenance.Origin(
        original.base_url, original.identifier, original.datestamp, namespace, harvested
    )
