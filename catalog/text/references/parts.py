"""Makes values of the spans that the model has tagged. Each is a stretch of the text."""

import re

from catalog.record import Citation, Name
from catalog.text.citations import page_range
from catalog.text.citations.patterns import YEAR
from catalog.text.name_words import is_initial
from catalog.text.references.bylines import people
from catalog.text.references.features import KINDS, ROMAN
from catalog.text.references.tagging import Span, spans

_YEAR = re.compile(rf"(?<!\d){YEAR}(?!\d)")
_NUMBER = re.compile(
    rf"(?:\d+(?:[A-Z]\b)?|\b{ROMAN.pattern}\b(?<=\w))(?:[-–/]\d+)?"
    rf"(?: ?\((?!{YEAR})\d{{1,5}}(?:[-–/]\d+)?\))?"
)
_PAGE = r"(?:[A-Za-z]{0,2}\d+|[ivxlc]+\b)"
_PAGES = re.compile(rf"{_PAGE}(?: ?[-–—−‐]{{1,2}} ?{_PAGE})?")
# "e1004" and "S12" are pages, but Web of Science writes "P347" for page 347.
_PAGE_LETTER = re.compile(r"(?:\b|(?<=\bp))(?:[eABDELRS]|[A-Z](?=\d{5}))\d")
_ROLE = re.compile(r"[ ,.()\[]*+(\w+)")
_LAST_WORD = re.compile(r"(?<![\w'’-])[\w.-]*\w$")
_AFTER_ABBREVIATION = re.compile(r"\. ?\w[a-zа-яё]{1,5}$")
_LAST_SIGN = re.compile(r" ?[?!]|[+*]+")
_THIRD_INITIAL = re.compile(r"\w\w,? [А-Я]\. ?[А-Я](\. ?)[А-Я](?:\. ?[А-Я])?$")
_PAIRS = dict(zip("([“«{", ")]”»}", strict=True))
_WORD = re.compile(r"[^\W\d]{2}|[A-Z]&[A-Z]|\$")
_TWO_NUMBERS = re.compile(r"(\d+)\((\d+)([-/]\d+)?\)")


def parts_of(text: str) -> Citation:
    tagged = _with_two_initials(text, spans(text))
    first = {span.part: span for span in reversed(tagged)}
    bylines = [_authors(text, span) for span in tagged if span.part == "authors"]
    volume, issue = _volume_and_issue(text, first.get("volume"), first.get("issue"))
    return Citation(
        authors=_fullest(bylines),
        title=_name(text, first.get("title")),
        venue=_name(text, first.get("venue")),
        year=_year(text, tagged),
        volume=volume,
        issue=issue,
        pages=_pages(text, first.get("pages")),
    )


def _with_two_initials(text: str, tagged: list[Span]) -> list[Span]:
    """A Russian has no more, so in `Каган В. Ф. Н. И. Лобачевский` the third opens the title."""
    if [span.part for span in tagged[:2]] != ["authors", "title"]:
        return tagged
    authors, title, *rest = tagged
    if third := _THIRD_INITIAL.search(text, max(authors.end - 20, 0), authors.end):
        return [authors._replace(end=third.start(1)), title._replace(start=third.end(1)), *rest]
    return tagged


def _volume_and_issue(text: str, *tagged: Span | None) -> tuple[str, str]:
    """`12(3)` and `№ 73(5)` are both. `24(66):2` and `№ 5(104)` have a running number."""
    volume, issue = (span and _number(text, span) for span in tagged)
    if volume and issue and issue.start() < volume.start() < issue.end():
        volume = None
    if volume and issue and volume.start() < issue.start() < volume.end():
        issue = None
    numbers = [n[0].replace("–", "-").replace(" ", "") if n else "" for n in (volume, issue)]
    both = None if volume and issue else _TWO_NUMBERS.fullmatch("".join(numbers))
    if both and (volume or int(both[1]) > int(both[2])):
        return both[1], both[2] + (both[3] or "")
    return numbers[0], numbers[1]


def _fullest(bylines: list[tuple[Name, ...]]) -> tuple[Name, ...]:
    """GOST heads a reference with its first author, and gives them all after the title."""
    first, *others = bylines or [()]
    surnames = {name.surname.lower() for name in first}
    fuller = (each for each in others if surnames <= {name.surname.lower() for name in each})
    return next(fuller, first) if first else first


def _authors(text: str, span: Span) -> tuple[Name, ...]:
    """None for editors, who did not write the work."""
    role = _ROLE.match(text, span.end)
    if role and role[1].lower() in KINDS["editors"] and span.start == 0:
        return ()
    byline = _closed(text, span)
    is_stopped = text.startswith(".", span.end) and is_initial(_last_word(byline).title() + ".")
    return people(byline + "." * is_stopped)


def _name(text: str, span: Span | None) -> str:
    """That of a work or a journal, with a question mark or an abbreviation's full stop."""
    if not span or not _WORD.search(name := _closed(text, span)):
        return ""
    if span.part == "venue" and "), " in name:
        # The town of a meeting follows its acronym.
        return name[: name.index("), ") + 1]
    after, last = text[span.end : span.end + 3], _last_word(name).lower().replace(".-", "-")
    if not name[-1].isalnum():
        return name
    if sign := _LAST_SIGN.match(after):
        return name + sign[0]
    is_short = len(last) == 1 or last.rpartition(".")[2] in KINDS["abbreviations"]
    is_like_the_rest = bool(_AFTER_ABBREVIATION.search(name)) and last not in KINDS["serials"]
    is_abbreviated = is_short or after[:2] == ".," or is_like_the_rest
    return name + "." if span.part == "venue" and after[:1] == "." and is_abbreviated else name


def _last_word(text: str) -> str:
    return found[0] if (found := _LAST_WORD.search(text[-30:])) else ""


def _closed(text: str, span: Span) -> str:
    """The span with the brackets and quotation marks that pair with those in it."""
    _, start, end = span
    for opener, closer in _PAIRS.items():
        unclosed = text.count(opener, start, end) - text.count(closer, start, end)
        if unclosed > 0:
            end = text.find(closer, end, end + 3) + 1 or end
        elif unclosed < 0 and text.endswith(opener, 0, start):
            start -= 1
    if text.count('"', start, end) % 2:
        end += text.startswith('"', end)
    return text[start:end]


def _year(text: str, tagged: list[Span]) -> str:
    """The one that is tagged, or else the only one that belongs to no other part."""
    for part in ("year", "other"):
        years = [y for s in tagged if s.part == part for y in _YEAR.findall(text, s.start, s.end)]
        if years and (part == "year" or len(set(years)) == 1):
            return str(years[0])
    return ""


def _number(text: str, span: Span) -> re.Match[str] | None:
    """With a number in brackets after it, however that is tagged."""
    end = (
        text.find(")", span.end, span.end + 12) + 1 if "(" in text[span.start : span.end + 2] else 0
    )
    return _NUMBER.search(text, span.start, end or span.end)


def _pages(text: str, span: Span | None) -> str:
    if not span or not (found := _PAGES.search(text, span.start, span.end)):
        return ""
    lettered = found.start() > 0 and _PAGE_LETTER.match(text, found.start() - 1)
    return (lettered[0][0] if lettered else "") + page_range(found[0])
