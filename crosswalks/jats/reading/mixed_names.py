"""Older files put every language of a name into one `name`, with `xml:lang` on each part."""

from collections import Counter

from msgspec.structs import replace

from catalog.record import Name
from catalog.text.languages import OLD_RUSSIAN, script_of, script_of_language
from catalog.text.names import parse_name
from catalog.xml.elements import XML_LANG, local_name
from crosswalks.jats.reading.document import (
    OLD_SPELLING_TAGS,
    Document,
    Element,
    children,
    value_of,
)
from crosswalks.jats.reading.facts import states_fact
from crosswalks.jats.reading.names import read_names

_PARTS = ("prefix", "surname", "given-names", "suffix", "string-name")


def is_mixed(element: Element) -> bool:
    if element.get(XML_LANG, "").lower() in OLD_SPELLING_TAGS:
        return True
    parts = children(element, *_PARTS) if local_name(element) == "name" else []
    kinds = [local_name(part) for part in parts]
    is_repeated = len(set(kinds)) < len(kinds)
    return is_repeated or "string-name" in kinds or any(part.get(XML_LANG) for part in parts)


def unmixed_names(document: Document, elements: list[Element]) -> list[Name]:
    """One Name for each language. A `string-name` is the printed form of its language's parts."""
    parts = [part for element in elements for part in _parts(element) if value_of(part)]
    forms = _by_language(document, [part for part in parts if not states_fact(part)] or parts)
    surnames = {form["surname"] for form in forms.values() if "surname" in form}
    names = [_name(form, lang, surnames) for (lang, _), form in forms.items()]
    names += read_names(document, [element for element in elements if not _parts(element)])
    # The byline was printed in the old spelling, and the modern one was made from it.
    is_russian = bool(names) and names[0].lang == "ru"
    return sorted(names, key=lambda name: is_russian and name.lang != OLD_RUSSIAN)


def _parts(element: Element) -> list[Element]:
    return [element] if local_name(element) == "string-name" else children(element, *_PARTS)


def _by_language(document: Document, parts: list[Element]) -> dict[tuple[str, int], dict[str, str]]:
    """An untagged part goes with the first language, if that lacks it and has its alphabet."""
    stated = [(document.language_of(part), local_name(part), value_of(part)) for part in parts]
    tagged = {(lang, kind) for lang, kind, _ in stated}
    first = next((lang for lang, _, _ in stated if lang), "")
    forms: dict[tuple[str, int], dict[str, str]] = {}
    seen: Counter[tuple[str, str]] = Counter()
    for own, kind, value in stated:
        fits = (first, kind) not in tagged and script_of_language(first) in ("", script_of(value))
        lang = own or (first if fits else "")
        forms.setdefault((lang, seen[lang, kind]), {})[kind] = value
        seen[lang, kind] += 1
    return forms


def _name(form: dict[str, str], lang: str, surnames: set[str]) -> Name:
    prefix, surname, given, suffix, printed = (form.get(part, "") for part in _PARTS)
    if not printed:
        printed = " ".join(filter(None, (prefix, given, surname, suffix)))
        return Name(printed, surname, given, suffix, lang)
    # A surname that two languages spell alike is given once.
    surname = surname or next((each for each in printed.split() if each in surnames), "")
    parsed = parse_name(printed, lang)
    if surname and surname != parsed.surname:
        return Name(printed, surname, given, suffix, lang)
    return replace(parsed, given=given or parsed.given, suffix=suffix or parsed.suffix)
