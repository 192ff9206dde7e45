"""The words that stand for an earlier reference, or for a part of one: `Там же`, `Idem`."""

import re
from collections.abc import Iterable, Iterator, Sequence

from msgspec.structs import replace

from catalog.record import Citation
from catalog.text.citations.patterns import YEAR
from catalog.text.folding import caseless
from catalog.text.references.parts import parts_of

_SAME_AUTHORS = re.compile(
    r"(?:[—–―⸺⸻_-] ?){2,}+\.?|[—–―⸺⸻][.,:]"
    r"|(?i:(?:idem|eadem|(?:он|она|они|его|е[её]|ея|их)ъ? ?же)\b\.?|(?:id|ead|ders|dies)\.)"
)
_SAME_SOURCE = re.compile(
    r"(?i:\b(?:(?P<place>ib[ií]d(?:em)?|тамъ? ?же|tam zhe|ebd|ebenda|^ivi(?=,))"
    r"|(?:op|loc|art|ob)\. ?cit|a\. ?a\. ?O|(?:указ|цит)\. ?(?:соч|раб))\b\.?)"
)
_SEE = re.compile(r"(?i:see(?: also)?|cf\.|voir|vgl\.|см\.(?: также)?|ср\.):? ")
# The model reads the rest best where it sees what the words stand for.
_AUTHOR, _SOURCE = "J. A. Smith", "J. Smith, Math. Ann."
_GOES_ON = re.compile(r"[,:(&]|(?:and|et|und|и) ")
_BARE_PAGES = re.compile(rf"^[ ,:]+(?!{YEAR}\b)(\d+(?:[-–]\d+)?)(?:ff?)?\.?$")
_NEAREST = 200


def parts_after(text: str, earlier: Sequence[Citation]) -> Citation:
    """The parts of a reference, with those that it takes from the references before it."""
    previous = earlier[-1] if earlier else Citation()
    if see := _SEE.match(text):
        text = text[see.end() :] if text[see.end() :][:1].isupper() or "." in see[0] else text
    if same := _SAME_AUTHORS.match(text):
        rest = text[same.end() :].lstrip()
        text = _AUTHOR + (" " if _GOES_ON.match(rest) else ", " if "," in same[0] else ". ") + rest
        text = text.replace(" ,", ",", 1)
    mark = _SAME_SOURCE.search(text)
    found = parts_of(text[: mark.start()] if mark else text)
    if same and found.authors:
        found = replace(found, authors=(*previous.authors, *found.authors[1:]))
    if not mark:
        return found
    numbers = parts_of(_SOURCE + _BARE_PAGES.sub(r", pp. \1", text[mark.end() :]))
    if mark["place"] and (found.title or (found.authors and (numbers.volume or numbers.year))):
        return _in_source(found, numbers, previous)
    cited = _cited_before(found, earlier) if found.authors or found.title else previous
    return _in_work(cited, numbers) if cited else _in_source(found, numbers, Citation())


def first_mentions(references: Iterable[Citation]) -> Iterator[Citation]:
    """Parsed references, with the full one in place of each `Ibid., p. 7`, to find its work by."""
    first: dict[Citation, Citation] = {}
    for each in references:
        work = replace(each, printed=None, label="", pages="", identifiers=(), derivations=())
        if not (each.printed and _SAME_SOURCE.search(each.printed.value)):
            first[work] = each
        yield first.get(work, each)


def _in_source(work: Citation, numbers: Citation, source: Citation) -> Citation:
    """Another work in the same journal, with its numbers down to the first that is given."""
    is_same_volume = numbers.volume in ("", source.volume) and numbers.year in ("", source.year)
    is_same_issue = is_same_volume and not (numbers.issue or numbers.volume or numbers.year)
    return replace(
        work,
        venue=source.venue,
        year=source.year if is_same_volume else numbers.year,
        volume=source.volume if is_same_volume else numbers.volume,
        issue=source.issue if is_same_issue else numbers.issue,
        pages=numbers.pages,
    )


def _in_work(work: Citation, numbers: Citation) -> Citation:
    if not (numbers.year or numbers.volume or numbers.issue):
        return replace(work, pages=numbers.pages or work.pages)
    # Another volume of a book has the same title. That of a journal has other works in it.
    kept = Citation() if work.venue else Citation(authors=work.authors, title=work.title)
    return _in_source(kept, numbers, work)


def _cited_before(short: Citation, earlier: Sequence[Citation]) -> Citation | None:
    """The work of `Orlov, op. cit.`, unless several of that author's have been cited."""
    surname, title = _first_surname(short), caseless(short.title)
    works = {
        each.title: each
        for each in reversed(earlier[-_NEAREST:])
        if each.title and surname in ("", _first_surname(each)) and title in caseless(each.title)
    }
    return works.popitem()[1] if len(works) == 1 else None


def _first_surname(citation: Citation) -> str:
    return caseless(citation.authors[0].surname) if citation.authors else ""
