"""Which lines name people, and whom, with the marks that lead to their affiliations."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from rapidfuzz import fuzz

from catalog.record import Name
from catalog.text import name_words
from catalog.text.folding import is_cyrillic, plain_words
from catalog.text.names import parse_name
from catalog.text.russian import dictionary
from catalog.text.russian.lookalikes import without_lookalikes
from catalog.text.sounds import sounds
from extraction.labels import EMAIL, NOT_A_NAME, RANK, TOWN, is_workplace
from extraction.pages import LEVEL, RAISED, SUPERSCRIPT, WIDE

_OPENING = re.compile(
    r"(?:(?:©|c ?[○⃝]|[○⃝] ?c|[cс](?= [0-9]{4})) ?)?(?:[12][0-9]{3} ?(?:г\.)? ?)?"
    r"(?:(?i:by|par(?: M\.)?|von|авторы?:|authors?:) )?(?:(?:MM|Mr|Dr|Prof|Herrn?)\.? )?"
)
_ASIDE = re.compile(r"\([^()]*(?:\)|$)|\[[^][]*\]")
_BARE_MARKS = re.compile(
    r"(?<=[^\W\d_]|\.) ?((?:[0-9]{1,2}\)?|[*∗†‡§¶⋆♭♯])(?:,? ?(?:[0-9]{1,2}\)?|[*∗†‡§¶⋆]))*)"
)
# OCR reads a lone letter as a digit.
_MISREAD_INITIAL = re.compile(r"(?<=[a-zA-Z.] )[058](?=\. [A-Z])")
_LETTERS = {"0": "O", "5": "S", "8": "B"}
_BETWEEN = re.compile(
    rf"[,;·•|&{WIDE}]| (?:and|AND|и|И|et|ET|und|UND) |^(?:and|AND|и) | (?:and|AND|и)$|{RAISED}"
)
_SIGNS = re.compile(rf"[^\w\s.,;·•|&'’‘`‐{RAISED}{LEVEL}-]")
_TOKEN = re.compile(r"(?:[^\W\d_]{1,2}\.(?:[-‐]? ?[^\W\d_]\.|[-‐][^\W\d_]{1,2}\.)*)|\S+")
_NAME_WORD = re.compile(r"(?:[dlDLO]['’]|(?:al|el)-)?[^\W\d_]+(?:['’‘`‐-][^\W\d_]+)*['’]?\.?")
MARK = re.compile(r"[0-9]+|[a-z]|[*∗†‡§¶⋆]+")
_INITIALS = re.compile(r"(?:[^\W\d_a-zа-я][^\W\d_]?\.-? ?){1,3}")
_LONGEST_NAME = 5
_LONGEST_LINE = 400
_ALIKE = 86


class Signer(NamedTuple):
    """`is_plain` if only a name is written so: with initials, a patronymic or a known forename."""

    name: str
    marks: tuple[str, ...]
    is_plain: bool


class Byline(NamedTuple):
    """`rest` is what follows the names, such as their town and university."""

    signers: list[Signer]
    rest: str = ""

    @property
    def is_plain(self) -> bool:
        return any(each.is_plain for each in self.signers)


def byline_of(marked: str, common: Collection[str]) -> Byline | None:
    """Of a line, or of several joined. `common` are words that are known not to be names."""
    opening = _OPENING.match(marked)
    text = EMAIL.sub(" ", marked[opening.end() if opening else 0 :])
    if len(text) > _LONGEST_LINE or "//" in text or text.startswith(RAISED):
        return None
    asides = [each.strip("()[] ") for each in _ASIDE.findall(SUPERSCRIPT.sub("", text))]
    text = _ASIDE.sub(",", SUPERSCRIPT.sub(lambda m: m[0].replace(")", "").replace("(", ""), text))
    if RAISED not in text:
        text = _MISREAD_INITIAL.sub(lambda digit: _LETTERS[digit[0]], text)
        text = _BARE_MARKS.sub(rf"{RAISED}\1{LEVEL}", text)
    signers: list[Signer] = []
    pieces = list(_pieces(text))
    for at, (piece, marks) in enumerate(pieces):
        if RANK.fullmatch(piece) or (signers and name_words.is_suffix(piece)):
            continue
        if not (found := _signer(piece, marks, common)):
            rest = ", ".join(each for each, _ in pieces[at:])
            is_about_them = is_workplace(rest) or RANK.match(rest) or TOWN.fullmatch(rest)
            is_apart = is_about_them and signers and signers[-1].is_plain
            return Byline(signers, ", ".join([*asides, rest])) if is_apart else None
        signers.append(found)
    return Byline(signers, "; ".join(asides)) if signers else None


def _pieces(text: str) -> Iterator[tuple[str, tuple[str, ...]]]:
    """Each name with its marks, which may stand after the comma."""
    pieces: list[tuple[str, list[str]]] = []
    for place, part in enumerate(SUPERSCRIPT.split(text)):
        if place % 2:
            for _, marks in pieces[-1:]:
                marks += MARK.findall(part)
        else:
            names = (" ".join(each.split()) for each in _BETWEEN.split(_SIGNS.sub(" ", part)))
            for name in (each for each in names if each.strip(". ")):
                # A mark or a comma may part a surname from its initials.
                if pieces and _INITIALS.fullmatch(name) and "." not in pieces[-1][0]:
                    pieces[-1] = f"{pieces[-1][0]} {name}", pieces[-1][1]
                else:
                    pieces.append((name, []))
    return ((name, tuple(marks)) for name, marks in pieces)


def _signer(piece: str, marks: tuple[str, ...], common: Collection[str]) -> Signer | None:
    if (rank := RANK.match(piece)) and piece[rank.end() :].startswith(" "):
        piece = piece[rank.end() :].strip()
    tokens = _TOKEN.findall(without_lookalikes(piece))
    initials = [each for each in tokens if name_words.is_initial(each.replace(" ", ""))]
    words = [each for each in tokens if each not in initials and each not in name_words.PARTICLES]
    has_dots = any("." in each for each in initials)
    if not words or len(tokens) < 2 or len(words) > (3 if has_dots else _LONGEST_NAME - 1):
        return None
    if not all(map(_is_name_word, words)) or (len(words) + len(initials) < 2):
        return None
    is_known = any(name_words.is_forename(w) or name_words.is_patronymic(w) for w in words)
    ordinary = sum(word.lower().rstrip(".") in common for word in words)
    if any(NOT_A_NAME.fullmatch(word.rstrip(".")) for word in words[is_known or has_dots :]):
        return None
    # "J. White" is a name, and "A. Technical Lemmas" is not.
    is_wordy = ordinary > 1 or (ordinary and not (has_dots or is_known or marks))
    if is_wordy or (initials and not has_dots and not is_known and ordinary) or is_workplace(piece):
        return None
    is_plain = (has_dots and len(words) < 3 and not ordinary) or (is_known and len(words) < 4)
    if not is_plain and all(map(_is_ordinary_russian, words)):
        return None
    name = " ".join(tokens)
    return Signer(name if tokens[-1] in initials else name.rstrip("."), marks, is_plain)


def _is_ordinary_russian(word: str) -> bool:
    small = word.lower()
    is_word = is_cyrillic(word) and dictionary.is_known(small)
    return is_word and not any(dictionary.is_known(small, mark) for mark in ("Name", "Surn"))


def _is_name_word(word: str) -> bool:
    return (
        bool(_NAME_WORD.fullmatch(word))
        and not word.islower()
        and (word[0].isupper() or not word[:3].isalpha())
    )


def names_of(printed: Sequence[str]) -> list[Name]:
    """Beside "Philippe Flajolet", the middle word of "G. Nigel Martin" is a given name too."""
    has_forenames = any(not name_words.is_initial(each.split()[0]) for each in printed)
    names = []
    for each in printed:
        name, words = parse_name(each), each.split()
        if (
            has_forenames
            and len(words) == 3
            and len(name.surname.split()) == 2
            and name_words.is_initial(words[0])
        ):
            is_one_surname = words[1].lower() in name_words.PARTICLES or is_cyrillic(each)
            middle, _, last = name.surname.partition(" ")
            name = name if is_one_surname else Name(each, last, f"{name.given} {middle}")
        names.append(name)
    return names


def same_people(one: Collection[str], other: Collection[str]) -> bool:
    """Whether two lists of names, perhaps in two alphabets, mostly have the same surnames."""
    fewer, more = sorted((one, other), key=len)
    matched = sum(any(is_same_person(a, b) or is_same_person(b, a) for b in more) for a in fewer)
    return bool(fewer) and 2 * matched > len(more)


def is_same_person(one: str, other: str) -> bool:
    """The other name may have its surname at either end."""
    surname = sounds(parse_name(one).surname or one)
    parts = [parse_name(other).surname or other, *other.split()[:1]]
    forms = {form for part in parts for form in sounds(part)}
    return any(fuzz.ratio(a, b) >= _ALIKE for a in surname for b in forms)


def is_repeated(one: str, other: str) -> bool:
    """Whether a header names one person twice: in another order, or in another alphabet."""
    if is_cyrillic(one) != is_cyrillic(other):
        return is_same_person(one, other)
    return one != other and sorted(plain_words(one)) == sorted(plain_words(other))
