"""An xlsx workbook to rows of text, and back. openpyxl is imported only when one is met."""

import datetime
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from typing import Any, BinaryIO, NamedTuple

from catalog.errors import UnreadableError
from crosswalks.tables.date_cells import date_text
from crosswalks.tables.table import (
    MEGABYTE,
    MOST_ROWS,
    MOST_UNPACKED_BYTES,
    OverfullError,
    Row,
    without_blanks,
)

_LONGEST_CELL = 32_767
# The format spells a character that XML cannot carry as `_x000B_`, and openpyxl leaves that to us.
_ESCAPE = re.compile(r"_x([0-9A-Fa-f]{4})_")
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})")
_SURROGATE = re.compile("[\ud800-\udfff]")
_PADDED = re.compile("0{2,20}")


class Sheet(NamedTuple):
    title: str
    rows: list[Row]
    is_hidden: bool


def sheets(data: bytes) -> Iterator[Sheet]:
    """The hidden ones come last."""
    with _faults_explained():
        _check_archive(data)
        book = _opened(data, cached=False)
    with closing(book):
        for sheet in sorted(book.worksheets, key=lambda each: each.sheet_state != "visible"):
            with _faults_explained():
                rows = _rows(data, sheet)
            yield Sheet(sheet.title, rows, sheet.sheet_state != "visible")


def write_xlsx(file: BinaryIO, rows: Iterable[Sequence[str]]) -> None:
    from openpyxl import Workbook

    book = Workbook(write_only=True)
    with closing(book.create_sheet()) as sheet:
        sheet.freeze_panes = "A2"
        for number, row in enumerate(rows, 1):
            texts = list(map(_escaped, row))
            _check_fit(number, texts)
            sheet.append([_text_cell(sheet, text) if text else None for text in texts])
    book.save(file)


@contextmanager
def _faults_explained() -> Iterator[None]:
    try:
        # openpyxl warns of styles and extensions that it skips.
        with warnings.catch_warnings(action="ignore"):
            yield
    except UnreadableError:
        raise
    except Exception as error:  # Damage surfaces as any error of zipfile, zlib, XML or openpyxl.
        raise UnreadableError(
            f"the workbook is damaged, or is not xlsx ({str(error)[:100]}). "
            "Open it in a spreadsheet program and save it again."
        ) from error


def _check_archive(data: bytes) -> None:
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        # zipfile unpacks no more of a member than it declares.
        if sum(member.file_size for member in archive.infolist()) > MOST_UNPACKED_BYTES:
            limit = MOST_UNPACKED_BYTES // MEGABYTE
            raise UnreadableError(f"the workbook unpacks to more than {limit} MB. Divide it.")


def _opened(data: bytes, cached: bool) -> Any:
    from openpyxl import load_workbook

    return load_workbook(io.BytesIO(data), read_only=True, data_only=cached, keep_links=False)


def _rows(data: bytes, sheet: Any) -> list[Row]:
    """openpyxl gives formulas or their values, so a sheet with formulas is read twice."""
    formulas: dict[tuple[int, int], str] = {}

    def as_written(cell: Any) -> str:
        if cell.data_type == "f":
            formulas[cell.row, cell.column] = str(getattr(cell.value, "text", cell.value))
        return _text(cell)

    def as_computed(cell: Any) -> str:
        # A formula that was never computed is kept as its text. Padding has no `row`.
        is_uncomputed = cell.value is None and cell.data_type == "n" and hasattr(cell, "row")
        return formulas.get((cell.row, cell.column), "") if is_uncomputed else _text(cell)

    rows = list(without_blanks(Row(n, list(map(as_written, cells))) for n, cells in _cells(sheet)))
    if not formulas:
        return rows
    with closing(_opened(data, cached=True)) as book:
        again = _cells(book[sheet.title])
        return list(without_blanks(Row(n, list(map(as_computed, cells))) for n, cells in again))


def _cells(sheet: Any) -> Iterator[tuple[int, Sequence[Any]]]:
    sheet.reset_dimensions()  # Exporters misstate them.
    return enumerate(sheet.iter_rows(), 1)


def _text(cell: Any) -> str:
    match cell.value:
        case None:
            return ""
        case str(text):
            return _ESCAPE.sub(_unescaped, text)
        case bool(truth):
            return str(truth).upper()
        case int(number) | float(number):
            # Excel shows 15 digits. A postcode keeps its leading zeros only in its format.
            digits = str(number) if isinstance(number, int) else f"{number:.15g}"
            padding = _PADDED.fullmatch(cell.number_format or "")
            return digits.zfill(len(padding[0])) if padding else digits
        case datetime.datetime() as moment:
            return date_text(moment, cell.number_format or "", cell.parent.parent.epoch)
        case other:
            return str(other)


def _unescaped(match: re.Match[str]) -> str:
    character = chr(int(match[1], 16))
    return match[0] if _SURROGATE.match(character) else character


def _escaped(text: str) -> str:
    return _UNWRITABLE.sub(lambda match: f"_x{ord(match[0]):04X}_", _SURROGATE.sub("?", text))


def _check_fit(number: int, row: list[str]) -> None:
    """openpyxl would cut a long cell short without a word."""
    if number > MOST_ROWS:
        raise OverfullError(
            f"a sheet holds at most {MOST_ROWS:,} rows. Write .csv or .tsv instead."
        )
    if any(len(text) > _LONGEST_CELL for text in row):
        raise OverfullError(
            f"row {number} has a cell of more than {_LONGEST_CELL:,} characters, "
            "which xlsx cannot hold. Write .csv or .tsv instead."
        )


def _text_cell(sheet: Any, text: str) -> Any:
    from openpyxl.cell import WriteOnlyCell

    cell = WriteOnlyCell(sheet, text)
    cell.data_type = "s"  # Even if it starts with `=`.
    return cell
