"""The text of a value that may hold HTML or MathML, as elements or escaped."""

import html
import re

from lxml import etree

from catalog.record import Text
from catalog.text import tex
from catalog.text.characters import clean, clean_paragraphs
from catalog.xml.markup import escape
from crosswalks.mixed_text import read_text

_BLOCKS = "p|div|li|tr|h[1-6]|blockquote|title|sec"
_INLINE = (
    "a|b|i|u|s|em|strong|span|font|sub|sup|small|big|code|tt|pre|center|ul|ol|table|tbody|thead|td"
    "|th|italic|bold|sc|inline-formula|tex-math|alternatives"
)
_EMPTY = ("br", "hr", "img")
# An attribute must have a value, so that "a<b and c>d" is no tag.
_TAG = re.compile(
    rf"<(?P<closes>/?)(?:\w+:)?(?P<name>{_BLOCKS}|{_INLINE}|br|hr|img)"
    r"""(?P<attributes>(?:\s++[\w:-]++\s*+=\s*+(?:"[^"<>]*+"|'[^'<>]*+'|[^\s<>"'/]++))*+)\s*+/?>""",
    re.IGNORECASE,
)
_MATH = re.compile(r"(<(?:\w+:)?math\b(?:[^<]++|<(?!/?(?:\w+:)?math\b))*+</(?:\w+:)?math>)")
_PREFIX = re.compile(r"""(?<=<)(/?)\w+:|\sxmlns(?::\w+)?=(?:"[^"<]*"|'[^'<]*')""")
_ENTITY = re.compile(r"&(?:[A-Za-z][A-Za-z0-9]{1,30}|#\d{1,7}|#[xX][0-9A-Fa-f]{1,6});")
_HREF = re.compile(r"""\bhref\s*=\s*["']([^"']*)""")
_DEEPEST = 40


def text_of(node: etree._Element) -> Text:
    """The value as prose, with its formulas in TeX."""
    if len(node):
        return read_text(node)
    value = node.text or ""
    if "<" in value and (tree := _parsed(value)) is not None:
        return read_text(tree)
    value = _unescaped(value)
    return Text(clean_paragraphs(value) if "\n" in value else clean(value))


def _unescaped(text: str) -> str:
    return _ENTITY.sub(_character, text) if "&" in text else text


def _character(entity: re.Match[str]) -> str:
    # html.unescape would also read the start of an unknown name: "&notes;" as "¬es;".
    character = html.unescape(entity[0])
    return character if len(character) <= 2 else entity[0]


def _parsed(value: str) -> etree._Element | None:
    """The markup that the value spells, or None if its `<` are all signs."""
    if ">" not in value:
        return None
    closed = {tag["name"].lower() for tag in _TAG.finditer(value) if tag["closes"]}
    closed |= {"p"} if re.match(r"\s*<[pP]>\s*[^\W\d]{2}", value) else set()
    builder = _Builder(closed.union(_EMPTY))
    for index, piece in enumerate(_MATH.split(value)):
        if index % 2:
            builder.add_math(piece)
        else:
            builder.add_prose(piece)
    return builder.tree() if builder.has_markup else None


class _Builder:
    """Well-formed XML from loose HTML. A tag that is never closed is a sign, as in `<p> = 0`."""

    def __init__(self, names: set[str]) -> None:
        self.names = names
        self.pieces: list[str] = []
        self.open: list[str] = []
        self.has_markup = False

    def tree(self) -> etree._Element:
        closing = (f"</{name}>" for name in reversed(self.open))
        return etree.fromstring("".join(["<value>", *self.pieces, *closing, "</value>"]))

    def add_text(self, text: str) -> None:
        self.pieces.append(escape(_unescaped(text)))

    def add_math(self, markup: str) -> None:
        plain = _ENTITY.sub(lambda entity: escape(_character(entity)), _PREFIX.sub(r"\1", markup))
        try:
            # Parsed as deep as it could come to lie, so that the whole is sure to parse.
            etree.fromstring("<a>" * (_DEEPEST + 1) + plain + "</a>" * (_DEEPEST + 1))
        except etree.XMLSyntaxError:
            self.add_text(markup)
        else:
            self.pieces.append(plain)
            self.has_markup = True

    def add_prose(self, prose: str) -> None:
        for span in tex.split(prose):
            # Two prices in different paragraphs look like one formula with tags inside.
            if span.is_formula and "</" not in span.text:
                self.add_text(span.text)
                continue
            position = 0
            for tag in _TAG.finditer(span.text):
                if tag["name"].lower() in self.names:
                    self.add_text(span.text[position : tag.start()])
                    self.add_tag(tag)
                    position = tag.end()
            self.add_text(span.text[position:])

    def add_tag(self, tag: re.Match[str]) -> None:
        self.has_markup = True
        name = tag["name"].lower()
        name = "p" if re.fullmatch(_BLOCKS, name) else name
        if name in _EMPTY:
            self.pieces.append("<br/>")
        elif tag["closes"]:
            while name in self.open:
                self.pieces.append(f"</{self.open[-1]}>")
                if self.open.pop() == name:
                    break
        elif len(self.open) < _DEEPEST:
            address = _HREF.search(tag["attributes"])
            href = f' href="{escape(_unescaped(address[1]))}"' if address else ""
            self.pieces.append(f"<{name}{href}>")
            self.open.append(name)
