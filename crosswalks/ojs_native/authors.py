"""Authors, whose names and affiliations have a form for each locale."""

import re

from msgspec.structs import replace

from catalog.identifiers import canonical
from catalog.record import Affiliation, Contributor, Name, Text
from catalog.text.names import as_bylines, is_body, parse_name
from crosswalks.coded_fields import identifiers
from crosswalks.parallel_texts import listed, original_first, paired_affiliations
from crosswalks.xml_fields import Element, Fields, attribute, find, value_in

_TRANSLATOR = re.compile("transl|перев|übersetz|tradu", re.IGNORECASE)
_COUNTRY_CODE = re.compile("[A-Z]{2}")


def contributors(fields: Fields, version: Element, lang: str) -> tuple[Contributor, ...]:
    authors = find([version, *find(version, "authors")], "author")
    return as_bylines(_contributor(fields, author, lang) for author in authors)


def _contributor(fields: Fields, author: Element, lang: str) -> Contributor:
    names = _names(fields, author, lang)
    fields.attribute_to(author, names[0].printed if names else "")
    found = list(identifiers(fields, author, "orcid"))
    # OJS 2 has no element for an ORCID.
    for url in find(author, "url"):
        if orcid := canonical("orcid", value_in(url)):
            fields.mark(url)
            found.append(orcid)
    return Contributor(
        names=names,
        role="translator" if _TRANSLATOR.match(attribute(author, "user_group_ref")) else "author",
        is_organisation=bool(names) and is_body(names[0]),
        identifiers=tuple(found),
        affiliations=_with_country(fields, author, _affiliations(fields, author, lang)),
        email=fields.value(author, "email"),
    )


def _names(fields: Fields, author: Element, lang: str) -> tuple[Name, ...]:
    givens, middles, surnames = (
        {text.lang: text.value for text in fields.texts(author, part)}
        for part in ("givenname|firstname", "middlename", "familyname|lastname")
    )
    suffix = fields.value(author, "suffix")
    names: dict[str, Name] = {}
    for tag in sorted(givens | surnames, key=lambda tag: tag != lang):
        given = f"{givens.get(tag, '')} {middles.get(tag, '')}".strip()
        surname = surnames.get(tag, "")
        printed = " ".join(filter(None, (given, surname, suffix)))
        # Only the given name is obligatory, so it may hold a whole name, or that of a body.
        is_whole = not surname and not surnames
        name = parse_name(printed, tag) if is_whole else Name(printed, surname, given, suffix, tag)
        names.setdefault(printed, name)
    return tuple(names.values())


def _affiliations(fields: Fields, author: Element, lang: str) -> tuple[Affiliation, ...]:
    """Since OJS 3.5 each organisation has an element; before, each locale had."""
    places = [place for place in find(author, "affiliation|rorAffiliation") if find(place, "name")]
    if not places:
        lists: dict[str, list[Text]] = {}
        for text in fields.texts(author, "affiliation"):
            lists.setdefault(text.lang, []).extend(listed(text))
        return paired_affiliations(list(lists.values()), lang)
    return tuple(
        Affiliation(
            original_first(fields.texts(place, "name"), lang),
            identifiers=identifiers(fields, place, "ror"),
        )
        for place in places
    )


def _with_country(
    fields: Fields, author: Element, places: tuple[Affiliation, ...]
) -> tuple[Affiliation, ...]:
    """The country is the author's, so nothing says which of several organisations lies in it."""
    if len(places) != 1 or not (country := fields.value(author, "country")):
        return places
    if _COUNTRY_CODE.fullmatch(country):
        return (replace(places[0], country_code=country),)
    return (replace(places[0], country=country),)
