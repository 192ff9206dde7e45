"""What one word of a name can be: an initial, a particle, a patronymic, a title."""

import re

from catalog.caches import remembered
from catalog.text.folding import caseless, unaccented
from catalog.vocabulary import word_lists

_WORDS = word_lists("catalog.text", "name_words.toml")
PARTICLES = _WORDS["particles"]
_ORGANISATION_STEMS = tuple(_WORDS["organisation_stems"])
_ORGANISATION_ENDINGS = tuple(_WORDS["organisation_endings"])

_LETTERS = re.compile(r"[^\W\d_]+")
_INITIAL = re.compile(
    r"(?:[^\W\d_][\u0300-\u036f]?|Y[aeou]|[CKPSTZ]h|Shch|Ts|Ju|Ja|Chr|Wm|Fr|St"
    r"|Дж|Вл|Ал|Дм|Ив|Ник|Мих|Вяч|Вс|Ст|Фр|Евг|Гр|Вас|Ан|Ар|Эд)"
)
_PATRONYMIC = re.compile(r".{2,}(?:[ое]вич|ьич|[оеиї]вна|ичн[аы]|[oe]vich|[oei]vna|ichna)$|ильич")
_SURNAME_ENDING = re.compile(
    r".{2,}(?:[ое]ва?|[иы]на?|[сц]к(?:ий|ая|ой)|ськ(?:ий|а)|[ыи]х|енко|[ую]к|ян|дзе|швили|вич"
    r"|[oe]va?|sk(?:ii|y|iy|aya)|enko|(?:ull|kh|shk)ina?)$"
)
_RUSSIAN_SURNAME = re.compile(r".{4,}(?:[ое]ва?|ova?|[iy]eva?)$")


def spelt(words: list[str]) -> str:
    text = " ".join(word if is_initial(word) else _recased(word) for word in words)
    # A catalogue closes its entry with a full stop, which is no part of "Leveson."
    return text if not words or is_initial(words[-1]) else text.removesuffix(".")


def _recased(word: str) -> str:
    if not word.isupper() or is_bare_initials(word):
        return word
    return re.sub(r"^Mc(.)", lambda match: f"Mc{match[1].upper()}", word.title())


@remembered(4096)
def is_initial(word: str) -> bool:
    pieces = [piece for piece in re.split(r"[.\-‐]+", word) if piece]
    if not pieces or not word[0].isupper() or not all(map(_INITIAL.fullmatch, pieces)):
        return False
    return "." in word or all(len(piece) == 1 for piece in pieces)


def is_bare_initials(word: str) -> bool:
    """Initials in the medical style, as in "Greenwood BM"."""
    return word.isupper() and word.isalpha() and len(word) <= 3


def is_capitals(word: str) -> bool:
    return word.isupper() and not is_initial(word)


def is_small_word(word: str) -> bool:
    return word in PARTICLES or word in _WORDS["patronymic_markers"] or word == "e"


def is_patronymic(word: str) -> bool:
    return bool(_PATRONYMIC.match(_folded(word)))


def is_rank(word: str) -> bool:
    return _folded(word) in _WORDS["ranks"]


def is_anonym(word: str) -> bool:
    return _folded(word) in _WORDS["anonyms"]


def is_given_name(word: str) -> bool:
    return _folded(word) in _WORDS["given_names"]


@remembered(4096)
def is_forename(word: str) -> bool:
    """A common given name of any country. Jean-Pierre is one, since Jean is."""
    first = word.partition("-")[0]
    return unaccented(first) in _WORDS["forenames"] or is_given_name(first)


def is_also_surname(word: str) -> bool:
    return _folded(word) in _WORDS["forenames_or_surnames"]


def is_generation(word: str, *, surely: bool = False) -> bool:
    """Filho is surely no surname, and Neto may be one."""
    key = _folded(word)
    return key in _WORDS["generations"] or (not surely and key in _WORDS["generations_or_surnames"])


def is_leading_surname(word: str) -> bool:
    return _folded(word) in _WORDS["leading_surnames"]


def is_patronymic_marker(word: str) -> bool:
    return _folded(word) in _WORDS["patronymic_markers"]


def has_surname_ending(word: str) -> bool:
    return bool(_SURNAME_ENDING.match(_folded(word)))


def is_russian_surname(word: str) -> bool:
    """An ending that no given name of this length has."""
    return bool(_RUSSIAN_SURNAME.match(_folded(word)))


def names_a_body(text: str) -> bool:
    """Whether the text has a word such as "University"."""
    return any(map(_is_word_for_body, _LETTERS.findall(text)))


@remembered(4096)
def _is_word_for_body(word: str) -> bool:
    # The small form of the Turkish İ keeps its dot, as a second character.
    word = _folded(word).replace("\u0307", "")
    has_affix = word.startswith(_ORGANISATION_STEMS) or word.endswith(_ORGANISATION_ENDINGS)
    return has_affix or word in _WORDS["organisation_words"]


def is_suffix(word: str) -> bool:
    # Without their full stops Jun and Sen are names, and "Ст." is also Степан.
    if word in ("Jun", "Sen", "JUN", "SEN", "JR", "SR", "Ст.", "Iv.", "Ii"):
        return False
    return _folded(word) in _WORDS["suffixes"]


def is_title(word: str) -> bool:
    # "DR" and "MR" are initials in "Smith, DR".
    return _folded(word) in _WORDS["titles"] and not is_bare_initials(word)


@remembered(4096)
def _folded(word: str) -> str:
    """The word as the lists spell it: small letters, modern spelling, no final full stop."""
    return caseless(word).rstrip(".")
