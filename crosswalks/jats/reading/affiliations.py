"""An affiliation: its printed forms, its parts, and what is known of the organisation."""

from collections.abc import Iterator

from msgspec.structs import replace

from catalog.identifiers import recognise
from catalog.record import Affiliation, Derivation, Identifier, Text
from catalog.text.characters import clean
from catalog.text.mixed_text import read_fields, read_text
from catalog.xml.elements import address_of, local_name
from crosswalks.jats import conventions
from crosswalks.jats.reading.document import (
    Document,
    Element,
    children,
    descendants,
    origin_of,
    own_language,
    type_of,
    value_of,
)
from crosswalks.jats.reading.facts import organisation_facts
from crosswalks.jats.reading.identifiers import read_identifier
from crosswalks.jats.reading.texts import with_marks

# The library's older files have words and elements of their own.
_OLDER_PARTS = {
    "uni": "organisation",
    "depe": "department",
    "adr-line": "street",
    "index": "postcode",
}
_PARTS = conventions.our_words("affiliation_parts") | _OLDER_PARTS
PART_HOLDERS = (
    *("institution", "addr-line", "named-content", "city", "postal-code", "country"),
    *("adr-line", "index"),
)
_TAGGED = (*PART_HOLDERS, "state", "email", "phone", "fax", "uri", "ext-link")
_DERIVATION = f"{conventions.DERIVATION}:"


def read_affiliation(document: Document, element: Element) -> Affiliation:
    every = children(element, "aff") or [element]
    notes = [form for form in every if _kind(form)[0] == conventions.FACTS]
    forms = [form for form in every if form not in notes]
    countries = [country for country in _within(forms, "country") if country.get("country")]
    holders = next(filter(None, map(_part_holders, forms)), {})
    parts = {part: ", ".join(dict.fromkeys(map(value_of, held))) for part, held in holders.items()}
    marked = [held[0] for held in holders.values()] + countries[:1]
    printed = [_printed(document, f) for f in forms if _kind(f)[0] != conventions.PARTS]
    # Older files leave one form as bare text beside the others.
    if element not in every and (bare := clean(element.text or "")):
        printed.insert(0, Text(bare, own_language(element)))
    return Affiliation(
        printed=tuple(printed),
        department=parts.get("department", ""),
        organisation=parts.get("organisation", ""),
        street=parts.get("street", ""),
        city=parts.get("city", ""),
        postcode=parts.get("postcode", ""),
        country=parts.get("country", ""),
        country_code=countries[0].get("country", "") if countries else "",
        identifiers=tuple(_identifiers(document, element, forms)),
        lang=own_language(marked[0]) if marked else "",
        completeness=_kind(every[0])[1],
        facts=tuple(fact for note in notes for fact in organisation_facts(note)),
        derivations=tuple(d for d in _derivations(forms, holders, countries) if d.origin),
    )


def _identifiers(
    document: Document, element: Element, forms: list[Element]
) -> Iterator[Identifier]:
    for link in _within(forms, "institution-id", "ext-link", "uri"):
        if _is_id(document, link):
            yield read_identifier(document, link, "organisation_schemes")
    if not document.is_verbatim:
        items = map(document.item_of, [element, *forms, *_within(forms, "institution")])
        yield from (Identifier("wikidata", item) for item in dict.fromkeys(items) if item)


def _kind(form: Element) -> tuple[str, str]:
    """The word and the completeness in the `content-type` of an `aff`."""
    word, _, completeness = form.get("content-type", "").partition(conventions.COMPLETENESS)
    return word.strip(), completeness


def _within(forms: list[Element], *names: str) -> list[Element]:
    return [element for form in forms for element in descendants(form, *names)]


def _printed(document: Document, form: Element) -> Text:
    # SciELO gives the printed form whole, and then its parts and the body's standard name.
    originals = _institutions(form, "original")
    repeated = _institutions(form, "normalized") if _institutions(form, "orgname") else []

    def is_unprinted(element: Element) -> bool:
        name = local_name(element)
        is_personal = name == "email" and local_name(form) == "address"
        return name == "label" or is_personal or element in repeated or _is_id(document, element)

    read = read_text if document.is_verbatim else read_fields
    text = with_marks(document, read(next(iter(originals), form), omit=is_unprinted), form)
    for element in descendants(form, *_TAGGED) if originals else repeated:
        is_kept = len(element) or _part_of(element, form) or _is_id(document, element)
        if not is_kept and value_of(element) not in text.value:
            document.note(f"aff/{type_of(element) or local_name(element)}", value_of(element))
    lines = [] if document.is_verbatim else children(form, "addr-line")
    return replace(text, lang=own_language(lines[0])) if lines and not text.lang else text


def _is_id(document: Document, element: Element) -> bool:
    name = local_name(element)
    if name == "uri" and not document.is_verbatim:
        found = recognise(address_of(element) or value_of(element))
        return bool(found and found.scheme in ("ror", "wikidata", "mathnet-organisation"))
    is_typed = document.is_verbatim or element.get("ext-link-type") in ("ror", "wikidata")
    return name == "institution-id" or (name == "ext-link" and is_typed)


def _part_holders(form: Element) -> dict[str, list[Element]]:
    found: dict[str, list[Element]] = {}
    for element in descendants(form, *PART_HOLDERS):
        if (part := _part_of(element, form)) and value_of(element):
            found.setdefault(part, []).append(element)
    return found


def _part_of(element: Element, form: Element) -> str:
    kind = element.get("content-type", "")
    if kind == "original" or (kind == "normalized" and _institutions(form, "orgname")):
        return ""
    if part := _PARTS.get(kind) or _PARTS.get(local_name(element)):
        return part
    # An untyped `addr-line` is often the whole address; beside a `city` it is the street.
    return "street" if children(form, "city") else ""


def _institutions(form: Element, kind: str) -> list[Element]:
    named = descendants(form, "institution")
    return [each for each in named if each.get("content-type") == kind and value_of(each)]


def _derivations(
    forms: list[Element], holders: dict[str, list[Element]], countries: list[Element]
) -> Iterator[Derivation]:
    yield from (Derivation(part, origin_of(held[0])) for part, held in holders.items())
    for country in countries[:1]:
        stated = country.get("content-type", "").partition(conventions.CODE_ADDED_BY)[2]
        yield Derivation("country_code", stated if value_of(country) else origin_of(country))
    for element in _within(forms, "named-content"):
        if (kind := element.get("content-type", "")).startswith(_DERIVATION):
            yield Derivation(kind.removeprefix(_DERIVATION), origin_of(element))
