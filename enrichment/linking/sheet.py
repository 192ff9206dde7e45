"""A user's table, read for some of its columns and written back with more."""

from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import TypeVar

from catalog.vocabulary import data_file
from crosswalks.tables import Table, check_writable, read_table, write_table

T = TypeVar("T")
R = TypeVar("R")

_AT_ONCE = 500


def read(source: Path, out: Path, *columns: str) -> Table:
    """The first column is required. A wrong `out` is refused before any work."""
    check_writable(out)
    headers = data_file("enrichment.linking", "headers.toml")
    return read_table(source, {name: {name, *headers[name]} for name in columns}, columns[0])


def write(
    table: Table, out: Path, columns: Sequence[str], added: Sequence[Sequence[str]]
) -> Counter[str]:
    """Counts the rows by their first added cell, the status.

    A table that we wrote gets its columns renewed. Any other column of the same name is the
    user's, and is kept under a new one.
    """
    header = table.header
    kept = len(header) - len(columns) * (header[-len(columns) :] == list(columns))
    own = [f"{name} (given)" if name.lower() in columns else name for name in header[:kept]]
    rows = ([*row.cells[:kept], *cells] for row, cells in zip(table.rows, added, strict=True))
    write_table(out, [*own, *columns], rows)
    return Counter(cells[0] for cells in added)


def in_batches(work: Callable[[Sequence[T]], list[R]], values: Sequence[T]) -> list[R]:
    starts = range(0, len(values), _AT_ONCE)
    return [result for start in starts for result in work(values[start : start + _AT_ONCE])]
