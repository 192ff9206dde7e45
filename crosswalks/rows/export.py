"""A Record to a row, which shows only what the source or a curator said."""

import base64
import hashlib
from collections.abc import Iterable
from typing import TypeVar

from catalog.record import Affiliation, Contributor, Identifier, LinkKind, Name, Record, Role, Text
from catalog.text.characters import clean, clean_paragraphs
from catalog.text.russian import is_old_spelling
from crosswalks.rows.cells import as_item, listed
from crosswalks.rows.numbers import page_ends
from crosswalks.rows.people import BETWEEN_AUTHORS
from crosswalks.rows.spreadsheet import protected, settled

CURATOR = "curator"
EDITABLE = (
    *("kind", "title", "subtitle", "title_en", "title_ru", "authors", "affiliations", "journal"),
    *("issn", "series", "volume", "issue", "part", "year", "month", "day", "first_page"),
    *("last_page", "language", "publisher", "doi", "msc", "udc", "keywords", "abstract", "url"),
)
HEADER = ("identifier", *EDITABLE, "checksum")
LONGEST_CELL = 32_000
CUT = " […]"
CHECKSUM_START = "c"
DIGEST_LENGTH = 6

_PARTS = ("department", "organisation", "street", "city", "postcode", "country")

Said = TypeVar("Said", Text, Name, Identifier, Affiliation)


def row_of(identifier: str, record: Record) -> list[str]:
    """The cells under HEADER, in a form that a spreadsheet leaves alone."""
    cells = {"identifier": identifier}
    cells |= {column: protected(column, cell) for column, cell in cells_of(record).items()}
    digests = (digest(column, settled(column, cell)) for column, cell in cells.items())
    return [*cells.values(), CHECKSUM_START + "".join(digests)]


def cells_of(record: Record) -> dict[str, str]:
    """The editable cells. Enrichment changes none of them."""
    return {
        column: cell if len(cell) <= LONGEST_CELL else cell[: LONGEST_CELL - len(CUT)] + CUT
        for column, cell in uncut_cells(record).items()
    }


def uncut_cells(record: Record) -> dict[str, str]:
    date, (first_page, last_page) = record.published, page_ends(clean(record.pages))
    cells = {
        "kind": record.kind.value,
        "title": _first(full_forms(record.titles)),
        "subtitle": _first(subtitles(record.titles)),
        "title_en": _first(other_titles(record.titles, "en")),
        "title_ru": _first(other_titles(record.titles, "ru")),
        "authors": listed(map(byline, filter(is_author, record.contributors))),
        "affiliations": _affiliations(record),
        "journal": _first(journal_titles(record.venue.titles)),
        "issn": _codes(record.venue.identifiers, "issn"),
        **{field: getattr(record, field) for field in ("series", "volume", "issue", "part")},
        **{field: str(getattr(date, field, "") or "") for field in ("year", "month", "day")},
        "first_page": first_page,
        "last_page": last_page,
        "language": listed(record.languages),
        "publisher": _first(said(record.publishers)),
        "doi": _codes(record.identifiers, "doi"),
        "msc": _codes(record.classifications, "msc"),
        "udc": _codes(record.classifications, "udc"),
        "keywords": _keywords(record),
        "url": "; ".join(link.url for link in record.links if link.kind == LinkKind.PAGE),
    }
    abstract = clean_paragraphs(_first(said(record.abstracts)))
    return {name: abstract if name == "abstract" else clean(cells[name]) for name in EDITABLE}


def digest(column: str, value: str) -> str:
    hashed = hashlib.blake2s(comparable(column, value).encode()).digest()
    return base64.b32encode(hashed)[:DIGEST_LENGTH].decode().lower()


def comparable(column: str, value: str) -> str:
    """The value without the differences that are no edit."""
    if column == "references":
        return "\n".join(filter(None, map(clean, value.splitlines())))
    value = clean(value)
    return value.lower() if column in ("kind", "language", "doi") else value


def said(values: Iterable[Said]) -> list[Said]:
    return [value for value in values if value.origin in ("", CURATOR)]


def full_forms(texts: Iterable[Text]) -> list[Text]:
    return [text for text in said(texts) if text.role not in (Role.SUBTITLE, Role.ABBREVIATION)]


def subtitles(titles: Iterable[Text]) -> list[Text]:
    return [text for text in said(titles) if text.role == Role.SUBTITLE]


def other_titles(titles: Iterable[Text], lang: str) -> list[Text]:
    """The titles in that language, apart from the main one."""
    main, *others = full_forms(titles) or [Text("")]
    return [text for text in others if language_of(text) == lang and text.value != main.value]


def journal_titles(titles: tuple[Text, ...]) -> list[Text]:
    return full_forms(titles) or said(titles)


def language_of(text: Text) -> str:
    """The same before and after the text is tagged as pre-1918 Russian."""
    return text.lang.partition("-")[0] or ("ru" if is_old_spelling(text.value) else "")


def is_author(person: Contributor) -> bool:
    return person.role == "author" and bool(byline(person))


def byline(person: Contributor) -> str:
    return next((as_item(clean(name.printed)) for name in said(person.names)), "")


def address(place: Affiliation) -> str:
    """As it was printed, or else the parts that the source marked up."""
    added = {each.field for each in place.derivations}
    parts = (getattr(place, part) for part in _PARTS if part not in added)
    text = _first(said(place.printed)) or ", ".join(filter(None, parts))
    return as_item(clean(text.replace(BETWEEN_AUTHORS, "/")))


def addresses(person: Contributor) -> list[str]:
    return list(dict.fromkeys(filter(None, map(address, said(person.affiliations)))))


def _affiliations(record: Record) -> str:
    """One that all the authors share is given once."""
    shares = [addresses(person) for person in record.contributors if is_author(person)]
    if all(share == shares[0] and len(share) < 2 for share in shares):
        shares = shares[:1]
    return f" {BETWEEN_AUTHORS} ".join(map(listed, shares))


def _keywords(record: Record) -> str:
    """With no semicolon in the cell, the commas of a lone keyword would divide it."""
    cell = listed(dict.fromkeys(text.value for text in said(record.keywords)))
    return f"{cell};" if "," in cell and ";" not in cell else cell


def _first(texts: list[Text]) -> str:
    return texts[0].value if texts else ""


def _codes(identifiers: Iterable[Identifier], scheme: str) -> str:
    return "; ".join(each.value for each in said(identifiers) if each.scheme == scheme)
