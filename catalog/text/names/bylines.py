"""From a printed byline to its contributors. Every reader comes here."""

import re
from collections.abc import Iterable, Iterator

from msgspec.structs import replace

from catalog.caches import remembered
from catalog.identifiers import recognise
from catalog.record import Affiliation, Contributor, Text
from catalog.text import prose
from catalog.text.name_words import is_initial, is_suffix, is_title, names_a_body
from catalog.text.names.lists import BRACKETS, between_semicolons, split_names
from catalog.text.names.parts import contributor_named, is_organisation, is_plain_name, parse_name
from catalog.text.names.roles import (
    Label,
    credited,
    is_ditto,
    may_state_role,
    without_label,
    without_others,
)

ORCID = re.compile(r"[ ,;(\[]{0,3}(?:https?://orcid\.org/|ORCID:? ?)([\dX-]{19})[)\]]?")
_TOWN = re.compile(r"г\. ?\w|[^,\d]+, [^,\d]{2}")
_BETWEEN_NAMES = re.compile(r"(?:[,;]| и| and| et| und| &) |(?<=[. ])(?=\(|[Пп]ер\.)")
# "Ann B. Lee", "Lee A. B." and "Lee, Ann Mary" are one name, and need none of the rules below.
_WORD = "(?:[A-ZÀ-ÞА-Я][a-zß-öø-žа-яё]++(?:-(?=[A-ZА-Я]))?){1,2}+"
_INITIAL = r"(?:[A-ZА-Я]\. ?)"
_SIMPLE = re.compile(
    rf"(?:{_INITIAL}|{_WORD} ){{1,2}}{_INITIAL}?{_WORD}"
    rf"|{_WORD},? {_INITIAL}++|{_WORD}, {_WORD} {_WORD}"
)

_People = list[Contributor]


def read_byline(
    text: str, role: str = "author", lang: str = "", *, places: bool = False
) -> _People:
    """The people and bodies, each in `role` unless the byline gives another.

    With `places`, brackets after a run of names are known to hold the affiliation of them all.
    """
    if _is_one_name(text := prose.plain(text)):
        return [_named(text, role, lang)]
    text = ORCID.sub(r" (ORCID \1)", " ".join(text.split()))
    people: _People = []
    unlabelled = 0
    for given_role, names in _runs(without_others(text)):
        start = len(people)
        for person, label in _run(names, given_role or role, lang, places):
            people.append(person)
            first = max(unlabelled, 0 if label.is_plural else start)
            if label.is_shared:
                people[first:] = [replace(each, role=label.role) for each in people[first:]]
            if label.role or given_role:
                unlabelled = len(people)
    return [person for person in people if not is_ditto(person.names[0].printed)]


def is_incomplete(text: str) -> bool:
    """Whether the byline says "et al." or "idem", which its contributors cannot show."""
    return not _is_one_name(text) and (without_others(text) != text or _has_ditto(text))


def with_authors_above(text: str, above: str) -> str:
    """The byline with the authors of the one above it, if any, in the place of «Его же»."""
    if not _has_ditto(text):
        return text
    names = [each.names[0].printed for each in read_byline(above) if each.role == "author"]
    if not names:
        return text
    parts = [text] if is_ditto(text) else [part.strip() for part in _BETWEEN_NAMES.split(text)]
    found = "; ".join("; ".join(names) if is_ditto(part) else part for part in parts)
    return found.replace("; (", " (")


def as_bylines(people: Iterable[Contributor]) -> tuple[Contributor, ...]:
    """The people of fields that are meant for one name each, and may hold a whole byline."""
    return tuple(each for person in people for each in _as_byline(person))


@remembered(256)
def _is_one_name(text: str) -> bool:
    if is_plain_name(text):
        return text.isascii() or len(split_names(text)) == 1
    return bool(_SIMPLE.fullmatch(text)) and not may_state_role(text)


def _has_ditto(text: str) -> bool:
    return is_ditto(text) or any(is_ditto(part.strip()) for part in _BETWEEN_NAMES.split(text))


def _as_byline(person: Contributor) -> _People:
    if all(_is_one_name(name.printed) for name in person.names):
        return [person]
    # What the source has marked up as a body, or as a surname, stands.
    if person.is_organisation or any(n != parse_name(n.printed, n.lang) for n in person.names):
        return [person]
    forms = [read_byline(name.printed, person.role, name.lang) for name in person.names]
    counts = set(map(len, forms))
    # An identifier or an address cannot be shared out.
    is_personal = bool(person.identifiers or person.email)
    if len(counts) != 1 or counts == {0} or (is_personal and counts != {1}):
        return [person]
    people = [
        replace(
            first,
            names=tuple(each.names[0] for each in (first, *others)),
            affiliations=person.affiliations + first.affiliations,
        )
        for first, *others in zip(*forms, strict=True)
    ]
    identifiers = person.identifiers + people[0].identifiers
    people[0] = replace(people[0], identifiers=identifiers, email=person.email, facts=person.facts)
    return people


def _runs(text: str) -> Iterator[tuple[str, str]]:
    """Each list of names in one role. "(пер. Д. Зайцева)" comes after the list that it is in."""
    for piece in between_semicolons(text):
        asides = [b[0] for b in BRACKETS.finditer(piece) if _is_credit(b[0][1:-1])]
        if asides:
            piece = BRACKETS.sub(lambda b: "" if _is_credit(b[0][1:-1]) else b[0], piece)
        inner = (part for aside in asides for part in between_semicolons(aside[1:-1]))
        for part in (piece, *inner):
            yield from credited(part)


def _is_credit(text: str) -> bool:
    return len(list(credited(text))) > 1 and not next(credited(text))[1]


def _run(text: str, role: str, lang: str, places: bool) -> list[tuple[Contributor, Label]]:
    labelled = [without_label(name) for name in split_names(text)]
    labelled = [(name, label) for name, label in labelled if name]
    remarks = [_last_remark(name) for name, _ in labelled]
    # One such remark may be a maiden name or a pseudonym. Beside several names, they are places.
    are_places = places or sum(not _is_of_given_names(*each) for each in remarks if each[1]) > 1
    found = []
    shared = ""
    for (whole, label), (name, remark) in reversed(list(zip(labelled, remarks, strict=True))):
        is_place = bool(remark) and (are_places or names_a_body(remark) or _TOWN.match(remark))
        shared = remark if is_place else shared * places
        if is_place and not label.role:
            name, label = without_label(name)
        person = _identified(name if is_place else whole, label.role or role, lang)
        affiliations = (Affiliation((Text(each),)) for each in between_semicolons(shared))
        found.append((replace(person, affiliations=tuple(affiliations)), label))
    return found[::-1]


def _last_remark(printed: str) -> tuple[str, str]:
    """A person's name and the words in brackets after it, unless they are dates or of the name."""
    last = list(BRACKETS.finditer(printed))[-1:] if printed.rstrip(".").endswith(")") else []
    if not last or not printed[: last[0].start()].strip():
        return printed, ""
    name, remark = printed[: last[0].start()].rstrip(), last[0][0][1:-1].strip()
    is_of_name = all(is_initial(w) or is_suffix(w) or is_title(w) for w in remark.split())
    is_wording = remark[:1].isupper() or remark.startswith(("г.", "the "))
    if is_of_name or not is_wording or remark.startswith("ORCID") or is_organisation(name):
        return printed, ""
    return name, remark


def _is_of_given_names(name: str, remark: str) -> bool:
    """Catalogues spell initials out: "Carrel, H. A. (Hyman Andrew)"."""
    return name.partition(", ")[2][:1] == remark[:1]


def _identified(printed: str, role: str, lang: str) -> Contributor:
    orcids = [recognise(number) for number in ORCID.findall(printed)]
    if len(orcids) != 1 or not orcids[0] or ORCID.match(printed):
        return _named(printed, role, lang)
    return replace(_named(ORCID.sub("", printed), role, lang), identifiers=(orcids[0],))


def _named(printed: str, role: str, lang: str) -> Contributor:
    return contributor_named(parse_name(printed, lang), role)
