"""Lays a proofreader's cells over a record. A PDF gives more than an exported table shows."""

from collections.abc import Callable, Mapping
from functools import partial

from msgspec.structs import replace

from catalog.errors import ColumnError
from catalog.record import Event, Record, Role, Text
from catalog.text.characters import clean
from catalog.text.dates import parse_date
from catalog.text.names import parse_name
from crosswalks.printed_references import reference
from crosswalks.rows import corrections, proofs
from crosswalks.rows.cells import items
from crosswalks.rows.export import EDITABLE, said
from crosswalks.rows.wording import reworded


def corrected(record: Record, cells: Mapping[str, str]) -> Record:
    """Raises ColumnError. As in a table, a value is refused for what it is, not for the record."""
    found = record = corrections.corrected(record, _editable(cells))
    for name, rule in _RULES.items():
        if name in cells and cells[name] != proofs.cells_of(found)[name]:
            found = rule(found, cells[name])
    return corrections.noted(found, record)


def check_fit(record: Record, cells: Mapping[str, str]) -> None:
    """Refuses new cells that are wrong, or that the record would leave without effect."""
    corrections.check_fit(record, _editable(cells))
    count = len(corrected(record, cells).contributors)
    if len(items(cells.get("authors_in_translation", ""))) not in (0, count):
        raise ColumnError(
            "authors_in_translation", f"does not fit {count} author(s). Give one name for each."
        )


def _editable(cells: Mapping[str, str]) -> dict[str, str]:
    return {name: cell for name, cell in cells.items() if name in EDITABLE}


def _translation(field: str, record: Record, cell: str) -> Record:
    texts = getattr(record, field)
    new = Text(cell, role=Role.TRANSLATION)
    return replace(record, **{field: reworded(texts, said(texts)[1:2], new)})


def _translated_names(record: Record, cell: str) -> Record:
    names = [[parse_name(each)] for each in items(cell)] or [[]] * len(record.contributors)
    if len(names) != len(record.contributors):
        return record
    pairs = zip(record.contributors, names, strict=True)
    people = (replace(person, names=(*person.names[:1], *name)) for person, name in pairs)
    return replace(record, contributors=tuple(people))


def _event(kind: str, record: Record, cell: str) -> Record:
    date = parse_date(cell)
    if cell and not date:
        raise ColumnError(kind, "is not a date. Write it as 1926-05-31.")
    others = (each for each in record.history if each.kind != kind)
    return replace(record, history=(*others, *([Event(kind, date)] if date else ())))


def _references(record: Record, cell: str) -> Record:
    lines = filter(None, map(clean, cell.splitlines()))
    return replace(record, references=tuple(reference(Text(line)) for line in lines))


_RULES: dict[str, Callable[[Record, str], Record]] = {
    "translated_title": partial(_translation, "titles"),
    "translated_abstract": partial(_translation, "abstracts"),
    "authors_in_translation": _translated_names,
    **{kind: partial(_event, kind) for kind in proofs.EVENTS},
    "references": _references,
}
FIELDS = tuple(name for name in proofs.HEADER if name in EDITABLE or name in _RULES)
