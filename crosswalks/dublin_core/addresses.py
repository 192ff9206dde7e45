"""Identifiers, links and relations: which work does each one name?"""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator
from typing import Any

from msgspec.structs import replace

from catalog.identifiers import canonical, recognise
from catalog.record import (
    Citation,
    Extra,
    Identifier,
    Link,
    LinkKind,
    Record,
    Relation,
    RelationKind,
    Text,
    Venue,
)
from catalog.uris import as_url
from crosswalks.dublin_core.fields import Field, Slots

SERIAL_SCHEMES = ("issn", "eissn")

# Simple Dublin Core cannot say how two works are related, so the value does.
RELATION_LABELS = {
    RelationKind.HAS_TRANSLATION: "Has translation",
    RelationKind.TRANSLATION_OF: "Translation of",
    RelationKind.CONTINUES: "Continues",
    RelationKind.CONTINUED_BY: "Continued by",
    RelationKind.PART_OF: "Part of",
    RelationKind.SAME_WORK: "Same work as",
}

_KIND_OF_LABEL = {label: kind for kind, label in RELATION_LABELS.items()}
_KIND_OF_QUALIFIER = {
    "": RelationKind.RELATED,
    "uri": RelationKind.RELATED,
    "ispartof": RelationKind.PART_OF,
    "ispartofseries": RelationKind.PART_OF,
    "isformatof": RelationKind.SAME_WORK,
    "hasformat": RelationKind.SAME_WORK,
    "istranslationof": RelationKind.TRANSLATION_OF,
    "hastranslation": RelationKind.HAS_TRANSLATION,
}
_MEDIA_TYPES = {"pdf": "application/pdf", "djvu": "image/vnd.djvu", "ps": "application/postscript"}
_EXTENSION = re.compile(r"\.(pdf|djvu|ps)(?:$|[?#])", re.IGNORECASE)
_FILE = re.compile(
    r"/article/(?:view(?:File)?/[^/]+/\d+|download/)|/viewcontent|/bitstreams?/|/getFT\.phtml"
)
_OJS_PAGE = re.compile(r"/article/view/[^/]+$")
_LANDING_SCHEMES = frozenset({"handle", "arxiv", "numdam", "mathnet", "eudml"})
_REVIEW = re.compile(r"(?:mr|zbl|jfm) ?:", re.IGNORECASE)
_ALTERNATIVE = re.compile(r"info:eu-repo/semantics/altIdentifier/p?(\w+)/(.+)")
_EPRINTS_TYPES = ("PeerReviewed", "NonPeerReviewed")
# DSpace joins a series and a number in it with a semicolon: "LIDS-P;2023".
_IN_SERIES = re.compile(r"[^;:\d]{2,100};[^;]{0,40}")
# Simple Dublin Core loses the qualifier of relation.volume, and "150" names no work.
_NUMBERS = re.compile(r"\d{1,4}(?:[-–]\d{1,4})?")
UNREGISTERED_HANDLE = "123456789/"

_Finding = Identifier | Link | Relation | Citation | Extra


def identifiers(slots: Slots, found: Record) -> Record:
    findings = [each for field in slots["identifiers"] for each in _own(field)]
    if len(_dois(findings)) > 1 and is_from_arxiv(_with(found, findings)):
        # Any DOI after the first is that of an erratum or of a translation.
        for doi in _dois(findings)[1:]:
            findings[findings.index(doi)] = Relation(
                RelationKind.RELATED, Citation(identifiers=(doi,))
            )
    return _with(found, findings)


def relations(slots: Slots, found: Record) -> Record:
    if not slots["relations"]:
        return found
    numbers = {field.value.lstrip("0") for field in slots["identifiers"]}
    found = _with(found, _official_doi(slots, found))
    related = [each for field in slots["relations"] for each in _related(field, found, numbers)]
    return _with(found, related)


def formats(slots: Slots, found: Record) -> Record:
    return _with(found, [each for field in slots["formats"] for each in _format(field, found)])


def is_from_ojs(found: Record) -> bool:
    return any(_OJS_PAGE.search(link.url) for link in found.links)


def is_from_arxiv(found: Record) -> bool:
    return any("arxiv.org/abs/" in link.url for link in found.links[:1])


def _dois(findings: Iterable[_Finding | None]) -> list[Identifier]:
    return [each for each in findings if isinstance(each, Identifier) and each.scheme == "doi"]


def _official_doi(slots: Slots, found: Record) -> set[Identifier]:
    """EPrints, known by its types, has the work's own DOI in dc:relation."""
    if _dois(found.identifiers) or all(f.value not in _EPRINTS_TYPES for f in slots["types"]):
        return set()
    dois = set(_dois(recognise(field.value) for field in slots["relations"]))
    return dois if len(dois) == 1 else set()


def _own(field: Field) -> Iterator[_Finding]:
    url = as_url(field.value)
    identifier = canonical(field.qualifier.lower(), field.value) or recognise(field.value)
    if identifier and identifier.scheme == "issn":
        # DSpace has one field for both, so the value says "(online)".
        identifier = recognise(field.value) or identifier
    if url and identifier and _is_zbmath_page(identifier):
        identifier = None
    if url and field.qualifier == "thumbnail":
        yield Link(url, LinkKind.THUMBNAIL)
    elif url and (not identifier or identifier.scheme in _LANDING_SCHEMES):
        yield _link(url)
    elif not identifier or (identifier.scheme == "mr" and "(" in field.value):
        # "MR1234567 (95a:11001)" also gives the review's number in print.
        yield field.as_extra()
    # Every DSpace that was never configured hands out the same handles.
    if identifier and not (url and identifier.value.startswith(UNREGISTERED_HANDLE)):
        yield identifier


def _related(field: Field, found: Record, numbers: set[str]) -> Iterator[_Finding]:
    identifier, url = recognise(field.value), as_url(field.value)
    kind = _KIND_OF_QUALIFIER.get(field.qualifier.lower())
    label, _, labelled = field.value.partition(": ")
    is_venue = any(title.value == field.value for title in found.venue.titles)
    if own := _own_identifier(field, identifier):
        yield own
    elif field.qualifier.lower() == "references":
        yield other_work(field)
    elif kind is None or field.value.startswith("info:eu-repo/") or _NUMBERS.fullmatch(field.value):
        yield field.as_extra()
    elif label in _KIND_OF_LABEL:
        yield Relation(_KIND_OF_LABEL[label], other_work(replace(field, value=labelled)))
    elif url and kind is RelationKind.RELATED and _is_own_address(url, identifier, found, numbers):
        yield _link(url)
    elif identifier not in found.identifiers and not is_venue:
        is_in_series = _IN_SERIES.fullmatch(field.value)
        yield Relation(RelationKind.PART_OF if is_in_series else kind, other_work(field))


def _own_identifier(field: Field, identifier: Identifier | None) -> Identifier | None:
    """A relation can name the work's journal, its review, or the work in another scheme."""
    if alternative := _ALTERNATIVE.match(field.value):
        return canonical(alternative[1].lower(), alternative[2])
    if identifier and (identifier.scheme in SERIAL_SCHEMES or _REVIEW.match(field.value)):
        return identifier if field.qualifier in ("", "ispartof", *SERIAL_SCHEMES) else None
    return None


def _is_own_address(
    url: str, identifier: Identifier | None, found: Record, numbers: set[str]
) -> bool:
    if identifier:
        # zbMATH gives a document's number as its identifier, and its page as a relation.
        return _is_zbmath_page(identifier) and identifier.value.lstrip("0") in numbers
    # OJS gives the files that lie below its page, and EPrints the page that lies above its files.
    page = url.replace("/download/", "/view/").rstrip("/") + "/"
    links = [link.url.rstrip("/") + "/" for link in found.links]
    if any(page.startswith(link) or link.startswith(page) for link in links):
        return True
    return not links and bool(re.fullmatch(r"https?://[^/]+/(?:id/eprint/)?\d+/", url))


def _is_zbmath_page(identifier: Identifier) -> bool:
    """zbMATH addresses a page by a serial number, which is not the review's Zbl number."""
    return identifier.scheme == "zbl" and identifier.value.isdigit()


def other_work(field: Field) -> Citation:
    """The other work, with the identifiers that end its description."""
    if identifier := recognise(field.value):
        return Citation(identifiers=(identifier,))
    words, held = field.value.split(" "), list[Identifier]()
    while words and words[-1].startswith(("http", "urn:")) and (last := recognise(words[-1])):
        held.insert(0, last)
        words.pop()
    printed = Text(" ".join(words), field.lang, formulas=field.formulas) if words else None
    return Citation(printed, identifiers=tuple(held))


def _format(field: Field, found: Record) -> Iterator[_Finding]:
    # Some DSpace 1.x sites write "application/pdf https://…".
    media_type, _, address = field.value.partition(" ")
    if url := "/" in media_type and as_url(address):
        is_image = media_type.startswith("image/") and media_type not in _MEDIA_TYPES.values()
        yield field.as_extra() if is_image else Link(url, LinkKind.FULL_TEXT, media_type)
    elif all(link.media_type != field.value for link in found.links):
        yield field.as_extra()


def _link(url: str) -> Link:
    if extension := _EXTENSION.search(url):
        return Link(url, LinkKind.FULL_TEXT, _MEDIA_TYPES[extension[1].lower()])
    return Link(url, LinkKind.FULL_TEXT if _FILE.search(url) else LinkKind.PAGE)


def _with(found: Record, findings: Collection[_Finding]) -> Record:
    """The record, with each finding at the end of the list for its type."""
    if not findings:
        return found
    added: defaultdict[type, list[Any]] = defaultdict(list)
    for each in findings:
        is_serial = isinstance(each, Identifier) and each.scheme in SERIAL_SCHEMES
        added[Venue if is_serial else type(each)].append(each)
    return replace(
        found,
        venue=Venue(found.venue.titles, (*found.venue.identifiers, *added[Venue])),
        identifiers=(*found.identifiers, *added[Identifier]),
        links=(*found.links, *added[Link]),
        references=(*found.references, *added[Citation]),
        relations=(*found.relations, *added[Relation]),
        extras=(*found.extras, *added[Extra]),
    )
