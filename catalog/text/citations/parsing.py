"""A citation is a head (authors and title), a venue, and a run of numbers.

Outside OJS the run is found first, and the venue is what stands before it.
"""

import functools
import re

from msgspec.structs import replace

from catalog.text.citations.chapters import in_a_book
from catalog.text.citations.numbers import find_run, starts_with_number
from catalog.text.citations.ojs import in_ojs_style
from catalog.text.citations.patterns import GOST_SLASHES, HEAD
from catalog.text.citations.placement import Placement
from catalog.text.printed_identifiers import IN_A_CITATION, take_identifiers

_LONGEST = 1200
_LONGEST_VENUE = 250
_PUNCTUATION = " ,;:/|—–-"
_AUTHOR_LINK = re.compile(r" ?<https?://[^<> ]*>")
# "0025-5831; 1432-1807/e" has the shape of two ranges of pages.
_ONLY_ISSNS = re.compile(r"(?:\d{4}-\d{3}[\dX](?:/e| ?\(\w+\))?(?:[;, ]+|$))+")
# French and German put an ordinal before its label: "4e série", "12. Band".
_ORDINAL = re.compile(
    r"(?<=[^\d.] )(\d{1,3})(?:e|re|ère|ème|\.) (série|Band|Heft|Jahrgang)(?=[,.] | \(|$)"
)
_CORRECTION = re.compile(r"[;,] ?\(?(?:Erratum|Addendum|Corrigendum|translation)\b", re.IGNORECASE)
_SENTENCE_END = re.compile(r"(?<=[\w)\]]{2})[.?!] |[?!]\. |['\"”’»][,.] |[,.]['\"”’] ")
_IN = re.compile(r"^(?:[Ii]n|Dans|Published in|В кн\.|В сб\.)(?:: ?| (?=[A-Z]))")
_EDITORS = re.compile(r"\b[Ee]ds?\b\.?[ ),](?!Engl)|\beditors?:|\([Rr]ed\.?\)")
_LETTERS = re.compile(r"[^\W\d]&?[^\W\d]")
_LEADING_YEAR = re.compile(r"^((?:19|20)\d\d),? ([A-Z][^(]*\d)\.?$")
_IMPRINT = re.compile(r" / |\. [—–-] |(?<=\w{7})\.[—–-] ?(?=[A-ZА-Я])")
_ABBREVIATED = re.compile(r"\.,? ?[^\W\d][a-zа-я]{0,4}\.$")
_AFTER_IMPRINT = re.compile(r"\. [A-Z][\w ,]{2,30}: [^.:]{2,80}\. (\w[^:]*)$")
_AFTER_EDITORS = re.compile(r"\((?:[Ee]ds?|[Rr]ed)\.?\)[,.:] ([^.]+)$")


@functools.lru_cache(maxsize=64)
def parse_citation(text: str, title: str = "") -> Placement | None:
    """The venue and numbers in a citation, or None. The work's title shows where a head ends."""
    whole = " ".join(text.split())
    if _ONLY_ISSNS.fullmatch(whole):
        return None
    text = _AUTHOR_LINK.sub("", whole)
    body = _after_head(text, title)[-_LONGEST:]
    bare, printed = take_identifiers(body, IN_A_CITATION)
    identifiers = tuple(identifier for _, identifier in printed)
    bare = " ".join(bare.split()).rstrip(_PUNCTUATION)
    first = _CORRECTION.split(bare)[0]
    found = in_ojs_style(bare) or in_a_book(first) or _in_any_style(first)
    is_own = len(body) < len(text) and _end_of_title(text, title) > 0
    if not found:
        return Placement(identifiers=identifiers, names_work=True) if is_own else None
    return replace(
        found,
        year=found.year or _year_in_head(text[: len(text) - len(body)]),
        identifiers=identifiers,
        names_work=is_own,
        has_head=found.has_head or len(body) < len(text),
        is_whole=found.is_whole
        and bare == whole.rstrip(_PUNCTUATION)
        and not _CORRECTION.search(bare),
    )


def _after_head(text: str, title: str) -> str:
    if slashes := GOST_SLASHES.search(text):
        return text[slashes.end() :].strip()
    end = _end_of_title(text, title)
    return text[end:].lstrip(_PUNCTUATION + ".?!'\"”’»") if end else text


def _end_of_title(text: str, title: str) -> int:
    title = " ".join(title.split()).rstrip(".").lower()
    start = text.lower().find(title) if len(title) >= 10 else -1
    end = start + len(title)
    # An editorial may bear the name of its journal, and a citation may go on to a subtitle.
    if start < 0 or not re.match(r"['\"”’»]|[.?!,]| ?//|$", text[end:]):
        return 0
    return end if start or not starts_with_number(text[end:]) else 0


def _year_in_head(head: str) -> str:
    match = re.search(r"\(((?:1[6-9]|20)\d\d)[a-z]?\)|\. ((?:1[6-9]|20)\d\d)[a-z]?\. ", head)
    return match[1] or match[2] if match else ""


def _in_any_style(text: str) -> Placement | None:
    text = _ORDINAL.sub(r"\2 \1", text)
    # Astronomers put the year first: "2007, MNRAS, 380, 1064".
    run = find_run(_LEADING_YEAR.sub(r"\2 (\1)", text))
    if not run:
        return None
    before = run.before.rstrip(_PUNCTUATION + "(")
    has_head = bool(HEAD.search(before) or _EDITORS.search(before))
    ends_abbreviated = run.opens_with_volume or run.before.rstrip().endswith(".,")
    venue = _venue(_last_sentence(before) if has_head else before, ends_abbreviated)
    return replace(
        run.placement,
        venue=venue,
        year=run.placement.year or (_year_in_head(before) if has_head else ""),
        has_head=has_head,
        is_whole=run.placement.is_whole and venue.rstrip(".") == before.rstrip(". "),
    )


def _last_sentence(text: str) -> str:
    """The venue at the end of a prose citation, unless its abbreviations hide where it starts."""
    if _EDITORS.search(text):
        collection = _AFTER_IMPRINT.search(text) or _AFTER_EDITORS.search(text)
        return collection[1] if collection else ""
    *earlier, last = _SENTENCE_END.split(text.rstrip(". "))
    if not earlier or HEAD.search(last):
        return ""
    is_cut = len(earlier[-1].split()) < 3 or re.search(r"\b[A-ZА-Я]\w{0,5}$", earlier[-1])
    if text.endswith(".") and len(last.split()) < 3 and is_cut:
        return ""
    # A citation with no journal ends in the work's own title, straight after the year.
    return "" if re.search(r"(?:^|[ (])\d{4}[a-z]?\)?$", earlier[-1]) else last


def _venue(text: str, ends_abbreviated: bool) -> str:
    venue = _IN.sub("", _IMPRINT.split(text)[0]).strip(_PUNCTUATION)
    if len(venue) > _LONGEST_VENUE or _EDITORS.search(venue) or not _LETTERS.search(venue):
        return ""
    # Otherwise the full stop closes a sentence, as in "Изв. вузов. Математика. 2016."
    is_abbreviated = ends_abbreviated or _ABBREVIATED.search(venue) or f"{venue} /" in text
    return venue if is_abbreviated else venue.rstrip(".")
