"""Lays a curator's cells over a record, and touches nothing else."""

from collections.abc import Callable, Mapping

from msgspec.structs import replace

from catalog.errors import ColumnError
from catalog.record import Date, Derivation, Identifier, Kind, Link, LinkKind, Record, Role, Text
from catalog.text.dates import is_day, month_number
from catalog.uris import as_url
from crosswalks.rows import export, numbers
from crosswalks.rows.bylines import with_affiliations, with_authors
from crosswalks.rows.cells import Cell
from crosswalks.rows.codes import addresses_in, codes_in, kind_in, languages_in
from crosswalks.rows.people import affiliations_by_author
from crosswalks.rows.spreadsheet import protected, settled
from crosswalks.rows.wording import relisted, reworded

_DATE = ("year", "month", "day")
_PAGES = ("first_page", "last_page")


def corrected(record: Record, cells: Mapping[str, str]) -> Record:
    """The record with these cells. A value is refused for what it is, never for the record."""
    if not cells:
        return record
    if unknown := cells.keys() - set(export.EDITABLE):
        raise ColumnError(
            min(unknown), f"cannot be corrected. Choose from: {', '.join(export.EDITABLE)}."
        )
    found = record
    for name, rule in _RULES.items():
        # One cell may change what another shows, as the authors do their affiliations.
        if name in cells and (cell := _changed(found, name, cells[name])):
            found = rule(found, cell)
    found = _with_pages(_with_date(found, cells), cells)
    return noted(found, record)


def check_fit(record: Record, cells: Mapping[str, str]) -> None:
    """Refuses new cells that the rest of the record would leave without effect."""
    row = export.cells_of(record) | dict(cells)
    if cells.get("affiliations"):
        if "authors" in cells:
            record = with_authors(record, _cell("authors", cells["authors"]))
        count = sum(map(export.is_author, record.contributors))
        if not affiliations_by_author(cells["affiliations"], count):
            raise _cell("affiliations", cells["affiliations"]).fault(
                f'which does not fit {count} author(s). Put "|" between those of different authors.'
            )
    for name, needed in (("month", "year"), ("day", "month"), ("last_page", "first_page")):
        if cells.get(name) and not row[needed]:
            raise _cell(name, cells[name]).fault(f'but "{needed}" is empty. Fill in both.')
    if cells.get("day") and row["year"].isdecimal() and (month := month_number(row["month"])):
        numbers.day_in(_cell("day", cells["day"]), int(row["year"][:4]), month)


def _cell(name: str, text: str) -> Cell:
    return Cell(name, text, settled(name, text), name)


def _changed(record: Record, name: str, text: str) -> Cell | None:
    """None if the record says so already. A cell that was cut gets its end back."""
    whole = export.uncut_cells(record)[name]
    if len(whole) > export.LONGEST_CELL and text.endswith(export.CUT):
        text = text.removesuffix(export.CUT) + whole[export.LONGEST_CELL - len(export.CUT) :]
    cell = _cell(name, text)
    return None if text == whole or cell.value == settled(name, protected(name, whole)) else cell


def noted(found: Record, record: Record) -> Record:
    """Each field in which `found` differs from `record` becomes the curator's."""
    fields = [f for f in Record.__struct_fields__ if getattr(found, f) != getattr(record, f)]
    kept = (each for each in record.derivations if each.field not in fields)
    added = (Derivation(field, export.CURATOR) for field in fields)
    return replace(found, derivations=(*kept, *added)) if fields else record


def _kind(record: Record, cell: Cell) -> Record:
    kind = kind_in(cell) if cell.value else Kind.OTHER
    if not kind:
        raise cell.fault(f"which is not a kind. Choose from: {', '.join(Kind)}.")
    return replace(record, kind=kind)


def _title(record: Record, cell: Cell) -> Record:
    if not cell.value:
        raise ColumnError("title", "was emptied, but a record needs a title.")
    shown = export.full_forms(record.titles)
    return replace(record, titles=reworded(record.titles, shown, Text(cell.value)))


def _subtitle(record: Record, cell: Cell) -> Record:
    new = Text(cell.value, role=Role.SUBTITLE)
    return replace(record, titles=reworded(record.titles, export.subtitles(record.titles), new))


def _other_title(record: Record, cell: Cell) -> Record:
    lang = cell.field.removeprefix("title_")
    is_variant = any(
        export.language_of(main) == lang or main.role == Role.VARIANT
        for main in export.full_forms(record.titles)[:1]
    )
    new = Text(cell.value, lang, Role.VARIANT if is_variant else Role.TRANSLATION)
    shown = export.other_titles(record.titles, lang)
    return replace(record, titles=reworded(record.titles, shown, new))


def _journal(record: Record, cell: Cell) -> Record:
    titles = record.venue.titles
    titles = reworded(titles, export.journal_titles(titles), Text(cell.value))
    return replace(record, venue=replace(record.venue, titles=titles))


def _publisher(record: Record, cell: Cell) -> Record:
    texts = record.publishers
    return replace(record, publishers=reworded(texts, export.said(texts), Text(cell.value)))


def _abstract(record: Record, cell: Cell) -> Record:
    texts = record.abstracts
    return replace(record, abstracts=reworded(texts, export.said(texts), Text(cell.value)))


def _keywords(record: Record, cell: Cell) -> Record:
    return replace(record, keywords=relisted(record.keywords, cell.value))


def _number(record: Record, cell: Cell) -> Record:
    return replace(record, **{cell.field: numbers.number_in(cell)})


def _language(record: Record, cell: Cell) -> Record:
    tags = languages_in(cell)
    if not all(tags):
        raise cell.fault("which is not a language. Write a code such as ru or en.")
    return replace(record, languages=tuple(dict.fromkeys(tags)))


def _issn(record: Record, cell: Cell) -> Record:
    venue = replace(record.venue, identifiers=_recoded(record.venue.identifiers, cell))
    return replace(record, venue=venue)


def _doi(record: Record, cell: Cell) -> Record:
    return replace(record, identifiers=_recoded(record.identifiers, cell))


def _classes(record: Record, cell: Cell) -> Record:
    return replace(record, classifications=_recoded(record.classifications, cell))


def _recoded(old: tuple[Identifier, ...], cell: Cell) -> tuple[Identifier, ...]:
    """The cell's codes stand where the first of their scheme stood."""
    codes, is_all = codes_in(cell)
    if cell.value and not is_all:
        raise cell.fault(f"which is not a valid {cell.field.upper()}. Correct it, or empty it.")
    at = next((at for at, each in enumerate(old) if each.scheme == cell.field), len(old))
    return (*old[:at], *codes, *(each for each in old[at:] if each.scheme != cell.field))


def _url(record: Record, cell: Cell) -> Record:
    urls = list(map(as_url, addresses_in(cell)))
    if not all(urls):
        raise cell.fault("which is not a URL. Start it with https://.")
    known = {link.url: link for link in record.links if link.kind == LinkKind.PAGE}
    others = (link for link in record.links if link.kind != LinkKind.PAGE)
    return replace(record, links=(*(known.get(url, Link(url)) for url in urls), *others))


def _with_date(record: Record, cells: Mapping[str, str]) -> Record:
    """A month or a day that the rest of the date has no room for is dropped."""
    new = {n: cell for n in _DATE if n in cells and (cell := _changed(record, n, cells[n]))}
    if not new:
        return record
    year, month, day = (getattr(record.published, name, None) for name in _DATE)
    if "year" in new:
        date = numbers.stated_date(new["year"])
        year = date.year if date else None
        month, day = (date.month, date.day) if date and date.month else (month, day)
    if "month" in new:
        month = numbers.month_in(new["month"]) if new["month"].value else None
    if "day" in new:
        day = numbers.day_in(new["day"]) if new["day"].value else None
    is_real = year and month and day and is_day(year, month, day)
    return replace(record, published=Date(year, month, day if is_real else None) if year else None)


def _with_pages(record: Record, cells: Mapping[str, str]) -> Record:
    new = {n: cell for n in _PAGES if n in cells and (cell := _changed(record, n, cells[n]))}
    if not new:
        return record
    ends = dict(zip(_PAGES, numbers.page_ends(record.pages), strict=True))
    first, last = (ends | {name: numbers.number_in(cell) for name, cell in new.items()}).values()
    is_whole_range = "last_page" not in new and numbers.page_ends(first)[1]
    return replace(record, pages=first if is_whole_range else numbers.joined_pages(first, last))


_RULES: dict[str, Callable[[Record, Cell], Record]] = {
    "kind": _kind,
    "title": _title,
    "subtitle": _subtitle,
    "title_en": _other_title,
    "title_ru": _other_title,
    "authors": with_authors,
    "affiliations": with_affiliations,
    "journal": _journal,
    "issn": _issn,
    **dict.fromkeys(("series", "volume", "issue", "part"), _number),
    "language": _language,
    "publisher": _publisher,
    "doi": _doi,
    "msc": _classes,
    "udc": _classes,
    "keywords": _keywords,
    "abstract": _abstract,
    "url": _url,
}
