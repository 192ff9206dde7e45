"""The citations of Open Journal Systems, whose parts are separated by semicolons."""

import re

from msgspec.structs import replace

from catalog.caches import remembered
from catalog.text.citations.numbers import find_run
from catalog.text.citations.patterns import FIELD_OF_LABEL, HEAD, LABEL, ROMAN, YEAR
from catalog.text.citations.placement import Placement, page_range, placement_of

_STATEMENT_LABEL = re.compile(rf"(?:^|,? )({LABEL})(?:\. ?| |(?<=[№°º]))(?=\w)")
_STATEMENT_YEAR = re.compile(rf"(?:^| ?\(|, |(?<=\d) )({YEAR})([-–/]\d{{2,4}})?\)?$")
_STATEMENT_VALUE = re.compile(r"[\w.+/–-]{1,20}(?: \w{1,20})?(?: ?\([^()]{1,20}\))?")
# We write the series of a chapter's book where a journal's would stand.
_NAMED_SERIES = re.compile(r"Ser\. (\D{5,120}?)(?= (?:Vol|No)\. | \(\d{4}\)$)")
_FREE_PAGES = re.compile(
    rf"(?:[\w.:]{{0,12}}\d\w?|{ROMAN})(?:[-,] ?(?:[\w.:]{{0,12}}\d\w?|{ROMAN}))*"
)


def in_ojs_style(text: str) -> Placement | None:
    """`Journal; Vol. 3 No. 2 (2010): Title of the issue; 47-56`, where any part may be absent."""
    parts = [part.strip() for part in text.split(";")]
    for index, part in enumerate(parts if len(parts) > 1 else ()):
        if found := _issue_statement(part):
            venue, rest = "; ".join(parts[:index]), parts[index + 1 :]
            pages = _free_pages(rest[-1]) if rest else ""
            if _has_head(venue) or (not found.volume + found.issue and rest and not pages):
                return None
            is_whole = found.is_whole and len(rest) == bool(pages)
            found = found if found.is_whole else _with_numbers_from_title(found, part)
            return replace(found, venue=venue, pages=pages, is_whole=is_whole)
    pages = _free_pages(parts[-1])
    is_marked = pages and (pages != parts[-1] or "-" in pages)
    if len(parts) > 1 and is_marked and not re.search(r"\d", parts[0]) and not HEAD.search(text):
        found = _with_numbers_from_title(Placement(), "; ".join(parts[1:-1]))
        return replace(found, venue=parts[0], pages=pages, is_whole=len(parts) == 2)
    return None


@remembered(1024)
def _has_head(venue: str) -> bool:
    return bool(HEAD.search(venue))


@remembered(4096)
def _issue_statement(text: str) -> Placement | None:
    """The way OJS names an issue: `Том 24(66) № 3 (1949): Title`, or only `2022`."""
    statement, _, issue_title = text.partition(":")
    named = _NAMED_SERIES.match(statement)
    statement = statement[named.end() :].lstrip() if named else statement
    year = _STATEMENT_YEAR.search(statement.strip())
    before, *pairs = _STATEMENT_LABEL.split(statement[: year.start() if year else None].strip())
    found = {
        FIELD_OF_LABEL.get(label.lower(), "pages"): value
        for label, value in zip(pairs[::2], pairs[1::2], strict=True)
    }
    if before or "pages" in found or len(found) * 2 < len(pairs) or not (found or year):
        return None
    if not all(map(_STATEMENT_VALUE.fullmatch, found.values())):
        return None
    if not year and not re.search(rf"\d|\b{ROMAN}\b", statement):
        return None
    found["year"] = year[1] if year else ""
    found |= {"series": named[1]} if named else {}
    return placement_of(found, is_whole=not issue_title and not (year and year[2]))


def _with_numbers_from_title(found: Placement, issue_title: str) -> Placement:
    """Editors who hide the numbers of an issue in OJS type them into its title."""
    run = find_run(issue_title.rpartition(":")[2])
    if not run or run.before.strip() or found.volume or found.issue:
        return found
    typed = run.placement
    return replace(found, volume=typed.volume, issue=typed.issue, year=found.year or typed.year)


def _free_pages(text: str) -> str:
    """The pages that an editor typed into OJS, if that is what they are."""
    pages = page_range(text)
    return pages if len(pages) <= 40 and _FREE_PAGES.fullmatch(pages) else ""
