"""Keeps any string plain text inside XML that is built by hand."""

import functools
import re

FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SPECIAL = re.compile('[&<>"\r\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]')
_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;", '"': "&quot;", "\r": "&#13;"}
_LANGUAGE_TAG = re.compile(r"[A-Za-z]{1,8}(?:-[A-Za-z0-9]{1,8})*")


def escape(text: str) -> str:
    """Text for an element or a double-quoted attribute, less the characters XML cannot carry."""
    if text.isprintable() and not ("&" in text or "<" in text or ">" in text or '"' in text):
        return text
    return _SPECIAL.sub(_replacement, text)


@functools.lru_cache(maxsize=256)
def language(tag: str) -> str:
    """The `xml:lang` attribute, or nothing for a tag that a schema would refuse."""
    return f' xml:lang="{tag}"' if _LANGUAGE_TAG.fullmatch(tag) else ""


def _replacement(match: re.Match[str]) -> str:
    return _ESCAPES.get(match[0], "")
