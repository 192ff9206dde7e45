"""Authors and other contributors."""

import re

from msgspec.structs import replace

from catalog.record import Affiliation, Contributor, Name, Record, Role, Text
from catalog.text.languages import script_of
from catalog.text.names import ORCID, is_incomplete, is_organisation, read_byline, split_names
from catalog.text.sounds import begin_alike, sounds
from crosswalks.dublin_core.addresses import is_from_ojs
from crosswalks.dublin_core.fields import Field, Slots, with_extras
from crosswalks.placeholders import is_placeholder

_NOT_NAMES = frozenset({"orcid", "authorid", "email", "affiliation", "authoraffiliation"})


def contributors(slots: Slots, found: Record) -> Record:
    named = [field for field in slots["people"] if field.qualifier.lower() not in _NOT_NAMES]
    if len(distinct := dict.fromkeys(named)) * 2 == len(named) and not _may_be_namesakes(named):
        # Dryad sends its whole list twice. One name twice may be two people: Wang, J.
        named = list(distinct)
    from_ojs = is_from_ojs(found)
    people = [each for field in _authors_first(named) for each in _people(field, from_ojs)]
    unread = [
        field
        for field in slots["people"]
        if field.qualifier.lower() in _NOT_NAMES or is_incomplete(field.value)
    ]
    return with_extras(replace(found, contributors=_once_each(people)), unread)


def _authors_first(named: list[Field]) -> list[Field]:
    authors = [field for field in named if _role(field) == "author"]
    if len(authors) == len(named):
        return named
    # DSpace 1.x lists each author a second time as a contributor.
    listed = {field.value for field in authors}
    others = (field for field in named if _role(field) != "author")
    return authors + [f for f in others if _role(f) != "contributor" or f.value not in listed]


def _once_each(people: list[Contributor]) -> tuple[Contributor, ...]:
    """Russian journals list the whole byline twice, in Cyrillic and in Latin letters."""
    if len(people) % 2:
        return tuple(people)
    cyrillic = [person for person in people if script_of(person.names[0].printed) == "Cyrl"]
    latin = [person for person in people if person not in cyrillic]
    if not cyrillic or len(cyrillic) != len(latin):
        return tuple(people)
    pairs = list(zip(cyrillic, latin, strict=True))
    if not all(a.role == b.role and _is_romanised(a.names[0], b.names[0]) for a, b in pairs):
        return tuple(people)
    return tuple(_joined(*sorted(pair, key=people.index)) for pair in pairs)


def _joined(first: Contributor, second: Contributor) -> Contributor:
    printed = [text for each in first.affiliations + second.affiliations for text in each.printed]
    translated = (replace(text, role=Role.TRANSLATION) for text in printed[1:])
    is_one_place = len({script_of(text.value) for text in printed}) == len(printed) == 2
    places = (Affiliation((printed[0], *translated)),) if is_one_place else ()
    return replace(
        first,
        names=first.names + second.names,
        identifiers=first.identifiers + second.identifiers,
        affiliations=places or first.affiliations + second.affiliations,
    )


def _may_be_namesakes(named: list[Field]) -> bool:
    return len(named) == 2 and _is_inverted_name(named[0].value)


def _role(field: Field) -> str:
    if field.element == "dc:creator":
        return "author"
    return "contributor" if field.qualifier in ("", "other") else field.qualifier.lower()


def _people(field: Field, from_ojs: bool) -> list[Contributor]:
    byline, places = _without_affiliation(field.value, from_ojs)
    people = read_byline(byline, _role(field), field.lang)
    named = [person for person in people if not is_placeholder(person.names[0].printed)]
    return [replace(p, affiliations=p.affiliations + places) for p in named] if places else named


def _without_affiliation(value: str, from_ojs: bool) -> tuple[str, tuple[Affiliation, ...]]:
    """OJS 2 writes "Surname, Given; Affiliation", where zbMATH writes a list of people."""
    if ";" not in value:
        return value, ()
    person, _, rest = ORCID.sub("", value).partition(";")
    if not rest.strip() or is_organisation(person) or len(split_names(person)) != 1:
        return value, ()
    following = rest.partition(";")[0]
    if is_organisation(following) or (from_ojs and not _is_inverted_name(following)):
        orcids = "".join(match[0] for match in ORCID.finditer(value))
        return person + orcids, (Affiliation((Text(rest.strip()),)),)
    return value, ()


def _is_inverted_name(text: str) -> bool:
    return bool(re.fullmatch(r" ?[^\s,]+, (?:\w\. ?)+", text))


def _is_romanised(cyrillic: Name, latin: Name) -> bool:
    """The surnames sound the same, and the given names begin alike."""
    is_one_surname = not sounds(cyrillic.surname).isdisjoint(sounds(latin.surname))
    return is_one_surname and bool(cyrillic.given) and begin_alike(cyrillic.given, latin.given)
