"""Tells a file's format from its content, and cuts it into records."""

import re
from dataclasses import dataclass, field, replace
from itertools import pairwise

from catalog import limits
from catalog.compressed import Compressed
from catalog.errors import UnreadableError
from catalog.original import Original
from catalog.text.decoding import decode, decode_text, narrowed
from catalog.xml.asides import masked
from catalog.xml.documents import Document, Element, load, text_at
from catalog.xml.elements import local_name
from crosswalks import formats, jats, rows, volume_xml
from crosswalks.pieces import Piece
from crosswalks.xml_fields import serialised
from harvester.sources.oai.response import is_html, is_response, originals_in, parse_response

_PROLOGUE = re.compile(r"\ufeff|<\?xml\s[^<>]*\?>|<!DOCTYPE[^<>]*>")
_PAPER = re.compile(r"<paper[\s>]", re.IGNORECASE)
_PAPER_END = re.compile(r"</paper\s*>", re.IGNORECASE)
_WORKBOOK = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")

Pieces = list[Piece] | Compressed[Piece]


@dataclass(frozen=True, slots=True)
class Contents:
    """OAI-PMH records are `originals`, under their own identifiers; all others are `pieces`."""

    pieces: Pieces = field(default_factory=list)
    originals: list[Original] = field(default_factory=list)
    repairs: tuple[str, ...] = ()
    embedded: dict[str, bytes] = field(default_factory=dict)
    unread: tuple[str, ...] = ()
    """A sentence for each part of the file that was not read."""


def contents_of(name: str, data: bytes) -> Contents:
    """Raises UnreadableError if the file as a whole cannot be read."""
    narrow = narrowed(data).lstrip()
    if not narrow:
        raise UnreadableError("it is empty")
    if data.startswith(_WORKBOOK):
        return _of_table(name, data)
    if is_response(narrow):
        return _of_response(narrow)
    if is_html(narrow):
        return _of_page(narrow)
    if narrow.startswith(b"<") or name.lower().endswith(".xml"):
        return _of_xml(narrow)
    if name.lower().endswith((".csv", ".tsv")):
        return _of_table(name, data)
    return _of_text(name, data)


def _of_response(data: bytes) -> Contents:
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
    base_url = text_at(response.root, "request")
    return Contents(originals=[replace(each, base_url=base_url) for each in response.originals])


def _of_page(data: bytes) -> Contents:
    text = decode(data).text
    sites = {each: each.recognises_page for each in formats.FORMATS if each.recognises_page}
    for site, recognises in reversed(sites.items()):
        if recognises(text):
            return Contents([Piece("the page", site.name, text.encode())])
    titles = " or ".join(each.title for each in sites)
    raise UnreadableError(f"it is an HTML page, and not one from {titles}")


def _of_text(name: str, data: bytes) -> Contents:
    decoded = decode_text(data)
    notations = {each.title: each.text_file for each in reversed(formats.FORMATS) if each.text_file}
    for notation in notations.values():
        if notation.recognises_text(decoded.text):
            guessed = (decoded.repair,) if decoded.repair else ()
            return Contents(Compressed(notation.split(decoded.text)), repairs=guessed)
    try:
        return _of_table(name, data)
    except UnreadableError as error:
        if _is_named_as_table(name):
            raise
        known = ", ".join(notations)
        raise UnreadableError(f"it is not XML, {known} or a table of records") from error


def _of_table(name: str, data: bytes) -> Contents:
    name = name if _is_named_as_table(name) else f"{name}.csv"
    return Contents(Compressed(rows.split(name, data)))


def _is_named_as_table(name: str) -> bool:
    return name.lower().endswith(formats.named(rows.FORMAT).suffixes)


def _of_xml(data: bytes) -> Contents:
    try:
        document = _loaded(data)
    except limits.LimitError:
        raise
    except UnreadableError:
        if not (papers := _papers_one_by_one(decode(data).text)):
            raise
        return Contents(papers, repairs=("broken XML, read paper by paper",))
    root, repairs = document.root, document.repairs
    if root.find("{*}header") is not None or root.find("{*}record/{*}header") is not None:
        return Contents(originals=originals_in(root), repairs=repairs)
    for each in reversed(formats.FORMATS):
        if each.xml and each.split_xml and each.xml.recognises(root):
            embedded = each.embedded(root) if each.embedded else {}
            return Contents(list(each.split_xml(root)), repairs=repairs, embedded=embedded)
    # Our own output for several records is their payloads under one `records`.
    is_ours = local_name(root) == "records"
    payloads = root.findall("*") if is_ours else jats.articles_in(root) or [root]
    if len(payloads) == 1:
        formats.reader_of(payloads[0])
    return Contents([_payload(*each) for each in enumerate(payloads, 1)], repairs=repairs)


def _loaded(data: bytes) -> Document:
    """A fragment, or files run together, has several roots."""
    try:
        # As the paper on normalisation prints it.
        return load(re.sub(rb"(</?dublin) (core>)", rb"\1_\2", data), as_sent=True)
    except UnreadableError as error:
        if "Extra content" not in str(error):
            raise
    text = _PROLOGUE.sub("", decode(data).text)
    return load(f"<fragments>{text}</fragments>".encode(), as_sent=True)


def _papers_one_by_one(text: str) -> list[Piece]:
    """One unclosed tag in a volume typed by hand must cost only its own paper."""
    starts = [each.start() for each in _PAPER.finditer(masked(text))]
    pieces, line, counted = [], 1, 0
    for start, end in pairwise([*starts, len(text)] if starts else []):
        line, counted = line + text.count("\n", counted, start), start
        closing = _PAPER_END.search(text, start, end)
        content = (text[start : closing.end()] if closing else text[start:end]).encode()
        try:
            root = load(content, as_sent=True).root
            pieces += [replace(each, place=f"line {line}") for each in volume_xml.split(root)]
        except UnreadableError as error:
            problem = re.sub(r" at line \d+", "", str(error))
            pieces.append(Piece(f"line {line}", volume_xml.FORMAT, content, problem=problem))
    return pieces


def _payload(number: int, root: Element) -> Piece:
    files = jats.files_of(root) if jats.recognises(root) else ()
    return Piece(f"record {number}", formats.PAYLOAD, serialised(root), files=files)
