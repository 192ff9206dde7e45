"""Delimited text to rows, and back.

The `csv` module only writes here. Its reader drops the quotation marks of `"Nauka" Press`, and lets
one that is not closed swallow the rows below.
"""

import codecs
import csv
import re
from collections.abc import Iterable, Iterator, Sequence
from typing import BinaryIO

from crosswalks.tables.table import MOST_CELLS, Row, check_size

TAB = "\t"
# The delimiter of a table with one column, whose cells may hold any other.
UNDIVIDED = "\n"

_QUOTED = r'"((?:[^"]++|"")*+)"'
_LINE = re.compile(r"([^\r\n]*+)(?:\r\n?|\n|\Z)")
_BREAK = re.compile(r"\r\n?|\n")
_TAB_OR_BREAK = re.compile(r"[\t\r\n]")
# A cell of a TSV that starts with a quotation mark. The group is absent if it does not end in one.
_OPENED = re.compile(rf'(?<![^\t\r\n])(?:{_QUOTED}(?![^\t\r\n])|")')
_QUOTED_BY_EXCEL = re.compile(r"[,;]|\A\s|\s\Z|\A\Z")
# Apostrophes are skipped so that a cell's own survives; quotation marks, as a spreadsheet does.
_FORMULA = re.compile(r"""['"\s]*+(?![+-]?[0-9]++(?:[.,][0-9]++)?\Z|-++\Z)[=+\-@]""")


def split_rows(text: str, delimiter: str, first: int = 1, by_line: bool = True) -> Iterator[Row]:
    """The rows, numbered by their first lines or else as a spreadsheet would number them."""
    has_quoting = '"' in text and (delimiter != TAB or _is_quoted_tsv(text))
    position, number = 0, first
    while position < len(text) and (line := _LINE.match(text, position)):
        if has_quoting and '"' in line[1]:
            cells, end, problem = _quoted_row(text, position, delimiter)
            step = len(_BREAK.findall(text, position, end)) if by_line else 1
        else:
            cells, end, problem, step = line[1].split(delimiter, MOST_CELLS), line.end(), "", 1
        if "'" in text[position:end]:
            cells = list(map(_unguarded, cells))
        yield Row(number, cells, problem)
        position, number = end, number + step


def write_csv(file: BinaryIO, rows: Iterable[Sequence[str]]) -> None:
    """Without the byte-order mark Excel would take it for a code page."""
    text = codecs.getwriter("utf-8-sig")(file, "replace")
    csv.writer(text).writerows(map(_guarded, row) for row in rows)


def write_tsv(file: BinaryIO, rows: Iterable[Sequence[str]]) -> None:
    """With as little quoting as will be read back rightly, which takes all the rows to tell."""
    table = [list(map(_guarded, row)) for row in rows]
    text = _tabbed(table)
    if any(_breaks_tsv(cell) for row in table for cell in row) or _is_quoted_tsv(text):
        body = _tabbed([list(map(_quoted_if_needed, row)) for row in table[1:]])
        text = _tabbed([list(map(_quoted_if_needed, table[0]))]) + body
        if not _is_quoted_tsv(text):
            text = _tabbed([list(map(_quoted, table[0]))]) + body
    file.write(text.encode("utf-8", "replace"))


def _quoted_row(text: str, position: int, delimiter: str) -> tuple[list[str], int, str]:
    """The cells of the row that starts at the position, where the next starts, and any problem."""
    inside = rf"[^{re.escape(delimiter)}\r\n]"
    # People type a space after a comma.
    space = "" if delimiter == TAB else " *+"
    cell = re.compile(rf"(?:{space}{_QUOTED}{space}(?!{inside})|({inside}*+))(\r\n|(?s:.)|\Z)")
    cells, problem = [], ""
    for match in cell.finditer(text, position):
        quoted, bare, end = match.groups()
        if bare and delimiter != UNDIVIDED and _is_unclosed(bare.lstrip(" ") if space else bare):
            problem = problem or (
                f"the quotation mark before {bare.lstrip()[1:40]!r} is not closed. "
                "Close it, and double any quotation mark inside the cell."
            )
        cells.append(bare if quoted is None else quoted.replace('""', '"'))
        check_size(1, len(cells))
        if end != delimiter or end == UNDIVIDED:
            break
    return cells, match.end(), problem


def _is_quoted_tsv(text: str) -> bool:
    """Whether a leading quotation mark is syntax, as Excel has it, or a part of the cell."""
    opened = list(_OPENED.finditer(text)) if '"' in text else []
    cells = [match[1] for match in opened]
    if not cells or None in cells:
        return False
    if not _BREAK.search(text[: opened[0].start()].lstrip()):  # Even the header is quoted.
        return True
    if any(TAB in cell and _BREAK.search(cell) for cell in cells) and _is_rectangular(text):
        return False  # Two stray marks in different rows.
    if any('"' in cell or _TAB_OR_BREAK.search(cell) for cell in cells):
        return True
    # Excel leaves no quotation mark bare, and quotes no cell without a reason.
    return text.count('"') == 2 * len(cells) and all(map(_QUOTED_BY_EXCEL.search, cells))


def _is_rectangular(text: str) -> bool:
    return len({line.count(TAB) for line in _BREAK.split(text)} - {0}) == 1


def _is_unclosed(cell: str) -> bool:
    return cell.startswith('"') and cell.count('"') % 2 == 1


def _breaks_tsv(cell: str) -> bool:
    return bool(_TAB_OR_BREAK.search(cell)) or _is_unclosed(cell)


def _tabbed(rows: list[list[str]]) -> str:
    return "".join(TAB.join(row) + "\n" for row in rows)


def _quoted(cell: str) -> str:
    return '"' + cell.replace('"', '""') + '"'


def _quoted_if_needed(cell: str) -> str:
    return _quoted(cell) if cell.startswith('"') or _TAB_OR_BREAK.search(cell) else cell


def _guarded(cell: str) -> str:
    return f"'{cell}" if _FORMULA.match(cell) else cell


def _unguarded(cell: str) -> str:
    return cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell
