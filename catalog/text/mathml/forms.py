"""One formula's markup as it is stored and as it is served."""

import functools
import re

from lxml import etree

from catalog.text import tex
from catalog.text.characters import clean
from catalog.text.mathml.grammar import DEEPEST, PAGE_WIDE_ATTRIBUTES, Version, is_valid
from catalog.text.mathml.spelling import spell
from catalog.xml.elements import local_name
from catalog.xml.markup import FORBIDDEN, escape

NAMESPACE = "http://www.w3.org/1998/Math/MathML"

_XML_SPACE = re.compile(r"[ \t\r\n]+")
_TAG_START = re.compile("</?")
_DECLARATION = f' xmlns="{NAMESPACE}"'


@functools.lru_cache(maxsize=2048)
def canonical(markup: str) -> str:
    """The formula in MathML's namespace with no ids or indentation; empty if it is invalid."""
    math = _parse(markup)
    if math is None or not is_valid(math, 3):
        return ""
    return _serialise(math).replace("<math", f"<math{_DECLARATION}", 1)


@functools.lru_cache(maxsize=2048)
def prefixed(markup: str, version: Version) -> str:
    """The formula with the `mml` prefix; empty if that version of MathML does not allow it."""
    math = _parse(markup)
    if math is None or not is_valid(math, version):
        return ""
    return _TAG_START.sub(r"\g<0>mml:", _serialise(math))


@functools.lru_cache(maxsize=2048)
def tex_of(markup: str) -> str:
    """TeX that says what the MathML says, delimiters included. Invalid MathML has some too."""
    math = _parse(canonical(markup) or markup)
    if math is None:
        return ""
    is_too_deep = math.find("/".join("*" * DEEPEST)) is not None
    body = clean("".join(map(str, math.itertext())) if is_too_deep else spell(math))
    return tex.delimit(body, display=math.get("display") == "block")


def _parse(markup: str) -> etree._Element | None:
    parser = etree.XMLParser(resolve_entities=False, remove_comments=True, remove_pis=True)
    try:
        return etree.fromstring(FORBIDDEN.sub("", markup).encode(), parser)
    except etree.XMLSyntaxError:
        return None


def _serialise(element: etree._Element) -> str:
    name = local_name(element)
    attributes = "".join(
        f' {attribute!s}="{escape(_XML_SPACE.sub(" ", str(value)))}"'
        for attribute, value in element.items()
        if attribute not in PAGE_WIDE_ATTRIBUTES
    )
    if len(element):
        pieces = [_serialise(child) + escape((child.tail or "").strip()) for child in element]
        content = escape((element.text or "").strip()) + "".join(pieces)
    else:
        content = escape(_token_text(name, element.text or ""))
    return f"<{name}{attributes}>{content}</{name}>" if content else f"<{name}{attributes}/>"


def _token_text(name: str, text: str) -> str:
    """A token may be a no-break space and nothing else, but `mspace` must be empty."""
    if name in ("mi", "mn", "mo", "ms", "mtext"):
        return _XML_SPACE.sub(" ", text).strip(" ")
    return text.strip()
