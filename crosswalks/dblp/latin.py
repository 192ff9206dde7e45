"""The forms of names and titles that dblp's readers can use."""

import unicodedata
from collections import Counter

from catalog.errors import UnreadableError
from catalog.record import Contributor, Name, Role, Text
from catalog.spellings import MODERNISED, TRANSLITERATED
from catalog.text.characters import clean
from catalog.text.languages import OLD_RUSSIAN
from catalog.text.names import in_natural_order, parse_name
from catalog.text.russian import transliterate, without_lookalikes
from catalog.text.tex import prose_of


def author_names(person: Contributor) -> tuple[str, str]:
    """The name in Latin letters, and the source's in its own script if that is another."""
    forms = [(name, _in_natural_order(name, person.is_organisation)) for name in person.names]
    forms = [(name, form) for name, form in forms if form]
    if not forms:
        return "", ""
    original = next((form for name, form in forms if not name.origin and not _is_latin(form)), "")
    spelt = ((name, transliterate(without_lookalikes(form)), form) for name, form in forms)
    usable = [(_rank(name, form), latin) for name, latin, form in spelt if _is_latin(latin)]
    if not usable:
        raise UnreadableError(f"the name {forms[0][1][:80]} has no form in Latin letters")
    return clean(min(usable, key=lambda pair: pair[0])[1]) or forms[0][1], original


def preferred(texts: tuple[Text, ...]) -> Text | None:
    """The English one, else the first in today's spelling, unless dblp cannot show it."""

    def rank(text: Text) -> tuple[bool, ...]:
        is_partial = text.role in (Role.SUBTITLE, Role.ABBREVIATION)
        return is_partial, not is_legible(text.value), text.lang != "en", text.lang == OLD_RUSSIAN

    return min((text for text in texts if clean(text.value)), key=rank, default=None)


def is_legible(text: str) -> bool:
    """Whether the text is mainly in Latin or Cyrillic letters. A lone `ζ` is a symbol."""
    scripts = _scripts(prose_of(text))
    known = scripts["LATIN"] + scripts["CYRILLIC"]
    return scripts.total() - known <= max(known, 1)


def _rank(name: Name, form: str) -> int:
    """The source's Latin forms, then Wikidata's English one, then a transliteration."""
    if not _is_latin(form):
        return {MODERNISED: 4, "": 5}.get(name.origin, 7)
    if not name.origin:
        return 0 if name.lang == "en" else 1
    return 2 if name.lang == "en" else 3 if name.origin == TRANSLITERATED else 6


def _in_natural_order(name: Name, is_organisation: bool) -> str:
    if is_organisation:
        return clean(name.printed) or clean(name.surname)
    name = name if name.surname else parse_name(name.printed, name.lang)
    return in_natural_order(name) or clean(name.surname)


def _is_latin(text: str) -> bool:
    return text.isascii() or set(_scripts(text)) <= {"LATIN"}


def _scripts(text: str) -> Counter[str]:
    """The prime in `Gelʹfand` is a letter of no script, and `º` is a Latin one."""
    letters = (sign for sign in unicodedata.normalize("NFKC", text) if sign.isalpha())
    scripts = (unicodedata.name(letter, "").partition(" ")[0] for letter in letters)
    return Counter(script for script in scripts if script != "MODIFIER")
