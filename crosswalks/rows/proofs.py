"""The table that `ldml split` writes: all that a PDF gave, for a person to check and import."""

from collections.abc import Iterator, Sequence

from catalog.record import Citation, Derivation, Event, Record, Text
from catalog.text.characters import clean
from catalog.text.dates import parse_date
from crosswalks.printed_references import reference
from crosswalks.rows.cells import Cells, items, listed
from crosswalks.rows.export import said, uncut_cells
from crosswalks.rows.spreadsheet import protected

EXTRACTED = "extracted"
EVENTS = ("received", "revised", "accepted")
HEADER = (
    *("file", "pdf_pages", "to_check", "kind", "title", "translated_title", "authors"),
    *("authors_in_translation", "affiliations", "journal", "volume", "issue", "year"),
    *("first_page", "last_page", "language", "doi", "msc", "udc", "keywords", "abstract"),
    *("translated_abstract", *EVENTS, "references", EXTRACTED),
)
# A database's export has all of a record's references in one line.
_MOST_SEMICOLONS = 3


def row_of(record: Record, file: str, pages: str, doubts: Sequence[str]) -> list[str]:
    cells = cells_of(record) | {
        "file": file,
        "pdf_pages": pages,
        "to_check": listed(doubts),
        EXTRACTED: listed(e.field for e in record.derivations if e.origin == EXTRACTED),
    }
    return [protected(column, cells.get(column, "")) for column in HEADER]


def cells_of(record: Record) -> dict[str, str]:
    titles, abstracts = said(record.titles), said(record.abstracts)
    others = [said(person.names)[1:] for person in record.contributors]
    return uncut_cells(record) | {
        "translated_title": "".join(each.value for each in titles[1:2]),
        "authors_in_translation": listed(e[0].printed for e in others) if all(others) else "",
        "translated_abstract": "".join(each.value for each in abstracts[1:2]),
        **dict.fromkeys(EVENTS, ""),
        **{event.kind: str(event.date) for event in record.history},
        "references": "\n".join(map(_as_line, record.references)),
    }


def _as_line(citation: Citation) -> str:
    text = clean(citation.printed.value) if citation.printed else ""
    return f"[{citation.label}] {text}" if citation.label else text


def references_in(cells: Cells) -> Iterator[Citation]:
    """One to a line."""
    for cell in cells.take("references"):
        lines = list(filter(None, map(clean, cell.written.splitlines())))
        is_run_together = len(lines) == 1 and cell.value.count("; ") > _MOST_SEMICOLONS
        if is_run_together or cell.value.isdecimal():
            cells.leave(cell)
        else:
            yield from (reference(Text(line)) for line in lines)


def events_in(cells: Cells) -> Iterator[Event]:
    for cell in cells.take(*EVENTS):
        if date := parse_date(cell.value):
            yield Event(cell.field, date)
        else:
            cells.leave(cell)


def derivations_in(cells: Cells) -> Iterator[Derivation]:
    """The notes for the proofreader say nothing of the work."""
    cells.take("pdf_pages", "to_check")
    for cell in cells.take(EXTRACTED):
        named = items(cell.value)
        if set(named) <= set(Record.__struct_fields__):
            yield from (Derivation(name, EXTRACTED) for name in named)
        else:
            cells.leave(cell)
