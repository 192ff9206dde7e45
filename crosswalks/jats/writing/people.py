"""Contributors, their names and their affiliations."""

import hashlib

from catalog import tex
from catalog.markup import escape, language
from catalog.record import Affiliation, Contributor, Name
from crosswalks.jats.conventions import AS_PRINTED, NAME_ORDERS, PARTS
from crosswalks.jats.writing.dialects import Dialect
from crosswalks.jats.writing.identifiers import contributor_id, institution_id
from crosswalks.jats.writing.tags import (
    Part,
    attribute,
    leaf,
    part,
    tag_in_place,
    use,
    wrap,
)
from crosswalks.jats.writing.texts import inline, marks


def contributor_group(people: tuple[Contributor, ...], key: str, dialect: Dialect) -> str:
    """Everyone in byline order, then each affiliation once."""
    distinct = dict.fromkeys(place for person in people for place in person.affiliations)
    prefix = _id_prefix(key) if distinct else ""
    ids = {place: f"{prefix}-aff{number}" for number, place in enumerate(distinct, 1)}
    content = [_contributor(person, ids) for person in people]
    content += [_affiliation(place, xml_id, dialect) for place, xml_id in ids.items()]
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


def _contributor(person: Contributor, ids: dict[Affiliation, str]) -> str:
    content = [
        *map(contributor_id, person.identifiers),
        _body_names(person.names) if person.is_organisation else _personal_names(person.names),
        leaf("email", person.email),
        *(f'<xref ref-type="aff" rid="{ids[a]}"{use(a.origin)}/>' for a in person.affiliations),
    ]
    return wrap("contrib", "".join(content), attribute("contrib-type", person.role))


def _personal_names(names: tuple[Name, ...]) -> str:
    if len(names) < 2:
        return "".join(map(personal_name, names))
    content = personal_name(names[0], "primary") + "".join(map(personal_name, names[1:]))
    return wrap("name-alternatives", content)


def _body_names(names: tuple[Name, ...]) -> str:
    content = "".join(leaf("collab", n.printed, language(n.lang) + use(n.origin)) for n in names)
    return (wrap("collab-alternatives", content) if len(names) > 1 else content) or "<collab/>"


def _affiliation(place: Affiliation, xml_id: str, dialect: Dialect) -> str:
    forms = _affiliation_forms(place, dialect)
    if len(forms) == 1:
        return f'<aff id="{xml_id}"{forms[0][0]}>{forms[0][1]}</aff>'
    content = "".join(f"<aff{attributes}>{markup}</aff>" for attributes, markup in forms)
    return wrap("aff-alternatives", content, f' id="{xml_id}"')


def _affiliation_forms(place: Affiliation, dialect: Dialect) -> list[tuple[str, str]]:
    """The attributes and content of each `aff`. Parts that no printed form has get their own."""
    parts = _affiliation_parts(place, dialect)
    unprinted = "".join(markup for text, markup in parts if not text)
    forms = [(marks(text), inline(text, dialect)) for text in place.printed]
    for index, text in enumerate(place.printed):
        if not tex.may_hold_formula(text.value) and (tagged := tag_in_place(text.value, parts)):
            forms[index] = (marks(text), tagged + unprinted)
            return forms
    listed = ", ".join(markup for text, markup in parts if text) + unprinted
    return [*forms, (f' content-type="{PARTS}"', listed)] if listed or not forms else forms


def _affiliation_parts(place: Affiliation, dialect: Dialect) -> list[Part]:
    ids = "".join(institution_id(identifier, dialect) for identifier in place.identifiers)
    institution = leaf("institution", place.organisation)
    if ids:
        is_wrapped = dialect.has_institution_ids
        institution = (
            wrap("institution-wrap", ids + institution) if is_wrapped else institution + ids
        )
    code = attribute("country", place.country_code)
    country = f"<country{code}>{escape(place.country)}</country>" if code or place.country else ""
    return [
        part("institution", place.department, ' content-type="department"'),
        Part(place.organisation, institution),
        part("addr-line", place.street, ' content-type="street"'),
        part(dialect.city[0], place.city, dialect.city[1]),
        part(dialect.postcode[0], place.postcode, dialect.postcode[1]),
        Part(place.country, country),
    ]
