"""Contributors and their names."""

import functools
import hashlib
from collections.abc import Iterable

from catalog.record import Affiliation, Contributor, Name
from catalog.xml.markup import language
from crosswalks.jats.conventions import AS_PRINTED, NAME_ORDERS
from crosswalks.jats.writing.affiliations import affiliation
from crosswalks.jats.writing.dialects import Dialect
from crosswalks.jats.writing.facts import PersonalFacts, personal_facts
from crosswalks.jats.writing.identifiers import contributor_id
from crosswalks.jats.writing.tags import attribute, leaf, use, wrap

_NO_FACTS = PersonalFacts()


def contributor_group(people: tuple[Contributor, ...], key: str, dialect: Dialect) -> str:
    """Everyone in byline order, then each affiliation once."""
    distinct = dict.fromkeys([place for person in people for place in person.affiliations])
    ids = _xml_ids(distinct, key) if distinct else {}
    content = ""
    for person, plain in zip(people, _without_facts(people), strict=True):
        markup = _person(person, personal_facts(person, dialect)) if person.facts else plain
        for place in person.affiliations:
            markup += f'<xref ref-type="aff" rid="{ids[place]}"{use(place.origin)}/>'
        content += wrap("contrib", markup, attribute("contrib-type", person.role))
    for place, xml_id in ids.items():
        content += affiliation(place, xml_id, dialect)
    is_byline = dialect.is_eudml and all(person.role == "author" for person in people)
    return wrap("contrib-group", content, ' content-type="authors"' if is_byline else "")


def personal_name(name: Name, word: str = "") -> str:
    """A `name`, followed by the printed form if its parts do not spell that."""
    attributes = language(name.lang) + use(name.origin, word)
    if not (name.surname or name.given or name.suffix):
        return leaf("string-name", name.printed, attributes)
    surname = leaf("surname", name.surname) or ("" if name.given else "<surname/>")
    content = surname + leaf("given-names", name.given) + leaf("suffix", name.suffix)
    for order, spell in NAME_ORDERS.items():
        if spell(name.surname, name.given, name.suffix) == name.printed:
            return wrap("name", content, attribute("content-type", order) + attributes)
    printed = leaf(
        "string-name", name.printed, f' content-type="{AS_PRINTED}"{language(name.lang)}'
    )
    return wrap("name", content, attributes) + printed


def _xml_ids(places: Iterable[Affiliation], key: str) -> dict[Affiliation, str]:
    """A key may hold any character, and an XML id may not."""
    digest = hashlib.blake2b(key.encode(errors="surrogatepass"), digest_size=8).hexdigest()
    return {place: f"r{digest}-aff{number}" for number, place in enumerate(places, 1)}


@functools.lru_cache(maxsize=1)
def _without_facts(people: tuple[Contributor, ...]) -> list[str]:
    """Kept for the next dialect, in which they are the same."""
    return ["" if person.facts else _person(person, _NO_FACTS) for person in people]


def _person(person: Contributor, facts: PersonalFacts) -> str:
    names = person.names
    return (
        "".join(map(contributor_id, person.identifiers))
        + (_body_names(names) if person.is_organisation else _personal_names(names, facts.names))
        + facts.description
        + leaf("email", person.email)
    )


def _personal_names(names: tuple[Name, ...], further: str) -> str:
    if len(names) < 2 and not further:
        return "".join(map(personal_name, names))
    content = personal_name(names[0], "primary") + "".join(map(personal_name, names[1:]))
    return wrap("name-alternatives", content + further)


def _body_names(names: tuple[Name, ...]) -> str:
    content = "".join(leaf("collab", n.printed, language(n.lang) + use(n.origin)) for n in names)
    return (wrap("collab-alternatives", content) if len(names) > 1 else content) or "<collab/>"
