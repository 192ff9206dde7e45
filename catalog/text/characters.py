"""The canonical spelling of any string: what XML can carry, in NFC, with single spaces."""

import re
import unicodedata

from catalog.xml.markup import FORBIDDEN

PARAGRAPH_BREAK = "\n\n"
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
