"""Reads an OAI-PMH response. A fault inside one record stays inside that record."""

import html
import re
from dataclasses import dataclass, replace
from itertools import pairwise

from lxml import etree

from catalog.errors import UnreadableError
from catalog.limits import LimitError
from catalog.original import Original, digest_of
from catalog.text.decoding import decode, narrowed
from catalog.xml.asides import masked, strip_asides
from catalog.xml.documents import Element, load, parse_strictly, text_at
from catalog.xml.elements import local_name
from catalog.xml.markup import FORBIDDEN
from crosswalks.xml_fields import serialised

_PREFIX = rb"(?:[\w.-]{1,40}+:)?"
_REST = rb"(?:\s[^<>]*+)?>"
_ROOT = re.compile(rb"<(%bOAI-PMH)%b" % (_PREFIX, _REST))
_VERB = re.compile(rb"<(%b(?:ListRecords|GetRecord))%b" % (_PREFIX, _REST))
# MARC has a <record> too, but no <header> follows it.
_RECORD = re.compile(rb"<%brecord%b[^<]*+<%bheader[\s>]" % (_PREFIX, _REST, _PREFIX))
_AFTER_RECORDS = re.compile(
    rb"<%b(?:resumptionToken|error code)|</%b(?:ListRecords|GetRecord)" % (_PREFIX, _PREFIX)
)
_RECORD_END = re.compile(rb"</%brecord\s*>|<%bresumptionToken" % (_PREFIX, _PREFIX))
_DOCTYPE = re.compile(rb"<!DOCTYPE\s+[\w:-]+\s*\[.{0,4000}?\]\s*>", re.DOTALL)
_IDENTIFIER = re.compile(r"<(?:[\w.-]{1,40}+:)?identifier>([^<]++)<")
_HTML = re.compile(rb"<(?:!doctype\s+)?html[\s>]", re.IGNORECASE)
_CODE = re.compile("bad[A-Z][a-zA-Z]+|no[A-Z][a-zA-Z]+|cannotDisseminateFormat|idDoesNotExist")


@dataclass(frozen=True, slots=True)
class Response:
    """`root` lacks the records if the page was ill-formed; `originals` always has them."""

    root: Element
    originals: list[Original]
    repairs: tuple[str, ...] = ()

    @property
    def date(self) -> str:
        return text_at(self.root, "responseDate")

    @property
    def error(self) -> tuple[str, str] | None:
        """The code and the message."""
        error = self.root.find("{*}error")
        if error is None or self.originals:
            return None
        code, message = error.get("code", ""), " ".join((error.text or "").split())[:300]
        # zbMATH sends the error code as the element's text.
        if not _CODE.fullmatch(code) and _CODE.fullmatch(message):
            return message, ""
        return code, message

    @property
    def has_protocol_error(self) -> bool:
        return bool(self.error and _CODE.fullmatch(self.error[0]))

    @property
    def token(self) -> str:
        return text_at(self.root, "*", "resumptionToken") or text_at(self.root, "resumptionToken")

    @property
    def has_token(self) -> bool:
        """Whether the element is there, be it empty."""
        return self.root.find("*/{*}resumptionToken") is not None

    @property
    def breaks_off(self) -> bool:
        """Whether the server met an error half way through the list, and closed its tags."""
        is_beside = bool(self.originals) and self.root.find("{*}error") is not None
        return is_beside or self.root.find("*/{*}error") is not None

    @property
    def announced(self) -> int:
        """The completeListSize, or 0."""
        token = self.root.find("*/{*}resumptionToken")
        size = "" if token is None else token.get("completeListSize", "").strip()
        return int(size) if re.fullmatch("[0-9]{1,12}", size) else 0

    def answers(self, verb: str) -> bool:
        return self.root.find(f"{{*}}{verb}") is not None


def is_response(data: bytes) -> bool:
    data = narrowed(data)
    return bool(_ROOT.search(data) and _ROOT.search(masked(data)))


def is_html(data: bytes) -> bool:
    return bool(_HTML.search(data, 0, 4096) and _HTML.search(masked(data), 0, 4096))


def parse_response(data: bytes, charset: str = "") -> Response:
    """Raises UnreadableError, whose text completes "the page was …"."""
    data = narrowed(data)
    decoded = decode(data, charset)
    try:
        envelope = parse_strictly(decoded.text, as_sent=True)
    except (etree.XMLSyntaxError, LimitError):
        envelope = None
    if envelope is not None and local_name(envelope) == "OAI-PMH" and not decoded.repair:
        return Response(envelope, originals_in(envelope))
    # Stray bytes in UTF-8 are reported with the record that holds them.
    misdeclared = decoded.repair if decoded.repair.startswith(decoded.encoding) else ""
    return _piecemeal(data, decoded.encoding, misdeclared)


def originals_in(root: Element) -> list[Original]:
    """The records of a response, of a `<record>` or of a wrapper; else ListIdentifiers' headers.

    Takes a tree as it was sent, and leaves it fit to read.
    """
    if local_name(root) == "record":
        records = [root]
    else:
        records = root.findall("*/{*}record") or root.findall("{*}record")
    sent = [(record, serialised(record)) for record in records]
    strip_asides(root)
    originals = [_original(record.find("{*}header"), content) for record, content in sent]
    return originals or [_original(header, b"") for header in root.iterfind("*/{*}header")]


def _original(header: Element | None, content: bytes) -> Original:
    if header is None:
        return Original(_unidentified(content), content)
    specs = ((spec.text or "").strip() for spec in header.iterfind("{*}setSpec"))
    return Original(
        identifier=text_at(header, "identifier") or _unidentified(content),
        content=content,
        datestamp=text_at(header, "datestamp"),
        sets=tuple(sorted(set(filter(None, specs)))),
        deleted=header.get("status", "").strip().lower() == "deleted",
    )


def _unidentified(content: bytes) -> str:
    return f"unidentified-{digest_of(content).hex()[:12]}"


def _piecemeal(data: bytes, encoding: str, misdeclared: str) -> Response:
    """Cuts the page into its envelope and its records, and loads each on its own."""
    tags = masked(data)
    root = _ROOT.search(tags)
    if not root:
        kind = "an HTML page" if is_html(data) else "not an OAI-PMH response"
        raise UnreadableError(kind if data.strip() else "empty")
    end = tags.rfind(b"</" + root[1])
    if end < 0:
        raise UnreadableError("cut off")
    doctype = _DOCTYPE.search(tags, 0, min(root.start(), 8192))
    prolog = doctype[0] if doctype else b""
    surroundings = _surroundings(tags[: root.start()], tags[end:])
    body, tags = (each[root.start() : end] + b"</%b>" % root[1] for each in (data, tags))
    verb = _VERB.search(tags)
    cuts = [record.start() for record in _RECORD.finditer(tags)]
    if cuts and not _RECORD_END.search(tags, cuts[-1]):
        raise UnreadableError("cut off")
    tail = _AFTER_RECORDS.search(tags, cuts[-1]) if cuts else None
    originals: list[Original] = []
    if verb and tail:
        opening, closing = prolog + root[0] + verb[0], b"</%b></%b>" % (verb[1], root[1])
        for start, stop in pairwise([*cuts, tail.start()]):
            content = opening + body[start:stop].rstrip() + closing
            originals += _originals_of(_declared(content, encoding))
        body = body[: cuts[0]] + body[tail.start() :]
    try:
        envelope = load(_declared(prolog + body, encoding), as_sent=True)
    except UnreadableError as error:
        raise type(error)(f"unreadable: {error}") from error
    repairs = (misdeclared, surroundings, *envelope.repairs)
    originals = [*originals_in(envelope.root), *originals]
    return Response(envelope.root, originals, tuple(filter(None, repairs)))


def _declared(content: bytes, page_encoding: str) -> bytes:
    """Names the page's encoding, which a whole page shows better than one record can."""
    try:
        content.decode()
    except UnicodeDecodeError:
        return b'<?xml version="1.0" encoding="%b"?>%b' % (page_encoding.encode(), content)
    return content


def _surroundings(before: bytes, from_closing_tag: bytes) -> str:
    prolog = re.sub(rb"<[?!][^<>]*+>|<!DOCTYPE[^<>]*+|\]>", b"", before)
    after = from_closing_tag.partition(b">")[2]
    return "text around the document" if prolog.strip() or after.strip() else ""


def _originals_of(content: bytes) -> list[Original]:
    """A faulty record keeps its very bytes, inside enough of the envelope to be loaded again."""
    try:
        document = load(content, as_sent=True)
    except UnreadableError:
        found = _IDENTIFIER.search(masked(decode(content[:16384]).text, ""))
        identifier = FORBIDDEN.sub("", html.unescape(found[1])).strip() if found else ""
        return [Original(identifier or _unidentified(content), content)]
    originals = originals_in(document.root)
    if document.repairs and originals:
        originals[0] = replace(originals[0], content=content)
    return originals
