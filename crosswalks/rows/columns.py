"""What a table's headers mean."""

import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from catalog.errors import UnreadableError
from catalog.text.folding import caseless
from catalog.text.languages import language_tag
from catalog.vocabulary import data_file
from crosswalks.tables.header import SEARCHED_ROWS, Wanted
from crosswalks.tables.table import Row

TITLES = ("original_title", "title", "translated_title")
NAMES = ("original_authors", "authors", "surname")
PERSON_SCHEMES = ("orcid", "wikidata", "mathnet-person", "zbmath-author", "openlibrary")
ABOUT_AUTHOR = ("affiliations", "email", *PERSON_SCHEMES)

_NUMBERED = {*NAMES, *ABOUT_AUTHOR, "given", "editor", "translator", "keywords", "msc", "file"}
_LONGEST = 100
_MOST_COLUMNS = 1_000
_WORD = re.compile(r"[^\W\d_]+|[0-9]+")
_BRACKETED = re.compile(r"\[([\w-]*)\]$")


class Column(NamedTuple):
    """`field` is empty for a header that we do not know. `number` is the 2 of "author 2"."""

    field: str = ""
    lang: str = ""
    number: int = 0


def _words(header: str) -> list[str]:
    return _WORD.findall(caseless(unicodedata.normalize("NFKC", header)))


def _vocabulary(section: str) -> dict[str, str]:
    return {
        "".join(_words(header)): name
        for name, headers in data_file("crosswalks.rows", "columns.toml")[section].items()
        for header in filter(None, (name, *headers.split(",")))
    }


_SINGLE = _vocabulary("single")
_FIELDS = _SINGLE | _vocabulary("repeated")
_LANGUAGES = _vocabulary("languages")
_SMALL_WORDS = _vocabulary("words")


@lru_cache(maxsize=1024)
def column_of(header: str) -> Column:
    header = header.strip()
    if len(header) > _LONGEST:
        return Column()
    marked = _BRACKETED.search(header)
    lang = language_tag(marked[1]) if marked else ""
    words = _words(header[: marked.start()] if marked and lang else header)
    digits = next((word for word in words if word.isdecimal()), "")
    words = [word for word in words if word != digits]
    if "".join(words) not in _FIELDS and not lang:
        words, lang = _without_language(words)
    field = _FIELDS.get("".join(words), "")
    if not field or (digits and field not in _NUMBERED and field != "title"):
        return Column()
    return Column(field, lang, int(digits or 0))


def _without_language(words: list[str]) -> tuple[list[str], str]:
    mark = next((word for word in words if word in _LANGUAGES), "")
    if not mark:
        return words, ""
    rest = [w for w in words if w != mark and _SMALL_WORDS.get(w) != "beside_language"]
    return rest, _LANGUAGES[mark]


@lru_cache(maxsize=16)
def columns_of(header: tuple[str, ...]) -> tuple[Column, ...]:
    """Each header's meaning among its neighbours."""
    if len(header) > _MOST_COLUMNS:
        raise UnreadableError(f"there are more than {_MOST_COLUMNS:,} columns. Remove some.")
    columns = list(map(column_of, header))
    if all(column.field != "issue" for column in columns):
        for at, text in enumerate(header[1:], 1):
            # Only in "Том, №" is the sign surely an issue. Elsewhere it may count the rows.
            is_sign = _SMALL_WORDS.get("".join(_words(text[:_LONGEST]))) == "number_sign"
            if is_sign and columns[at - 1].field == "volume":
                columns[at] = Column("issue")
    _check_distinct(header, columns)
    return tuple(_with_authors_numbered(columns))


def _check_distinct(header: Sequence[str], columns: list[Column]) -> None:
    seen: dict[tuple[str, str], str] = {}
    for text, (field, lang, _) in zip(header, columns, strict=True):
        if (field, lang) in seen:
            hint = ', or mark its language, as in "title_en"' if field in TITLES else ""
            raise UnreadableError(
                f'the headers "{seen[field, lang]}" and "{text}" both mean "{field}". '
                f"Rename one of them{hint}."
            )
        if field in _SINGLE.values():
            seen[field, lang] = text


def _with_authors_numbered(columns: list[Column]) -> list[Column]:
    """In "author, ORCID, author, ORCID", each ORCID is that of the author before it."""
    totals, seen = Counter(columns), Counter[Column]()
    last = max((at for at, column in enumerate(columns) if column.field in NAMES), default=0)
    found, number = [], 0
    for at, column in enumerate(columns):
        if column.field in NAMES:
            seen[column] += 1
            number = column.number or (seen[column] if totals[column] > 1 else 0)
            column = column._replace(number=number)
        elif column.field in (*ABOUT_AUTHOR, "given") and not column.number:
            is_in_group = at < last or totals[column] > 1
            column = column._replace(number=number if is_in_group else 0)
        found.append(column)
    return found


class RecordColumns(Wanted):
    """A table of records has a title or, if it corrects them, an identifier and more."""

    def __init__(self) -> None:
        super().__init__({"title": ("название", "название статьи", "заглавие")}, "title")

    def names_in(self, row: Row) -> set[str]:
        names = {column_of(cell).field for cell in set(row.cells)} - {""}
        is_correction = len(names) > 1 and not names.isdisjoint(("identifier", "id"))
        return names | {"title"} if is_correction or not names.isdisjoint(TITLES) else names

    def header_in(self, rows: Sequence[Row]) -> Row | None:
        """Failing a better one, a header that we know nothing of but `identifier`."""
        top = (row for row in rows[:SEARCHED_ROWS] if "identifier" in self.names_in(row))
        return super().header_in(rows) or next(top, None)

    def columns_in(self, header: Sequence[str]) -> dict[str, int]:
        return {column.field: at for at, column in enumerate(columns_of(tuple(header)))}
