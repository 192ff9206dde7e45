"""An arXiv number that stands where a journal, or a note, should."""

import re

from msgspec.structs import replace

from catalog.identifiers import canonical
from catalog.record import Citation, Identifier, Record, Text

_NUMBER = r"(?P<number>\d{4}\.\d{4,5}|[a-z-]{2,10}(?:\.[A-Z]{2})?/\d{7})(?:v\d+)?(?:\.pdf)?(?!\d)"
_WORDS = r"(?:(?:arxiv(?:\.org)?|e-?prints?|preprint|препринт|available|online|at|on|as)\b\W{0,3})"
_MENTION = re.compile(
    rf"(?:^|(?<=[,.;:(\[])) ?{_WORDS}{{0,4}}(?:https?://)?(?:www\.)?"
    rf"(?:arxiv(?:\.org)?\W{{0,3}}{_WORDS}{{0,3}}(?:abs/|pdf/)?|corr\W{{1,2}}abs/){_NUMBER}"
    r"(?: ?\[[\w., -]{2,60}\])?",
    re.IGNORECASE,
)
_ARCHIVE = re.compile(rf"(?=.*arxiv){_WORDS}{{1,4}}|corr", re.IGNORECASE)
_DATE = re.compile(r"[\W\d]*")
_NOTES = ("note", "howpublished", "info", "dc:source")


def with_arxiv_number(record: Record) -> Record:
    """The record with the number as its identifier. The archive itself is no journal."""
    notes = [extra.value for extra in record.extras if extra.name.endswith(_NOTES)]
    titles = [title.value for title in record.venue.titles]
    if not any(map(_may_name_arxiv, notes + titles)):
        return record
    volume, pages = (_number_in(f"arXiv {part}") for part in (record.volume, record.pages))
    stated = [each for each in record.identifiers if each.scheme == "arxiv"]
    found = [*stated, *filter(None, (*map(_number_in, titles + notes), volume, pages))]
    if not found:
        return record
    kept = (replace(title, value=_journal(title)) for title in record.venue.titles)
    return replace(
        record,
        venue=replace(record.venue, titles=tuple(kept)),
        volume="" if volume else record.volume,
        pages="" if pages else record.pages,
        identifiers=(*record.identifiers, found[0]),
    )


def with_cited_arxiv_number(work: Citation) -> Citation:
    number = _number_in(work.venue) if _may_name_arxiv(work.venue) else None
    if not number:
        return work
    return replace(work, venue=_journal(Text(work.venue)), identifiers=(*work.identifiers, number))


def _may_name_arxiv(text: str) -> bool:
    return "xiv" in text.lower() or text.startswith("CoRR")


def _number_in(text: str) -> Identifier | None:
    """Only one that opens a clause: "a sequel to arXiv:1501.03850" names another work."""
    mention = _MENTION.search(text)
    return canonical("arxiv", mention["number"]) if mention else None


def _journal(title: Text) -> str:
    """What is left of "J. Algebra, arXiv:1501.03850 (2015)"."""
    name = title.value
    mention = _MENTION.search(name)
    if mention and _DATE.fullmatch(name, mention.end()) and not title.formulas:
        name = name[: mention.start()].rstrip(" ,;:([")
    return "" if _ARCHIVE.fullmatch(name) else name
