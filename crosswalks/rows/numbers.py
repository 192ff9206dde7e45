"""A row's volume, issue, pages and date."""

import re

from catalog.record import Date
from catalog.text.dates import is_day, month_number, parse_date
from crosswalks.rows.cells import Cell, Cells
from crosswalks.rows.spreadsheet import became_date
from crosswalks.tables.date_cells import may_be_year

_LABELS = {
    "series": "серия|сер|series|ser",
    "volume": "томъ?|т|volume|vol",
    "issue": "выпускъ?|вып|№|no|issue",
    "part": "часть|ч|part",
    **dict.fromkeys(("pages", "first_page", "last_page"), r"стр|с(?=[. ])|pp|p(?=[. ])"),
}
_LABEL = {
    field: re.compile(rf"(?:{words})(?:\.? ?(?=[0-9])|(?:\. ?| )(?=[IVXLC]+\b))", re.IGNORECASE)
    for field, words in _LABELS.items()
}
_RANGE = re.compile(r"([^\s,–-]++)[–-]([^\s,–-]++)")
_UNDATED = re.compile(r"\[?(?:б\. ?[гд]|n\. ?d|s\. ?[ad])\.?\]?", re.IGNORECASE)
_ROUGH_YEAR = re.compile(
    r"\[?([0-9]{4})(?:\]? ?\(?\?\)?| ?[-–—/] ?(?:[0-9]{2}){1,2}| \([0-9]{4}\))\]?(?: ?гг?\.?)?"
)
# Shown as a date, each number from 1828 to 2192 is a day of this year.
_YEAR_OF_YEARS = 1905
_BECAME_DATE = (
    "which is a date: a spreadsheet makes one of a range such as 3-11. "
    "Format the column as text and type the value again."
)


def number_in(cell: Cell | None) -> str:
    """A volume, an issue or pages, without a label such as "Т." before it."""
    if not cell:
        return ""
    if became_date(cell.field, cell.written):
        raise cell.fault(_BECAME_DATE)
    label = _LABEL[cell.field].match(cell.value)
    return cell.value[label.end() :] if label else cell.value


def number_cell(cells: Cells, field: str) -> Cell | None:
    """One that became a date stays an extra, and does not cost the row its record."""
    cell = cells.first(field)
    if cell and became_date(field, cell.written):
        cells.leave(cell)
        return None
    return cell


def spoilt_numbers(cells: Cells) -> tuple[str, ...]:
    """What to tell the user of each such cell."""
    spoilt = (cell for cell in cells.take(*_LABELS) if became_date(cell.field, cell.written))
    return tuple(str(cell.fault(_BECAME_DATE)).rstrip(".") for cell in spoilt)


def pages_in(cells: Cells) -> str:
    """Beside a first page, one number under "pages" may be their count, and is an extra."""
    cell = number_cell(cells, "pages")
    pages = number_in(cell)
    if pages and not pages.isdecimal():
        return pages
    first = number_in(number_cell(cells, "first_page"))
    if cell and first:
        cells.leave(cell)
    first = first or pages
    return first and joined_pages(first, number_in(number_cell(cells, "last_page")))


def joined_pages(first: str, last: str) -> str:
    return f"{first}-{last}" if first and last else first


def page_ends(pages: str) -> tuple[str, str]:
    """The first and the last page. What is not one range counts as the first."""
    ends = _RANGE.fullmatch(pages)
    return (ends[1], ends[2]) if ends else (pages, "")


def date_in(cells: Cells) -> Date | None:
    year, whole = cells.first("year"), cells.first("date")
    by_year = stated_date(year)
    # The year column settles whether the other holds a day or a year.
    by_date = parse_date(whole.value) if whole and by_year and may_be_year(whole.value) else None
    by_date = by_date or stated_date(whole)
    for cell, date in ((year, by_year), (whole, by_date)):
        if cell and date and not date.month and _says_more_than_a_year(cell.value):
            cells.leave(cell)
    if whole and by_year and by_date and by_year.year != by_date.year:
        cells.leave(whole)
        by_date = None
    date = by_date or by_year
    return _with_month(date.year, cells) if date and not date.month else date


def stated_date(cell: Cell | None) -> Date | None:
    """Of `1904–1905` and `1904?`, the first year."""
    if not cell or not cell.value or _UNDATED.fullmatch(cell.value):
        return None
    text = cell.value.lower()
    date, rough = parse_date(text), _ROUGH_YEAR.fullmatch(text)
    # Among years, "1904/05" is two of them and not a month.
    if rough and (not date or (cell.field == "year" and _ends_in_next_year(rough))):
        date = parse_date(rough[1])
    if not date:
        example = "1904" if cell.field == "year" else "1904 or 1904-02-25"
        raise cell.fault(f"which is not a {cell.field}. Write it as {example}, or leave it empty.")
    if may_be_year(text) or (cell.field == "year" and date.day and date.year == _YEAR_OF_YEARS):
        raise cell.fault(
            "which may be a year shown as a date. Format the column as text and type it again."
        )
    return date


def month_in(cell: Cell) -> int:
    if not (month := month_number(cell.value)):
        raise cell.fault("which is not a month. Write a number from 1 to 12.")
    return month


def day_in(cell: Cell, year: int = 2000, month: int = 1) -> int:
    day = int(cell.value) if cell.value.isdecimal() and len(cell.value) <= 2 else 0
    if not is_day(year, month, day):
        raise cell.fault("which is not a day of the month. Correct it, or leave it empty.")
    return day


def _with_month(year: int, cells: Cells) -> Date:
    """A month such as "январь–март" stays an extra."""
    cell = cells.first("month")
    month = month_number(cell.value) if cell else None
    if not month:
        if cell:
            cells.leave(cell)
        return Date(year)
    day = cells.first("day")
    return Date(year, month, day_in(day, year, month) if day else None)


def _says_more_than_a_year(text: str) -> bool:
    return "?" in text or sum(map(str.isdecimal, text)) > 4


def _ends_in_next_year(rough: re.Match[str]) -> bool:
    return rough[0].endswith(f"{(int(rough[1]) + 1) % 100:02}")
