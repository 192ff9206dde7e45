"""What speaks for a candidate beside the name. Each weight multiplies the odds; 1 says nothing."""

import re
from collections.abc import Collection, Iterator

from rapidfuzz import fuzz

from catalog.link import Reason
from catalog.text.folding import plain
from enrichment.authorities.wikidata.entity import Statement, label_in
from enrichment.steps.authors.person import IDENTIFIERS, Author, Person

MATHEMATICIAN = "Q170790"
SCHOLARS = frozenset({"Q901", MATHEMATICIAN, "Q1650915", "Q1622272"})
"""Scientist, mathematician, researcher and university teacher."""

# Up to each age, and up to each number of years after death.
_BY_AGE = ((14, 0), (18, 0.01), (21, 0.2), (72, 1), (80, 0.3), (90, 0.08), (100, 0.005))
_AFTER_DEATH = ((2, 0.4), (10, 0.02))
_REPRINT = 0.003
_UNDATED = 0.3
_OTHER_SCIENCE = 0.7
_NO_OCCUPATION = 0.5
_EMPLOYER = 30
_SCHOOL = 15
_OTHER_EMPLOYER = 0.6
_OTHER_IDENTIFIER = 0.001
_SUBJECT = 3
_SAME_ORGANISATION = 95
_STEM = 6

Evidence = tuple[float, Reason]


def evidence(author: Author, person: Person) -> Iterator[Evidence]:
    yield _life(author.year, person)
    yield from _occupation(person)
    yield from _workplace(author, person)
    yield from _subject(author.title, person)
    yield from _other_identifiers(author, person)


def is_scholar(person: Person, occupations: Collection[str]) -> bool:
    """Wikidata often gives a scholar no occupation at all."""
    return not person.occupations or not person.occupations.isdisjoint({*SCHOLARS, *occupations})


def _life(year: int | None, person: Person) -> Evidence:
    born, died, active = (person.years(name) for name in ("P569", "P570", "P1317"))
    if year is None:
        return _UNDATED, Reason("no-year")
    if born and year <= born[0]:
        return 0, Reason("born-later", (year,))
    if died and year > died[1]:
        late = year - died[1]
        weight = next((weight for most, weight in _AFTER_DEATH if late <= most), _REPRINT)
        return weight, Reason("died-years-before" if late > 1 else "died-year-before", (late, year))
    if born:
        ages = range(year - born[1], year - born[0] + 1)
        weight = sum(map(_by_age, ages)) / len(ages)
        return weight, Reason("aged", (ages[0], year)) if len(ages) < 5 else Reason("vague-dates")
    if known := died or active:
        distance = max(known[0] - year, year - known[1], 0)
        weight = 0.7 if distance <= 35 else 0.1 if distance <= 70 else 0
        return weight, Reason("died-in" if died else "active-in", (known[0],))
    return _UNDATED, Reason("no-dates")


def _by_age(age: int) -> float:
    return next((weight for most, weight in _BY_AGE if age <= most), 0)


def _occupation(person: Person) -> Iterator[Evidence]:
    if MATHEMATICIAN in person.occupations:
        yield 1, Reason("mathematician")
    elif person.occupations:
        yield _OTHER_SCIENCE, Reason("other-occupation")
    else:
        yield _NO_OCCUPATION, Reason("no-occupation")


def _workplace(author: Author, person: Person) -> Iterator[Evidence]:
    if not author.affiliations and not author.organisations:
        return
    if employer := _printed_place(author, person, "P108"):
        yield _EMPLOYER, Reason("worked-at", (employer,))
    elif school := _printed_place(author, person, "P69"):
        yield _SCHOOL, Reason("studied-at", (school,))
    elif any(person.entity.all("P108")):
        yield _OTHER_EMPLOYER, Reason("other-employer")


def _printed_place(author: Author, person: Person, name: str) -> str:
    """The label of the person's first such place that is among the author's affiliations."""
    for each in person.entity.all(name):
        if _is_affiliation(each, author):
            label = label_in(each.labels, "en", "mul", "ru")
            return label.text if label else each.item
    return ""


def _is_affiliation(place: Statement, author: Author) -> bool:
    if not author.organisations.isdisjoint((place.item, place.ror)):
        return True
    names = [name for label in place.labels if " " in (name := _folded(label.text))]
    texts = map(_folded, author.affiliations)
    return any(
        (fuzz.partial_ratio if len(text) > len(name) else fuzz.ratio)(name, text)
        >= _SAME_ORGANISATION
        for text in texts
        for name in names
    )


def _subject(title: str, person: Person) -> Iterator[Evidence]:
    labels = [label for each in person.entity.all("P101", "P800") for label in each.labels]
    stems = _stems(title) if labels else set()
    for label in labels if stems else ():
        if (own := _stems(label.text)) and own <= stems:
            yield _SUBJECT, Reason("own-subject", (label.text,))
            return


def _other_identifiers(author: Author, person: Person) -> Iterator[Evidence]:
    for scheme in IDENTIFIERS.values() if author.identifiers else ():
        printed = {each.value for each in author.identifiers if each.scheme == scheme}
        own = {each.value for each in person.identifiers if each.scheme == scheme}
        if printed and own and printed.isdisjoint(own):
            yield _OTHER_IDENTIFIER, Reason("other-identifier", (scheme,))


def _folded(text: str) -> str:
    return " ".join(map(plain, re.findall(r"\w+", text)))


def _stems(text: str) -> set[str]:
    return {word[:_STEM] for word in _folded(text).split() if len(word) > 3}
