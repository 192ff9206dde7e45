"""A table that was read, and the limits on its size."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from catalog.errors import LdmlError, UnreadableError

MEGABYTE = 1_000_000
MOST_BYTES = 100 * MEGABYTE
MOST_UNPACKED_BYTES = 200 * MEGABYTE
MOST_ROWS = 1_048_576  # As in Excel.
MOST_CELLS = 10_000_000


class OverfullError(LdmlError):
    """The rows do not fit the format in which they are to be written."""


@dataclass(frozen=True, slots=True)
class Row:
    """`number` is the line on which the row starts, or its number in the sheet.

    With a `problem`, the cells may be in the wrong columns.
    """

    number: int
    cells: list[str]
    problem: str = ""

    @property
    def filled(self) -> list[str]:
        return [cell for cell in self.cells if cell.strip()]


@dataclass(frozen=True, slots=True)
class Table:
    """Every row is as long as the header. `columns` gives the position of each wanted column."""

    header: list[str]
    rows: Iterable[Row]
    columns: Mapping[str, int]
    sheet: str = ""

    def value(self, row: Row, name: str) -> str:
        """The trimmed cell, or an empty string if the table has no such column."""
        return row.cells[self.columns[name]].strip() if name in self.columns else ""


def check_size(rows: int, cells: int) -> None:
    if rows > MOST_ROWS or cells > MOST_CELLS:
        raise UnreadableError(
            f"the table has more than {MOST_ROWS:,} rows or {MOST_CELLS:,} cells. Divide it."
        )


def without_blanks(rows: Iterable[Row]) -> Iterator[Row]:
    """The rows that hold anything. Blank ones still count towards the limits."""
    cells = 0
    for count, row in enumerate(rows, 1):
        cells += len(row.cells)
        check_size(count, cells)
        if any(map(str.strip, row.cells)):
            yield row
