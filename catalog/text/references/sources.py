"""Where a work appeared, once its authors and title are known to have ended."""

import re

from msgspec.structs import replace

from catalog.record import Citation
from catalog.text.citations.numbers import Run, find_run
from catalog.text.citations.patterns import YEAR
from catalog.text.references.bylines import take_byline
from catalog.text.references.words import (
    ABBREVIATIONS,
    CAPITAL,
    IMPRINTS,
    REMARKS,
    is_place,
    words_of,
)

PUNCTUATION = " ,;:/—–-"
_IMPRINT = re.compile(
    rf"[.,] ?(?:[—–-] ?)?(?P<place>{CAPITAL}[\w.;–-]{{0,20}}+(?: {CAPITAL}[\w.;-]{{0,20}}+)?"
    rf"(?:, [A-Z]{{2}})?) ?(?::(?P<publisher>[^:/]{{2,90}}?))?, ?{YEAR}\b"
)
AREA = re.compile(r"\. ?[—–] ?|\. - | / ")
_DASHED_AREA = re.compile(r"\. ?[—–] ?|\. - ")
_LABELLED = re.compile(r"(?:№|\b(?i:vol|no|iss|вып|том|[vntpтс])\.?) ?[\dIVX]")
_ARTICLE_NUMBER = re.compile(r"[A-Za-z]\d{4,}")
_EXTENT = re.compile(r"\d ?[cсp]\.$")
_MEETING_PLACE = re.compile(r"(?i:conf|sympos|workshop|congress)[^()]{0,150}+\([^()]*+\)(?=, )")
_CLOSING_YEAR = re.compile(rf" [—–] ?{YEAR}\.$")
_LONGEST_VENUE = 250
_YEAR = re.compile(rf"(?<![\w/])(?<!\w[–-])(?<!\d\.){YEAR}(?![\w/–-]|\.\d| ?[cсp]\.)")
_IN = re.compile(r"(?:[Ii]n|[Dd]ans|[Вв] (?:кн|сб)\.)(?: ?: ?| (?:the )?)")
_EDITED = re.compile(r"[,.]? \(?(?:[Ee]ds?\.|[Ee]dited by|[Пп]од ред|[Рр]ед\.)")
_PIECE = re.compile(r", | \(|(?<=\w{4})\. ")
_VOLUME_AND_ISSUE = re.compile(r"(\d+)\((\d\d?)\)")


def source_parts(text: str) -> Citation:
    """The venue and the numbers of `Матем. сб., 24(66):2 (1949), 163–188`."""
    text = text.lstrip(PUNCTUATION + ".")
    # Between GOST's dashes the venue has an area of its own, and a year in it is part of its name.
    area = _DASHED_AREA.search(text)
    if (
        area
        and not _LABELLED.search(text, 0, area.start())
        and (run := find_run(text[area.end() :]))
    ):
        name = _CLOSING_YEAR.sub("", text[: area.start() + 1])
        return replace(numbers_of(run, text), venue=venue_of(name))
    if run := find_run(text):
        return replace(numbers_of(run, text), venue=venue_of(run.before, run))
    # Before a number of pages stands a publisher, which some put after the slashes.
    year = None if _EXTENT.search(text) else _YEAR.search(text)
    return Citation(venue=venue_of(text[: year.start()]) if year else "", year=only_year(text))


def numbers_of(run: Run, source: str) -> Citation:
    found = run.placement
    volume, issue = found.volume, found.issue
    # In "№ 63(5)" the bracket is too small to be a running number.
    if not volume and (pair := _VOLUME_AND_ISSUE.fullmatch(issue)) and int(pair[1]) > int(pair[2]):
        volume, issue = pair.groups()
    # In "P. 012128 (1–6)" the bracket counts the article's own pages.
    if found.pages and f"{found.pages} ({issue})" in source.replace("–", "-"):
        issue = ""
    year = found.year or only_year(source)
    if _ARTICLE_NUMBER.fullmatch(volume):
        return Citation(year=year, pages=found.pages or volume)
    # "ICRA-2013, May 6-10, 2013" has no volume, but "Vol. 2013" is one.
    if year and volume == year and not re.search(rf"(?i:vol|т)\.? ?{year}", source):
        return Citation(year=year)
    return Citation(year=year, volume=volume, issue=issue, pages=found.pages)


def only_year(text: str) -> str:
    """The year that the text names, unless it names several."""
    years = set(_YEAR.findall(text))
    return years.pop() if len(years) == 1 else ""


def venue_of(text: str, run: Run | None = None) -> str:
    """The name of a journal or a collection, less its editors and its imprint."""
    text = text.lstrip(PUNCTUATION + ".")
    if opening := _IN.match(text):
        text = text[opening.end() :]
        if editors := take_byline(text):
            text = "" if editors.authors else editors.rest.lstrip(PUNCTUATION + ".")
    # The year has been cut off. "Вестник. Серия: Физика" has the shape of an imprint too.
    imprint = find_imprint(f"{text.rstrip(PUNCTUATION)}, 2000")
    if imprint and (is_place(imprint["place"]) or is_imprint(imprint["publisher"])):
        text = text[: imprint.start() + 1]
    if meeting := _MEETING_PLACE.search(text):
        text = text[: meeting.end()]
    if area := AREA.search(text):
        text = text[: area.start() + 1]
    venue = trimmed(_before_publisher(_EDITED.split(text)[0]), bool(run and run.opens_with_volume))
    words = words_of(venue)
    is_name = any(len(word) > 1 for word in words) and REMARKS.isdisjoint(words[-2:])
    return venue if is_name and len(venue) <= _LONGEST_VENUE and is_balanced(venue) else ""


def find_imprint(text: str) -> re.Match[str] | None:
    """`. М.: Наука, 1978` or `. Казань, 1893`, with the full stop before it."""
    position = 0
    while match := _IMPRINT.search(text, position):
        is_unknown_town = match["publisher"] and "." not in match["place"] and match[0][0] == "."
        if is_place(match["place"]) or (is_unknown_town and len(match["publisher"].split()) < 5):
            return match
        position = match.start() + 1
    return None


def is_imprint(piece: str) -> bool:
    """Whether the piece is a publisher or a town. `Dynamics of a press` is neither."""
    words = words_of(piece)
    if len(words) > 7 or IMPRINTS.isdisjoint(words):
        return is_place(piece)
    return words[0] in IMPRINTS or any(
        word[0].isupper() and word.lower().strip(".()") in IMPRINTS for word in piece.split()
    )


def trimmed(text: str, is_abbreviated: bool = False) -> str:
    """The text less the punctuation around it. An abbreviation keeps its full stop."""
    text = text.strip(PUNCTUATION).rstrip(PUNCTUATION + "([")
    if not text.endswith("."):
        return text
    last = words_of(text[-25:])[-1:] if text[-2:-1].isalpha() else []
    keeps_stop = last and (is_abbreviated or last[0] in ABBREVIATIONS or len(last[0]) == 1)
    return text if keeps_stop else text.rstrip(". ")


def is_balanced(text: str) -> bool:
    return text.count("(") == text.count(")") and text.count("$") % 2 == 0


def _before_publisher(text: str) -> str:
    marks = list(_PIECE.finditer(text))
    for mark, following in zip(marks, [*marks[1:], None], strict=False):
        piece = text[mark.end() : following.start() if following else None]
        # A bracket such as "(London)" is part of a journal's name.
        is_qualifier = mark[0] == " (" and ")" in piece
        is_in_name = (
            mark[0] == ". " and (words_of(text[: mark.start()]) or [""])[-1] in ABBREVIATIONS
        )
        if (
            not (is_qualifier or is_in_name)
            and is_imprint(piece)
            and is_balanced(text[: mark.start()])
        ):
            return text[: mark.start()]
    return text
