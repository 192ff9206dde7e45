"""A row to a Record."""

from collections.abc import Iterator

from msgspec.structs import replace

from catalog.errors import UnreadableError
from catalog.identifiers import recognise
from catalog.record import Identifier, Kind, Link, LinkKind, Record, Role, Text, Venue
from catalog.text.languages import script_of, script_of_language
from catalog.uris import as_url
from crosswalks.coded_fields import with_linked_identifiers
from crosswalks.rows.cells import Cell, Cells, keywords
from crosswalks.rows.codes import addresses_in, codes_in, kind_in, languages_in
from crosswalks.rows.columns import TITLES
from crosswalks.rows.numbers import date_in, number_cell, number_in, pages_in
from crosswalks.rows.people import contributors_in
from crosswalks.rows.proofs import derivations_in, events_in, references_in


def read(content: str | bytes) -> Record:
    """The record in a piece that `split` gave."""
    cells = Cells.decode(content)
    cells.take("checksum")
    languages = tuple(_languages(cells))
    titles = _titles(cells, languages)
    place = cells.first("place")
    record = replace(
        placement(cells),
        languages=languages,
        titles=titles,
        contributors=contributors_in(cells),
        abstracts=_versions(cells.take("abstract", "translated_abstract"), languages),
        keywords=tuple(w for c in cells.take("keywords") for w in keywords(c.value, c.lang)),
        classifications=tuple(_codes(cells, "msc", "udc")),
        venue=Venue(
            _versions(cells.take("journal"), languages), tuple(_codes(cells, "issn", "eissn"))
        ),
        publishers=_versions(cells.take("publisher"), languages),
        place=place.value if place else "",
        identifiers=(*_codes(cells, "doi", "isbn"), *_own_identifier(cells)),
        links=tuple(_links(cells)),
        rights=tuple(Text(cell.value, cell.lang) for cell in cells.take("rights")),
        history=tuple(events_in(cells)),
        references=tuple(references_in(cells)),
        derivations=tuple(derivations_in(cells)),
    )
    record = replace(record, kind=_kind(cells, record), extras=cells.extras())
    return with_linked_identifiers(record)


def placement(cells: Cells) -> Record:
    """The numbers and the date. Beside a missing title, only a date can make a row unreadable."""
    return Record(
        series=number_in(number_cell(cells, "series")),
        volume=number_in(number_cell(cells, "volume")),
        issue=number_in(number_cell(cells, "issue")),
        part=number_in(number_cell(cells, "part")),
        pages=pages_in(cells),
        published=date_in(cells),
    )


def title_cells(cells: Cells) -> list[Cell]:
    if found := cells.take(*TITLES):
        return found
    if header := next((cell.header for cell in cells.all if cell.field in TITLES), ""):
        raise UnreadableError(f'the row has no title. Fill in the column "{header}".')
    raise UnreadableError(
        'the row has no title. Add a column "title", or give the identifier of a record to correct.'
    )


def _titles(cells: Cells, languages: tuple[str, ...]) -> tuple[Text, ...]:
    subtitles = (Text(cell.value, cell.lang, Role.SUBTITLE) for cell in cells.take("subtitle"))
    return (*_versions(title_cells(cells), languages), *subtitles)


def _versions(cells: list[Cell], languages: tuple[str, ...]) -> tuple[Text, ...]:
    """The original comes first: the column with no language mark, or with the record's own."""
    own = ["", *(tag.partition("-")[0] for tag in languages[:1])]

    def rank(cell: Cell) -> tuple[bool, bool, int]:
        by_language = own.index(cell.lang) if cell.lang in own else len(own)
        return cell.field != "original_title", cell.field.startswith("translated"), by_language

    if not cells:
        return ()
    original, *others = sorted(cells, key=rank)
    lang = original.lang or next((c.lang for c in others if c.value == original.value), "")
    rest = (Text(c.value, c.lang, _role(c, original)) for c in others if c.value != original.value)
    return (Text(original.value, lang), *rest)


def _role(other: Cell, original: Cell) -> Role:
    """Beside «исходное название», a title in the same alphabet may be only a newer spelling."""
    script = script_of_language(other.lang) or script_of(other.value)
    is_marked = other.field.startswith("translated") or other.lang not in ("", "ru")
    return Role.TRANSLATION if is_marked or script != script_of(original.value) else Role.VARIANT


def _languages(cells: Cells) -> Iterator[str]:
    for cell in cells.take("language"):
        tags = languages_in(cell)
        if not all(tags):
            cells.leave(cell)
        yield from filter(None, tags)


def _codes(cells: Cells, *schemes: str) -> Iterator[Identifier]:
    for cell in cells.take(*schemes):
        codes, is_all = codes_in(cell)
        if not is_all:
            cells.leave(cell)
        yield from codes


def _own_identifier(cells: Cells) -> tuple[Identifier, ...]:
    cell = cells.first("identifier", "id")
    known = recognise(cell.value) if cell and not cell.value.startswith("oai:") else None
    return (known,) if known and known.scheme in ("doi", "handle", "arxiv") else ()


def _links(cells: Cells) -> Iterator[Link]:
    """A file that is no URL is in `Piece.files`."""
    for cell in cells.take("url", "file"):
        for url in map(as_url, addresses_in(cell)):
            if url.lower().endswith(".pdf"):
                yield Link(url, LinkKind.FULL_TEXT, "application/pdf")
            elif url:
                yield Link(url, LinkKind.FULL_TEXT if cell.field == "file" else LinkKind.PAGE)
            elif cell.field == "url":
                cells.leave(cell)


def _kind(cells: Cells, record: Record) -> Kind:
    if cell := cells.first("kind"):
        if named := kind_in(cell):
            return named
        cells.leave(cell)
    is_in_journal = record.venue.titles or record.volume or record.issue
    return Kind.ARTICLE if is_in_journal else Kind.OTHER
