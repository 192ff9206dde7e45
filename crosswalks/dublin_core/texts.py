"""Languages, titles, abstracts, publishers and rights."""

import re
from collections import Counter

from msgspec.structs import replace

from catalog.record import Record, Role, Text
from catalog.text.languages import detect_language, language_tag, script_of, script_of_language
from crosswalks.dublin_core.fields import Field, Slots, with_extras
from crosswalks.dublin_core.notes import is_funding, is_note

_SHORTEST_ABSTRACT = 100
_CONTINUED = "(cont.)"
_TWO_WORDS = re.compile(r"[^\W\d]\W? \W?[^\W\d]")
_ROLES = {
    "subtitle": Role.SUBTITLE,
    "translated": Role.TRANSLATION,
    "abbreviated": Role.ABBREVIATION,
}


def languages(slots: Slots, found: Record) -> Record:
    tags: list[str] = []
    unknown = []
    for field in slots["languages"]:
        named = [language_tag(field.value)]
        if not named[0]:
            named = [language_tag(piece) for piece in re.split(r"[;,/] ?", field.value)]
        tags += filter(None, named)
        if not all(named):
            unknown.append(field)
    return with_extras(replace(found, languages=tuple(tags)), unknown)


def titles(slots: Slots, found: Record) -> Record:
    return replace(found, titles=in_parallel(slots["titles"], found.languages, is_prose=True))


def descriptions(slots: Slots, found: Record) -> Record:
    fields = _with_continuations_joined(slots["descriptions"])
    prose = [field for field in fields if not is_funding(field.value)]
    abstracts = [field for field in prose if field.qualifier] or _likely_abstracts(prose)
    chosen = set(abstracts)
    plain = [replace(field, qualifier="") for field in abstracts]
    found = replace(found, abstracts=in_parallel(plain, found.languages, is_prose=True))
    return with_extras(found, [field for field in fields if field not in chosen])


def imprint(slots: Slots, found: Record) -> Record:
    return replace(
        found,
        publishers=tuple(map(Field.as_text, slots["publishers"])),
        place="; ".join([field.value for field in slots["place"]]),
        rights=tuple(map(Field.as_text, slots["rights"])),
    )


def in_parallel(
    fields: list[Field], declared: tuple[str, ...], is_prose: bool = False
) -> tuple[Text, ...]:
    """Versions of one text, with the original first.

    OJS lists them in the order of its interface, so the original is the one in the work's language.
    Prose with no tag is judged by its detected language, which a journal's name is too short for.
    """
    if len(fields) < 2:
        return tuple(map(Field.as_text, fields))
    judged = [_detected(field, declared) for field in fields] if is_prose else fields
    ranks = [(bool(field.qualifier), _distance(field, declared)) for field in judged]
    first = ranks.index(min(ranks))
    others = [
        field.as_text(role_beside(as_judged, judged[first]))
        for field, as_judged in zip(fields, judged, strict=True)
        if field.value != fields[first].value
    ]
    return fields[first].as_text(), *others


def _detected(field: Field, declared: tuple[str, ...]) -> Field:
    return field if field.lang else replace(field, lang=detect_language(field.value, declared))


def _distance(field: Field, declared: tuple[str, ...]) -> int:
    if not declared or _base(field.lang) == _base(declared[0]):
        return 0
    if field.lang:
        return 2
    return 1 if script_of_language(declared[0]) in ("", script_of(field.value)) else 2


def role_beside(field: Field, original: Field) -> Role:
    if field.qualifier in _ROLES:
        return _ROLES[field.qualifier]
    if field.lang and original.lang:
        is_translation = _base(field.lang) != _base(original.lang)
    else:
        is_translation = script_of(field.value) != script_of(original.value)
    return Role.TRANSLATION if is_translation else Role.VARIANT


def _base(tag: str) -> str:
    return tag.partition("-")[0]


def _with_continuations_joined(fields: list[Field]) -> list[Field]:
    """MARC limits a field's length, so a long abstract goes on in one that begins "(cont.)"."""
    joined: list[Field] = []
    for field in fields:
        if joined and field.value.startswith(_CONTINUED) and not field.formulas:
            rest = field.value.removeprefix(_CONTINUED)
            joined[-1] = replace(joined[-1], value=joined[-1].value + rest)
        else:
            joined.append(field)
    return joined


def _likely_abstracts(fields: list[Field]) -> list[Field]:
    """The long descriptions, and a short one that has no rival in its language."""
    prose = [field for field in fields if not is_note(field.value)]
    if all(len(field.value) >= _SHORTEST_ABSTRACT for field in prose):
        return prose
    in_language = Counter(field.lang for field in prose)
    return [
        field
        for field in prose
        if len(field.value) >= _SHORTEST_ABSTRACT
        or (field.lang and in_language[field.lang] == 1)
        or (len(prose) == 1 and _TWO_WORDS.search(field.value))
    ]
