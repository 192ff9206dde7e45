"""The values that occur all over a record: texts, languages, names and identifiers."""

import re
from collections.abc import Callable, Iterable, Sequence
from typing import TypeVar

from msgspec.structs import replace

from catalog.caches import remembered
from catalog.identifiers import canonical
from catalog.record import Derivation, Extra, Formula, Identifier, Name, Role, Text
from catalog.text import mathml, tex
from catalog.text.characters import PARAGRAPH_BREAK, clean, clean_paragraphs
from catalog.text.languages import OLD_RUSSIAN, detect_language, language_tag
from catalog.text.prose import may_hold_markup, plain, read_prose
from catalog.text.russian import is_old_spelling

T = TypeVar("T")

_ROLE_ORDER = {role: position for position, role in enumerate(Role)}
_PAGE_RANGE = re.compile(r"(\w++) ?(?:--?|[‐‑‒–—−]) ?(\w++)")
_LENGTH = r"[,;]? ?\(?(?:1[-–]+|[ivx]++\+)?\d{1,3}"
_UNIT = r" ?(?:pp?|pages|с|стр)\.?\)?(?: \(electronic\))?"
# MathSciNet's "Paper No. 12, 33" and "1850007, 15". But "12, 33" is a list of pages.
_ARTICLE_NUMBER = re.compile(
    r"(?:(?:research )?paper|art(?:icle)?|id/no|статья)\b\.? ?(?:(?:no|nr|number|id)\b\.?|№|#)?:? ?"
    rf"([a-z]{{0,4}}\d(?:[\w.]*\w)?)(?:\b{_LENGTH}(?:{_UNIT})?)?"
    rf"|(\d{{5,}}+|e\d++|[a-z]{{1,4}}\d{{4,}}+|[a-z]\d++\.\d++){_LENGTH}(?:{_UNIT})?"
    rf"|([a-z]?\d++)(?=,| ?\(){_LENGTH}{_UNIT}",
    re.IGNORECASE,
)


class Cleaner:
    """One pass over one record, which notes what it displaces and what it adds."""

    def __init__(self, languages: tuple[str, ...]) -> None:
        self.displaced: list[Extra] = []
        self.derived: list[Derivation] = []
        self.languages = distinct(map(self.language, languages))

    def each(self, rule: Callable[["Cleaner", T], T | None], values: Sequence[T]) -> tuple[T, ...]:
        """The distinct values that the rule leaves."""
        return distinct([rule(self, value) for value in values]) if values else ()

    def displace(self, name: str, value: str) -> None:
        if value := clean(value):
            self.displaced.append(Extra(name, value))

    def language(self, given: str) -> str:
        tag = _tag_of(given)
        if given and not tag:
            self.displace("language", given)
        return tag

    def texts(self, texts: tuple[Text, ...], field: str) -> tuple[Text, ...]:
        if not texts:
            return ()
        found = distinct([self.text(text, field) for text in texts])
        return found if len(found) < 2 else tuple(sorted(found, key=lambda t: _ROLE_ORDER[t.role]))

    def text(self, text: Text, field: str) -> Text | None:
        if may_hold_markup(text.value):
            found = read_prose(text.value, has_paragraphs=field == "abstracts")
            value, given = found.value, text.formulas + found.formulas
        else:
            value = clean_paragraphs(text.value) if field == "abstracts" else clean(text.value)
            given = text.formulas
        formulas = self.formulas(given, value) if given else ()
        if not value:
            return None
        lang = self.language_of(value, self.language(text.lang), field)
        return Text(value, lang, text.role, formulas, clean(text.origin))

    def language_of(self, value: str, stated: str, field: str) -> str:
        lang = stated
        if not lang and field in ("titles", "abstracts"):
            lang = detect_language(tex.prose_of(value), self.languages)
        if lang == "ru" and is_old_spelling(value):
            lang = OLD_RUSSIAN
        if lang != stated:
            self.derived.append(Derivation(f"{field}.lang", "detected"))
        return lang

    def formulas(self, formulas: tuple[Formula, ...], value: str) -> tuple[Formula, ...]:
        """One valid MathML for each formula of the text that has any, in the text's order."""
        slots: dict[str, Formula | None] = {
            span.text: None
            for paragraph in value.split(PARAGRAPH_BREAK)
            for span in tex.split(paragraph)
            if span.is_formula
        }
        for given in formulas:
            formula = _formula(given)
            if formula.mathml and formula.tex in slots and slots[formula.tex] in (None, formula):
                slots[formula.tex] = formula
            else:
                self.displace("mathml", given.mathml)
                if formula.tex not in slots:
                    self.displace("tex", formula.tex)
        return distinct(slots.values())

    def pages(self, given: str) -> str:
        """What is printed beside an article's number, such as its length, is kept aside."""
        if _ARTICLE_NUMBER.fullmatch(clean(given)):
            self.displace("pages", given)
        return clean_pages(given)

    def name(self, name: Name) -> Name | None:
        surname, given, suffix = plain(name.surname), plain(name.given), plain(name.suffix)
        printed = plain(name.printed) or plain(f"{given} {surname} {suffix}")
        if not printed:
            return None
        return Name(printed, surname, given, suffix, self.language(name.lang), clean(name.origin))


def distinct(values: Iterable[T | None]) -> tuple[T, ...]:
    return tuple(dict.fromkeys(filter(None, values)))


def clean_identifiers(identifiers: tuple[Identifier, ...]) -> tuple[Identifier, ...]:
    return distinct(map(_identifier, identifiers)) if identifiers else ()


def clean_derivation(given: Derivation) -> Derivation | None:
    field, origin = clean(given.field), clean(given.origin)
    return Derivation(field, origin) if field or origin else None


def clean_pages(given: str) -> str:
    pages = clean(given)
    if number := _ARTICLE_NUMBER.fullmatch(pages):
        return "".join(filter(None, number.groups()))
    match = _PAGE_RANGE.fullmatch(pages)
    return f"{match[1]}-{match[2]}" if match else pages


@remembered(256)
def _tag_of(given: str) -> str:
    return language_tag(clean(given))


def _identifier(given: Identifier) -> Identifier | None:
    scheme, value = clean(given.scheme) or "other", clean(given.value)
    if not value:
        return None
    known = canonical(scheme, value) or Identifier(scheme, value)
    return replace(known, origin=clean(given.origin)) if given.origin else known


def _formula(given: Formula) -> Formula:
    spelling, markup = plain(given.tex), mathml.canonical(given.mathml)
    is_derived = given.tex_is_derived and bool(markup) and mathml.tex_of(markup) == spelling
    return Formula(spelling, markup, is_derived)
