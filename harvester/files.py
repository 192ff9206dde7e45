"""Reads the records of a saved file, whose format is told from its content."""

from collections.abc import Iterator
from dataclasses import dataclass

from catalog.decoding import decode, narrowed
from catalog.elements import local_name
from catalog.errors import UnreadableError
from catalog.original import Original
from catalog.record import Record
from crosswalks import amsbib, mathnet
from harvester import limits
from harvester.documents import load, undo_double_encoding
from harvester.originals import derive, finished, read_payload
from harvester.response import is_html, is_response, originals_in, parse_response


@dataclass(frozen=True, slots=True)
class Found:
    """A record, a deletion (no record and no problem), or the problem that kept one unread."""

    identifier: str
    record: Record | None = None
    problem: str = ""
    repairs: tuple[str, ...] = ()


def records_in(data: bytes) -> Iterator[Found]:
    """Raises UnreadableError if the file as a whole cannot be read."""
    limits.check_size(len(data), limits.RESPONSE_BYTES, "it is")
    data = narrowed(data)
    if not data.strip():
        raise UnreadableError("it is empty")
    if is_response(data):
        return map(_found, _originals_of_response(data))
    decoded = decode(data)
    text = decoded.text
    if is_html(data):
        if not mathnet.recognises_page(text):
            raise UnreadableError("it is an HTML page, and not one from Math-Net.Ru")
        return _numbered([finished(mathnet.read_article(text))])
    if amsbib.recognises_text(text):
        guessed = (decoded.repair,) if decoded.repair else ()
        return _numbered([finished(record) for record in amsbib.read_all(text)], guessed)
    return _records_of_xml(data)


def _originals_of_response(data: bytes) -> list[Original]:
    try:
        response = parse_response(data)
    except UnreadableError as error:
        raise UnreadableError(f"this OAI-PMH response is {error}") from error
    if response.error:
        code, message = response.error
        raise UnreadableError(f"it is the OAI-PMH error {code}" + f" ({message})" * bool(message))
    if not response.answers("ListRecords") and not response.answers("GetRecord"):
        verb = local_name(response.root[-1]) if len(response.root) else "nothing"
        raise UnreadableError(f"it is an OAI-PMH answer to {verb}, which holds no metadata")
    return response.originals


def _records_of_xml(data: bytes) -> Iterator[Found]:
    document = load(data)
    root = document.root
    if root.find("{*}header") is not None or root.find("{*}record/{*}header") is not None:
        return (_found(original, document.repairs) for original in originals_in(root))
    repairs = document.repairs + undo_double_encoding(root)
    # Our own output for several records is their payloads under one `records`.
    payloads = list(root) if local_name(root) == "records" else [root]
    return _numbered([read_payload(payload) for payload in payloads], repairs)


def _found(original: Original, repairs: tuple[str, ...] = ()) -> Found:
    if original.deleted:
        return Found(original.identifier)
    try:
        derived = derive(original)
    except UnreadableError as error:
        return Found(original.identifier, problem=str(error))
    return Found(original.identifier, derived.record, repairs=repairs + derived.repairs)


def _numbered(records: list[Record], repairs: tuple[str, ...] = ()) -> Iterator[Found]:
    for number, record in enumerate(records, 1):
        yield Found(f"record-{number}", record, repairs=repairs)
