"""The people in a reference's byline, where commas part both the names and their halves."""

import re
from collections.abc import Iterator

from catalog.record import Name
from catalog.text.name_words import PARTICLES, is_forename, is_initial, is_suffix
from catalog.text.names import is_organisation, parse_name
from catalog.text.references.features import KINDS

_OTHERS = re.compile(r"\[?\b(?i:et\.? ?al(?:ii)?\b|и др\b|and others|u\. ?a\.)\.?\]?|\.\.\.|…")
_BETWEEN_PEOPLE = re.compile(r"[;/&]| (?:and|AND|et|und|и|with|[-–—]) |(?<=[.,]) [ey] ")
_WORD = re.compile(r"[^ .()]+\.?(?:-\w\w?\.)?")
_CAPITAL = r"[A-ZÀ-ÞĀ-ŽА-ЯЁІѲ]"
_LETTER = rf"(?:Y[aueoAUE]|J[au]|Shch|Chr|[CKPSTZG][hH]|Ts|Dzh|Дж|Вл|Ал|Вс|{_CAPITAL})"
_INITIALS = rf"(?:{_LETTER}(?:\.? ?-(?:{_LETTER}|[a-z]))?\. ?){{1,4}}"
_SURNAME = rf"{_CAPITAL}[^ .,()]++"
# Nearly all names are one of these, and `parse_name` is slow.
_SURNAME_FIRST = re.compile(rf"(?P<surname>{_SURNAME}),? (?P<given>{_INITIALS}(?:{_CAPITAL}$)?)")
_INITIALS_FIRST = re.compile(rf"(?P<given>{_INITIALS})(?P<surname>{_SURNAME})")
_BRACKETED = re.compile(r"(?P<surname>[^()]+) \((?P<given>[^()]+)\)")
_TWO_WORDS = re.compile(rf"(?P<surname>{_SURNAME}) (?P<given>{_SURNAME})")


def people(byline: str) -> tuple[Name, ...]:
    byline = _OTHERS.sub(" ", byline).strip(" ,")
    if "," not in byline and is_organisation(byline):
        return (Name(byline),)
    names = [name for group in _BETWEEN_PEOPLE.split(byline) for name in _names(group)]
    forms = (_INITIALS_FIRST, _SURNAME_FIRST, _BRACKETED, *_unusual_order(names))
    return tuple(_name(printed, forms) for printed in names)


def _names(group: str) -> Iterator[str]:
    pieces = [piece for piece in group.split(",") if _WORD.search(piece)]
    while pieces:
        count = 2 if len(pieces) > 1 and _are_halves(*map(_WORD.findall, pieces[:2])) else 1
        count += any(is_suffix(piece.strip()) for piece in pieces[count : count + 1])
        printed, pieces = ",".join(pieces[:count]).strip(), pieces[count:]
        # The comma between two people is often missing.
        for form in (_SURNAME_FIRST, _INITIALS_FIRST) if printed.count(" ") > 2 else ():
            if not form.sub("", printed).strip():
                yield from (each[0].strip() for each in form.finditer(printed))
                break
        else:
            yield printed


def _are_halves(surname: list[str], given: list[str]) -> bool:
    """`Le Goff, Jacques` and `García Canclini, N.`, but not `Roger Cotes, Brook Taylor`."""
    if is_initial(surname[0]) or (len(surname) > 1 and _is_initials(surname[-1], surname[0])):
        return False
    surname = [word for word in surname if word.lower() not in PARTICLES]
    given = [word for word in given if word not in PARTICLES]
    if len(surname) < 2 or len(given) < 2:
        return True
    return is_initial(given[-1]) or (surname[-1].isupper() and not given[0].isupper())


def _is_initials(word: str, surname: str) -> bool:
    is_bare = word.isupper() and len(word.rstrip(".")) <= (2 if surname.isupper() else 3)
    return is_bare or bool(re.fullmatch(_INITIALS, word))


def _unusual_order(names: list[str]) -> tuple[re.Pattern[str], ...]:
    """The French and the Chinese put the surname first with no comma, throughout a byline."""
    pairs = filter(None, map(_TWO_WORDS.fullmatch, names))
    votes = sum(_as_surname(pair["surname"]) - _as_surname(pair["given"]) for pair in pairs)
    return (_TWO_WORDS,) if votes > 0 else ()


def _as_surname(word: str) -> int:
    return (word.lower() in KINDS["chinese_surnames"]) - is_forename(word)


def _name(printed: str, forms: tuple[re.Pattern[str], ...]) -> Name:
    """The parts keep their printed case and spacing, so that they can be marked up in place."""
    for form in forms:
        if (plain := form.fullmatch(printed)) and not is_organisation(printed):
            return Name(printed, plain["surname"], plain["given"].strip())
    name = parse_name(printed)
    surname, given = _as_printed(name.surname, printed), _as_printed(name.given, printed)
    return Name(printed, surname, given, name.suffix)


def _as_printed(part: str, printed: str) -> str:
    forms = (part, part.replace(". ", "."), part.upper())
    return next((form for form in forms if form in printed), part)
