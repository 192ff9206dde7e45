"""The venue, volume, issue and pages, which Dublin Core has no elements for."""

import re
from collections import defaultdict
from typing import TypeGuard

from catalog.citations import Placement, page_range, parse_citation
from catalog.dates import parse_date
from catalog.identifiers import recognise
from catalog.record import Identifier, Kind, Record, Venue
from catalog.tex import decode_text
from crosswalks.dublin_core.addresses import RELATION_LABELS, SERIAL_SCHEMES
from crosswalks.dublin_core.fields import Field, Slots
from crosswalks.dublin_core.kinds import kind_of
from crosswalks.dublin_core.texts import in_parallel

_PARTS = ("series", "volume", "issue", "part", "pages")
_STATED = ("volume", "issue", "pages", "first_page", "last_page")
_LONGEST_LABELLED_NOTE = 60
_OTHER_WORKS = tuple(f"{label}: " for label in RELATION_LABELS.values())
_PARENTS = ("", "ispartof", "ispartofseries")


def with_citations_gathered(slots: Slots) -> Slots:
    """Moves to `sources` the record's own citations, which sources put in four elements."""
    titles = [field.value for field in slots["titles"]]
    cited = [field for field in slots["identifiers"] if _is_prose(field)]
    cited += [field for field in slots["descriptions"] if _is_only_numbers(field)]
    if slots["relations"]:
        known = (_parsed(field, titles) for field in slots["sources"] + cited)
        cited += _own_relations(slots, titles, {_place(each) for each in known if _locates(each)})
    if not cited:
        return slots
    moved = set(cited)
    kept = {
        slot: [field for field in fields if field not in moved] for slot, fields in slots.items()
    }
    return defaultdict(list, kept, sources=slots["sources"] + cited)


def stated_parts(slots: Slots, found: Record) -> Record:
    """The parts that have fields of their own."""
    if not any(map(slots.get, ("venue", *_STATED))):
        return Record()
    volume, issue, pages, first, last = (
        ", ".join(dict.fromkeys(field.value for field in slots[slot])) for slot in _STATED
    )
    span = "-".join(filter(None, dict.fromkeys((first, last))))
    return Record(
        venue=Venue(in_parallel(slots["venue"], found.languages)),
        volume=volume,
        issue=issue,
        pages=page_range(pages or span),
    )


def journal_in_relation(slots: Slots, found: Record) -> Record:
    """DSpace has no field for an article's journal, so cataloguers name it as the series."""
    parents = [field for field in slots["relations"] if field.qualifier in _PARENTS[1:]]
    # With no ISSN and no numbers, the parent may be a collection: "Faculty publications".
    is_in_serial = found.venue.identifiers or found.volume or found.issue
    if found.venue.titles or len(parents) != 1 or not (is_in_serial and _is_article(slots)):
        return Record()
    is_name = len(parents[0].value) < 200 and not re.search(r"[\d;]|://", parents[0].value)
    return Record(venue=Venue((parents[0].as_text(),))) if is_name else Record()


def citations(slots: Slots, found: Record) -> Record:
    if not slots["sources"]:
        return Record()
    titles = [title.value for title in found.titles]
    named = [(field, recognise(field.value)) for field in slots["sources"]]
    parsed = [(field, _parsed(field, titles)) for field, identifier in named if not identifier]
    parts = _agreed(found, [placement for _, placement in parsed if placement])
    used = [(field, each) for field, each in parsed if each and _agrees(each, parts)]
    venues = [
        field._replace(value=decode_text(each.venue), qualifier="")
        for field, each in used
        if each.venue
    ]
    bare = [] if venues else _journal_titles(slots, [field for field, each in parsed if not each])
    held = [identifier for _, each in used for identifier in each.identifiers]
    # A DOI that stands alone in dc:source is, in OJS, the issue's.
    serials = {field: each for field, each in named if each and _is_of_venue(each)}
    whole = {*serials, *bare, *(field for field, each in used if each.is_whole)}
    return Record(
        venue=Venue(
            () if found.venue.titles else in_parallel(venues + bare, found.languages),
            (*serials.values(), *(each for each in held if each.scheme in SERIAL_SCHEMES)),
        ),
        series=parts["series"],
        volume=parts["volume"],
        issue=parts["issue"],
        part=parts["part"],
        pages=parts["pages"],
        published=parse_date(parts["year"]) if parts["year"] else None,
        identifiers=tuple(each for each in held if _is_new(each, found)),
        extras=tuple(field.as_extra() for field in slots["sources"] if field not in whole),
    )


def _parsed(field: Field, titles: list[str]) -> Placement | None:
    if " " not in field.value and not re.search(r"\d:\w+(?:-\w+)?,\d{4}", field.value):
        return None
    held = (title for title in titles if title.lower().rstrip(".") in field.value.lower())
    return parse_citation(field.value, next(held, ""))


def _is_prose(field: Field) -> bool:
    """An identifier with spaces may be a citation, and so may `Phys.Rev.D76:084025,2007`."""
    if field.qualifier or field.value.startswith(("http", "ftp")) or recognise(field.value):
        return False
    return " " in field.value or _parsed(field, []) is not None


def _is_only_numbers(field: Field) -> bool:
    """Kazan's DSpace has descriptions such as "Vol. 9" and "P. 3 - 11"."""
    if field.qualifier or len(field.value) > _LONGEST_LABELLED_NOTE or field.value[0].isdigit():
        return False
    placement = _parsed(field, [])
    return bool(placement and placement.is_whole and not placement.venue)


def _own_relations(slots: Slots, titles: list[str], known: set[tuple[str, ...]]) -> list[Field]:
    """Érudit names the issue in dc:relation, where Russian OJS sites list the references."""
    fields = [
        field
        for field in slots["relations"]
        if field.qualifier in _PARENTS and not field.value.startswith(_OTHER_WORKS)
    ]
    parsed = [(field, each) for field in fields if _locates(each := _parsed(field, titles))]
    if known:
        return [field for field, each in parsed if _place(each) in known]
    if named := [field for field, each in parsed if each.names_work]:
        return named
    if len({_place(each) for _, each in parsed}) > 1:
        return []
    years = {field.value[:4] for field in slots["dates"]}
    return [
        field
        for field, each in parsed
        if each.venue
        and not each.has_head
        and (field.qualifier or each.volume or each.issue)
        and (field.qualifier or not (each.pages and each.year and years) or each.year in years)
    ]


def _locates(placement: Placement | None) -> TypeGuard[Placement]:
    return bool(placement and any(_place(placement)))


def _place(placement: Placement) -> tuple[str, ...]:
    return placement.volume, placement.issue, placement.pages


def _agreed(found: Record, placements: list[Placement]) -> dict[str, str]:
    """The first value of each part, from citations that do not contradict an earlier one."""
    parts = {name: getattr(found, name) for name in _PARTS} | {"year": ""}
    for placement in placements:
        if _agrees(placement, parts):
            parts = {name: value or getattr(placement, name) for name, value in parts.items()}
    return parts


def _agrees(placement: Placement, parts: dict[str, str]) -> bool:
    return all(
        not value or getattr(placement, name) in ("", value) for name, value in parts.items()
    )


def _journal_titles(slots: Slots, unparsed: list[Field]) -> list[Field]:
    """A dc:source with no numbers is an article's journal. For a book it may be a shelf mark."""
    if not _is_article(slots):
        return []
    return [
        field
        for field in unparsed
        if field.name == "dc:source"
        and len(field.value) < 200
        and not re.search(r"\d|://", field.value)
    ]


def _is_article(slots: Slots) -> bool:
    return any(kind_of(field.value) is Kind.ARTICLE for field in slots["types"])


def _is_of_venue(identifier: Identifier) -> bool:
    return identifier.scheme in (*SERIAL_SCHEMES, "isbn")


def _is_new(identifier: Identifier, found: Record) -> bool:
    """A data set with a DOI of its own cites the article that it belongs to."""
    schemes = (*SERIAL_SCHEMES, *(each.scheme for each in found.identifiers))
    return identifier.scheme not in schemes
