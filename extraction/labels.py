"""The words by which a page names its parts."""

import re

from catalog.text.name_words import names_a_body
from catalog.text.russian.letters import modern_letters
from catalog.vocabulary import data_file

_WORDS = data_file("extraction", "vocabulary.toml")
_NUMBER = r"(?:(?:§ ?)?(?:[0-9]{1,2}(?:\.[0-9]{1,2})*|[IVX]{1,4}(?=\.))[.)]? ?)"
NUMBERED = re.compile(rf"(?:§|{_NUMBER}(?<=[. ])(?=\w)|[A-Z]\.[0-9]|\[[0-9]+\])")
EMAIL = re.compile(r"(?:\{[^{}]{1,200}\}|[\w.+-]{1,64}) ?@[\w-]{1,63}(?:\.[\w-]{1,63})+")


def _any_of(table: str, form: str) -> re.Pattern[str]:
    named = "|".join(f"(?P<{name}>{words})" for name, words in _WORDS[table].items())
    return re.compile(form.format(named), re.IGNORECASE)


_LABEL = _any_of("labels", r"[*∗†‡( ]*(?:{})(?:(?<=\W)|(?![^\W\d]))(?P<mark>[ .:—–-]*)")
_HEADING = _any_of("headings", _NUMBER.replace("{", "{{").replace("}", "}}") + "?(?:{})[ .:]*")
EVENT = _any_of("dates", r"\b(?:{})\b")
STATEMENT = re.compile(rf"(?:{_WORDS['words']['statement']})\.? ?(?:[0-9(]|[.:]|$)", re.IGNORECASE)
RANK = re.compile(rf"(?:{_WORDS['words']['rank']})(?![^\W\d_])", re.IGNORECASE)
TOWN = re.compile(r"\(?(?:(?:г\. ?)?[А-Я][а-я]+(?:-на|-[А-Я][а-я]+)*(?:, |[.)]*$)){1,3}")
NOT_A_NAME = re.compile(_WORDS["words"]["not_a_name"], re.IGNORECASE)
_WORKPLACE = re.compile(_WORDS["words"]["workplace"], re.IGNORECASE)


def label_of(text: str) -> tuple[str, str]:
    """Such as `keywords`, and the text after it. "Abstract algebra" has no label."""
    found = _LABEL.match(text)
    if not found:
        return "", text
    name = next(name for name in _WORDS["labels"] if found[name])
    rest = text[found.end() :]
    is_a_word = not found["mark"].strip() and (rest[:1].islower() or rest.isupper())
    return ("", text) if name == "abstract" and is_a_word else (name, rest)


def heading_of(text: str) -> str:
    """Such as `references`, if the text is that heading and no more."""
    found = _HEADING.fullmatch(modern_letters(text)) if len(text) < 100 else None
    return found.lastgroup or "" if found else ""


def is_workplace(text: str) -> bool:
    return names_a_body(text) or bool(_WORKPLACE.search(text))
