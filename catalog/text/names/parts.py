"""Tells the parts of a printed name apart, and people from organisations."""

import re

from catalog.record import Contributor, Name
from catalog.text import prose
from catalog.text.characters import clean
from catalog.text.name_words import (
    PARTICLES,
    has_surname_ending,
    is_anonym,
    is_bare_initials,
    is_capitals,
    is_forename,
    is_generation,
    is_given_name,
    is_initial,
    is_leading_surname,
    is_patronymic,
    is_patronymic_marker,
    is_russian_surname,
    is_small_word,
    is_suffix,
    is_title,
    names_a_body,
    spelt,
)
from catalog.text.names.roles import is_ditto, without_label, without_others

_LONGEST_NAME = 200
_MOST_WORDS = 7

_ASIDE = re.compile(r"\([^()]*\)|\[[^\[\]]*\]| [-–—] [a-zа-я][^,]*$")
# French bibliographies write "Poincaré (H.)", and Russian ones "Марков А. А. (мл.)".
_BRACKETED_PART = re.compile(r"^([^ ,]+ )\(((?:[A-ZÉ][a-z]?\.[ -]?)+)\)$|\((мл\.|Jr\.)\)")
_LIFE_DATES = re.compile(r"[, ]+(?:(?:b|d|ca|fl|род|ум)\.? ?)?\d[\d.?]{2,4}(?: ?[-–—].*|\.?)$")
_AFTER_FULL_STOP = re.compile(r"(?<=\.)(?=[^\W\d_])")
_WRITTEN_WITH_STOPS = re.compile(r"\b(?:Ph\. ?D|[MBD]\.Sc)\b\.?")
_NAME_WORD = re.compile(r"(?:[^\W\d_]|[-./'’ʼʹʺ`‐\u0300-\u036f])+")
# The article alone is not enough: "The Anh Bui" is Vietnamese, whose words are short.
_THE_BODY = re.compile(r"[Tt]he (?=.*\w{7})[^,]++")
_FOOTNOTE_MARK = re.compile(r"(?<=[^\W\d_][a-zа-я])(?:[*†‡¹²³⁴]++|\d(?:,\d)*+\*?)(?=$|,)")
_UNSPACED_SCRIPT = re.compile("[\u3040-\u9fff\uac00-\ud7af]")
# Most names are "Surname, Given I." or "Surname, GI", and need none of the rules below.
_CAPITALISED = "[A-ZА-Я][a-zß-öø-ÿа-я]"
_PLAIN = re.compile(
    rf"({_CAPITALISED}++(?:-{_CAPITALISED}++)?), "
    rf"((?:{_CAPITALISED}{{3,}}+|[A-ZА-Я]\.)(?: [A-ZА-Я]\.)*+|[A-Z]{{1,3}})"
)


def parse_name(printed: str, lang: str = "") -> Name:
    """The name with its surname and given names, which stay empty if they cannot be told."""
    printed = prose.plain(printed)
    if len(printed) > _LONGEST_NAME or is_organisation(printed):
        return Name(printed, lang=lang)
    if (plain := _PLAIN.fullmatch(printed)) and not is_title(plain[2].partition(" ")[0]):
        return Name(printed, plain[1], plain[2], lang=lang)
    if is_ditto(printed):
        return Name(printed, lang=lang)
    parts, suffix = _without_suffix(_comma_parts(without_label(without_others(printed))[0]))
    surname, given = _surname_and_given(parts, lang)
    if not surname:
        return Name(printed, lang=lang)
    return Name(printed, spelt(surname), spelt(given), suffix, lang)


def is_plain_name(text: str) -> bool:
    """Whether the text is one inverted name with nothing beside it."""
    return bool(_PLAIN.fullmatch(text))


def is_organisation(printed: str) -> bool:
    """Whether the name is that of a body. `Council, John` is a person all the same."""
    if _THE_BODY.fullmatch(printed) or _is_press(printed):
        return True
    if not names_a_body(printed) or not names_a_body(_ASIDE.sub(" ", printed)):
        return False
    before, comma, after = printed.partition(",")
    if comma and len(before.split()) == 1 and len(after.split()) <= 2:
        return names_a_body(after)
    return sum(not is_initial(word) for word in printed.split()) > 1 or " " not in printed


def _is_press(printed: str) -> bool:
    """Clarendon Press, but not William H. Press."""
    return printed.endswith(" Press") and not any(map(begins_as_given, printed.split()))


def is_body(name: Name) -> bool:
    """A name that has a surname is a person's, whatever its words."""
    return not name.surname and is_organisation(name.printed)


def contributor_named(name: Name, role: str = "author") -> Contributor:
    return Contributor((name,), role, is_body(name))


def in_natural_order(name: Name) -> str:
    """`Given Surname Suffix`, or the printed form if those parts are not both known."""
    parts = f"{name.given} {name.surname} {name.suffix}"
    return clean(parts if name.surname and name.given else name.printed)


def begins_as_given(word: str) -> bool:
    return is_forename(word) or is_initial(word)


def _comma_parts(printed: str) -> list[list[str]]:
    """The words between the commas, less life dates, titles and remarks."""
    text = _ASIDE.sub(" ", _BRACKETED_PART.sub(r"\1\2\3", _FOOTNOTE_MARK.sub("", printed)))
    text = _LIFE_DATES.sub("", text.strip()) or printed.strip("[]")
    parts = (
        words_of(part) for part in _WRITTEN_WITH_STOPS.sub("", text).replace(". -", ".-").split(",")
    )
    return [words for words in parts if words]


def words_of(part: str) -> list[str]:
    """The words less titles, with each initial apart."""
    words = [word for word in part.split() if not is_title(word)]
    if "." not in part:
        return words
    words = [piece for word in words for piece in _AFTER_FULL_STOP.split(word)]
    return [word for word in words if word != "." and not is_title(word)]


def _without_suffix(parts: list[list[str]]) -> tuple[list[list[str]], str]:
    for index, words in enumerate(parts):
        rest = [*parts[:index], words[:-1], *parts[index + 1 :]]
        # "Souza, João, Filho" and "Rui Alves, Junior", but not "dos Santos, Junior".
        is_after_given = index > 1 or (index and (len(words) > 1 or begins_as_given(parts[0][0])))
        is_tail = is_suffix(words[-1]) or (is_after_given and is_generation(words[-1], surely=True))
        if is_tail and (index or len(words) > 1) and sum(map(len, rest)) > 1:
            return [part for part in rest if part], words[-1]
    return parts, ""


def _surname_and_given(parts: list[list[str]], lang: str) -> tuple[list[str], list[str]]:
    words = [word for part in parts for word in part]
    if not 0 < len(words) <= _MOST_WORDS or not all(map(_NAME_WORD.fullmatch, words)):
        return [], []
    if len(parts) == 1:
        return _divide(words, lang)
    # A third part can only be a role or a rank: "Smith, John, editor".
    if any(part[0][0].isupper() for part in parts[2:]) or all(map(is_initial, words)):
        return [], []
    surname, given = parts[:2]
    if given[0].islower() and given[0] not in PARTICLES and not surname[-1].islower():
        return _divide(surname, lang) if len(surname) > 1 else (surname, given)
    if all(is_initial(word) and "." in word for word in surname):
        return given, surname
    # A program has inverted it already: "Filho, João Souza".
    is_tail = len(surname) == 1 < len(given) and is_generation(surname[0], surely=True)
    if is_tail and not begins_as_given(given[-1]):
        return _divide(given + surname, lang)
    return _with_particles(surname, given)


def _with_particles(surname: list[str], given: list[str]) -> tuple[list[str], list[str]]:
    """Dutch catalogues file van Berkel as "Berkel, M.J. van" or as "Berkel van, M.J."."""
    surname, given, particles = list(surname), list(given), list[str]()
    for words in (given, surname):
        while len(words) > 1 and words[-1] in PARTICLES:
            particles.insert(0, words.pop())
    return particles + surname, given


def _divide(words: list[str], lang: str) -> tuple[list[str], list[str]]:
    """The surname and the given names of a name that has no comma."""
    if _UNSPACED_SCRIPT.match(words[0]):
        return (words[:1], words[1:]) if len(words) == 2 else ([], [])
    full = [word for word in words if not is_initial(word)]
    if not full or any(word.islower() and not is_small_word(word) for word in full):
        return [], []
    if len(words) == 1:
        return [] if is_anonym(words[0]) else words, []
    if _closes_surname(words):
        surname, given = _divide(words[:-1], lang)
        return [*surname, words[-1]] if surname else [], given
    if cut := _length_of_leading_surname(words, lang):
        return _with_particles(words[:cut], words[cut:])
    if len(words) == 2 and is_patronymic(words[1]) and words[1].endswith(("на", "na")):
        return [], []
    cut = _start_of_trailing_surname(words)
    return words[cut:], words[:cut]


def _closes_surname(words: list[str]) -> bool:
    """Whether the last word is the Filho of Souza Filho, and not the Neto of Agostinho Neto."""
    if not is_generation(words[-1]) or is_generation(words[-2]) or is_initial(words[-2]):
        return False
    signs = len(words) > 2, not is_forename(words[-2]), is_generation(words[-1], surely=True)
    return sum(signs) > 1


def _length_of_leading_surname(words: list[str], lang: str) -> int:
    """How many words the surname has if it comes first, and otherwise 0."""
    first, last = words[0], words[-1]
    if is_initial(first):
        return 0
    if is_initial(last) or (last in PARTICLES and is_initial(words[-2])):
        return next(index for index, word in enumerate(words) if is_initial(word))
    if is_leading_surname(first):
        return 1
    if len(words) > 2 and is_generation(words[1], surely=True) and not is_forename(first):
        return 2
    if is_bare_initials(last) and not first.isupper():
        return len(words) - 1
    if first.isupper() and len(first) > 3 and not last.isupper():
        return next(index for index, word in enumerate(words) if not word.isupper())
    if is_patronymic_marker(last):
        return int(len(words) > 3)
    if len(words) > 2 and is_patronymic(last) and not is_patronymic(words[-2]):
        return len(words) - 2
    if len(words) == 3 and not any(map(is_initial, words)) and not is_patronymic(words[1]):
        # Azerbaijani names have the father's bare name last: Gadzhieva Nushaba Mubarak.
        return int(is_russian_surname(first) and not has_surname_ending(last))
    return int(len(words) == 2 and (lang == "hu" or _reads_surname_first(first, last)))


def _reads_surname_first(first: str, last: str) -> bool:
    if is_given_name(first):
        return False
    if first.isascii():
        return has_surname_ending(first) and is_given_name(last)
    return is_given_name(last) or (has_surname_ending(first) and not has_surname_ending(last))


def _start_of_trailing_surname(words: list[str]) -> int:
    if is_bare_initials(words[0]) and not words[-1].isupper():
        return 1
    for index, word in enumerate(words[:-1]):
        if word == "y" and index > 1:
            return index - 1
        # Capitalised, Ben, Al and Di are given names when they come first.
        if word in PARTICLES or (index and word.lower() in PARTICLES and len(word) > 1):
            return index
    if is_initial(words[0]):
        return max(index for index, word in enumerate(words[:-1]) if is_initial(word)) + 1
    if words[-1].isupper() and not words[0].isupper():
        return next(index for index, word in enumerate(words) if is_capitals(word))
    return len(words) - 1
