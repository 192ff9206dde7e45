"""Contributors and their names."""

import hashlib

from catalog.markup import language
from catalog.record import Affiliation, Contributor, Name
from crosswalks.jats.conventions import AS_PRINTED, NAME_ORDERS
from crosswalks.jats.writing.affiliations import affiliation
from crosswalks.jats.writing.dialects import Dialect
from crosswalks.jats.writing.facts import PersonalFacts, personal_facts
from crosswalks.jats.writing.identifiers import contributor_id
from crosswalks.jats.writing.tags import attribute, leaf, use, wrap

_NO_FACTS = PersonalFacts()


def contributor_group(people: tuple[Contributor, ...], key: str, dialect: Dialect) -> str:
    """Everyone in byline order, then each affiliation once."""
    distinct = dict.fromkeys(place for person in people for place in person.affiliations)
    prefix = _id_prefix(key) if distinct else ""
    ids = {place: f"{prefix}-aff{number}" for number, place in enumerate(distinct, 1)}
    content = [_contributor(person, ids, dialect) for person in people]
    content += [affiliation(place, xml_id, dialect) for place, xml_id in ids.items()]
    is_byline = dialect.is_eudml and all(person.role == "author" for person in people)
    return wrap("contrib-group", "".join(content), ' content-type="authors"' if is_byline else "")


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


def _id_prefix(key: str) -> str:
    """A key may hold any character, and an XML id may not."""
    return "r" + hashlib.blake2b(key.encode(errors="surrogatepass"), digest_size=8).hexdigest()


def _contributor(person: Contributor, ids: dict[Affiliation, str], dialect: Dialect) -> str:
    names = person.names
    facts = personal_facts(person, dialect) if person.facts else _NO_FACTS
    content = [
        *map(contributor_id, person.identifiers),
        _body_names(names) if person.is_organisation else _personal_names(names, facts.names),
        facts.description,
        leaf("email", person.email),
        *(f'<xref ref-type="aff" rid="{ids[a]}"{use(a.origin)}/>' for a in person.affiliations),
    ]
    return wrap("contrib", "".join(content), attribute("contrib-type", person.role))


def _personal_names(names: tuple[Name, ...], further: str) -> str:
    if len(names) < 2 and not further:
        return "".join(map(personal_name, names))
    content = personal_name(names[0], "primary") + "".join(map(personal_name, names[1:]))
    return wrap("name-alternatives", content + further)


def _body_names(names: tuple[Name, ...]) -> str:
    content = "".join(leaf("collab", n.printed, language(n.lang) + use(n.origin)) for n in names)
    return (wrap("collab-alternatives", content) if len(names) > 1 else content) or "<collab/>"
