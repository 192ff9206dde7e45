"""Cuts the string at its punctuation."""

import re
from itertools import pairwise

from enrichment.steps.affiliations.parsing.addresses import is_place
from enrichment.steps.affiliations.parsing.words import Hint, Word, words_of

Segment = list[Word]

_QUOTED = re.compile(r'«[^«»;]*+(?:«[^«»;]*+»[^«»;]*+)?»|“[^“”;]*+”|"[^";]*+"')
_BRACKETED = re.compile(r"\(([^()]*+)\)")
_SEPARATOR = re.compile(r"[,;:|\n\[\]，،·•—]|\s[-–/]|/\s|--")
_DASHES = frozenset("-–—")
_LONG_NUMBER = re.compile(r"\d{5}|\bг\.")


def clauses(text: str) -> list[list[Segment]]:
    """The words between commas and the like, in one list for each stretch between semicolons."""
    text = _BRACKETED.sub(_opened_if_address, text)
    text = _QUOTED.sub(_protected, text)
    words = _words(text)
    found = [[words[:1]]] if words else []
    for before, word in pairwise(words):
        gap = text[before.end : word.start]
        if ";" in gap:
            found.append([[word]])
        elif gap != " " and _parts(found[-1][-1], gap, word):
            found[-1].append([word])
        else:
            found[-1][-1].append(word)
    return found


def _words(text: str) -> list[Word]:
    words = words_of(text)
    for found in (*_QUOTED.finditer(text), *_BRACKETED.finditer(text)):
        for word in words:
            word.enclosed |= found.start() < word.start < found.end()
    return words


def _parts(segment: Segment, gap: str, word: Word) -> bool:
    before = segment[-1]
    if gap.strip() in _DASHES:
        # An acronym and a dash introduce the name that it stands for.
        is_glossed = _is_initials(segment, word) and not is_place(word.text)
        is_range = before.text.isdigit() and word.text.isdigit()
        return not (is_glossed or is_range or before.is_and)
    if _SEPARATOR.search(gap):
        return not (gap.strip() == ":" and word.text.isdigit())
    if gap == "/":
        is_name = word.is_head or word.is_acronym or before.is_acronym or before.is_head
        return len(before.text) > 2 and before.text.isalpha() and is_name
    if "." not in gap or word.text[0].islower():
        return False
    if before.text[-1].isdigit():
        return " " in gap and not word.hints & {Hint.STREET}
    is_short = len(before.text) <= 3 and not (before.text.isupper() and len(before.text) == 3)
    return gap[0] != "." or not (is_short or Hint.ABBREVIATION in before.hints or _is_cut(before))


def _is_initials(segment: Segment, word: Word) -> bool:
    if len(segment) == 1:
        return segment[0].is_acronym and not word.is_acronym
    return word.is_acronym and not segment[-1].is_acronym and any(each.is_head for each in segment)


def _is_cut(word: Word) -> bool:
    """Whether the word looks abbreviated, as "Technol", "Butenandtstr" and «мех-мат» do."""
    return word.text.endswith(("str", "ol", "-мат"))


def _opened_if_address(brackets: re.Match[str]) -> str:
    """Brackets hold an address to be read, or else a part of the name that they follow."""
    inside = brackets[1]
    chunks = [chunk.strip() for chunk in inside.split(",")]
    is_inside_name = brackets.string[brackets.end() : brackets.end() + 2].strip().isalpha()
    if _LONG_NUMBER.search(inside) and "филиал" not in inside:
        return f",{inside},"
    if any(map(is_place, chunks)) and (len(chunks) > 1 or not is_inside_name):
        return f",{inside},"
    return _protected(brackets)


def _protected(enclosed: re.Match[str]) -> str:
    return re.sub("[,;:./]", " ", enclosed[0])
