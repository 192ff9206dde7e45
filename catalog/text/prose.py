"""The one cleaning of prose: HTML and stray TeX become characters, and formulas stay TeX."""

from lxml import etree
from msgspec.structs import replace

from catalog.record import Text
from catalog.text import loose_html
from catalog.text.characters import clean, clean_paragraphs
from catalog.text.mixed_text import read_text
from catalog.text.tex_prose import decode_stray

_MOST_LAYERS = 8


def plain(text: str) -> str:
    r"""`<i>Erd\H{o}s</i> &amp; Co` as `Erdős & Co`, on one line."""
    return read_prose(text).value if may_hold_markup(text) else clean(text)


def may_hold_markup(text: str) -> bool:
    """A cheap test that is false for most text."""
    return "\\" in text or "&" in text or "<" in text or "~" in text or "`" in text


def read_prose(text: str, has_paragraphs: bool = False) -> Text:
    """The text, with the MathML that it held. Reading the result again changes nothing.

    Markup is often escaped in other markup, so layers are taken off until none is left. A text
    with more layers than any export makes stays as it is.
    """
    tidy = clean_paragraphs if has_paragraphs else clean
    given = found = Text(tidy(text))
    for _ in range(_MOST_LAYERS):
        inner = loose_html.read(found.value)
        value = tidy(decode_stray(inner.value))
        if value == found.value:
            return found
        found = Text(value, formulas=found.formulas + inner.formulas)
    return given


def text_of(node: etree._Element) -> Text:
    """The content of an element whose markup may be elements, or escaped, or TeX."""
    text = read_text(node)
    if not may_hold_markup(text.value):
        return text
    found = read_prose(text.value, has_paragraphs=True)
    return replace(found, formulas=text.formulas + found.formulas)
