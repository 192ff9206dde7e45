"""Parts the names that run together in a segment, and tells what each of them is."""

import re
from itertools import pairwise

from enrichment.steps.affiliations.parsing.addresses import is_place
from enrichment.steps.affiliations.parsing.pieces import Kind, Piece
from enrichment.steps.affiliations.parsing.russian_names import russian_starts
from enrichment.steps.affiliations.parsing.words import Hint, Word

_AND = frozenset({"and", "&", "et", "und", "и"})
_OF = frozenset({"of", "de", "di", "for", "für", "degli", "do", "da", "du", "des", "der", "zu"})
_ARTICLES = frozenset({"the", "at", "der"})
_MODIFIERS = frozenset({"national", "technical", "federal", "state", "medical", "polytechnic"})
_UNIVERSITY = re.compile("univ|унив|politec", re.IGNORECASE)
_DISCIPLINE = re.compile("(?:isches|matical|ics)$")
_LINKS = _AND | {"of", "at", "the", "de", "der", "an", "la", "del", "da", "do", "при", "in"}


def name_pieces(words: list[Word]) -> list[Piece]:
    words = _without_position(words)
    if not words:
        return []
    if _is_a_unit_of(words[0], words[1:]):
        return [Piece(Kind.UNIT, words[:1]), *name_pieces(words[1:])]
    is_russian = any("Ѐ" <= word.text[0] <= "ӿ" for word in words)
    starts = russian_starts(words) if is_russian else _latin_starts(words)
    names = [words[start:end] for start, end in pairwise([0, *starts, len(words)])]
    names = [*map(_without_last_links, names[:-1]), names[-1]]
    kind_of = _russian_kind if is_russian else _latin_kind
    return [Piece(kind_of(name), name) for name in names if name]


def _is_a_unit_of(acronym: Word, name: list[Word]) -> bool:
    """In "DIFA - University of Bologna", the acronym before the dash is not the name's own."""
    if not (acronym.is_acronym and any(_UNIVERSITY.match(word.text) for word in name)):
        return False
    letters = set("".join(word.text for word in name).upper())
    initials = {word.text[0] for word in name}
    is_own = acronym.text[0] in initials and letters.issuperset(acronym.text.upper())
    return name[0].start - acronym.end >= len(" - ") and not is_own


def _without_position(words: list[Word]) -> list[Word]:
    """The words after a leading "Associate Professor at the" or «доцент»."""
    titles = {Hint.POSITION, Hint.POSITION_DETAIL}
    if not words[0].hints & titles:
        return words
    length = next((n for n, word in enumerate(words) if not word.hints & titles), len(words))
    if not any(Hint.POSITION in word.hints for word in words[:length]):
        return words
    rest = words[length:]
    while rest and rest[0].is_connective:
        rest = rest[1:]
    return rest


def _without_last_links(words: list[Word]) -> list[Word]:
    while words and words[-1].text.lower() in _LINKS:
        words = words[:-1]
    return words


def _latin_starts(words: list[Word]) -> list[int]:
    if starts := _around_acronyms(words):
        return starts
    heads = [index for index, word in enumerate(words) if word.is_head]
    heads[1:] = [index for index in heads[1:] if Hint.SUBJECT not in words[index].hints]
    return [start for pair in pairwise(heads) if (start := _start_between(words, *pair))]


def _around_acronyms(words: list[Word]) -> list[int]:
    """The French write "CNRS UMR 8601" and "UMR 8601 CNRS"."""
    for index, word in enumerate(words):
        if word.is_acronym and Hint.UNIT in word.hints:
            has_number = index + 1 < len(words) and words[index + 1].text.isdigit()
            if has_number or word.text[-1].isdigit():
                starts = (index if words[index - 1].is_acronym else 0, index + 1 + has_number)
                return [start for start in starts if 0 < start < len(words)]
    return []


def _start_between(words: list[Word], first: int, second: int) -> int | None:
    """Where the name built on the second noun starts, if it is a name of its own."""
    if words[first].text == "Branch" or words[second].enclosed:
        return None
    between = [word.text.lower() for word in words[first + 1 : second]]
    leads = second + 1 < len(words) and words[second + 1].text.lower() in _OF
    is_larger = _rank(words[second]) > _rank(words[first])
    if not between:
        return second if leads and Hint.UNIT in words[second].hints and first > 0 else None
    if between[-1] in _AND:
        return second if leads and len(between) > 1 else None
    if between[0] in _AND and len(between) > 2:
        return first + 2
    if is_larger and (articles := [n for n, word in enumerate(between) if word in _ARTICLES]):
        start = first + 2 + articles[-1]
        return start - (words[start - 1].text == "The")
    if Hint.ORGANISATION in words[first].hints and not (is_larger or leads):
        if words[second].text == "Laboratoire":
            return second
        if len(between) > 1 and between[-2] not in _LINKS and _DISCIPLINE.search(between[-1]):
            return second - 1
    if leads and between[-1] not in _OF and words[second].text != "Academy":
        has_modifier = between[-1] in _MODIFIERS or is_place(words[second - 1].text)
        return second - (has_modifier and len(between) > 1 and between[-2] not in _OF)
    return _start_of_modifiers(words, first, second) if is_larger else None


def _start_of_modifiers(words: list[Word], first: int, second: int) -> int | None:
    """Where "Hangzhou Dianzi University" starts, after "College of Automation"."""
    for index in range(first + 2, second):
        if is_place(words[index].text):
            return index
    links = [index for index in range(first + 1, second) if words[index].text.lower() == "of"]
    if links and first > 0:
        return links[-1] + 1
    return second - 1 if second - first > 3 else None


def _rank(word: Word) -> int:
    if Hint.ORGANISATION in word.hints:
        return 3
    return 2 if Hint.BODY in word.hints else 1


def _latin_kind(words: list[Word]) -> Kind:
    heads = [word for word in words if word.is_head]
    if Hint.COMPANY in words[-1].hints:
        return Kind.ORGANISATION
    if not heads:
        return Kind.ACRONYM if words[0].is_acronym and len(words) < 4 else Kind.UNKNOWN
    if Hint.UNIT in words[0].hints:
        return Kind.UNIT
    rank = max(_rank(word) for word in heads if word is heads[0] or Hint.SUBJECT not in word.hints)
    return (Kind.UNIT, Kind.BODY, Kind.ORGANISATION)[rank - 1]


def _russian_kind(words: list[Word]) -> Kind:
    """The first noun tells, since the others are in the genitive and depend on it."""
    head = next((word for word in words if word.is_head), None)
    if head is None:
        return Kind.ORGANISATION if any(word.is_acronym for word in words) else Kind.UNKNOWN
    if Hint.UNIT in head.hints:
        return Kind.UNIT
    return Kind.BODY if Hint.BODY in head.hints else Kind.ORGANISATION
