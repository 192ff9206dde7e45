"""Finds the header among a table's first rows, and the wanted columns in it."""

import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence

from catalog.errors import UnreadableError
from catalog.text.folding import caseless
from crosswalks.tables.table import Row

SEARCHED_ROWS = 30

_LONGEST_HEADER = 200
_MOST_SHOWN = 20
# So that "Ф. И. О." is "ФИО", and "Year:" is "year".
_IGNORED = re.compile(r"[\s._:*\-\xad\u200b-\u200f\u2060\ufeff]+")


class Wanted:
    """Our column names, with the headers that mean them."""

    def __init__(self, wanted: Mapping[str, Collection[str]], required: str) -> None:
        self.required = required
        self.synonyms = sorted(set(wanted.get(required, ())) - {required})
        self.meanings = {_key(word): name for name, words in wanted.items() for word in words}
        self.meanings |= {_key(name): name for name in (*wanted, required)}

    def names_in(self, row: Row) -> set[str]:
        return {self.meanings[key] for key in map(_key, set(row.cells)) if key in self.meanings}

    def header_in(self, rows: Sequence[Row]) -> Row | None:
        """The first row that names the required column, if all above it can be a title."""
        widest = 1
        for index, row in enumerate(rows[:SEARCHED_ROWS]):
            names, width = self.names_in(row), len(row.filled)
            # Under "person, role", the row "Euler, author" is no header.
            if self.required in names and (len(names) > 1 or widest == 1 or width > widest):
                # A title may be the very word: "Author" above "Author, Year".
                below = [r for r in rows[index + 1 : index + 2] if width == 1 < len(r.filled)]
                return next((r for r in below if self.required in self.names_in(r)), row)
            widest = max(widest, width)
        return None

    def columns_in(self, header: Sequence[str]) -> dict[str, int]:
        """The position of each column. Our own name for it outranks a synonym."""
        found: dict[str, list[int]] = {}
        for position, key in enumerate(map(_key, header)):
            if key in self.meanings:
                found.setdefault(self.meanings[key], []).append(position)
        columns = {}
        for name, positions in found.items():
            first, *rivals = [p for p in positions if _key(header[p]) == _key(name)] or positions
            if rivals:
                raise UnreadableError(
                    f'the headers "{header[first]}" and "{header[rivals[0]]}" both mean "{name}". '
                    "Rename one of them."
                )
            columns[name] = first
        return columns

    def absence(self, found: str) -> UnreadableError:
        if not found:
            return UnreadableError(f'the table is empty. It needs a column "{self.required}".')
        others = f" (or {_listed(self.synonyms)})" if self.synonyms else ""
        return UnreadableError(
            f'there is no column "{self.required}". Found {found}. '
            f'Give one column the header "{self.required}"{others}.'
        )


def likely_headers(rows: Sequence[Row]) -> str:
    """For a message: the first row that is too wide to be a title."""
    head = [row.filled for row in rows[:SEARCHED_ROWS]]
    widest = max(map(len, head), default=0)
    return _listed(next((cells for cells in head if 2 * len(cells) > widest), []))


def _listed(cells: Sequence[str]) -> str:
    shown = [repr(cell.strip()[:40])[1:-1] for cell in cells[:_MOST_SHOWN]]
    return ", ".join(f'"{cell}"' for cell in shown) + (", …" if len(cells) > _MOST_SHOWN else "")


def _key(header: str) -> str:
    header = unicodedata.normalize("NFKC", header.strip()[:_LONGEST_HEADER])
    return _IGNORED.sub("", caseless(header))
