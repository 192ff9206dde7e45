"""TeX as MathML Core: what latex2mathml makes of it, checked, and spaced as TeX would."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element

from latex2mathml.converter import convert_to_element

from catalog.text.tex import expanded
from catalog.text.tex_prose import decode_text
from portal.formulas.core import Node, rebuilt, vocabulary

# A definition lets a few bytes expand to any size, and each nested \sideset doubles its operand.
_EXPANDING = re.compile(
    r"\\(?:def|newcommand|newenvironment|DeclareMathOperator)(?![A-Za-z])|\\sideset.*\\sideset",
    re.DOTALL,
)
_COMMAND = re.compile(r"\\(?:begin|end)\{[^{}]*\}|\\not ?=|\\[A-Za-z]+|\\.|%", re.DOTALL)
_TEXT_WITH_FORMULA = re.compile(r"\\(?:text|mbox)(?=\{[^{}$]*\$)")
_ENVIRONMENT = re.compile(r"\\begin\s*\{([^{}]*)\}")
_ESCAPED = re.compile(r"\\.", re.DOTALL)
# latex2mathml spells its symbols so even in a tree, and leaves the author's text as it came.
_REFERENCE = re.compile("&#x([01]?[0-9A-Fa-f]{1,4});")
_LEFT_UNREAD = re.compile(r"\\|\A[&{}$^_]\Z")
_SCRIPTS = ("msub", "msup", "msubsup", "munder", "mover", "munderover")
_ROWS = ("mrow", "mstyle", "msqrt", "mtd")
_THIN_SPACE = Node("mspace", attributes=(("width", "0.1667em"),))


def from_tex(source: str, is_display: bool) -> Node | None:
    """None unless all of it is understood."""
    source = _TEXT_WITH_FORMULA.sub(r"\\hbox", _COMMAND.sub(_synonym, expanded(source)))
    if not _is_convertible(source):
        return None
    try:
        math = convert_to_element(source, display="block" if is_display else "inline")
    # It meets bad TeX with errors of its own that share no base, and with many of Python's.
    except Exception:
        return None
    formula = rebuilt(math) if all(map(_decode, math.iter())) else None
    return formula and _spaced(formula)


def _synonym(command: re.Match[str]) -> str:
    spelling: str = vocabulary()["synonyms"].get(command[0], command[0])
    return spelling


def _is_convertible(source: str) -> bool:
    """latex2mathml passes over a brace left open and an environment that it does not know."""
    bare = _ESCAPED.sub("", source)
    return (
        bare.count("{") == bare.count("}")
        and not _EXPANDING.search(source)
        and all(name in vocabulary()["environments"] for name in _ENVIRONMENT.findall(source))
    )


def _decode(element: Element) -> bool:
    """Spells the element's text in characters. False if any TeX is left in it."""
    text = element.text or ""
    if element.tag == "mtext":
        text = decode_text(text.replace("&#x000A0;", " ")).replace(" ", "\xa0")
    elif element.tag == "mo":
        text = vocabulary()["delimiters"].get(text, text)
    element.text = _REFERENCE.sub(lambda match: chr(int(match[1], 16)), text)
    return not _LEFT_UNREAD.search(text)


def _spaced(node: Node) -> Node:
    if not node.children:
        return _classed(node)
    children = [_spaced(child) for child in node.children]
    return node._replace(children=tuple(_row(children) if node.name in _ROWS else children))


def _classed(token: Node) -> Node:
    """latex2mathml tells an operator from a letter by its block of Unicode alone."""
    text, signs = token.text, vocabulary()["signs"]
    if token.name not in ("mi", "mo") or not text:
        return token
    if text in signs["ordinary"]:
        return Node("mi", text=text).having(mathvariant="normal")
    if token.name == "mo" and (text in signs["tight"] or _is_word(token)):
        return token.having(lspace="0", rspace="0")
    is_sign = len(text) == 1 and (text in signs["operators"] or unicodedata.category(text) == "Sm")
    if token.name == "mi" and is_sign:
        return Node("mo", text=text).having(stretchy="false")
    is_upright = token.name == "mi" and len(text) == 1 and "Α" <= text <= "Ω"
    return token.having(mathvariant="normal") if is_upright else token


def _row(nodes: Sequence[Node]) -> Iterator[Node]:
    """A thin space parts `sin` from a letter, and a sign that follows another is a prefix."""
    for before, node in zip([None, *nodes], nodes, strict=False):
        if before and (_is_word(before) or _is_word(node)):
            yield from [_THIN_SPACE] * (not _is_sign(before) and not _is_sign(node))
        follows_sign = before and _is_sign(before) and before.text in vocabulary()["signs"]["open"]
        is_prefix = follows_sign and node.name == "mo" and node.text in ("−", "+", "±", "∓")
        yield node.having(form="prefix") if is_prefix else node


def _is_word(node: Node) -> bool:
    base = node.children[0] if node.name in _SCRIPTS else node
    return base.name in ("mi", "mo") and len(base.text) > 1 and base.text[0].isalpha()


def _is_sign(node: Node) -> bool:
    return node.name in ("mo", "mspace") and not _is_word(node)
