"""The forms under which an organisation is looked up."""

import re
import zlib
from collections.abc import Iterator, Sequence
from enum import IntEnum
from itertools import chain

import msgspec

from catalog.text.folding import CYRILLIC
from enrichment.authorities.ror.organisation import NameKind, Organisation
from enrichment.steps.affiliations.matching.spelling import listed_keys, spellings
from enrichment.steps.affiliations.matching.vocabulary import HEADS, TRIMMINGS
from enrichment.steps.affiliations.matching.words import Word, read

_LONGEST_NAME = 400
_LONGEST_ACRONYM = 8
_FEWEST_INITIALS = 3
_LONGEST_SYLLABLE = 4

_ASIDE = re.compile(r" \([^()]*\)| при .*")
_MAY_BE_SHORTENED = re.compile(r"[(«\"“]|при ")
_QUOTED = re.compile(r"[«\"“]([^«»\"“”]+)[»\"”]")


class Kind(IntEnum):
    """The more trustworthy come first."""

    MAIN = 0
    OTHER = 1
    TRIMMED = 2
    DEPARTMENT = 3
    ACRONYM = 4
    INITIALS = 5
    """An acronym that no source lists, made from a Russian name."""


_ACRONYMS = frozenset({Kind.ACRONYM, Kind.INITIALS})
_MAIN = frozenset({NameKind.RECOMMENDED, NameKind.USUAL})


class Form(msgspec.Struct, frozen=True, order=True, gc=False):
    """`keys` has spaces between the keys."""

    kind: Kind
    keys: str
    spelling: int = 0


def forms_of(organisation: Organisation) -> tuple[list[Form], set[str], bool]:
    """Its and its departments' forms, the keys that describe it, and if it honours a person."""
    forms: set[Form] = set()
    keys: set[str] = set()
    is_a_company = "company" in organisation.types
    for name in organisation.names:
        # ROR tells a company's offices apart as "Google (Canada)".
        own, honoured = _read(_ASIDE.sub("", name.text) if is_a_company else name.text, name.kind)
        forms.update(own)
        keys.update(honoured)
    is_dedicated = bool(keys)
    keys.update(" ".join([form.keys for form in forms if form.kind not in _ACRONYMS]).split())
    for name in (name for department in organisation.departments for name in department.names):
        own, honoured = _read(name.text, name.kind)
        keys.update(honoured)
        forms.update(
            Form(max(form.kind, Kind.DEPARTMENT), form.keys, form.spelling)
            for form in own
            if form.kind is not Kind.INITIALS
        )
    best = {(form.keys, form.spelling): form for form in sorted(forms, reverse=True) if form.keys}
    return list(best.values()), keys, is_dedicated


def acronym_key(words: Sequence[Word]) -> str:
    """Letter for letter, since an acronym has no stem. The mark keeps it apart from any word."""
    return "#" + "".join(word.latin for word in words)


def spelling_of(words: Sequence[Word]) -> int:
    """A checksum that tells Brasil from Brasília, whose keys are the same. Russian inflects."""
    listed = listed_keys()
    own = [w.latin for w in words if w.key not in listed and not "Ѐ" <= w.text[0] <= "ӿ"]
    return zlib.crc32(" ".join(sorted(own)).encode(errors="replace"))


def _read(text: str, kind: NameKind) -> tuple[list[Form], list[str]]:
    """A name's forms, and the keys of the person that it honours."""
    text = text[:_LONGEST_NAME]
    wording = read(text)
    words, core = wording.words, _core(wording.words)
    honoured = [*chain(*wording.honoured.values())]
    if _is_acronym(kind, core):
        runs = (words, core) if len(core) < len(words) else (words,)
        return [Form(Kind.ACRONYM, acronym_key(run)) for run in runs if run], honoured
    if kind is NameKind.SHORT and " " not in text and len(words) > 1:
        return [], honoured  # TU reads as "Technical University", which is no name of its.
    forms = [_form(Kind.MAIN if kind in _MAIN else Kind.OTHER, words)]
    if _MAY_BE_SHORTENED.search(text):
        forms += _shorter_forms(text)
    if len(core) < len(words):
        forms.append(_form(Kind.TRIMMED, core))
    for person in wording.honoured.values():
        forms.append(Form(Kind.OTHER, " ".join([person[-1], *(word.key for word in core)])))
    if CYRILLIC.match(text):
        forms += _initials(core)
    return forms, honoured


def _core(words: list[Word]) -> list[Word]:
    return [word for word in words if word.key not in TRIMMINGS]


def _form(kind: Kind, words: list[Word]) -> Form:
    return Form(kind, " ".join([word.key for word in words]), spelling_of(words))


def _is_acronym(kind: NameKind, core: list[Word]) -> bool:
    if kind is NameKind.SHORT:
        return all(word.is_acronym and word.key not in HEADS for word in core)
    return len(core) == 1 and core[0].is_acronym and len(core[0].text) <= _LONGEST_ACRONYM


def _shorter_forms(text: str) -> Iterator[Form]:
    """Without what is in brackets, and a name or an acronym in quotation marks alone."""
    for shorter in (_ASIDE.sub("", text), *_QUOTED.findall(text)):
        if shorter != text and (core := _core(read(shorter).words)):
            if _is_acronym(NameKind.OTHER, core):
                yield Form(Kind.ACRONYM, acronym_key(core))
            elif any(word.key in HEADS for word in core):
                yield _form(Kind.TRIMMED, core)


def _initials(core: list[Word]) -> Iterator[Form]:
    """«Челябинский государственный университет» is ЧГУ or ЧелГУ, and an «и» may be kept."""
    if len(core) < _FEWEST_INITIALS or not all(CYRILLIC.match(word.text) for word in core):
        return
    first, *others = core
    rest = "".join(word.text[0] for word in others)
    with_and = "".join(("и" if word.after == "и" else "") + word.text[0] for word in others)
    beginnings = [first.text[:length] for length in range(1, _LONGEST_SYLLABLE + 1)]
    for initials in (first.text[0] + with_and, *(beginning + rest for beginning in beginnings)):
        yield Form(Kind.INITIALS, "#" + "".join([spellings(letter)[1] for letter in initials]))
