"""Tells the parts of a printed name apart, and people from organisations."""

import re

from catalog.record import Name
from catalog.vocabulary import word_lists

_WORDS = word_lists("catalog", "name_words.toml")
_PARTICLES = _WORDS["particles"]
_LONGEST_NAME = 200
_MOST_WORDS = 7

_MODERN = str.maketrans({"ѣ": "е", "і": "и", "ѳ": "ф", "ѵ": "и", "ё": "е"})
_ASIDE = re.compile(r"\([^()]*\)|\[[^\[\]]*\]| [-–—] [a-zа-я][^,]*$")
_LIFE_DATES = re.compile(r"[, ]+(?:(?:b|d|ca|fl|род|ум)\.? ?)?\d[\d.?]{2,4}(?: ?[-–—].*|\.?)$")
_AFTER_FULL_STOP = re.compile(r"(?<=\.)(?=[^\W\d_])")
_WRITTEN_WITH_STOPS = re.compile(r"\b(?:Ph\. ?D|[MBD]\.Sc)\b\.?")
_NAME_WORD = re.compile(r"(?:[^\W\d_]|[-.'’ʼʹʺ`‐\u0300-\u036f])+")
_INITIAL = re.compile(
    r"(?:[^\W\d_][\u0300-\u036f]?|Y[aeou]|[CKPSTZ]h|Shch|Ts|Ju|Ja|Chr|Wm|Fr|St"
    r"|Дж|Вл|Ал|Дм|Ив|Ник|Мих|Вяч|Вс|Ст|Фр|Евг|Гр|Вас|Ан|Ар|Эд)"
)
_PATRONYMIC = re.compile(r".{2,}(?:[ое]вич|ьич|[оеиї]вна|ичн[аы]|[oe]vich|[oei]vna|ichna)$|ильич")
_SURNAME_ENDING = re.compile(
    r".{2,}(?:[ое]ва?|[иы]на?|[сц]к(?:ий|ая|ой)|ськ(?:ий|а)|[ыи]х|енко|[ую]к|ян|дзе|швили|вич"
    r"|[oe]va?|sk(?:ii|y|iy|aya)|enko)$"
)
_UNSPACED_SCRIPT = re.compile("[\u3040-\u9fff\uac00-\ud7af]")
_CONJUNCTION = re.compile(r",? (?:and|AND|&|и|und|et(?! al\b)) ")


def parse_name(printed: str, lang: str = "") -> Name:
    """The name with its surname and given names, which stay empty if they cannot be told."""
    printed = " ".join(printed.split())
    if len(printed) > _LONGEST_NAME or is_organisation(printed):
        return Name(printed, lang=lang)
    parts, suffix = _without_suffix(_comma_parts(printed))
    surname, given = _surname_and_given(parts, lang)
    if not surname:
        return Name(printed, lang=lang)
    return Name(printed, _spelt(surname), _spelt(given), suffix, lang)


def split_names(text: str) -> list[str]:
    """The people in a byline. `Surname, Given` is one person, and a body is never divided."""
    pieces = (piece.strip(" ,") for piece in " ".join(text.split()).split(";"))
    return [name for piece in pieces if piece for name in _split_byline(piece)]


def is_organisation(printed: str) -> bool:
    """Whether the name is that of a body. `Council, John` is a person all the same."""
    words = re.findall(r"[^\W\d_]+", _ASIDE.sub(" ", printed))
    if not any(_folded(word) in _WORDS["organisation_words"] for word in words):
        return False
    before, comma, after = printed.partition(",")
    if comma and len(before.split()) == 1 and len(after.split()) <= 2:
        return any(_folded(word) in _WORDS["organisation_words"] for word in after.split())
    return sum(len(word) > 1 for word in words) > 1 or "." not in printed.rstrip(".")


def _split_byline(byline: str) -> list[str]:
    if is_organisation(byline):
        return [byline]
    names = [name for piece in _CONJUNCTION.split(byline) for name in _split_at_commas(piece)]
    # "Ортега и Гассет" and "Pierre et Marie Curie" would leave a lone word.
    return names if all(re.search(r"[ .,].", name) for name in names) else [byline]


def _split_at_commas(text: str) -> list[str]:
    parts: list[str] = []
    for part in filter(None, map(str.strip, text.split(","))):
        if parts and _qualifies_a_name(part):
            parts[-1] += f", {part}"
        else:
            parts.append(part)
    if len(parts) < 2:
        return [text]
    if all(map(_is_whole_name, parts)) or (len(parts) > 2 and all(map(_has_two_words, parts))):
        return parts
    if len(parts) % 2 == 0 and all(_only_initials(part) for part in parts[1::2]):
        return [", ".join(pair) for pair in zip(parts[::2], parts[1::2], strict=True)]
    return [text]


def _qualifies_a_name(part: str) -> bool:
    return part[0].isdigit() or _is_suffix(part) or _is_title(part)


def _is_whole_name(part: str) -> bool:
    words = _words(part)
    initials = sum(map(_is_initial, words))
    has_patronymic = len(words) == 3 and any(map(_is_patronymic, words))
    is_vancouver = len(words) == 2 and _is_bare_initials(words[1]) and not words[0].isupper()
    return (
        has_patronymic or is_vancouver or (0 < initials < len(words) and not _only_initials(part))
    )


def _has_two_words(part: str) -> bool:
    return len(_words(part)) > 1 and not _only_initials(part)


def _only_initials(part: str) -> bool:
    return all(_is_initial(word) or word in _PARTICLES for word in _words(part))


def _comma_parts(printed: str) -> list[list[str]]:
    """The words between the commas, less life dates, titles and remarks."""
    text = _LIFE_DATES.sub("", _ASIDE.sub(" ", printed).strip()) or printed.strip("[]")
    parts = (_words(part) for part in _WRITTEN_WITH_STOPS.sub("", text).split(","))
    return [words for words in parts if words]


def _words(part: str) -> list[str]:
    words = [word for word in part.split() if not _is_title(word)]
    words = [piece for word in words for piece in _AFTER_FULL_STOP.split(word)]
    return [word for word in words if word != "." and not _is_title(word)]


def _without_suffix(parts: list[list[str]]) -> tuple[list[list[str]], str]:
    for index, words in enumerate(parts):
        rest = [*parts[:index], words[:-1], *parts[index + 1 :]]
        if _is_suffix(words[-1]) and (index or len(words) > 1) and sum(map(len, rest)) > 1:
            return [part for part in rest if part], words[-1]
    return parts, ""


def _surname_and_given(parts: list[list[str]], lang: str) -> tuple[list[str], list[str]]:
    words = [word for part in parts for word in part]
    if not 0 < len(words) <= _MOST_WORDS or not all(map(_NAME_WORD.fullmatch, words)):
        return [], []
    if len(parts) == 1:
        return _divide(words, lang)
    # A third part can only be a role or a rank: "Smith, John, editor".
    if any(part[0][0].isupper() for part in parts[2:]) or all(map(_is_initial, words)):
        return [], []
    surname, given = parts[:2]
    if given[0].islower() and given[0] not in _PARTICLES and not surname[-1].islower():
        return _divide(surname, lang) if len(surname) > 1 else (surname, given)
    if all(_is_initial(word) and "." in word for word in surname):
        return given, surname
    return _with_particles(surname, given)


def _with_particles(surname: list[str], given: list[str]) -> tuple[list[str], list[str]]:
    """Dutch catalogues file van Berkel as "Berkel, M.J. van" or as "Berkel van, M.J."."""
    surname, given, particles = list(surname), list(given), list[str]()
    for words in (given, surname):
        while len(words) > 1 and words[-1] in _PARTICLES:
            particles.insert(0, words.pop())
    return particles + surname, given


def _divide(words: list[str], lang: str) -> tuple[list[str], list[str]]:
    """The surname and the given names of a name that has no comma."""
    if _UNSPACED_SCRIPT.match(words[0]):
        return (words[:1], words[1:]) if len(words) == 2 else ([], [])
    full = [word for word in words if not _is_initial(word)]
    if not full or any(word.islower() and not _is_small_word(word) for word in full):
        return [], []
    if len(words) == 1:
        return words, []
    if cut := _length_of_leading_surname(words, lang):
        return _with_particles(words[:cut], words[cut:])
    if len(words) == 2 and _is_patronymic(words[1]) and words[1].endswith(("на", "na")):
        return [], []
    cut = _start_of_trailing_surname(words)
    return words[cut:], words[:cut]


def _length_of_leading_surname(words: list[str], lang: str) -> int:
    """How many words the surname has if it comes first, and otherwise 0."""
    first, last = words[0], words[-1]
    if _is_initial(first):
        return 0
    if _is_initial(last) or (last in _PARTICLES and _is_initial(words[-2])):
        return next(index for index, word in enumerate(words) if _is_initial(word))
    if _is_bare_initials(last) and not first.isupper():
        return len(words) - 1
    if first.isupper() and len(first) > 3 and not last.isupper():
        return next(index for index, word in enumerate(words) if not word.isupper())
    if _folded(last) in _WORDS["patronymic_markers"]:
        return int(len(words) > 3)
    if len(words) > 2 and _is_patronymic(last) and not _is_patronymic(words[-2]):
        return len(words) - 2
    return int(len(words) == 2 and (lang == "hu" or _reads_surname_first(first, last)))


def _reads_surname_first(first: str, last: str) -> bool:
    first, last = _folded(first), _folded(last)
    if first in _WORDS["given_names"]:
        return False
    has_ending = bool(_SURNAME_ENDING.match(first))
    if first.isascii():
        return has_ending and last in _WORDS["given_names"]
    return last in _WORDS["given_names"] or (has_ending and not _SURNAME_ENDING.match(last))


def _start_of_trailing_surname(words: list[str]) -> int:
    if _is_bare_initials(words[0]) and not words[-1].isupper():
        return 1
    for index, word in enumerate(words[:-1]):
        if word == "y" and index > 1:
            return index - 1
        # Capitalised, Ben, Al and Di are given names when they come first.
        if word in _PARTICLES or (index and word.lower() in _PARTICLES and len(word) > 1):
            return index
    if _is_initial(words[0]):
        return max(index for index, word in enumerate(words[:-1]) if _is_initial(word)) + 1
    if words[-1].isupper() and not words[0].isupper():
        return next(index for index, word in enumerate(words) if _is_capitals(word))
    return len(words) - 1


def _spelt(words: list[str]) -> str:
    text = " ".join(word if _is_initial(word) else _recased(word) for word in words)
    # A catalogue closes its entry with a full stop, which is no part of "Leveson."
    return text if not words or _is_initial(words[-1]) else text.removesuffix(".")


def _recased(word: str) -> str:
    if not word.isupper() or _is_bare_initials(word):
        return word
    return re.sub(r"^Mc(.)", lambda match: f"Mc{match[1].upper()}", word.title())


def _is_initial(word: str) -> bool:
    pieces = [piece for piece in re.split(r"[.\-‐]+", word) if piece]
    if not pieces or not word[0].isupper() or not all(map(_INITIAL.fullmatch, pieces)):
        return False
    return "." in word or all(len(piece) == 1 for piece in pieces)


def _is_bare_initials(word: str) -> bool:
    """Initials in the medical style, as in "Greenwood BM"."""
    return word.isupper() and word.isalpha() and len(word) <= 3


def _is_capitals(word: str) -> bool:
    return word.isupper() and not _is_initial(word)


def _is_small_word(word: str) -> bool:
    return word in _PARTICLES or word in _WORDS["patronymic_markers"] or word == "e"


def _is_patronymic(word: str) -> bool:
    return bool(_PATRONYMIC.match(_folded(word)))


def _is_suffix(word: str) -> bool:
    # Without their full stops Jun and Sen are names, and "Ст." is also Степан.
    if word in ("Jun", "Sen", "JUN", "SEN", "JR", "SR", "Ст.", "Iv.", "Ii"):
        return False
    return _folded(word) in _WORDS["suffixes"]


def _is_title(word: str) -> bool:
    # "DR" and "MR" are initials in "Smith, DR".
    return not _is_bare_initials(word) and _folded(word) in _WORDS["titles"]


def _folded(word: str) -> str:
    """The word as the lists spell it: small letters, modern spelling, no final full stop."""
    return word.lower().translate(_MODERN).rstrip(".ъ")
