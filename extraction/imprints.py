"""The journal, volume, issue and year, as a person gives them or as the margins print them."""

import re
from collections.abc import Iterator, Mapping, Sequence

from msgspec.structs import asdict, replace

from catalog.record import Value
from catalog.text.citations import parse_citation
from extraction.layout import Flow
from extraction.pages import Line

_MASTHEAD_LINES = 3
_NUMBERED = re.compile(
    r"(?i)\b(?:vol(?:ume)?|tome?|том|т|band|bd|вып(?:уск)?)\b\.? ?[0-9]|№ ?[0-9]"
)
_BEFORE_TITLE = re.compile(r"^(?:ISSN [0-9X-]{9}[,.]? |[0-9]{1,3} )")
_YEAR_FIRST = re.compile(r"^((?:1[6-9]|20)[0-9]{2}) (.*)")
_NOT_A_JOURNAL = re.compile(r"(?i)©|cite|reprint|цитир|doi|http|грант|проект|grant|//|[0-9]")


class Imprint(Value, frozen=True):
    journal: str = ""
    year: int | None = None
    volume: str = ""
    issue: str = ""
    pages: str = ""

    def under(self, given: "Imprint") -> "Imprint":
        return replace(self, **{name: value for name, value in asdict(given).items() if value})


def imprint_in(near: Sequence[Line], heads: Mapping[int, Sequence[Line]], pages: range) -> Imprint:
    """From the lines around an article's header, or else from the running heads of its pages."""
    running = [line for number in pages[:3] for line in heads.get(number, ())]
    return next(_imprints([*near, *running]), Imprint())


def masthead(flow: Flow, start: int) -> list[Line]:
    """The few lines above a header, unless they end the article before it, with a full stop."""
    page = flow.lines[start].page
    above = [e for e in flow.lines[max(start - _MASTHEAD_LINES - 1, 0) : start] if e.page == page]
    is_masthead = len(above) <= _MASTHEAD_LINES and not any(e.text.endswith(".") for e in above)
    return above if is_masthead else []


def _imprints(lines: Sequence[Line]) -> Iterator[Imprint]:
    for line in lines:
        text = _YEAR_FIRST.sub(r"\2 (\1)", _BEFORE_TITLE.sub("", line.text))
        found = parse_citation(text) if _NUMBERED.search(text) and len(text) < 160 else None
        if (
            found
            and found.year.isdecimal()
            and not found.has_head
            and (found.volume or found.issue)
        ):
            is_whole = text.startswith(found.venue) and found.venue[:1].isupper()
            journal = found.venue if is_whole and not _NOT_A_JOURNAL.search(found.venue) else ""
            pages = found.pages if "-" in found.pages else ""
            yield Imprint(journal, int(found.year), found.volume, found.issue, pages)
