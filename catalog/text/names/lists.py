"""Finds where one name of a list ends and the next begins."""

import re

from catalog.text import prose
from catalog.text.name_words import (
    PARTICLES,
    has_surname_ending,
    is_also_surname,
    is_bare_initials,
    is_forename,
    is_generation,
    is_given_name,
    is_initial,
    is_patronymic,
    is_rank,
    is_russian_surname,
    is_suffix,
    is_title,
    names_a_body,
)
from catalog.text.names.parts import begins_as_given, is_organisation, is_plain_name, words_of
from catalog.text.names.roles import is_ditto, without_label

# A name may hold brackets too: "Казанский (Приволжский) университет".
BRACKETS = re.compile(r"\((?:[^()]++|\([^()]*+\))*+\)|\[[^\[\]]*+\]")

# "Иванов И.И. Петров П.П." and "И.И. Иванов П.П. Петров" lack their commas.
_INITIALS, _SURNAME = r"(?:[A-ZА-ЯЁ]\. ?){1,3}+", r"[A-ZА-ЯЁ][^\W\d_A-ZА-Я]{2,}+ ?"
_WITH_INITIALS = (re.compile(_SURNAME + _INITIALS), re.compile(_INITIALS + _SURNAME))
_RUN_TOGETHER = re.compile("|".join(f"(?:{each.pattern}){{2,}}" for each in _WITH_INITIALS))
_SEMICOLON, _COMMA = re.compile(";"), re.compile(",")
_CONJUNCTION = re.compile(r",? (?:and|And|AND|&|/|и|und|et(?! al\b)) ")
# These also join two surnames, or are initials that have lost their capital.
_SMALL_CONJUNCTION = re.compile(r",? (?:y|e|i|a|en|és|ve|och|og|oraz|та|і|with) ")
_LEADING_CONJUNCTION = re.compile("^(?:and|&|и|und) ")
_MOST_TRIES = 50


def split_names(text: str) -> list[str]:
    """The people in a byline. `Surname, Given` is one person, and a body is never divided."""
    if _RUN_TOGETHER.fullmatch(text := prose.plain(text)):
        return [each.strip() for each in _WITH_INITIALS[text[1] == "."].findall(text)]
    if is_plain_name(text):
        first, _, second = text.partition(", ")
        are_surnames = not text.isascii() and all(map(is_russian_surname, (first, second)))
        return [first, second] if are_surnames and " " not in second else [text]
    return [name for piece in between_semicolons(text) for name in _split_list(piece)]


def between_semicolons(text: str) -> list[str]:
    pieces = _apart(" ".join(text.split()), _SEMICOLON)
    return [_LEADING_CONJUNCTION.sub("", piece) for piece in pieces]


def _masked(text: str) -> str:
    return BRACKETS.sub(lambda brackets: "_" * len(brackets[0]), text)


def _apart(text: str, separator: re.Pattern[str]) -> list[str]:
    """The parts between the separators that stand outside brackets."""
    parts, start = [], 0
    for mark in separator.finditer(_masked(text)):
        parts.append(text[start : mark.start()])
        start = mark.end()
    return list(filter(None, (part.strip(" ,") for part in (*parts, text[start:]))))


def _words(part: str) -> list[str]:
    """The words of the name itself. The initials of "Poincaré (H.)" are among them."""
    name = without_label(part)[0].partition(",")[0]
    return words_of(BRACKETS.sub(lambda b: b[0][1:-1] if is_initial(b[0][1:-1]) else " ", name))


def _split_list(text: str) -> list[str]:
    if is_organisation(text):
        return _people_and_body(text)
    *heads, last = _apart(text, _CONJUNCTION) or [text]
    if not heads:
        *heads, last = _at_small_conjunction(text)
    # The "and" of "A B, C D and E F" shows that the comma parts two people.
    is_list = len(heads) == 1 and len(_comma_parts(last)) == 1
    names = [name for head in heads for name in _split_at_commas(head, is_list=is_list)]
    names += _split_at_commas(last)
    if heads and is_list and _are_surnames(surnames := [*_comma_parts(heads[0]), last]):
        return surnames
    # "Ортега и Гассет" and "Pierre et Marie Curie" would leave a lone word.
    return names if all(re.search(r"[ .,].", n) or is_ditto(n) for n in names) else [text]


def _at_small_conjunction(text: str) -> list[str]:
    """It parts "Juan Pérez y María López", and not "José Ortega y Gasset"."""
    marks = list(_SMALL_CONJUNCTION.finditer(_masked(text)))
    if not marks:
        return [text]
    head, last = text[: marks[-1].start()], text[marks[-1].end() :]
    before, after = _comma_parts(head), _words(last)
    if not before or len(after) < 2 or len(_comma_parts(last)) > 1:
        return [text]
    is_list = len(before) > 1 or begins_as_given(after[0]) or _is_whole_name(last)
    return [head, last] if is_list and all(map(_has_two_words, before)) else [text]


def _people_and_body(text: str) -> list[str]:
    """As in "J. Smith and the ATLAS Collaboration", but not "Université Pierre et Marie Curie"."""
    for mark in list(_CONJUNCTION.finditer(_masked(text)))[:_MOST_TRIES]:
        head, tail = text[: mark.start()], text[mark.end() :]
        if not names_a_body(BRACKETS.sub("", head)) and is_organisation(tail):
            people, first = _split_list(head), tail.partition(" ")[0]
            if all(map(_is_person, people)) and not (is_forename(first) or first == "Sons"):
                return [*people, tail]
        elif not names_a_body(BRACKETS.sub("", tail)) and is_organisation(head):
            people = _split_list(tail)
            if all(map(_is_person, people)) and not any(map(begins_as_given, head.split())):
                return [head, *people]
    return [text]


def _is_person(name: str) -> bool:
    words = _words(name.replace(",", " "))
    return len(words) > 1 and any(map(begins_as_given, words))


def _comma_parts(text: str) -> list[str]:
    """Dates, suffixes, titles and roles stay with the name before them."""
    parts: list[str] = []
    for part in _apart(text, _COMMA):
        if parts and _qualifies(parts, part):
            parts[-1] += f", {part}"
        else:
            parts.append(part)
    return parts


def _qualifies(before: list[str], part: str) -> bool:
    if part[0].isdigit() or is_suffix(part) or is_title(part):
        return True
    if is_generation(part, surely=True):
        return len(before) > 1 or " " in before[0]
    name = ", ".join(before[-2:])[-100:]
    return len(without_label(f"{name}, {part}")[0]) <= len(name)


def _split_at_commas(text: str, *, is_list: bool = False) -> list[str]:
    parts = _comma_parts(text)
    if len(parts) < 2 or (len(parts) == 2 and parts[0].isalpha()):
        return [text]
    if all(map(_is_whole_name, parts)):
        return parts
    if all(map(_has_two_words, parts)) and (len(parts) > 2 or _are_two_people(parts, is_list)):
        return parts
    if len(parts) > 2 and len(parts) % 2 == 0 and all(map(_is_inverted, parts[::2], parts[1::2])):
        return [", ".join(pair) for pair in zip(parts[::2], parts[1::2], strict=True)]
    # Chicago style inverts the first name only.
    if len(parts) > 2 and _is_inverted(*parts[:2]) and all(map(_is_in_natural_order, parts[2:])):
        return [", ".join(parts[:2]), *parts[2:]]
    return [text]


def _are_two_people(parts: list[str], is_list: bool) -> bool:
    """Whether "A B, C D" is like "John Smith, Mary Jones" or "García Márquez, Gabriel José"."""
    first, second = map(_words, parts)
    last = second[-1]
    ends_as_given = (begins_as_given(last) and not is_also_surname(last)) or last in PARTICLES
    is_surname = first[0].lower() in PARTICLES or is_generation(first[-1]) or "y" in first
    if is_rank(second[0]):
        return False
    middle = first[:-1] if is_initial(second[0]) else first[:-1] + second[1:-1]
    if any(map(is_initial, middle)) and not (ends_as_given or is_surname):
        return True
    if begins_as_given(first[0]):
        return is_list or not (ends_as_given or (is_surname and not begins_as_given(second[0])))
    return is_list and not (is_surname or ends_as_given or is_patronymic(last))


def _are_surnames(parts: list[str]) -> bool:
    """As in "Hardy, Littlewood and Pólya"."""
    are_words = all(part.istitle() and part.replace("-", "").isalpha() for part in parts)
    return len(parts) > 2 and are_words and not any(map(begins_as_given, parts))


def _is_inverted(surname: str, given: str) -> bool:
    words = _words(given)
    if not words or _only_initials(given):
        return bool(words)
    is_one_word = sum(word not in PARTICLES for word in _words(surname)) == 1
    return is_forename(words[0]) and (is_one_word or len(words) == 1) and not is_forename(surname)


def _is_in_natural_order(part: str) -> bool:
    return _has_two_words(part) and begins_as_given(_words(part)[0])


def _is_whole_name(part: str) -> bool:
    words = _words(part)
    initials = sum(map(is_initial, words))
    has_patronymic = len(words) == 3 and any(map(is_patronymic, words))
    if len(words) == 2 and any(map(is_given_name, words)) and any(map(has_surname_ending, words)):
        return not all(map(is_given_name, words))
    is_vancouver = len(words) == 2 and is_bare_initials(words[1]) and not words[0].isupper()
    has_both = 0 < initials < len(words) and not _only_initials(part)
    return has_patronymic or is_vancouver or has_both or is_ditto(part)


def _has_two_words(part: str) -> bool:
    return len(_words(part)) > 1 and not _only_initials(part)


def _only_initials(part: str) -> bool:
    return all(is_initial(word) or word in PARTICLES for word in _words(part))
