"""One row with its headers, as it is kept and as it is read."""

import re
from collections.abc import Iterable
from typing import NamedTuple

import msgspec

from catalog.errors import ColumnError, UnreadableError
from catalog.record import Extra, Text
from catalog.text.lists import keywords_in
from crosswalks.rows.columns import columns_of
from crosswalks.rows.spreadsheet import settled

# DSpace writes "||". The semicolons of "$H(X;Z)$", "\;" and "&amp;" divide nothing.
_ITEM = r"(?:\([^()]{{0,80}}\)|\\.|&#?\w{{2,30}};|[^{}])++"
_ITEMS = {mark: re.compile(_ITEM.format(mark), re.DOTALL) for mark in (";", ",")}
_BARS = re.compile(r"(?<!\\)\|\|")


class Cell(NamedTuple):
    """`written` is the cell as it stands, and `value` is what it says."""

    header: str
    written: str
    value: str
    field: str
    lang: str = ""
    number: int = 0

    def as_extra(self) -> Extra:
        return Extra(self.header or "column", self.value, self.lang)

    def fault(self, complaint: str) -> ColumnError:
        return ColumnError(self.header, f'has "{self.value[:60]}", {complaint}')


class Cells:
    """A row's cells. It notes which were asked for, so that the rest can be kept as extras."""

    def __init__(self, pairs: Iterable[tuple[str, str]]) -> None:
        pairs = list(pairs)
        columns = columns_of(tuple(header for header, _ in pairs))
        self.all = [
            Cell(header, written, written and settled(column.field, written), *column)
            for (header, written), column in zip(pairs, columns, strict=True)
        ]
        self._filled = [cell for cell in self.all if cell.value]
        self._taken: set[Cell] = set()

    @classmethod
    def decode(cls, content: str | bytes) -> "Cells":
        try:
            return cls(msgspec.json.decode(content, type=list[tuple[str, str]]))
        except (msgspec.DecodeError, UnicodeDecodeError) as error:
            raise UnreadableError(f"this is not a row of a table: {error}") from error

    def take(self, *fields: str) -> list[Cell]:
        """The filled cells of these fields, field by field."""
        found = [cell for field in fields for cell in self._filled if cell.field == field]
        self.use(*found)
        return found

    def first(self, *fields: str) -> Cell | None:
        found = next((c for field in fields for c in self._filled if c.field == field), None)
        if found:
            self.use(found)
        return found

    def use(self, *cells: Cell) -> None:
        self._taken.update(cells)

    def leave(self, cell: Cell) -> None:
        """Notes that the record's fields do not hold all that the cell says."""
        self._taken.discard(cell)

    def extras(self) -> tuple[Extra, ...]:
        return tuple(cell.as_extra() for cell in self._filled if cell not in self._taken)


def items(text: str, mark: str = ";") -> list[str]:
    """The values that a cell lists."""
    found = _ITEMS[mark].findall(_BARS.sub(mark, text))
    return [item for item in map(str.strip, found) if item]


def loose_items(text: str) -> list[str]:
    """With no semicolon, commas divide them."""
    return items(text, ";" if ";" in text or "||" in text else ",")


def keywords(text: str, lang: str = "") -> list[Text]:
    return keywords_in(Text(_BARS.sub(";", text), lang))


def listed(values: Iterable[str]) -> str:
    return "; ".join(filter(None, map(as_item, values)))


def as_item(value: str) -> str:
    """The value with nothing in it that would divide a list."""
    return ", ".join(items(value)) if ";" in value or "||" in value else value
