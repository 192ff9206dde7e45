"""Simple Dublin Core, which every OAI-PMH repository offers."""

import re

from lxml import etree
from msgspec.structs import replace

from catalog.identifiers import recognise
from catalog.lockstep import Steps, completed
from catalog.record import Record
from catalog.xml.elements import local_name
from catalog.xml.markup import escape, language
from crosswalks.dublin_core import Field
from crosswalks.dublin_core.mapping import mapping
from crosswalks.dublin_core.terms import fields_of
from crosswalks.dublin_core.writing import statements

NAMESPACE = "http://www.openarchives.org/OAI/2.0/oai_dc/"
SCHEMA = "http://www.openarchives.org/OAI/2.0/oai_dc.xsd"

_START = (
    f'<oai_dc:dc xmlns:oai_dc="{NAMESPACE}" xmlns:dc="http://purl.org/dc/elements/1.1/"'
    ' xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"'
    f' xsi:schemaLocation="{NAMESPACE} {SCHEMA}">'
)


def recognises(root: etree._Element) -> bool:
    """Whether the payload is oai_dc, in its own namespace or in a mistaken one."""
    return local_name(root) in ("dc", "oai_dc")


def read(root: etree._Element) -> Record:
    """The record in an `oai_dc:dc` element."""
    return completed(reading(root))


def reading(root: etree._Element) -> Steps[Record]:
    fields = list(fields_of(root))
    is_cyberleninka = any(field.element.startswith("bibo:") for field in fields)
    return mapping(_with_citation_in_pieces(fields) if is_cyberleninka else fields)


def write(record: Record, key: str) -> str:
    """The record as an `oai_dc:dc` element. The format has no XML ids, so `key` is not used."""
    elements = (
        f"<dc:{name}{language(lang)}>{escape(value)}</dc:{name}>"
        for name, (value, lang) in statements(record)
    )
    return f"{_START}{''.join(elements)}</oai_dc:dc>"


def _with_citation_in_pieces(fields: list[Field]) -> list[Field]:
    """CyberLeninka has four bibliographicCitations: journal, ISSN, numbers, and place."""
    pieces = [field for field in fields if field.name == "dc:identifier.citation"]
    if len(pieces) < 2:
        return fields
    values = {field.element: field.value for field in fields}
    numbers = " ".join(values.get(f"bibo:{name}", "") for name in ("volume", "issue", "pages"))
    journal, *rest = pieces
    named = [replace(journal, element="dc:source", qualifier="title")]
    for piece in rest:
        if piece.value.split() == numbers.split():
            continue
        if recognise(piece.value) or re.search(r"\d", piece.value):
            named.append(replace(piece, qualifier="issn"))
        else:
            named.append(replace(piece, element="dc:publisher", qualifier="place"))
    return [field for field in fields if field not in pieces] + named
