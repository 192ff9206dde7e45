"""The table that gives each volume's year and publisher. It is typed by hand, often headless."""

import re
from collections.abc import Iterator

from catalog.errors import UnreadableError
from catalog.record import Value
from crosswalks.rows.cells import Cell
from crosswalks.rows.columns import column_of
from crosswalks.rows.numbers import number_in, stated_date
from crosswalks.rows.spreadsheet import settled
from crosswalks.tables.delimited import TAB, split_rows
from crosswalks.tables.header import SEARCHED_ROWS
from crosswalks.tables.reading import sheets_or_text
from crosswalks.tables.table import MEGABYTE, Row, without_blanks
from crosswalks.tables.workbook import Sheet

_MOST_BYTES = MEGABYTE
_FIELDS = ("volume", "year", "publisher", "journal")
_DELIMITERS = (TAB, ";", ",", "|", " ")
_VOLUME = re.compile(
    r"(?i:(?:томъ?|т|volume|vol)\.? ?)?(?:[0-9]{1,5}(?:[-/.][0-9]+| ?[^\W\d_])?|[IVXLC]+)"
)
_YEAR = re.compile(r"\[?[0-9]{4}(?![0-9])[^,;|\t]{0,9}")
_NEXT_VOLUME = re.compile(r"[\r\n] *+[0-9]++[\t;,| ]++[0-9]{4}")


class Volume(Value, frozen=True):
    year: int | None = None
    publisher: str = ""
    journal: str = ""


def read_volumes(name: str, data: bytes) -> dict[str, Volume]:
    """The volumes by their numbers. With no header: volume, year, publisher and perhaps journal."""
    if len(data) > _MOST_BYTES:
        raise UnreadableError(
            f"the file is larger than {_MOST_BYTES // MEGABYTE} MB. Is it the table of volumes?"
        )
    found: dict[str, tuple[int, Volume]] = {}
    for row, cells in _entries(*_best_reading(sheets_or_text(name, data))):
        try:
            key, volume = _volume(cells)
        except UnreadableError as error:
            raise UnreadableError(f"row {row}: {error}") from error
        first_row, first = found.setdefault(key, (row, volume))
        if first != volume:
            raise UnreadableError(
                f"rows {first_row} and {row} say different things of volume {key}. Remove one."
            )
    if not found:
        raise UnreadableError(
            "the table lists no volumes. Give each a row with its number, year and publisher."
        )
    return {key: volume for key, (_, volume) in found.items()}


def _best_reading(source: list[Sheet] | str) -> tuple[list[Row], str]:
    """The rows of the sheet, or under the delimiter, that is most like a table of volumes."""
    if isinstance(source, str):
        readings = [(_trimmed(_rows(source, mark)), mark) for mark in _DELIMITERS]
    else:
        readings = [(_trimmed(sheet.rows), "") for sheet in source]

    def merit(reading: tuple[list[Row], str]) -> tuple[bool, int]:
        rows, delimiter = reading
        # Spaces part the words of any header, so under them only the rows below it count.
        has_header = delimiter != " " and _header(rows) is not None
        return has_header, sum(_is_entry(row) + _is_dated(row) for row in rows)

    return max(readings, key=merit, default=([], ""))


def _rows(text: str, delimiter: str) -> list[Row]:
    if delimiter == " ":
        return [Row(number, line.split()) for number, line in enumerate(text.splitlines(), 1)]
    rows = list(split_rows(text, delimiter))
    if not any(_NEXT_VOLUME.search(cell) for row in rows for cell in row.cells):
        return rows
    # Two stray quotation marks have joined the lines between them.
    lines = enumerate(text.splitlines(), 1)
    return [row for number, line in lines for row in split_rows(line, delimiter, number)]


def _trimmed(rows: list[Row]) -> list[Row]:
    """Without blank rows, and without empty columns on the left."""
    rows = list(without_blanks(rows))
    starts = (next(at for at, cell in enumerate(row.cells) if cell.strip()) for row in rows)
    start = min(starts, default=0)
    return [Row(row.number, row.cells[start:]) for row in rows]


def _header(rows: list[Row]) -> Row | None:
    for row in rows[:SEARCHED_ROWS]:
        fields = {column_of(cell).field for cell in row.cells}.intersection(_FIELDS)
        if "volume" in fields and len(fields) > 1:
            return row
    return None


def _is_entry(row: Row) -> bool:
    return len(row.cells) > 1 and bool(_VOLUME.fullmatch(settled("volume", row.cells[0])))


def _is_dated(row: Row) -> bool:
    return _is_entry(row) and bool(_YEAR.fullmatch(settled("year", row.cells[1])))


def _entries(rows: list[Row], delimiter: str) -> Iterator[tuple[int, dict[str, str]]]:
    if delimiter == ",":
        rows = list(map(_rejoined, rows))
    if header := _header(rows):
        rows = [row for row in rows if row.number > header.number and row.cells != header.cells]
        fields = _fields_of(header)
    else:
        # Only a title or a header that we do not know can come before the first volume.
        start = next((at for at, row in enumerate(rows) if _is_entry(row) or _has_year(row)), None)
        rows = rows[start:] if start is not None else []
        fields = list(_FIELDS if _has_journal(rows, delimiter) else _FIELDS[:3])
    for row in rows:
        yield row.number, dict(zip(fields, _fitted(row.cells, fields, delimiter), strict=False))


def _has_year(row: Row) -> bool:
    return len(row.cells) > 2 and bool(_YEAR.fullmatch(settled("year", row.cells[1])))


def _fields_of(header: Row) -> list[str]:
    fields = [column_of(cell).field for cell in header.cells]
    if twice := next((field for field in _FIELDS if fields.count(field) > 1), ""):
        raise UnreadableError(f'row {header.number}: two headers mean "{twice}". Rename one.')
    return fields


def _rejoined(row: Row) -> Row:
    """In `5,2000,Nauka, Moscow`, the comma with a space after it is the publisher's own."""
    if len(row.cells) < 3 or row.cells[1].startswith(" "):
        return row
    groups = [[cell] for cell in row.cells[:2]]
    for cell in row.cells[2:]:
        if cell.startswith(" ") and cell.strip() and any(map(str.isalpha, groups[-1][-1])):
            groups[-1].append(cell)
        else:
            groups.append([cell])
    return Row(row.number, list(map(",".join, groups)))


def _has_journal(rows: list[Row], delimiter: str) -> bool:
    """After a comma, a fourth cell is a journal only if every row has one."""
    if delimiter == ",":
        return all(len(row.cells) > 3 and not row.cells[3].startswith(" ") for row in rows)
    return delimiter != " "


def _fitted(cells: list[str], fields: list[str], delimiter: str) -> list[str]:
    """Surplus cells are pieces of the publisher's name."""
    last = max(at for at, cell in enumerate(cells) if cell.strip())
    surplus = last + 1 - len(fields)
    if surplus <= 0 or "publisher" not in fields or delimiter in ("", TAB):
        return cells
    at = fields.index("publisher")
    end = at + surplus + 1
    return [*cells[:at], delimiter.join(cells[at:end]), *cells[end:]]


def _volume(texts: dict[str, str]) -> tuple[str, Volume]:
    written = {field: _without_stray_mark(texts.get(field, "").strip()) for field in _FIELDS}
    volume, year, publisher, journal = (
        Cell(field, text, settled(field, text), field) for field, text in written.items()
    )
    number = number_in(volume)
    if not _VOLUME.fullmatch(number):
        raise volume.fault("which is not the number of a volume. Correct it, or remove the row.")
    date = stated_date(year)
    key = re.sub(r"\A0+(?=[0-9])", "", number)
    return key, Volume(date.year if date else None, publisher.value, journal.value)


def _without_stray_mark(text: str) -> str:
    """A quotation mark that has no pair goes, and so do those around `"Press "DAS""`."""
    if text.count('"') % 2:
        return text[1:] if text.startswith('"') else text.removesuffix('"')
    return text[1:-1] if text.startswith('"') and text.endswith('""') else text
