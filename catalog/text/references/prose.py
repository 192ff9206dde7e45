"""Where a title ends when only a comma or a full stop says so, as in the AMS and APA styles."""

import re
from typing import NamedTuple

from msgspec.structs import replace

from catalog.record import Citation
from catalog.text.citations.numbers import Run, find_run
from catalog.text.references.sources import (
    AREA,
    PUNCTUATION,
    find_imprint,
    is_imprint,
    numbers_of,
    only_year,
    source_parts,
    trimmed,
    venue_of,
)
from catalog.text.references.words import ABBREVIATIONS, REMARKS, SERIALS, SERIES, words_of

_MARK = re.compile(r"\$[^$]*+\$|\([^()]*+\)|(?P<mark> ?[,.?!]) (?:[—–-] )?")
_IN = re.compile(r"[,.?] (?=[Ii]n ?: |In [A-Z\d]|in (?:[A-Z]|the [Pp]roc)|[Вв] (?:кн|сб)\.|Dans )")
_BRACKETED_IMPRINT = re.compile(r" \((?=[^()]*, (?:1[6-9]|20)\d\d\))")
_ENDS_TITLE = re.compile(
    r"\(?(?:\d{4}\b|\d\d?(?:st|nd|rd|th|-?е) (?:ed|изд)|(?i:vol|tome|bd|т|ph\.? ?d)\b)"
)
_PART = re.compile(r"(?:[IVX]{1,4}|\d\d?)\.?")
_SERIES = re.compile(r"(?i:s[eé]r|сер|sect|[IVX]+\. s[eé]r)\w{0,3}\b|[A-Z]\.?$|N\. ?S\.")
_GENRE = re.compile(
    r" ?[:.] ?(?i:учеб(?:ник|ное|\.)|дисс?\.|диссертация|автореф|моногр|курс лекций)"
    r"| \(\d\d?\w\w ed\.\)"
)
_NUMBERED = re.compile(r"[^\W\d]{2}\.? \d{1,4},$")
_WORDS_PER_ABBREVIATION = 3


class _Piece(NamedTuple):
    start: int
    text: str
    """With the mark that ends it."""


def prose_parts(text: str) -> Citation:
    """The title, venue and numbers in what follows the authors."""
    if chapter := _IN.search(text):
        title = trimmed(text[: chapter.start() + 1])
        return replace(source_parts(text[chapter.end() :]), title=title)
    if genre := _GENRE.search(text):
        return Citation(
            title=_book_title(text, has_ended=True), year=only_year(text[genre.end() :])
        )
    imprint = find_imprint(text)
    run = find_run(text)
    if imprint and imprint[0][0] == ".":
        head = text[: imprint.start() + 1]
        pages = run.placement.pages if run else ""
        # With pages, a second sentence may be a subtitle or the collection that holds the work.
        is_title = not pages or len(_pieces(head)) == 1
        title = _book_title(head, has_ended=True) if is_title else ""
        return Citation(title=title, year=imprint[0][-4:], pages=pages)
    if run and (article := _article(text, run)):
        return article
    title = _book_title(text, has_ended=False)
    return Citation(title=title, year=only_year(text[len(title) :]))


def _article(text: str, run: Run) -> Citation | None:
    pieces = _pieces(run.before.rstrip(PUNCTUATION + "("))
    if not pieces:
        return None
    if any(is_imprint(piece.text) for piece in pieces[1:]) and not _is_serial(pieces[-1].text):
        return _in_collection(text, run, pieces)
    first = len(pieces) - 1
    while first > 1 and _continues(pieces[first - 1].text, pieces[first].text):
        first -= 1
    start = pieces[first].start
    numbers = numbers_of(run, text[start:])
    if not first and not _is_serial(pieces[0].text):
        return numbers if numbers.pages else None
    venue = venue_of(run.before[start:], run)
    if not venue.lstrip("«“")[:1].isupper() or not (
        numbers.pages or numbers.issue or _is_serial(venue)
    ):
        return numbers if numbers.pages else None
    return replace(numbers, title=trimmed(text[:start]), venue=venue)


def _in_collection(text: str, run: Run, pieces: list[_Piece]) -> Citation | None:
    """`Title, Collection, Publisher, Town, 1978, 3–11`. With no pages it is a book."""
    if not run.placement.pages:
        return None
    count = next(i for i, piece in enumerate(pieces) if i and is_imprint(piece.text))
    title = trimmed(pieces[0].text) if count <= 2 else ""
    venue = venue_of(pieces[1].text) if count == 2 else ""
    return replace(numbers_of(run, text), title=title, venue=venue)


def _book_title(text: str, has_ended: bool) -> str:
    """The pieces before the first that describes the book. With no such piece, one or none."""
    text, *imprint = _BRACKETED_IMPRINT.split(_GENRE.split(AREA.split(text)[0])[0])
    pieces = _pieces(text)
    for piece in pieces[1:]:
        words = words_of(piece.text)
        is_remark = len(words) <= 3 and not REMARKS.isdisjoint(words)
        if is_remark or _ENDS_TITLE.match(piece.text) or _describes(piece.text, has_ended):
            return trimmed(text[: piece.start])
    if has_ended or imprint:
        return trimmed(text)
    is_title = len(pieces) == 1 and REMARKS.isdisjoint(words_of(text)[:3]) and not only_year(text)
    return trimmed(text) if is_title and not _is_serial(text) else ""


def _describes(piece: str, has_ended: bool) -> bool:
    is_series = piece[0].isupper() and (_NUMBERED.search(piece) or SERIES & {*words_of(piece)})
    return is_imprint(piece) or (not has_ended and (bool(is_series) or _is_serial(piece)))


def _pieces(text: str) -> list[_Piece]:
    """The text cut at its commas and the ends of its sentences, outside formulas and brackets."""
    pieces: list[_Piece] = []
    start = 0
    for match in _MARK.finditer(text):
        if match["mark"] and (match["mark"] != "." or _ends_sentence(text[start : match.start()])):
            pieces.append(_Piece(start, text[start : match.end("mark")]))
            start = match.end()
    return [*pieces, _Piece(start, text[start:])] if text[start:].strip() else pieces


def _ends_sentence(text: str) -> bool:
    """Whether a full stop after this text is more than an abbreviation's."""
    words = text[-80:].split()
    if not words or not words[-1][-1].isalpha() or _PART.fullmatch(words[-1]):
        return True
    last = words_of(words[-1])[-1]
    if len(last) == 1 or last in ABBREVIATIONS:
        return False
    # An unknown word among abbreviations is one of them: "Ann. Mat. Pura Appl."
    return not any(word.endswith(".") and len(word) > 2 for word in words[-3:-1])


def _is_serial(text: str) -> bool:
    """Whether the text reads as the name of a journal or of proceedings."""
    words = words_of(text)
    if not words or text[0].islower():
        return False
    stopped = words_of(" ".join(word for word in text.split() if "." in word))
    known = sum(word in ABBREVIATIONS or word in ("j", "z") for word in stopped)
    return known * _WORDS_PER_ABBREVIATION >= len(words) or not SERIALS.isdisjoint(words[:3])


def _continues(earlier: str, later: str) -> bool:
    """Whether two pieces are of one name: `J. Comb. Theory,` and `Ser. A`."""
    if _SERIES.match(later) or _is_serial(earlier):
        return True
    # "Funkc. Anal." opens with an abbreviation that the vocabulary lacks.
    is_one_word = " " not in earlier and earlier.endswith(".") and not _PART.fullmatch(earlier)
    return is_one_word and len(earlier) <= 8 and earlier[0].isupper() and "." in later
