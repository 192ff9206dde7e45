"""Lays a curator's `authors` and `affiliations` over a record's contributors."""

import re
from itertools import product

from msgspec.structs import replace

from catalog.record import Affiliation, Contributor, Name, Record, Text
from catalog.spellings import MODERNISED, TRANSLITERATED
from catalog.text.names import contributor_named, is_organisation, parse_name, split_names
from catalog.text.russian import transliterate
from crosswalks.rows.cells import Cell, items
from crosswalks.rows.export import address, addresses, byline, is_author, said
from crosswalks.rows.people import affiliations_by_author
from crosswalks.rows.wording import language_after

_SAME_PERSON = 65
_MOST_PAIRS = 10_000


def with_authors(record: Record, cell: Cell) -> Record:
    old = list(filter(is_author, record.contributors))
    known = set(map(byline, old))
    names = [
        n for item in items(cell.value) for n in ([item] if item in known else split_names(item))
    ]
    same = _same_people(names, old)
    is_one_for_one = len(names) == len(old)
    authors = []
    for at, name in enumerate(names):
        if at in same:
            authors.append(_renamed(old[same[at]], name))
        else:
            # Another person takes over the place's affiliations, and no one's identifiers.
            is_in_place = is_one_for_one and at not in same.values()
            places = tuple(said(old[at].affiliations)) if is_in_place else ()
            authors.append(replace(contributor_named(parse_name(name)), affiliations=places))
    return replace(record, contributors=_in_places(record.contributors, authors))


def with_affiliations(record: Record, cell: Cell) -> Record:
    """If the authors are no longer as many as the cell has it, it is kept as an extra."""
    authors = list(filter(is_author, record.contributors))
    shares = affiliations_by_author(cell.value, len(authors))
    if not shares:
        extras = dict.fromkeys((*record.extras, cell.as_extra()))
        return replace(record, extras=tuple(extras)) if cell.value else record
    authors = [_placed(person, share) for person, share in zip(authors, shares, strict=True)]
    return replace(record, contributors=_in_places(record.contributors, authors))


def _in_places(
    people: tuple[Contributor, ...], authors: list[Contributor]
) -> tuple[Contributor, ...]:
    """Editors and the like stay where they are."""
    places = [at for at, person in enumerate(people) if is_author(person)]
    found = [[] if is_author(person) else [person] for person in people]
    for at, author in zip(places, authors, strict=False):
        found[at].append(author)
    found.insert(places[-1] + 1 if places else 0, authors[len(places) :])
    return tuple(person for group in found for person in group)


def _same_people(names: list[str], old: list[Contributor]) -> dict[int, int]:
    """For the position of a name, that of the author who had it, or one much like it."""
    free: dict[str, list[int]] = {}
    for at, person in enumerate(old):
        free.setdefault(byline(person), []).append(at)
    same = {at: free[name].pop(0) for at, name in enumerate(names) if free.get(name)}
    left = {at for places in free.values() for at in places}
    new = [at for at in range(len(names)) if at not in same]
    pairs = product(new, left) if len(new) * len(left) <= _MOST_PAIRS else ()
    scored = [(-_likeness(names[to], old[at]), abs(to - at), to, at) for to, at in pairs]
    for score, _, to, at in sorted(scored):
        if -score >= _SAME_PERSON and to not in same and at in left:
            same[to] = at
            left.remove(at)
    return same


def _likeness(printed: str, person: Contributor) -> float:
    """Surnames decide, so that "Ivanov" is like "Иванов И. И.", and "Petrov I. I." is not."""
    from rapidfuzz import fuzz

    name = parse_name(printed)
    return max(
        fuzz.token_set_ratio(_letters(name), _letters(old)) + fuzz.ratio(printed, old.printed) / 100
        for old in person.names
    )


def _letters(name: Name) -> str:
    return " ".join(re.findall(r"\w+", transliterate((name.surname or name.printed)[:200]).lower()))


def _renamed(person: Contributor, printed: str) -> Contributor:
    """The forms that were made from the old name go with it."""
    if printed == byline(person):
        return person
    old = said(person.names)[0]
    name = parse_name(printed, language_after(old.printed, old.lang, printed))
    others = (
        other
        for other in person.names
        if other != old and other.origin not in (MODERNISED, TRANSLITERATED)
    )
    is_body = is_organisation(printed) or (person.is_organisation and not name.given)
    return replace(person, names=(name, *others), is_organisation=is_body)


def _placed(person: Contributor, places: list[str]) -> Contributor:
    """An unchanged affiliation keeps its parts. One with no text to show stays."""
    if places == addresses(person):
        return person
    known = {address(each): each for each in reversed(said(person.affiliations))}
    unshown = (each for each in said(person.affiliations) if not address(each))
    found = (known.get(place) or Affiliation((Text(place),)) for place in places)
    return replace(person, affiliations=(*found, *unshown))
