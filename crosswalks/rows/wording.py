"""Lays a curator's wording over a list of texts, and leaves the other languages alone."""

from msgspec.structs import replace

from catalog.record import Role, Text
from catalog.spellings import MODERNISED
from catalog.text.languages import OLD_RUSSIAN, script_of
from catalog.text.russian import is_old_spelling, modernize
from crosswalks.rows.cells import as_item, keywords
from crosswalks.rows.export import language_of, said

_SAME_TEXT = 60
_SAMPLE = 400
_ROLES = tuple(Role)

Texts = tuple[Text, ...]


def reworded(texts: Texts, shown: list[Text], new: Text) -> Texts:
    """`new` takes the place of the first of `shown`. Empty, it removes those in its language."""
    if not shown:
        place = sum(_ROLES.index(text.role) <= _ROLES.index(new.role) for text in texts)
        is_main = new.role == Role.ORIGINAL
        return (new, *texts) if is_main else (*texts[:place], new, *texts[place:])
    old = shown[0]
    if not new.value:
        gone = [text for text in shown if language_of(text) == language_of(old)]
        return _without_stale(tuple(text for text in texts if text not in gone))
    lang = new.lang or language_after(old.value, old.lang, new.value)
    formulas = tuple(formula for formula in old.formulas if formula.tex in new.value)
    new = replace(old, value=new.value, lang=lang, formulas=formulas)
    at = texts.index(old)
    return _without_stale((*texts[:at], new, *texts[at + 1 :]))


def relisted(texts: Texts, cell: str) -> Texts:
    """The keywords in the cell. Those that were there keep their language."""
    known: dict[str, list[Text]] = {}
    for text in said(texts):
        known.setdefault(as_item(text.value), []).append(text)
    words = [cell] if cell in known else [word.value for word in keywords(cell)]
    found = [text for word in dict.fromkeys(words) for text in known.get(word, [Text(word)])]
    return _without_stale((*found, *(text for text in texts if not said([text]))))


def language_after(old: str, lang: str, new: str) -> str:
    """A mended text keeps its language. That of a quite different one is not known."""
    from rapidfuzz import fuzz

    likeness = fuzz.partial_ratio(old[:_SAMPLE].lower(), new[:_SAMPLE].lower())
    if script_of(old) != script_of(new) or likeness < _SAME_TEXT:
        return ""
    return "ru" if lang == OLD_RUSSIAN and not is_old_spelling(new) else lang


def _without_stale(texts: Texts) -> Texts:
    if all(text.origin != MODERNISED for text in texts):
        return texts
    current = {modernize(text.value) for text in said(texts)} - {t.value for t in said(texts)}
    return tuple(text for text in texts if text.origin != MODERNISED or text.value in current)
