"""An affiliation: its printed forms, its parts, and what is known of the organisation."""

from catalog.record import Affiliation
from catalog.text import tex
from catalog.xml.markup import escape, language
from crosswalks.jats.conventions import CODE_ADDED_BY, COMPLETENESS, DERIVATION, FACTS, PARTS
from crosswalks.jats.writing.dialects import Dialect
from crosswalks.jats.writing.facts import organisation_facts
from crosswalks.jats.writing.identifiers import institution_id
from crosswalks.jats.writing.tags import Part, attribute, leaf, part, tag_in_place, use, wrap
from crosswalks.jats.writing.texts import inline, marks

_FIELDS = ("department", "organisation", "street", "city", "postcode", "country", "country_code")
_UNMARKED = dict.fromkeys(_FIELDS, "")


def affiliation(place: Affiliation, xml_id: str, dialect: Dialect) -> str:
    forms = _forms(place, dialect)
    if place.facts:  # Apart, so that they do not run into the text of the affiliation.
        forms.append((f' content-type="{FACTS}"', organisation_facts(place.facts)))
    if len(forms) == 1:
        return f'<aff id="{xml_id}"{forms[0][0]}>{forms[0][1]}</aff>'
    content = "".join(f"<aff{attributes}>{markup}</aff>" for attributes, markup in forms)
    return wrap("aff-alternatives", content, f' id="{xml_id}"')


def _forms(place: Affiliation, dialect: Dialect) -> list[tuple[str, str]]:
    """The attributes and content of each `aff`. Parts that no printed form has get their own."""
    parts = _parts(place, dialect)
    unprinted = "".join(markup for text, markup in parts if not text)
    grade = place.completeness and COMPLETENESS + place.completeness
    forms = [(marks(text), inline(text, dialect.mathml_version)) for text in place.printed]
    if forms and grade:
        forms[0] = (attribute("content-type", grade) + forms[0][0], forms[0][1])
    for index, text in enumerate(place.printed):
        if not tex.may_hold_formula(text.value) and (tagged := tag_in_place(text.value, parts)):
            forms[index] = (forms[index][0], tagged + unprinted)
            return forms
    listed = ", ".join(markup for text, markup in parts if text) + unprinted
    kind = attribute("content-type", f"{PARTS} {grade}" if grade and not forms else PARTS)
    return [*forms, (kind, listed)] if listed or not forms else forms


def _parts(place: Affiliation, dialect: Dialect) -> list[Part]:
    marked, other_derivations = _marks(place)
    return [
        part("institution", place.department, ' content-type="department"' + marked["department"]),
        Part(place.organisation, _institution(place, marked["organisation"], dialect)),
        part("addr-line", place.street, ' content-type="street"' + marked["street"]),
        part(dialect.city[0], place.city, dialect.city[1] + marked["city"]),
        part(dialect.postcode[0], place.postcode, dialect.postcode[1] + marked["postcode"]),
        Part(place.country, _country(place, marked)),
        *other_derivations,
    ]


def _marks(place: Affiliation) -> tuple[dict[str, str], list[Part]]:
    """Each part's language and origin, and an empty element for any derivation left over."""
    if not (place.lang or place.derivations):
        return _UNMARKED, []
    origins: dict[str, str] = {}
    others = []
    for added in place.derivations:
        if added.field in _FIELDS and getattr(place, added.field) and added.field not in origins:
            origins[added.field] = added.origin
        else:
            kind = attribute("content-type", f"{DERIVATION}:{added.field}")
            others.append(Part("", f"<named-content{kind}{use(added.origin)}/>"))
    marked = {field: language(place.lang) + use(origins.get(field, "")) for field in _FIELDS}
    if place.country:  # The name and the code share an element, but not always an origin.
        code = origins.get("country_code", "")
        marked["country"] += attribute("content-type", code and CODE_ADDED_BY + code)
    return marked, others


def _institution(place: Affiliation, attributes: str, dialect: Dialect) -> str:
    ids = "".join(institution_id(identifier, dialect) for identifier in place.identifiers)
    name = leaf("institution", place.organisation, attributes)
    is_wrapped = ids and dialect.has_institution_ids
    return wrap("institution-wrap", ids + name) if is_wrapped else name + ids


def _country(place: Affiliation, marked: dict[str, str]) -> str:
    if not (place.country or place.country_code):
        return ""
    attributes = marked["country" if place.country else "country_code"]
    code = attribute("country", place.country_code)
    return f"<country{code}{attributes}>{escape(place.country)}</country>"
