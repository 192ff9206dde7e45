"""Builds any MathML anew as MathML Core, from the elements and attributes of an allow-list.

Nothing of the input's markup is copied. Text stands only in tokens and tokens hold no elements,
so an HTML parser never leaves MathML inside a formula, and reads the tree that was written.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from typing import Any, NamedTuple, Protocol, Self

from lxml import etree

from catalog.vocabulary import data_file
from catalog.xml.markup import FORBIDDEN, escape
from portal.formulas.alphabets import styled

DEEPEST = 40
TOKENS = frozenset({"mi", "mn", "mo", "mtext"})

_XML_SPACE = re.compile(r"[ \t\r\n]+")


class Element(Protocol):
    """An element of lxml or of the standard library."""

    tag: Any
    text: Any
    tail: Any

    def items(self) -> Any: ...

    def __iter__(self) -> Iterator[Self]: ...


class Node(NamedTuple):
    name: str
    children: tuple["Node", ...] = ()
    text: str = ""
    attributes: tuple[tuple[str, str], ...] = ()

    def html(self) -> str:
        attributes = "".join(f' {name}="{escape(value)}"' for name, value in self.attributes)
        content = escape(self.text) + "".join(child.html() for child in self.children)
        return f"<{self.name}{attributes}>{content}</{self.name}>"

    def signs(self) -> int:
        return len(self.text) + (self.name == "mspace") + sum(c.signs() for c in self.children)

    def having(self, **attributes: str) -> "Node":
        """With these attributes, unless it has its own."""
        return self._replace(attributes=tuple((attributes | dict(self.attributes)).items()))


class _UnfitError(Exception):
    """To leave a part of a formula out would change what it says."""


def from_mathml(markup: str) -> Node | None:
    parser = etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True)
    try:
        return rebuilt(etree.fromstring(FORBIDDEN.sub("", markup).encode(), parser))
    except etree.XMLSyntaxError:
        return None


def rebuilt(math: Element) -> Node | None:
    """None if Core cannot say all that the formula does, or if it says nothing."""
    try:
        node = _node(math, "", DEEPEST)
    except _UnfitError:
        return None
    return node if node.signs() else None


def vocabulary() -> dict[str, Any]:
    return data_file("portal.formulas", "vocabulary.toml")


def _node(element: Element, variant: str, depth_left: int) -> Node:
    # An entity that was left unresolved has a function for its tag.
    if not depth_left or not isinstance(element.tag, str):
        raise _UnfitError
    name, given, inner = element.tag.rpartition("}")[2], dict(element.items()), list(element)
    variant = given.get("mathvariant", variant)
    if name in TOKENS and not inner:
        return _token(name, element.text or "", variant, given)
    if any(text and text.strip() for text in (element.text, *(each.tail for each in inner))):
        raise _UnfitError
    shown = inner[:1] if name in ("semantics", "maction") else inner
    children = tuple(_node(each, variant, depth_left - 1) for each in shown)
    if name == "mfenced":
        return Node("mrow", tuple(_fenced(children, given)))
    is_boxed = name == "menclose" and given.get("notation") in ("box", "roundedbox")
    is_row = is_boxed or name in TOKENS or name in vocabulary()["rows"]
    return _layout("mrow" if is_row else name, children, given)


def _layout(name: str, children: tuple[Node, ...], given: Mapping[str, str]) -> Node:
    count = vocabulary()["children"].get(name)
    if count not in ("any", len(children)):
        raise _UnfitError
    if name == "mrow" and len(children) == 1:
        return children[0]
    node = Node(name, children, attributes=_allowed(name, given))
    return _accented(node) if name in ("mover", "munder") else node


def _accented(node: Node) -> Node:
    """Core does not look up whether a sign is an accent, and sets it small and far off."""
    base, mark = node.children
    sign = vocabulary()["accents"].get(mark.text) if mark.name == "mo" else None
    if not sign or base.name == "mo":
        return node
    node = node._replace(children=(base, mark._replace(text=sign)))
    return node.having(**{"accent" if node.name == "mover" else "accentunder": "true"})


def _token(name: str, text: str, variant: str, given: Mapping[str, str]) -> Node:
    text = _XML_SPACE.sub(" ", text).strip(" ")
    text = vocabulary()["operators"].get(text, text) if name == "mo" else text
    is_prose = name == "mtext" and variant == "italic"
    node = Node(name, (), text if is_prose else styled(text, variant), _allowed(name, given))
    # Chromium knows no other value, so the other alphabets are spelt with their own characters.
    return node.having(mathvariant="normal") if (name, variant) == ("mi", "normal") else node


def _fenced(children: Iterable[Node], given: Mapping[str, str]) -> Iterator[Node]:
    separators = "".join(given.get("separators", ",").split())
    yield Node("mo", text=given.get("open", "("))
    for position, child in enumerate(children):
        if position and separators:
            yield Node("mo", text=separators[min(position, len(separators)) - 1])
        yield child
    yield Node("mo", text=given.get("close", ")"))


def _allowed(element: str, given: Mapping[str, str]) -> tuple[tuple[str, str], ...]:
    patterns, spaces = _patterns().get(element, {}), vocabulary()["spaces"]
    values = ((name, spaces.get(value, value)) for name, value in given.items() if name in patterns)
    return tuple((name, value) for name, value in values if patterns[name].fullmatch(value))


@cache
def _patterns() -> dict[str, dict[str, re.Pattern[str]]]:
    kinds = vocabulary()["values"]
    return {
        element: {name: re.compile(kinds[kind]) for name, kind in attributes.items()}
        for element, attributes in vocabulary()["attributes"].items()
    }
