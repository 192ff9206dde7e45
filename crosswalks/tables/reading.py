"""A file to a Table: its format, its encoding, its delimiter and its header."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import islice
from pathlib import Path, PurePath

from catalog.compressed import Compressed
from catalog.errors import UnreadableError
from catalog.text.decoding import decode_text
from crosswalks.tables import workbook
from crosswalks.tables.delimited import TAB, UNDIVIDED, split_rows
from crosswalks.tables.header import SEARCHED_ROWS, Wanted, likely_headers
from crosswalks.tables.table import MEGABYTE, MOST_BYTES, Row, Table, check_size, without_blanks

# Of the delimiters that fit the header equally well, the first is taken.
_DELIMITERS = {
    ".csv": (UNDIVIDED, ",", ";", TAB),
    **dict.fromkeys((".tsv", ".tab", ".txt"), (TAB, ",", ";")),
}
_WORKBOOKS = (".xlsx", ".xlsm")
SUFFIXES = (*_DELIMITERS, *_WORKBOOKS)
_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_DECLARED_DELIMITER = re.compile(r'"?sep=([,;\t|])"?[,;\t ]*+(?:\r\n?|\n)', re.IGNORECASE)


def read_table(path: Path, wanted: Mapping[str, Collection[str]], required: str) -> Table:
    """The table in a CSV, TSV or xlsx file.

    `wanted` maps our column names to the headers that mean them; `required` must be there.
    """
    try:
        _check_name(path.name)
        with path.open("rb") as file:
            data = file.read(MOST_BYTES + 1)
        columns = Wanted(wanted, required)
        if _is_workbook(path.name, data):
            table = next(_from_workbook(data, columns))
        else:
            table = _from_text(path.name, data, columns, is_strict=True)
        return replace(table, rows=list(table.rows))
    except OSError as error:
        raise UnreadableError(f"{path}: {error.strerror}. Check the path.") from error
    except UnreadableError as error:
        raise UnreadableError(f"{path}: {error}") from error


def tables_in(name: str, data: bytes, wanted: Wanted) -> list[Table]:
    """A table for each sheet that has the header. A bad row comes with its `problem`."""
    if _is_workbook(name, data):
        return list(_from_workbook(data, wanted))
    return [_from_text(name, data, wanted, is_strict=False)]


def sheets_or_text(name: str, data: bytes) -> list[workbook.Sheet] | str:
    """The file as it stands, for a table that may have no header."""
    if _is_workbook(name, data):
        return list(workbook.sheets(data))
    return _decoded(data)


def _check_name(name: str) -> None:
    suffix = PurePath(name).suffix.lower()
    if suffix not in SUFFIXES:
        kind = f"{suffix} files are not read" if suffix else "the name has no extension"
        raise UnreadableError(f"{kind}. Save the table as .xlsx, .csv or .tsv.")


def _is_workbook(name: str, data: bytes) -> bool:
    """Refuses a file that is neither a workbook nor text."""
    _check_name(name)
    if len(data) > MOST_BYTES:
        raise UnreadableError(f"the file is larger than {MOST_BYTES // MEGABYTE} MB. Divide it.")
    if data.startswith(_COMPOUND_FILE):
        raise UnreadableError(
            "the workbook is protected by a password, or is in the old .xls format. "
            "Save it as .xlsx with no password."
        )
    return name.lower().endswith(_WORKBOOKS) or data.startswith(_ZIP)


def _from_workbook(data: bytes, wanted: Wanted) -> Iterator[Table]:
    """A hidden sheet counts only if no other has the header."""
    others, is_found = [], False
    for title, rows, is_hidden in workbook.sheets(data):
        if is_hidden and is_found:
            break
        if header := wanted.header_in(rows):
            is_found = True
            table = _table(header, rows, wanted, f'sheet "{title}", row {header.number}')
            yield replace(table, sheet=title)
        elif rows:
            others.append(f'{likely_headers(rows)} in sheet "{title}"')
    if not is_found:
        raise wanted.absence("; ".join(others))


def _decoded(data: bytes) -> str:
    text = decode_text(data).text
    check_size(rows=max(text.count("\n"), text.count("\r")), cells=0)
    return text


def _from_text(name: str, data: bytes, wanted: Wanted, is_strict: bool) -> Table:
    text, first, delimiters = _decoded(data), 1, _DELIMITERS[PurePath(name).suffix.lower()]
    if declared := _DECLARED_DELIMITER.match(text):
        text, first, delimiters = text[declared.end() :], 2, (declared[1],)
    delimiter = _delimiter(text, delimiters, wanted)
    rows = Compressed(without_blanks(split_rows(text, delimiter, first, by_line=is_strict)))
    head = list(islice(rows, SEARCHED_ROWS + 1))
    header = wanted.header_in(head)
    for row in rows:
        if row.problem and (is_strict or row == header):
            raise UnreadableError(f"line {row.number}: {row.problem}")
    if not header:
        raise wanted.absence(likely_headers(head))
    fitted = (_fitted(row, header, delimiter, is_strict) for row in rows)
    return _table(header, fitted, wanted, f"line {header.number}")


def _fitted(row: Row, header: Row, delimiter: str, is_strict: bool) -> Row:
    """The cells after a stray delimiter are in the wrong columns."""
    width = len(header.cells)
    if row.number <= header.number or not any(map(str.strip, row.cells[width:])):
        return row
    surplus = (
        f"has {len(row.cells)} cells, and the header has {width}. "
        f"Put quotation marks around a cell that holds {delimiter!r}, or add a header."
    )
    if is_strict:
        raise UnreadableError(f"line {row.number} {surplus}")
    cells = [*row.cells[: width - 1], delimiter.join(row.cells[width - 1 :])]
    return Row(row.number, cells, row.problem or f"the row {surplus}")


def _delimiter(text: str, delimiters: tuple[str, ...], wanted: Wanted) -> str:
    """The one that gives the best header or, failing any, the widest first row."""

    def merit(delimiter: str) -> tuple[int, ...]:
        head = list(islice(without_blanks(split_rows(text, delimiter)), SEARCHED_ROWS + 1))
        if header := wanted.header_in(head):
            return len(wanted.names_in(header)), len(header.cells) > 1, -header.number
        return 0, len(head[0].cells) if head else 0

    return max(delimiters, key=merit)


def _table(header: Row, rows: Iterable[Row], wanted: Wanted, place: str) -> Table:
    """The rows from the header on, all of one width, less the empty columns at the edges."""
    rows = Compressed(row for row in rows if row.number >= header.number)
    used = {at for row in rows for at, cell in enumerate(row.cells) if cell.strip()}
    start, width = min(used), max(used) + 1 - min(used)
    check_size(len(rows), len(rows) * width)
    even = (replace(row, cells=[*row.cells[start:], *[""] * width][:width]) for row in rows)
    names = next(even).cells
    try:
        return Table(names, Compressed(even), wanted.columns_in(names))
    except UnreadableError as error:
        raise UnreadableError(f"{place}: {error}") from error
