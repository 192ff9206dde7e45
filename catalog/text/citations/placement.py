"""Where a work appeared, in parts and as the citation that we write."""

import re

from catalog.record import Identifier, Value
from catalog.text.citations.patterns import DASH, LABELS, either

_DASH = re.compile(DASH)
_PAGES_LABEL = re.compile(rf"{either(LABELS['pages'])}(?:\. ?| )")


class Placement(Value, frozen=True):
    """What a citation says about where a work appeared."""

    venue: str = ""
    series: str = ""
    volume: str = ""
    issue: str = ""
    part: str = ""
    pages: str = ""
    year: str = ""
    identifiers: tuple[Identifier, ...] = ()
    has_head: bool = False
    """The citation begins with authors or a title, so it could be that of another work."""
    names_work: bool = False
    """The citation holds the title that the caller gave."""
    is_chapter: bool = False
    """The venue is a book, and the series and the volume are those of the book's series."""
    is_whole: bool = False
    """These fields hold everything that the citation said."""


def placement_of(found: dict[str, str], is_whole: bool) -> Placement:
    series, volume, issue, part, pages, year = (
        _DASH.sub("-", found[field]) if field in found else ""
        for field in ("series", "volume", "issue", "part", "pages", "year")
    )
    return Placement("", series, volume, issue, part, pages, year, is_whole=is_whole)


def format_citation(placement: Placement) -> str:
    """The citation as OJS writes it, which aggregators and `parse_citation` both read."""
    labelled = {
        "Ser.": placement.series,
        "Vol.": placement.volume,
        "No.": placement.issue,
        "Pt.": placement.part,
    }
    issue = " ".join(f"{label} {value}" for label, value in labelled.items() if value)
    if placement.year:
        issue = f"{issue} ({placement.year})" if issue else placement.year
    pages = placement.pages and f"{'pp.' if '-' in placement.pages else 'p.'} {placement.pages}"
    if not (placement.venue or pages or any(labelled.values())):
        return ""
    return "; ".join(filter(None, (placement.venue, issue, pages)))


def page_range(text: str) -> str:
    """`С. 73 — 106.` as `73-106`."""
    text = " ".join(text.split()).rstrip(".")
    label = _PAGES_LABEL.match(text)
    return _DASH.sub("-", text[label.end() :] if label else text)
