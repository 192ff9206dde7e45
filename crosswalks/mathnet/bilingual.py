"""Makes one record of an article's Russian and English pages."""

from collections.abc import Iterable
from typing import TypeVar

from msgspec.structs import replace

from catalog.errors import UnreadableError
from catalog.normalise.values import distinct
from catalog.record import (
    Affiliation,
    Citation,
    Contributor,
    Extra,
    Name,
    Record,
    RelationKind,
    Role,
    Text,
    Venue,
)
from catalog.text.decoding import decode
from crosswalks.amsbib.reading import with_translated_forms
from crosswalks.mathnet import versions
from crosswalks.mathnet.article import read_page

_Identified = TypeVar("_Identified", Contributor, Affiliation)


def read_pages(fetched: list[bytes], identifier: str) -> tuple[Record, tuple[str, ...]]:
    """A harvested article, and the repairs that it took. Its Russian page comes first."""
    pages = [decode(page).text for page in fetched]
    repairs: tuple[str, ...] = ()
    try:
        record = read_article(*pages)
    except UnreadableError as error:
        record = read_article(pages[0])
        repairs = (f"read without its English page ({error})",)
    if not any(each.value == identifier for each in record.identifiers):
        raise UnreadableError("the page is that of another article")
    return record, repairs


def read_article(*pages: str) -> Record:
    """The record of an article, from its Russian page, its English page, or both in any order."""
    read = [read_page(page) for page in pages]
    ids = sorted({page.id for page in read})
    if len(ids) != 1:
        cause = f"are of different articles: {', '.join(ids)}" if ids else "are missing"
        raise UnreadableError(f"The pages {cause}.")
    by_language = {page.lang: page.record for page in read}
    if any(page.record != by_language[page.lang] for page in read):
        raise UnreadableError(f"Two pages of {ids[0]} are in the same language, yet they differ.")
    if len(by_language) == 2:
        record = _merged(by_language["ru"], by_language["en"])
    else:
        record = with_translated_forms(read[0].record)
    return replace(
        record,
        titles=_with_roles(record.titles, record),
        abstracts=_with_roles(record.abstracts, record),
        keywords=_with_roles(record.keywords, record),
    )


def _merged(russian: Record, english: Record) -> Record:
    """The Russian page has the last word on where the article was printed."""
    if _leads_with_translation(english, russian):
        english = versions.as_original(english, replace(versions.as_citation(russian), venue=""))
    if translation := versions.translation_of(english):
        russian = versions.with_translation(russian, translation)
    people, unpaired = _people(russian.contributors, english.contributors)
    return replace(
        russian,
        languages=russian.languages or english.languages,
        titles=_both(russian.titles, english.titles),
        contributors=people,
        abstracts=_both(russian.abstracts, english.abstracts),
        keywords=_both(russian.keywords, english.keywords),
        classifications=distinct(russian.classifications + english.classifications),
        venue=Venue(_both(russian.venue.titles, _variants(english.venue.titles))),
        publishers=_both(russian.publishers, _variants(english.publishers)),
        history=russian.history or english.history,
        identifiers=versions.united(russian.identifiers, english.identifiers),
        links=distinct(russian.links + english.links),
        references=russian.references or english.references,
        extras=distinct(
            (*russian.extras, *english.extras, *unpaired, *_leftovers(russian, english))
        ),
    )


def _leads_with_translation(english: Record, russian: Record) -> bool:
    """Whether the English page cites the translation in the place of the article itself."""
    cited = versions.as_citation(english)
    translation = versions.translation_of(russian) or Citation()
    translated_dois = set(translation.identifiers) - set(russian.identifiers)
    is_other = versions.are_different(cited, versions.as_citation(russian))
    return is_other or not translated_dois.isdisjoint(cited.identifiers)


def _leftovers(russian: Record, english: Record) -> Iterable[Extra]:
    """The English forms of values that a record holds only once."""
    if english.place not in {"", russian.place}:
        yield Extra("amsbib:publaddr", english.place, "en")
    for relation in english.relations:
        if relation.kind is RelationKind.PART_OF and relation not in russian.relations:
            yield Extra("amsbib:inbook", relation.target.title, "en")


def _people(
    russian: tuple[Contributor, ...], english: tuple[Contributor, ...]
) -> tuple[tuple[Contributor, ...], list[Extra]]:
    """An author with no certain twin is noted, since a second entry could be the same person."""
    if not russian:
        return english, []
    pairs, unpaired = _paired(russian, english)
    people, notes = [], []
    for person, twin in pairs:
        people.append(_person(person, twin) if twin else person)
    for person in unpaired:
        notes.append(Extra(f"mathnet:{person.role}", person.names[0].printed, "en"))
        notes += [
            Extra("mathnet:affiliation", a.printed[0].value, "en") for a in person.affiliations
        ]
    return tuple(people), notes


def _person(russian: Contributor, english: Contributor) -> Contributor:
    pairs, unpaired = _paired(russian.affiliations, english.affiliations)
    places = tuple(_place(place, twin) if twin else place for place, twin in pairs)
    names: dict[str, Name] = {}
    for name in russian.names + english.names:
        names.setdefault(name.printed, name)
    return replace(
        russian,
        names=tuple(names.values()),
        identifiers=russian.identifiers or english.identifiers,
        affiliations=places + unpaired,
    )


def _place(russian: Affiliation, english: Affiliation) -> Affiliation:
    translated = tuple(replace(text, role=Role.TRANSLATION) for text in english.printed)
    return replace(
        russian,
        printed=_both(russian.printed, translated),
        identifiers=russian.identifiers or english.identifiers,
    )


def _paired(
    own: tuple[_Identified, ...], others: tuple[_Identified, ...]
) -> tuple[list[tuple[_Identified, _Identified | None]], tuple[_Identified, ...]]:
    """Each of `own` with its twin, by id or else by position; and the others that have no twin."""
    free = dict(enumerate(others))
    twins: dict[int, _Identified] = {}
    for position, one in enumerate(own):
        same = (p for p, other in free.items() if one.identifiers == other.identifiers != ())
        if (found := next(same, None)) is not None:
            twins[position] = free.pop(found)
    # A position means something only if the lists are as long, and their ids are in one order.
    if len(own) == len(others) and all(others[p] is twin for p, twin in twins.items()):
        for position in list(free):
            if not (own[position].identifiers and others[position].identifiers):
                twins[position] = free.pop(position)
    return [(one, twins.get(position)) for position, one in enumerate(own)], tuple(free.values())


def _with_roles(texts: tuple[Text, ...], record: Record) -> tuple[Text, ...]:
    """The texts in the publication's language first; the rest are their translations."""
    if record.languages:
        is_told = any(text.lang in record.languages for text in texts)
        originals = set(record.languages) if is_told else {""}
    elif len(record.titles) > 1 or versions.translation_of(record):
        originals = {text.lang for text in texts} - {"en"}
    else:
        return texts
    own = tuple(replace(text, role=Role.ORIGINAL) for text in texts if text.lang in originals)
    return own + tuple(replace(t, role=Role.TRANSLATION) for t in texts if t.lang not in originals)


def _variants(texts: tuple[Text, ...]) -> tuple[Text, ...]:
    """The English page transliterates these names more often than it translates them."""
    return tuple(replace(t, role=Role.VARIANT) if t.role is Role.ORIGINAL else t for t in texts)


def _both(russian: tuple[Text, ...], english: tuple[Text, ...]) -> tuple[Text, ...]:
    """A text that both pages print is kept once, in the language that either of them tells."""
    told = {text.value: text.lang for text in english}
    own = tuple(replace(text, lang=text.lang or told.get(text.value, "")) for text in russian)
    seen = {(text.value, lang) for text in own for lang in (text.lang, "")}
    return own + tuple(text for text in english if (text.value, text.lang) not in seen)
