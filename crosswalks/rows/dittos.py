"""A printed table of contents repeats nothing: it has «Его же» or a ditto mark instead."""

from collections.abc import Sequence

from catalog.text.characters import clean
from catalog.text.names import is_ditto, with_authors_above
from crosswalks.placeholders import is_placeholder
from crosswalks.rows.columns import columns_of

_BYLINES = ("authors", "original_authors")
_REPEATED = (
    *("editor", "translator", "affiliations", "journal", "series", "volume", "issue", "part"),
    *("year", "month", "date", "publisher", "place", "language"),
)


class Dittos:
    """Spells them out row by row, since each row is stored without the one above."""

    def __init__(self, header: Sequence[str]) -> None:
        self._header = header
        self._fields = [column.field for column in columns_of(tuple(header))]
        self._above = [""] * len(header)

    def followed(self, cells: Sequence[str]) -> list[tuple[str, str]]:
        """Each header with its cell, and then what was printed in the cells that are changed."""
        # An export has no dittos, and a cell of it that changed would pass for a correction.
        if "checksum" in self._fields:
            return list(zip(self._header, cells, strict=True))
        found = list(map(self._spelt_out, self._fields, cells, self._above))
        # A ditto for the surname is one for the given name beside it.
        for at, field in enumerate(self._fields):
            if field == "given" and at and found[at - 1] != cells[at - 1] and not cells[at]:
                found[at] = self._above[at]
        pairs = zip(found, self._above, strict=True)
        self._above = [above if is_placeholder(cell) else cell for cell, above in pairs]
        changes = zip(self._header, cells, found, strict=True)
        printed = [
            (f"{header} as printed", old) for header, old, new in changes if old and old != new
        ]
        return [*zip(self._header, found, strict=True), *printed]

    @staticmethod
    def _spelt_out(field: str, cell: str, above: str) -> str:
        if not (cell and above):
            return cell
        if field in _BYLINES:
            named = with_authors_above(byline := clean(cell), above.replace("\n", "; "))
            return cell if named == byline else named
        return above if field in (*_REPEATED, "surname", "given") and is_ditto(cell) else cell
