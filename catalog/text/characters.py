"""The canonical spelling of any string: what XML can carry, in NFC, with single spaces."""

import html
import re
import unicodedata

from catalog.xml.markup import FORBIDDEN

PARAGRAPH_BREAK = "\n\n"
ENTITY = re.compile(r"&(?:[A-Za-z][A-Za-z0-9]{1,30}|#[0-9]{1,7}|#[xX][0-9A-Fa-f]{1,6});")
_BLANK_LINE = re.compile(r"\n[^\S\n]*+\n|\u2029")


def clean(text: str) -> str:
    """The text on one line."""
    if not text:
        return text
    if not text.isprintable():
        # Some forbidden characters, such as U+000B, are white space and part two words.
        text = FORBIDDEN.sub("", " ".join(text.split()))
    text = " ".join(text.split()) if "  " in text else text.strip()
    return text if text.isascii() else unicodedata.normalize("NFC", text)


def clean_paragraphs(text: str) -> str:
    """The text with one blank line between its paragraphs."""
    if "\n" not in text and "\u2029" not in text:
        return clean(text)
    return PARAGRAPH_BREAK.join(filter(None, map(clean, _BLANK_LINE.split(text))))


def without_entities(text: str) -> str:
    """`&amp;` as `&`. The `&T` of `AT&T`, and any name that HTML lacks, stay."""
    return ENTITY.sub(_character, text) if "&" in text else text


def _character(entity: re.Match[str]) -> str:
    # html.unescape would also read the start of an unknown name: "&notes;" as "¬es;".
    character = html.unescape(entity[0])
    return character if len(character) <= 2 and character[1:] != ";" else entity[0]
