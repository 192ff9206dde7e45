"""Fills in an affiliation's parts: from its own text, and from the organisation that it names."""

import re
from collections.abc import Sequence

from msgspec.structs import replace
from rapidfuzz import fuzz

from catalog.record import Affiliation, Derivation, Role, Text
from catalog.text.languages import script_of, script_of_language
from enrichment.authorities.ror.organisation import Address
from enrichment.steps.affiliations import places
from enrichment.steps.affiliations.capitals import recased
from enrichment.steps.affiliations.naming import (
    PARSED,
    departments_of,
    folded,
    holds,
    listed_department,
    organisation_of,
)
from enrichment.steps.affiliations.parts import Parts
from enrichment.steps.affiliations.profile import Profile, present_name

COMPLETED = "completed"
PARTS = ("department", "organisation", "street", "city", "postcode", "country")

_Values = dict[str, tuple[str, str]]
"""Each part's value and origin. The origin is empty for what the source marked up."""

_BRANCH = re.compile(r"фил[иі]ал|філі[яї]|кампус|branch|campus|antenne|außenstelle", re.IGNORECASE)
_SAME_TEXT = 90
_ADDED = Affiliation(origin=COMPLETED)


def completed(
    given: Affiliation, units: Sequence[tuple[Parts, Sequence[Profile]]]
) -> tuple[Affiliation, ...]:
    """What stands in for `given`. A string that holds several is followed by each of them."""
    if len(units) == 1:
        found = [_filled(given, *units[0])]
    else:
        found = [given]
        for parts, profiles in units:
            printed = (Text(parts.text, parts.lang, origin=PARSED),)
            found.append(_filled(Affiliation(printed, origin=PARSED), parts, profiles))
    for parts, profiles in units:
        found += [_filled(_ADDED, Parts("", parts.lang), [other]) for other in profiles[1:]]
    return tuple(found)


def full_text(affiliation: Affiliation) -> str:
    """The completed form, if the affiliation has one."""
    return next((text.value for text in affiliation.printed if text.origin == COMPLETED), "")


def _filled(given: Affiliation, parts: Parts, profiles: Sequence[Profile]) -> Affiliation:
    lang = parts.lang.partition("-")[0]
    completeness = parts.completeness.value if parts.text else ""
    stated = {name: (getattr(given, name), "") for name in (*PARTS, "country_code")}
    stated = {name: pair for name, pair in stated.items() if pair[0]}
    if given.organisation:
        units = tuple(each for each in parts.department if not holds(given.organisation, each))
        parts = replace(parts, department=units)
    values = _as_parsed(parts, lang) | stated
    known = _known(values, parts, profiles, lang or "en") if profiles else {}
    values = {name: pair for name, pair in (values | known | stated).items() if pair[0]}
    found = replace(
        given,
        lang=lang,
        completeness=completeness,
        derivations=tuple(Derivation(name, by) for name, (_, by) in values.items() if by),
        **{name: value for name, (value, _) in values.items()},
    )
    if known:
        text = Text(_spelt(found), lang, Role.VARIANT, origin=COMPLETED)
        found = replace(found, printed=(*found.printed, text))
    return _linked(found, profiles[0]) if profiles else found


def _as_parsed(parts: Parts, lang: str) -> _Values:
    found = {name: ", ".join(getattr(parts, name)) for name in PARTS}
    for name in ("department", "organisation", "street", "city"):
        found[name] = recased(found[name], lang)
    found["country_code"] = parts.country_code
    return {name: (value, PARSED) for name, value in found.items() if value}


def _linked(found: Affiliation, profile: Profile) -> Affiliation:
    schemes = {each.scheme for each in found.identifiers}
    added = (each for each in profile.identifiers() if each.scheme not in schemes)
    return replace(found, identifiers=(*found.identifiers, *added), facts=profile.facts())


def _spelt(found: Affiliation) -> str:
    address = [found.street, found.city, found.postcode, found.country]
    if found.lang == "ru":
        is_town = script_of(found.city) == "Cyrl" and places.country_of_city(found.city)
        address = [found.street, "г. " * bool(is_town) + found.city, found.country, found.postcode]
    # A source may put the unit, or the whole affiliation, in the field of another part.
    names = [found.department, found.organisation]
    longest = max(names, key=len)
    names = [longest] if all(holds(longest, name) for name in names) else names
    printed = {piece.removeprefix("г. ") for name in names for piece in name.split(", ")}
    new = (part for part in address if not printed.issuperset(part.removeprefix("г. ").split(", ")))
    return ", ".join(filter(None, (*names, *new)))


def _known(values: _Values, parts: Parts, profiles: Sequence[Profile], lang: str) -> _Values:
    """What the organisation adds. A branch, or a part of it elsewhere, gets nothing."""
    printed, profile = {name: value for name, (value, _) in values.items()}, profiles[0]
    addresses = profile.addresses(lang)
    named = [places.city_key(city) for city in parts.city or filter(None, [printed.get("city")])]
    own_names = " ".join(name.text for record in profile.records for name in record.names)
    is_branch = _BRANCH.search(parts.text) and not _BRANCH.search(own_names)
    cities = {places.city_key(address.city) for address, _ in addresses if address.city}
    # The USSR is elsewhere too: today's street has no place in its address.
    countries = {address.country_code for address, _ in addresses} - {""}
    is_abroad = countries and parts.country_code not in {*countries, ""}
    if is_branch or is_abroad or (cities and named and cities.isdisjoint(named)):
        return {}
    found = {
        "organisation": organisation_of(parts, profiles, lang),
        "department": (departments_of(parts, profiles, lang), PARSED),
    }
    if department := listed_department(parts, profile):
        if title := present_name(department.names, lang):
            found["department"] = title, "library"
        own = sorted(department.addresses, key=lambda address: address.lang != lang)
        addresses = [*((address, "library") for address in own), *addresses]
    return found | _address(printed, addresses, named, lang)


def _address(
    printed: dict[str, str], addresses: list[tuple[Address, str]], named: list[str], lang: str
) -> _Values:
    """The parts come from addresses in one city, and never contradict what is printed."""
    cities = named or [places.city_key(a.city) for a, _ in addresses if a.city][:1]
    near = [
        pair for pair in addresses if not pair[0].city or places.city_key(pair[0].city) in cities
    ]
    found: _Values = {}
    # A name in the affiliation's own script, and one in another only where none is printed.
    spelt = sorted(
        (pair for pair in near if pair[0].city), key=lambda p: not _is_in(p[0].city, lang)
    )
    for address, origin in spelt[: len(named) < 2]:
        if _is_in(address.city, lang) or not named:
            found["city"] = address.city, origin
    for address, origin in near:
        if (address.street or address.postcode) and _agrees(printed, address):
            postal = {"street": address.street, "postcode": address.postcode}
            found |= {name: (v, origin) for name, v in postal.items() if v and name not in printed}
            break
    return found | _country(printed, near, lang)


def _country(printed: dict[str, str], near: list[tuple[Address, str]], lang: str) -> _Values:
    for address, origin in near:
        code = address.country_code
        if code and printed.get("country_code", code) == code:
            is_own = address.lang == lang and address.country
            name = address.country if is_own else places.country_name(code, lang)
            return {"country": (name or address.country, origin), "country_code": (code, origin)}
    return {}


def _agrees(printed: dict[str, str], address: Address) -> bool:
    """A large university has many buildings, and a printed street or postcode picks one."""
    street, postcode = printed.get("street"), printed.get("postcode")
    if postcode and postcode != address.postcode:
        return False
    return not street or fuzz.token_set_ratio(folded(street), folded(address.street)) >= _SAME_TEXT


def _is_in(text: str, lang: str) -> bool:
    return script_of_language(lang) in ("", script_of(text))
