"""A file to a Table: its format, its encoding, its delimiter and its header."""

import re
from collections.abc import Collection, Mapping
from contextlib import suppress
from itertools import islice
from pathlib import Path

from catalog.decoding import Decoded, decode_text
from catalog.errors import UnreadableError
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
_ZIP = b"PK\x03\x04"
_COMPOUND_FILE = b"\xd0\xcf\x11\xe0"
_DECLARED_DELIMITER = re.compile(r'"?sep=([,;\t|])"?[,;\t ]*+(?:\r\n?|\n)', re.IGNORECASE)


def read_table(path: Path, wanted: Mapping[str, Collection[str]], required: str) -> Table:
    """The table in a CSV, TSV or xlsx file.

    `wanted` maps our column names to the headers that mean them; `required` must be there.
    """
    try:
        return _read(path, Wanted(wanted, required))
    except OSError as error:
        raise UnreadableError(f"{path}: {error.strerror}. Check the path.") from error
    except UnreadableError as error:
        raise UnreadableError(f"{path}: {error}") from error


def _read(path: Path, wanted: Wanted) -> Table:
    suffix = path.suffix.lower()
    if suffix not in (*_DELIMITERS, *_WORKBOOKS):
        kind = f"{suffix} files are not read" if suffix else "the name has no extension"
        raise UnreadableError(f"{kind}. Save the table as .xlsx, .csv or .tsv.")
    with path.open("rb") as file:
        data = file.read(MOST_BYTES + 1)
    if len(data) > MOST_BYTES:
        raise UnreadableError(f"the file is larger than {MOST_BYTES // MEGABYTE} MB. Divide it.")
    if data.startswith(_COMPOUND_FILE):
        raise UnreadableError(
            "the workbook is protected by a password, or is in the old .xls format. "
            "Save it as .xlsx with no password."
        )
    if suffix in _WORKBOOKS or data.startswith(_ZIP):
        return _from_workbook(data, wanted)
    return _from_text(decode_text(data), _DELIMITERS[suffix], wanted)


def _from_workbook(data: bytes, wanted: Wanted) -> Table:
    found = []
    for title, rows in workbook.sheets(data):
        if header := wanted.header_in(rows):
            return _table(header, rows, wanted, f'sheet "{title}", row {header.number}')
        if rows:
            found.append(f'{likely_headers(rows)} in sheet "{title}"')
    raise wanted.absence("; ".join(found))


def _from_text(decoded: Decoded, delimiters: tuple[str, ...], wanted: Wanted) -> Table:
    text, first_line = decoded.text, 1
    check_size(rows=max(text.count("\n"), text.count("\r")), cells=0)
    if declared := _DECLARED_DELIMITER.match(text):
        text, first_line, delimiters = text[declared.end() :], 2, (declared[1],)
    delimiter = _delimiter(text, delimiters, wanted)
    rows = list(without_blanks(split_rows(text, delimiter, first_line)))
    header = wanted.header_in(rows)
    if not header:
        raise wanted.absence(likely_headers(rows))
    width = len(header.cells)
    for row in rows:
        # The cells after a stray delimiter are in the wrong columns.
        if row.number > header.number and any(map(str.strip, row.cells[width:])):
            raise UnreadableError(
                f"line {row.number} has {len(row.cells)} cells, and the header has {width}. "
                f"Put quotation marks around a cell that holds {delimiter!r}, or add a header."
            )
    return _table(header, rows, wanted, f"line {header.number}", decoded.encoding)


def _delimiter(text: str, delimiters: tuple[str, ...], wanted: Wanted) -> str:
    """The one that gives the best header or, failing any, the widest first row."""

    def merit(delimiter: str) -> tuple[int, ...]:
        head: list[Row] = []
        with suppress(UnreadableError):  # Under a wrong delimiter, quotation marks seem unclosed.
            head.extend(islice(without_blanks(split_rows(text, delimiter)), SEARCHED_ROWS + 1))
        if header := wanted.header_in(head):
            return len(wanted.names_in(header)), len(header.cells) > 1, -header.number
        return 0, len(head[0].cells) if head else 0

    return max(delimiters, key=merit)


def _table(header: Row, rows: list[Row], wanted: Wanted, place: str, encoding: str = "") -> Table:
    """The rows from the header on, all of one width, less the empty columns at the edges."""
    rows = [row for row in rows if row.number >= header.number]
    used = {at for row in rows for at, cell in enumerate(row.cells) if cell.strip()}
    start, width = min(used), max(used) + 1 - min(used)
    check_size(len(rows), len(rows) * width)
    for row in rows:
        row.cells[:] = row.cells[start : start + width]
        row.cells.extend([""] * (width - len(row.cells)))
    try:
        return Table(header.cells, rows[1:], wanted.columns_in(header.cells), encoding)
    except UnreadableError as error:
        raise UnreadableError(f"{place}: {error}") from error
