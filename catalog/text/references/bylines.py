"""The people in a reference's byline, where commas part both the names and their halves."""

import re
from collections.abc import Iterator

from catalog.record import Name
from catalog.text.name_words import PARTICLES, is_bare_initials, is_initial, is_suffix
from catalog.text.names import is_organisation, parse_name, split_names

_OTHERS = re.compile(r"\[?\b(?i:et\.? ?al(?:ii)?\b|и др\b|and others|u\. ?a\.)\.?\]?|\.\.\.|…")
_BETWEEN_PEOPLE = re.compile(r"[;/&]| (?:and|AND|et|und|и|with|[-–—]) |(?<=[.,]) [ey] ")
_WORD = re.compile(r"[^ .()]+\.?")


def people(byline: str) -> tuple[Name, ...]:
    byline = _OTHERS.sub(" ", byline).strip(" ,")
    if "," not in byline and is_organisation(byline):
        return (Name(byline),)
    groups = _BETWEEN_PEOPLE.split(byline)
    return tuple(_name(printed) for group in groups for printed in _names(group))


def _names(group: str) -> Iterator[str]:
    pieces = [piece for piece in group.split(",") if _WORD.search(piece)]
    while pieces:
        count = 2 if len(pieces) > 1 and _are_halves(*map(_words, pieces[:2])) else 1
        count += any(is_suffix(piece.strip()) for piece in pieces[count : count + 1])
        printed, pieces = ",".join(pieces[:count]).strip(), pieces[count:]
        # The commas between people are often missing.
        yield from split_names(printed) if count == 1 and printed.count(" ") > 2 else [printed]


def _words(piece: str) -> list[str]:
    words = _WORD.findall(piece)
    return [word for word in words if word.lower() not in PARTICLES] or words


def _are_halves(surname: list[str], given: list[str]) -> bool:
    """`Le Goff, Jacques` and `García Canclini, N.`, but not `Roger Cotes, Brook Taylor`."""
    if any(map(is_initial, surname)) or (len(surname) > 1 and is_bare_initials(surname[-1])):
        return False
    if len(surname) == 1 or len(given) == 1:
        return True
    return is_initial(given[-1]) or all(word.isupper() for word in surname)


def _name(printed: str) -> Name:
    """The parts keep their printed case and spacing, so that they can be marked up in place."""
    name = parse_name(printed)
    surname, given = _as_printed(name.surname, printed), _as_printed(name.given, printed)
    return Name(printed, surname, given, name.suffix)


def _as_printed(part: str, printed: str) -> str:
    forms = (part, part.replace(". ", "."), part.upper())
    return next((form for form in forms if form in printed), part)
