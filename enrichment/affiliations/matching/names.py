"""The forms under which an organisation is looked up."""

import re
from collections.abc import Iterator, Sequence
from enum import IntEnum

from enrichment.affiliations.matching.spelling import CYRILLIC, spellings
from enrichment.affiliations.matching.vocabulary import HEADS, TRIMMINGS
from enrichment.affiliations.matching.words import Word, Wording, read
from enrichment.affiliations.organisation import NameKind, Organisation, OrganisationName

_LONGEST_NAME = 400
_LONGEST_ACRONYM = 8
_ASIDE = re.compile(r" \([^()]*\)")
_QUOTED = re.compile(r"[«\"“]([^«»\"“”]+)[»\"”]")


class Form(IntEnum):
    """The more trustworthy come first."""

    MAIN = 0
    OTHER = 1
    TRIMMED = 2
    DEPARTMENT = 3
    ACRONYM = 4
    INITIALS = 5
    """An acronym that no source lists, made from a Russian name."""


def forms_of(organisation: Organisation) -> tuple[dict[str, Form], set[str]]:
    """Each form as its keys with spaces between, and every key of every name."""
    forms: dict[str, Form] = {}
    keys: set[str] = set()
    for name in organisation.names:
        name = _without_country(name) if "company" in organisation.types else name
        wording = read(name.text[:_LONGEST_NAME])
        keys.update(word.key for word in wording.words)
        keys.update(*wording.honoured.values())
        for text, form in _forms(name, wording):
            forms[text] = min(form, forms.get(text, form))
    for department in organisation.departments:
        for name in department.names:
            for text, form in _forms(name, read(name.text[:_LONGEST_NAME])):
                if form is not Form.INITIALS:
                    forms.setdefault(text, max(form, Form.DEPARTMENT))
    forms.pop("", None)
    return forms, keys


def acronym_key(words: Sequence[Word]) -> str:
    """Letter for letter, since an acronym has no stem. The mark keeps it apart from any word."""
    return "#" + "".join(word.latin for word in words)


def _without_country(name: OrganisationName) -> OrganisationName:
    """ROR tells a company's offices apart as `Google (Canada)`."""
    return OrganisationName(_ASIDE.sub("", name.text), name.kind)


def _forms(name: OrganisationName, wording: Wording) -> Iterator[tuple[str, Form]]:
    words = wording.words
    if _is_acronym(name, words):
        yield acronym_key(words), Form.ACRONYM
        if core := [word for word in words if word.key not in TRIMMINGS]:
            yield acronym_key(core), Form.ACRONYM
        return
    form = Form.MAIN if name.kind in (NameKind.RECOMMENDED, NameKind.USUAL) else Form.OTHER
    keys = [word.key for word in words]
    core_keys = [key for key in keys if key not in TRIMMINGS]
    yield " ".join(keys), form
    yield " ".join(core_keys), Form.TRIMMED
    for person in wording.honoured.values():
        yield " ".join([person[-1], *core_keys]), Form.OTHER
    yield from _shorter_forms(name.text[:_LONGEST_NAME])
    if CYRILLIC.match(name.text):
        yield from ((initials, Form.INITIALS) for initials in _initials(words))


def _shorter_forms(text: str) -> Iterator[tuple[str, Form]]:
    """Without what is in brackets, and a name or an acronym in quotation marks alone."""
    for shorter in (_ASIDE.sub("", text), *_QUOTED.findall(text)):
        if shorter != text and (words := read(shorter).words):
            keys = [word.key for word in words if word.key not in TRIMMINGS]
            if len(words) == 1 and words[0].is_acronym:
                yield acronym_key(words), Form.ACRONYM
            elif not HEADS.isdisjoint(keys):
                yield " ".join(keys), Form.TRIMMED


def _is_acronym(name: OrganisationName, words: list[Word]) -> bool:
    core = [word for word in words if word.key not in TRIMMINGS]
    if name.kind is NameKind.SHORT:
        return not any(word.key in HEADS for word in core) and all(w.is_acronym for w in core)
    return len(core) == 1 and core[0].is_acronym and len(core[0].text) <= _LONGEST_ACRONYM


def _initials(words: list[Word]) -> Iterator[str]:
    """«Челябинский государственный университет» is ЧГУ or ЧелГУ."""
    core = [word for word in words if word.key not in TRIMMINGS]
    if len(core) < 3 or not all(CYRILLIC.match(word.text) for word in core):
        return
    rest = "".join(word.text[0] for word in core[1:])
    for length in range(1, 5 if len(core) <= 4 else 2):
        yield "#" + spellings((core[0].text[:length] + rest).upper())[1]
