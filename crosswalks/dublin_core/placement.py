"""The venue, volume, issue and pages, which Dublin Core has no elements for."""

import re
from collections import defaultdict
from operator import attrgetter
from typing import TypeGuard

from msgspec.structs import replace

from catalog.identifiers import recognise
from catalog.record import Identifier, Kind, Record, Venue
from catalog.text.citations import Placement, page_range, parse_citation
from catalog.text.dates import parse_date
from catalog.text.tex_prose import decode_text
from crosswalks.dublin_core.addresses import RELATION_LABELS, SERIAL_SCHEMES
from crosswalks.dublin_core.fields import Field, Slots, with_extras
from crosswalks.dublin_core.kinds import kind_of
from crosswalks.dublin_core.texts import in_parallel

_parts_of = attrgetter("series", "volume", "issue", "part", "pages", "year")
_STATED = ("volume", "issue", "pages", "first_page", "last_page")
_LONGEST_LABELLED_NOTE = 60
_OTHER_WORKS = tuple(f"{label}: " for label in RELATION_LABELS.values())
_SPIRES = re.compile(r"\d:\w+(?:-\w+)?,\d{4}")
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
        return found
    volume, issue, pages, first, last = (
        ", ".join(dict.fromkeys(field.value for field in slots[slot])) for slot in _STATED
    )
    span = "-".join(filter(None, dict.fromkeys((first, last))))
    return replace(
        found,
        venue=replace(found.venue, titles=in_parallel(slots["venue"], found.languages)),
        volume=volume,
        issue=issue,
        pages=page_range(pages or span),
    )


def journal_in_relation(slots: Slots, found: Record) -> Record:
    """DSpace has no field for an article's journal, so cataloguers name it as the series."""
    if found.venue.titles:
        return found
    parents = [field for field in slots["relations"] if field.qualifier in _PARENTS[1:]]
    # With no ISSN and no numbers, the parent may be a collection: "Faculty publications".
    is_in_serial = found.venue.identifiers or found.volume or found.issue
    if len(parents) != 1 or not (is_in_serial and _is_article(slots)):
        return found
    is_name = len(parents[0].value) < 200 and not re.search(r"[\d;]|://", parents[0].value)
    venue = replace(found.venue, titles=(parents[0].as_text(),))
    return replace(found, venue=venue) if is_name else found


def citations(slots: Slots, found: Record) -> Record:
    if not slots["sources"]:
        return found
    titles = [title.value for title in found.titles]
    named = [(field, recognise(field.value)) for field in slots["sources"]]
    parsed = [(field, _parsed(field, titles)) for field, identifier in named if not identifier]
    parts, used = _agreed(found, parsed)
    venues = [
        replace(field, value=decode_text(each.venue), qualifier="")
        for field, each in used
        if each.venue
    ]
    bare = [] if venues else _journal_titles(slots, [field for field, each in parsed if not each])
    held = [identifier for _, each in used for identifier in each.identifiers]
    # A DOI that stands alone in dc:source is, in OJS, the issue's.
    serials = {field: each for field, each in named if each and _is_of_venue(each)}
    whole = {*serials, *bare, *(field for field, each in used if each.is_whole)}
    issns = [each for each in held if each.scheme in SERIAL_SCHEMES]
    found = replace(
        found,
        kind=Kind.CHAPTER if any(each.is_chapter for _, each in used) else found.kind,
        venue=Venue(
            found.venue.titles or in_parallel(venues + bare, found.languages),
            (*found.venue.identifiers, *serials.values(), *issns),
        ),
        series=parts.series,
        volume=parts.volume,
        issue=parts.issue,
        part=parts.part,
        pages=parts.pages,
        published=parse_date(parts.year) if parts.year else None,
        identifiers=(*found.identifiers, *[each for each in held if _is_new(each, found)]),
    )
    return with_extras(found, [field for field in slots["sources"] if field not in whole])


def _parsed(field: Field, titles: list[str]) -> Placement | None:
    if " " not in field.value and not _SPIRES.search(field.value):
        return None
    citation = field.value.lower()
    held = [title for title in titles if title.lower().rstrip(".") in citation]
    return parse_citation(field.value, held[0] if held else "")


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


def _agreed(
    found: Record, parsed: list[tuple[Field, Placement | None]]
) -> tuple[Placement, list[tuple[Field, Placement]]]:
    """The first value of each part, and the citations that do not contradict an earlier one."""
    parts = [found.series, found.volume, found.issue, found.part, found.pages, ""]
    used = []
    for field, placement in parsed:
        if not placement:
            continue
        pairs = list(zip(parts, _parts_of(placement), strict=True))
        if not any(known and new and known != new for known, new in pairs):
            parts = [known or new for known, new in pairs]
            used.append((field, placement))
    series, volume, issue, part, pages, year = parts
    return Placement("", series, volume, issue, part, pages, year), used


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
