"""Codes, identifiers, keywords and links, which files of every kind spell alike."""

import re
from collections.abc import Iterable

from msgspec.structs import replace

from catalog.classifications import CODE_READERS, classifications_in, is_only_codes
from catalog.identifiers import canonical, recognise
from catalog.record import Identifier, Link, LinkKind, Record, Text
from catalog.text.lists import keywords_in
from crosswalks.xml_fields import Fields, Parents, find, name_of, value_in

PDF = "application/pdf"

_SCHEMES = {"udk": "udc", "удк": "udc", "scopusid": "scopus"}


def classifications(fields: Fields, parents: Parents) -> tuple[Identifier, ...]:
    """The codes in the children that are named for their schemes."""
    found: list[Identifier] = []
    for element in find(parents, "udk|udc|удк|msc|pacs|jel|bbk"):
        scheme = _SCHEMES.get(name_of(element), name_of(element))
        if codes := CODE_READERS.get(scheme, _separated)(value_in(element)):
            fields.mark(element)
            found += (Identifier(scheme, code) for code in codes)
    return tuple(found)


def identifiers(fields: Fields, parents: Parents, path: str) -> tuple[Identifier, ...]:
    """The identifiers in elements that are named for their schemes."""
    stated = ((name_of(element), value_in(element)) for element in fields.take(parents, path))
    return tuple(identifier(_SCHEMES.get(name, name), value) for name, value in stated if value)


def identifier(scheme: str, value: str) -> Identifier:
    return canonical(scheme, value) or Identifier(scheme, value)


def with_linked_identifiers(record: Record) -> Record:
    """The DOI or arXiv number that the record's own address is, unless the record states one."""
    lacking = {"doi", "arxiv"} - {each.scheme for each in record.identifiers}
    named = (recognise(link.url) for link in record.links)
    found = [each for each in named if each and each.scheme in lacking]
    return replace(record, identifiers=(*record.identifiers, *found)) if found else record


def unpacked(keywords: Iterable[Text]) -> tuple[Text, ...]:
    """Editors paste a whole list into the field for one keyword."""
    return tuple(keyword for line in keywords for keyword in keywords_in(line, ";"))


def codes_apart(keywords: Iterable[Text]) -> tuple[tuple[Text, ...], tuple[Identifier, ...]]:
    """The keywords that are words, and the MSC and UDC codes that were listed among them."""
    found = [(each, classifications_in(each.value)) for each in keywords]
    words = tuple(each for each, codes in found if not (codes and is_only_codes(each.value)))
    return words, tuple(code for _, codes in found for code in codes)


def file_link(address: str, media_type: str = "") -> Link:
    is_pdf = address.lower().endswith(".pdf")
    return Link(address, LinkKind.FULL_TEXT, media_type or (PDF if is_pdf else ""))


def _separated(codes: str) -> list[str]:
    return [code.strip() for code in re.split("[,;]", codes) if code.strip()]
