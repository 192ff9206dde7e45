"""What a linked person adds to a record: names, identifiers, facts, and that year's employer."""

from collections.abc import Iterator

from msgspec.structs import replace

from catalog.additions import AboutPerson
from catalog.identifiers import canonical
from catalog.record import Affiliation, Fact, Identifier, Name, Text
from catalog.text.names import parse_name
from enrichment.authorities.wikidata.entity import Entity, Statement, label_in
from enrichment.authorities.wikidata.facts import ORIGIN, facts_of, served, tag_of
from enrichment.steps.authors.person import IDENTIFIERS, Person

_LANGUAGES = ("ru", "en", "fr", "de")
_PRESENT = ("P734", "P735", "P1559", "P1477", "P569", "P570", "P106", "P512", "P101", "P800")
_PAST_TOO = ("P108", "P463")


def with_biography(about: AboutPerson, person: Entity, year: int | None) -> AboutPerson:
    statements = (*person.best(*_PRESENT), *person.all(*_PAST_TOO))
    facts = [fact for statement in statements for fact in facts_of(statement)]
    facts += [Fact("wikipedia", page.text, page.lang, origin=ORIGIN) for page in person.wikipedia]
    employers = tuple(map(_as_affiliation, employers_in(person, year))) if year else ()
    return replace(
        about,
        names=(*_names(person), *about.names),
        identifiers=(*about.identifiers, *identifiers_of(person)),
        facts=tuple(dict.fromkeys(facts)),
        employers=employers,
        year=year if employers else None,
    )


def identifiers_of(person: Entity) -> Iterator[Identifier]:
    for name, scheme in IDENTIFIERS.items():
        for statement in person.best(name):
            if found := canonical(scheme, statement.text):
                yield replace(found, origin=ORIGIN)


def employers_in(person: Entity, year: int) -> list[Statement]:
    """A post with no end is taken to last until the next one begins, or until death."""
    posts = [each for each in person.all("P108") if each.start is not None and each.item]
    died = Person(person).years("P570")
    if died and year > died[1]:
        return []
    starts = [each.start for each in posts if each.start is not None and each.start <= year]
    held = (
        each
        for each in posts
        if each.start in starts
        and (year == each.start or not each.is_end_unknown)
        and (each.start == max(starts) if each.end is None else year <= each.end)
    )
    return list({each.item: each for each in held}.values())


def _names(person: Entity) -> Iterator[Name]:
    for lang in _LANGUAGES:
        # `mul` is in Latin letters, so it is no Russian name.
        if label := label_in(person.labels, lang, *["mul"] * (lang != "ru")):
            yield replace(parse_name(label.text, lang), origin=ORIGIN)


def _as_affiliation(post: Statement) -> Affiliation:
    labels = served(post.labels)
    identifiers = [("ror", post.ror), ("wikidata", post.item)]
    return Affiliation(
        printed=tuple(Text(label.text, tag_of(label), origin=ORIGIN) for label in labels),
        organisation=labels[0].text if labels else "",
        identifiers=tuple(Identifier(by, value, ORIGIN) for by, value in identifiers if value),
        origin=ORIGIN,
    )
