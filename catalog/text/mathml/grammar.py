"""Which MathML each version of the language allows, as `vocabulary.toml` describes it."""

import functools
import re
from typing import Any, Literal, NamedTuple

from lxml import etree

from catalog.vocabulary import data_file
from catalog.xml.elements import local_name

Version = Literal[2, 3]

# An `id` would collide with its twin in another record of the page, and `xref` points to one.
PAGE_WIDE_ATTRIBUTES = frozenset({"id", "xref"})
# Parsers refuse a document deeper than 256 levels, and a formula sits deep inside a page.
DEEPEST = 100
_LENGTH = r"-?([0-9]{1,6}|[0-9]{0,6}\.[0-9]{1,9})(em|ex|px|in|cm|mm|pt|pc|%)"


class Rule(NamedTuple):
    kind: str
    children: re.Pattern[str]
    holds_text: bool
    attributes: frozenset[str]


def is_valid(math: etree._Element, version: Version) -> bool:
    """Whether a `math` element, less its ids, is valid in that version of MathML."""
    return _kind(math, version, DEEPEST) == "M"


def _kind(element: etree._Element, version: Version, depth_left: int) -> str:
    """The element's kind, or `?` if anything in it is invalid."""
    name = local_name(element)
    rule = _rules(version).get(name)
    if not rule or not depth_left:
        return "?"
    kinds = "".join([_kind(child, version, depth_left - 1) for child in element])
    loose_text = "".join([element.text or "", *(child.tail or "" for child in element)])
    is_allowed = (
        rule.children.fullmatch(kinds)
        and (rule.holds_text or not loose_text.strip())
        and all(
            attribute in rule.attributes and _takes(name, str(attribute), str(value), version)
            for attribute, value in element.items()
            if attribute not in PAGE_WIDE_ATTRIBUTES
        )
    )
    return rule.kind if is_allowed else "?"


def _takes(element: str, attribute: str, value: str, version: Version) -> bool:
    for table in ("values", "values2") if version == 2 else ("values",):
        patterns = _value_patterns(table)
        pattern = patterns.get(f"{element}@{attribute}") or patterns.get(attribute)
        if pattern and not pattern.fullmatch(value):
            return False
    return True


@functools.cache
def _rules(version: Version) -> dict[str, Rule]:
    return {
        name: _rule(entry, version)
        for entry in _vocabulary()["elements"]
        for name in entry["names"].split()
    }


def _rule(entry: dict[str, Any], version: Version) -> Rule:
    children = entry.get(f"children{version}", entry.get("children", "")).replace("E", "[EC]")
    attributes = f"{entry.get('attributes', '')} {entry.get(f'attributes{version}', '')}".split()
    return Rule(entry["kind"], re.compile(children), "holds_text" in entry, frozenset(attributes))


@functools.cache
def _value_patterns(table: str) -> dict[str, re.Pattern[str]]:
    return {
        attribute: re.compile(pattern.replace("<length>", _LENGTH))
        for attributes, pattern in _vocabulary()[table].items()
        for attribute in attributes.split()
    }


def _vocabulary() -> dict[str, Any]:
    return data_file("catalog.text.mathml", "vocabulary.toml")
