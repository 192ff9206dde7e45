"""What is known of a person or an organisation, beyond what the source printed."""

from collections.abc import Iterable
from itertools import groupby
from typing import NamedTuple

from catalog.record import Contributor, Fact
from catalog.vocabulary import data_file
from catalog.xml.markup import escape, language
from crosswalks.jats import conventions
from crosswalks.jats.conventions import ENTITY, FACTS, ITEM, property_type
from crosswalks.jats.writing.dialects import Dialect
from crosswalks.jats.writing.tags import attribute, href, leaf, use, wrap

_PROPERTIES: dict[str, dict[str, str]] = data_file("crosswalks.jats", "properties.toml")
_ORDER = {code: position for position, code in enumerate(_PROPERTIES)}


class PersonalFacts(NamedTuple):
    """The markup that goes among a person's names, and that which follows them."""

    names: str = ""
    description: str = ""


def personal_facts(person: Contributor, dialect: Dialect) -> PersonalFacts:
    """A property has its own element only if that can say all; else it joins the `bio`."""
    takes_names = bool(person.names) and not person.is_organisation
    names, degrees, lists = "", "", ""
    for code, facts in _by_property(person.facts):
        is_plain = not any(map(_qualifiers, facts))
        is_name = code in conventions.NAME_PROPERTIES and not any(fact.item for fact in facts)
        if is_plain and is_name and takes_names:
            names += "".join(_value("string-name", fact) for fact in facts)
        elif is_plain and code == conventions.DEGREE:
            degrees += "".join(map(_degree, facts))
        else:
            lists += _definition_lists(code, facts, dialect)
    return PersonalFacts(names, degrees + wrap("bio", wrap("p", lists), f' content-type="{FACTS}"'))


def organisation_facts(facts: tuple[Fact, ...]) -> str:
    """The content of an `aff`, which takes no list: a line for each property."""
    return "<break/>".join(
        f"{escape(_title(code))}: {'; '.join(map(_inline, run))}. "
        for code, run in _by_property(facts)
    )


def _by_property(facts: Iterable[Fact]) -> list[tuple[str, list[Fact]]]:
    ordered = sorted(facts, key=lambda f: (_ORDER.get(f.property, len(_ORDER)), f.property))
    return [(code, list(run)) for code, run in groupby(ordered, lambda fact: fact.property)]


def _title(code: str) -> str:
    return _PROPERTIES.get(code, {}).get("title", code)


def _entity(fact: Fact) -> str:
    return ENTITY + fact.item if ITEM.fullmatch(fact.item) else ""


def _item_link(fact: Fact, markup: str = "") -> str:
    return f'<ext-link ext-link-type="wikidata" xlink:href="{_entity(fact)}">{markup}</ext-link>'


def _qualifiers(fact: Fact, shown: str = "") -> str:
    """A phrase for each field that the value's element cannot hold, other than the one `shown`."""
    return " ".join(
        f"{words} {leaf('named-content', getattr(fact, field), attribute('content-type', field))}"
        for field, words in conventions.QUALIFIERS.items()
        if getattr(fact, field) and field != shown and not (field == "item" and _entity(fact))
    )


def _value(name: str, fact: Fact, kind: str = "") -> str:
    attributes = attribute("content-type", kind or property_type(fact.property))
    attributes += href(fact.value) if name == "uri" else ""
    attributes += language(fact.lang) + use(fact.origin)
    return f"<{name}{attributes}>{escape(fact.value)}</{name}>"


def _degree(fact: Fact) -> str:
    return _value("degrees", fact, conventions.WIKIDATA + fact.item if fact.item else "")


def _inline(fact: Fact) -> str:
    name = _PROPERTIES.get(fact.property, {}).get("element", "named-content")
    markup = _value(name, fact) + (_item_link(fact) if _entity(fact) else "")
    return f"{markup} ({qualifiers})" if (qualifiers := _qualifiers(fact)) else markup


def _definition_lists(code: str, facts: list[Fact], dialect: Dialect) -> str:
    kind, title = attribute("list-content", property_type(code)), leaf("title", _title(code))
    return "".join(
        wrap("def-list", title + "".join(_definition(f, dialect) for f in run), kind + use(origin))
        for origin, run in groupby(facts, lambda fact: fact.origin)
    )


def _definition(fact: Fact, dialect: Dialect) -> str:
    markup, attributes = escape(fact.value), language(fact.lang)
    if address := href(fact.value):
        markup = wrap("uri", markup, address)
    if fact.calendar:
        calendar = attribute("content-type", fact.calendar)
        markup = f"<named-content{calendar}>{markup}</named-content>"
    if _entity(fact) and dialect.has_vocabularies:
        attributes += f' vocab="wikidata" vocab-term-identifier="{_entity(fact)}"'
    elif _entity(fact):
        markup = _item_link(fact, markup)
    definition = wrap("def", wrap("p", _qualifiers(fact, shown="calendar")))
    return f"<def-item><term{attributes}>{markup}</term>{definition}</def-item>"
