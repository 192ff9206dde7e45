"""A row's authors, with what its other columns say of each."""

import re
from collections import defaultdict

from msgspec.structs import replace

from catalog.identifiers import canonical
from catalog.record import Affiliation, Contributor, Name, Text
from catalog.text.characters import clean
from catalog.text.names import contributor_named, is_incomplete, parse_name, read_byline
from crosswalks.placeholders import is_placeholder
from crosswalks.rows.cells import Cell, Cells, items, loose_items
from crosswalks.rows.columns import ABOUT_AUTHOR

BETWEEN_AUTHORS = "|"

_BYLINES = ("original_authors", "authors", "authors_in_translation")
_ANCHOR = re.compile(r"<a [^<>]*+>([^<>]*+)</a>")

_People = list[Contributor]


def contributors_in(cells: Cells) -> tuple[Contributor, ...]:
    bylines = _bylines(cells)
    numbers = [number for number, group in bylines for _ in group]
    people = [person for _, group in bylines for person in group]
    # A translator in the byline has no share in the columns about the authors.
    authors = [at for at, person in enumerate(people) if person.role == "author"]
    authors = authors or list(range(len(people)))
    for cell in cells.take(*ABOUT_AUTHOR):
        places = [at for at in authors if cell.number in (0, numbers[at])]
        if cell.number and not any(numbers):
            places = authors[cell.number - 1 : cell.number]
        described = _described([people[at] for at in places], cell)
        if not described:
            cells.leave(cell)
        for at, person in zip(places, described, strict=False):
            people[at] = person
    for cell in cells.take("editor", "translator"):
        people += _people(cell, cells, cell.field)
    return tuple(people)


def byline_in(cell: Cell) -> str:
    """A line break parts two names, unless it falls inside one."""
    lines = list(filter(None, (clean(line).strip(",; ") for line in cell.written.splitlines())))
    is_list = len(lines) > 1 and all(parse_name(line).given for line in lines)
    return "; ".join(lines) if is_list else cell.value


def affiliations_by_author(text: str, authors: int) -> list[list[str]]:
    """Each author's affiliations, or nothing if the cell does not show whose they are."""
    if BETWEEN_AUTHORS in text.replace("||", "") or text.count(BETWEEN_AUTHORS) == authors - 1 > 0:
        shares = [items(share) for share in text.split(BETWEEN_AUTHORS)]
        return shares if len(shares) == authors else []
    places = items(text)
    if len(places) < 2 or authors == 1:
        return [places] * authors
    return [[place] for place in places] if len(places) == authors else []


def _people(cell: Cell, cells: Cells, role: str = "author") -> _People:
    byline = "; ".join(items(byline_in(cell)))
    if is_incomplete(byline):
        cells.leave(cell)
    people = read_byline(byline, role, cell.lang)
    return [person for person in people if not is_placeholder(person.names[0].printed)]


def _bylines(cells: Cells) -> list[tuple[int, _People]]:
    """The people under each number. A second column of the same length spells them otherwise."""
    columns = [(cell, _people(cell, cells)) for cell in cells.take(*_BYLINES)]
    columns += [(c, [contributor_named(_name_in_parts(c, cells))]) for c in cells.take("surname")]
    groups: dict[int, _People] = defaultdict(list)
    for cell, people in sorted(columns, key=lambda column: bool(column[0].lang)):
        group = groups[cell.number]
        if not group:
            group += people
        elif len(group) == len(people):
            pairs = zip(group, people, strict=True)
            group[:] = [replace(first, names=first.names + other.names) for first, other in pairs]
        else:
            cells.leave(cell)
    return sorted(groups.items())


def _name_in_parts(surname: Cell, cells: Cells) -> Name:
    place = ("given", surname.lang, surname.number)
    parts = [c for c in cells.all if c.value and (c.field, c.lang, c.number) == place]
    if not parts:
        return parse_name(surname.value, surname.lang)
    cells.use(*parts)
    given = " ".join(cell.value for cell in parts)
    return Name(f"{surname.value}, {given}", surname.value, given, lang=surname.lang)


def _described(people: _People, cell: Cell) -> _People:
    """Nobody, if it is in doubt whom the cell describes: a wrong link is worse than none."""
    if cell.field == "affiliations":
        shares = affiliations_by_author(cell.value, len(people))
        return [_placed(p, places, cell.lang) for p, places in zip(people, shares, strict=False)]
    values = loose_items(_ANCHOR.sub(r"\1", cell.value))
    if len(values) != len(people):
        return []
    found = [_identified(p, cell.field, value) for p, value in zip(people, values, strict=True)]
    return [person for person in found if person] if all(found) else []


def _identified(person: Contributor, field: str, value: str) -> Contributor | None:
    if is_placeholder(value):
        return person
    if field == "email":
        return replace(person, email=value) if "@" in value and not person.email else None
    known = canonical(field, value)
    return replace(person, identifiers=(*person.identifiers, known)) if known else None


def _placed(person: Contributor, places: list[str], lang: str) -> Contributor:
    texts = [Text(place, lang) for place in places if not is_placeholder(place)]
    known = person.affiliations
    if len(known) == len(texts) and all(each.printed[0].lang != lang for each in known):
        pairs = zip(known, texts, strict=True)
        return replace(person, affiliations=tuple(Affiliation((*a.printed, t)) for a, t in pairs))
    return replace(person, affiliations=(*known, *(Affiliation((text,)) for text in texts)))
