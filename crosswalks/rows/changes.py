"""Finds the cells of a row that a curator has changed."""

import re
from collections.abc import Mapping

from catalog.errors import UnreadableError
from catalog.record import Record
from crosswalks.rows.cells import Cell, Cells
from crosswalks.rows.corrections import check_fit
from crosswalks.rows.export import (
    CHECKSUM_START,
    DIGEST_LENGTH,
    EDITABLE,
    cells_of,
    comparable,
    digest,
)
from crosswalks.rows.numbers import number_in, page_ends, stated_date
from crosswalks.rows.people import BETWEEN_AUTHORS, byline_in
from crosswalks.rows.spreadsheet import protected, settled

_SUMMED = ("identifier", *EDITABLE)
_DIGEST = f"[a-z2-7]{{{DIGEST_LENGTH}}}"
_CHECKSUM = re.compile(f"{CHECKSUM_START}(?:{_DIGEST}){{{len(_SUMMED)}}}")


def edits(content: bytes, current: Record) -> dict[str, str]:
    """The changed cells: against the row's checksum or, if it has none, against `current`."""
    cells = Cells.decode(content)
    now = {name: settled(name, protected(name, cell)) for name, cell in cells_of(current).items()}
    before = _exported(cells) or {name: digest(name, cell) for name, cell in now.items()}
    changed = {
        name: value
        for name, value in _editable(cells).items()
        if digest(name, value) != before[name] and not _lost_letters(name, value, now[name])
    }
    for name in changed.keys() & {"title_en", "title_ru"}:
        if changed[name] == changed.get("title", now["title"]) and not now[name]:
            del changed[name]
    check_fit(current, changed)
    return changed


def _exported(cells: Cells) -> dict[str, str]:
    """The digest of each cell as it was exported."""
    checksum, identifier = cells.first("checksum"), cells.first("identifier", "id")
    if not checksum:
        return {}
    if not _CHECKSUM.fullmatch(checksum.value.lower()):
        raise checksum.fault("which is damaged. Export the table again, or empty this cell.")
    found = dict(zip(_SUMMED, re.findall(_DIGEST, checksum.value.lower()[1:]), strict=True))
    if identifier and found["identifier"] != digest("identifier", identifier.value):
        raise UnreadableError(
            "the checksum is that of another record, as when only some columns are sorted. "
            "Export the table again."
        )
    return found


def _editable(cells: Cells) -> dict[str, str]:
    """The row under the export's headers, whichever it has itself."""
    found: dict[str, list[str]] = {}
    for cell in sorted(cells.all, key=lambda cell: cell.number):
        for name, value in _spread(cell).items():
            if name in EDITABLE:
                found.setdefault(name, []).append(value)
    return {name: _joined(name, values) for name, values in found.items()}


def _spread(cell: Cell) -> Mapping[str, str]:
    if cell.lang:
        return {f"{cell.field}_{cell.lang}": cell.value}
    if cell.field == "pages":
        return dict(zip(("first_page", "last_page"), page_ends(number_in(cell)), strict=True))
    if cell.field == "date":
        date = stated_date(cell)
        return {name: str(getattr(date, name, "") or "") for name in ("year", "month", "day")}
    return {cell.field: byline_in(cell) if cell.field == "authors" else cell.value}


def _joined(name: str, values: list[str]) -> str:
    if name == "affiliations":
        return f" {BETWEEN_AUTHORS} ".join(values).strip() if any(values) else ""
    return "; ".join(dict.fromkeys(filter(None, values)))


def _lost_letters(name: str, value: str, current: str) -> bool:
    """Saved in a code page, "Poincaré" becomes "Poincar?"."""
    value, current = comparable(name, value), comparable(name, current)
    if "?" not in value or value == current or len(value) != len(current):
        return False
    pairs = zip(value, current, strict=True)
    return all(new == old or (new == "?" and not old.isascii()) for new, old in pairs)
