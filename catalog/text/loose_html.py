"""The text of a string that may hold tags of HTML, JATS or MathML, well-formed or not."""

import re

from lxml import etree

from catalog.record import Text
from catalog.text import tex
from catalog.text.characters import ENTITY, without_entities
from catalog.text.mixed_text import read_text
from catalog.xml.markup import escape

_BLOCKS = "p|div|li|tr|h[1-6]|blockquote|title|sec|list-item"
_INLINE = (
    "a|b|i|u|s|em|strong|span|font|sub|sup|small|big|code|tt|pre|center|ul|ol|table|tbody|thead|td"
    "|th|italic|bold|sc|inline-formula|tex-math|alternatives|disp-formula|scp|inf|ovl|cite|list"
    "|underline|roman|monospace|sans-serif|ext-link|named-content|styled-content|formula|tex"
)
_SYNONYMS = {"inf": "sub", "formula": "inline-formula", "tex": "tex-math"}
_EMPTY = ("br", "hr", "img")
# An attribute must have a value, so that "a<b and c>d" is no tag.
_TAG = re.compile(
    rf"<(?P<closes>/?)(?:\w+:)?(?P<name>{_BLOCKS}|{_INLINE}|br|hr|img)"
    r"""(?P<attributes>(?:\s++[\w:-]++\s*+=\s*+(?:"[^"<>]*+"|'[^'<>]*+'|[^\s<>"'/]++))*+)\s*+/?>""",
    re.IGNORECASE,
)
# Springer gives Crossref each formula twice: as TeX between `$$`, and then as MathML.
_MATH = re.compile(
    r"(\$\$[^$]++\$\$\s*+)?(<(?:\w+:)?math\b(?:[^<]++|<(?!/?(?:\w+:)?math\b))*+</(?:\w+:)?math>)"
)
_PREFIX = re.compile(r"""(?<=<)(/?)\w+:|\sxmlns(?::\w+)?=(?:"[^"<]*"|'[^'<]*')""")
_ABOUT_TAGS = re.compile(r"(?<!\S)<(\w++)>(?: (?:tag|element)s?\b|(?: and | ?(?:\.\.\.|…) ?)</\1>)")
_HEADING = re.compile(r"\A((?:<[\w:]++> ?)?)<(?:\w+:)?title>(?i:abstract|аннотация)\.?</[\w:]++>")
_HREF = re.compile(r"""\bhref\s*=\s*["']([^"']*)""")
_DEEPEST = 40


def read(value: str) -> Text:
    """The value as prose, with its formulas in TeX."""
    if "<" in value and (tree := _parsed(_HEADING.sub(r"\1", value))) is not None:
        return read_text(tree)
    return Text(without_entities(value))


def _parsed(value: str) -> etree._Element | None:
    """The markup that the value spells, or None if its `<` are all signs."""
    if ">" not in value or _ABOUT_TAGS.search(value):
        return None
    closed = {tag["name"].lower() for tag in _TAG.finditer(value) if tag["closes"]}
    closed |= {"p"} if re.match(r"\s*<[pP]>\s*[^\W\d]{2}", value) else set()
    builder = _Builder(closed.union(_EMPTY))
    position = 0
    for math in _MATH.finditer(value):
        builder.add_prose(value[position : math.start()])
        builder.add_math(math[2], twin=math[1] or "")
        position = math.end()
    builder.add_prose(value[position:])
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
        self.pieces.append(escape(without_entities(text)))

    def add_math(self, markup: str, twin: str) -> None:
        plain = ENTITY.sub(
            lambda name: escape(without_entities(name[0])), _PREFIX.sub(r"\1", markup)
        )
        if twin:
            source = escape(without_entities(twin.strip()[2:-2]))
            plain = f"<alternatives><tex-math>{source}</tex-math>{plain}</alternatives>"
        try:
            # Parsed as deep as it could come to lie, so that the whole is sure to parse.
            etree.fromstring("<a>" * (_DEEPEST + 1) + plain + "</a>" * (_DEEPEST + 1))
        except etree.XMLSyntaxError:
            self.add_text(twin + markup)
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
        name = "p" if re.fullmatch(_BLOCKS, name) else _SYNONYMS.get(name, name)
        if name in _EMPTY:
            self.pieces.append("<br/>")
        elif tag["closes"]:
            while name in self.open:
                self.pieces.append(f"</{self.open[-1]}>")
                if self.open.pop() == name:
                    break
        elif len(self.open) < _DEEPEST:
            address = _HREF.search(tag["attributes"])
            href = f' href="{escape(without_entities(address[1]))}"' if address else ""
            self.pieces.append(f"<{name}{href}>")
            self.open.append(name)
