"""The authors at the head of a reference. One byline keeps to one way of writing a name."""

import re
from typing import NamedTuple

from catalog.record import Name
from catalog.text.name_words import PARTICLES, is_given_name
from catalog.text.names import parse_name
from catalog.text.references.words import ABBREVIATIONS, CAPITAL, SERIALS, SUBJECTS

_DIGRAPH = "Y[aueo]|J[au]|Shch|Chr|[CKPSTZG]h|Ts|Dzh|Дж|Вл|Ал|Вс|YU|YA|[CKSZ]H"
_LETTER = rf"(?:{_DIGRAPH}|{CAPITAL})"
_INITIAL = rf"{_LETTER}(?:\.? ?-(?:{_LETTER}|[a-z]))?\."
_INITIALS = rf"{_INITIAL}(?: ?{_INITIAL}){{0,3}}"
_UNSTOPPED = rf"{CAPITAL}(?=, {CAPITAL}\w++ {CAPITAL}\.|(?<=[A-Z]{{3}} .) [A-Z][a-z])"
_PARTICLE = "(?i:{})".format("|".join(sorted(map(re.escape, PARTICLES), key=len, reverse=True)))
_WORD = rf"(?:[dl]['’]|al-)?{CAPITAL}(?:[^\W\d_]|[-'’ʹ`\u0300-\u036f](?=[\w ,])){{1,30}}+"
_SURNAME = rf"(?:{_PARTICLE} ){{0,2}}{_WORD}"
_LONG_SURNAME = rf"{_SURNAME}(?: (?:y )?{_SURNAME})?"
_SUFFIX = r"(?:,? (?:Jr\b\.?|III\b|\(мл\.\)))?"
_AND = r"(?:and|AND|&|и|et|und|e|y)"
_ENDS = rf"(?= ?[,.:;(\[“«\"/]| {_AND} | [-–—] | ?$)"
_FORMS = tuple(
    map(
        re.compile,
        (
            # A Russian has two initials, so a third one opens the title.
            rf"(?=[А-ЯЁІѲ]){_LONG_SURNAME},? {_INITIAL}(?: ?{_INITIAL}|{_UNSTOPPED})?{_SUFFIX}",
            rf"(?![А-ЯЁІѲ]){_LONG_SURNAME}(?: ,|,)? (?:{_INITIALS}(?:{_UNSTOPPED})?|{_UNSTOPPED})"
            rf"(?: (?:van|von|de|der)\b(?=[,.:]))?{_SUFFIX}",
            rf"{_INITIALS} ?{_SURNAME}(?:(?: {_SURNAME})?(?= ?,| {_AND} )|{_ENDS}){_SUFFIX}",
            rf"{_LONG_SURNAME} [A-Z](?:[- ]?[A-Z]){{0,2}}(?=[,.:]| \(| and | et al)",
            rf"{_LONG_SURNAME} \({_INITIALS}\)",
            rf"(?P<given>{_WORD}) (?:{_INITIALS} )?{_SURNAME}(?=[,.:]| and ){_SUFFIX}",
        ),
    )
)
_SURNAME_FIRST = re.compile(rf"(?P<surname>{_SURNAME}),? (?P<initials>{_INITIALS})")
_INITIALS_FIRST = re.compile(rf"(?P<initials>{_INITIALS}) ?(?P<surname>{_SURNAME})")
_SEPARATOR = re.compile(rf" ?[,;]? {_AND} (?!al\b)| ?[,;] ?(?:(?:\.\.\.|…) )?| [-–] ")
_OTHERS = re.compile(r",? ?\[?(?i:et\.? ?al\b|и др\b|and others)\.?\]?")
_EDITORS = re.compile(r",? ?\(?(?i:eds?|editors?|ред|hrsg)\b\.?\)?(?=[ ,.:])")
_BODY = re.compile(r"[\w-]{2,20} [Cc]ollaboration(?=[,.])")
_NO_SURNAMES = ABBREVIATIONS | SERIALS | SUBJECTS


class Byline(NamedTuple):
    authors: tuple[Name, ...]
    """Empty for editors, who did not write the work."""
    rest: str


def take_byline(text: str) -> Byline | None:
    """The names with which the text begins, and what follows them."""
    if body := _BODY.match(text):
        return Byline((Name(body[0]),), text[body.end() :])
    names = max((_names(form, text) for form in _FORMS), key=lambda n: n[-1].end() if n else 0)
    if not names:
        return None
    end = names[-1].end()
    # A comma is often missing after the first name.
    if len(further := _names(names[0].re, text, end + 1)) > 1:
        names, end = names + further, further[-1].end()
    if others := _OTHERS.match(text, end):
        end = others.end()
    if editors := _EDITORS.match(text, end):
        return Byline((), text[editors.end() :])
    return Byline(tuple(_name(match[0]) for match in names), text[end:])


def _names(form: re.Pattern[str], text: str, position: int = 0) -> list[re.Match[str]]:
    found = []
    while (match := form.match(text, position)) and _is_person(match):
        found.append(match)
        if not (separator := _SEPARATOR.match(text, match.end())):
            break
        position = separator.end()
    return found


def _is_person(match: re.Match[str]) -> bool:
    """`J. Math. Phys.` begins as a name does, and so does `Linear Operators,`."""
    if match.lastgroup == "given":
        return is_given_name(match["given"])
    words = match[0].lower().replace(".", " ").split()
    if _NO_SURNAMES.isdisjoint(words):
        return True
    is_abbreviated = match.string.startswith(".", match.end())
    others = _NO_SURNAMES if is_abbreviated and match.start() else SERIALS | SUBJECTS
    return not any(len(word) > 2 and word in others for word in words)


def _name(printed: str) -> Name:
    """The parts keep their printed case and spacing, so that they can be marked up in place."""
    if plain := _SURNAME_FIRST.fullmatch(printed) or _INITIALS_FIRST.fullmatch(printed):
        return Name(printed, plain["surname"], plain["initials"])
    return parse_name(printed)
