"""Loads XML: strictly first, with repairs only if that fails, and never beyond the bytes given."""

import re
from dataclasses import dataclass

from lxml import etree

from catalog import limits
from catalog.errors import UnreadableError
from catalog.text.decoding import decode
from catalog.xml.asides import masked, strip_asides
from catalog.xml.markup import FORBIDDEN
from catalog.xml.repair import mend

Element = etree._Element

_ROOT = re.compile(r"<[A-Za-z_]")
_DECLARATION = re.compile(r"<\?xml\s[^<>]*\?>")
# How the lead and continuation bytes of UTF-8 look when read as Windows-1252 or Windows-1251.
# A lone C1 code, as in `Cauchy&#146;s`, is a Windows-1252 character.
_MISREAD = re.compile("[\x80-\x9f]|[Â-ð][\xa0-\xbfŒ-˜–-™]|[РС][\x80-\xbfЂ-Џђ-џҐґ–-™]|вЂ")
# Each of those holds one of these characters, which are far quicker to look for.
_MISREAD_HINT = re.compile("[\x80-\xbfŒ-˜–-™Ђ-Џђ-џҐґ]")


@dataclass(frozen=True, slots=True)
class Document:
    root: Element
    repairs: tuple[str, ...] = ()


def parse_strictly(text: str, *, as_sent: bool) -> Element:
    """Raises lxml's own error for a fault that repair may cure."""
    parser = etree.XMLParser(
        encoding="utf-8",
        resolve_entities="internal",  # type: ignore[arg-type]
        load_dtd=False,
        no_network=True,
        collect_ids=False,
        strip_cdata=not as_sent,
    )
    if "<?xml" in text and (found := _DECLARATION.match(text) or _DECLARATION.search(masked(text))):
        text = text[: found.start()] + text[found.end() :]
    try:
        root = etree.fromstring(text.encode(), parser)
    except etree.XMLSyntaxError as error:
        if "Excessive depth" in str(error):
            raise limits.LimitError(f"elements nest deeper than {limits.NESTING}") from error
        if re.search("amplification|entity reference loop|entity nesting", str(error)):
            raise limits.LimitError("its entities expand beyond the limit") from error
        raise
    return root if as_sent else strip_asides(root)


def load(data: bytes, *, as_sent: bool = False) -> Document:
    """A tree to read, or `as_sent` one to store, with its comments, instructions and CDATA."""
    decoded = decode(data)
    repairs = [decoded.repair] if decoded.repair else []
    try:
        return Document(parse_strictly(decoded.text, as_sent=as_sent), tuple(repairs))
    except etree.XMLSyntaxError as error:
        start = _ROOT.search(masked(decoded.text))
        if not start:
            raise UnreadableError("it is not XML") from error
        mended, faults = mend(decoded.text[start.start() : decoded.text.rfind(">") + 1])
    try:
        root = parse_strictly(mended, as_sent=as_sent)
    except etree.XMLSyntaxError as error:
        cause = re.sub(r",? line \d+.*", "", str(error))
        line = (error.lineno or 1) + decoded.text.count("\n", 0, start.start())
        raise UnreadableError(f"its XML is broken beyond repair at line {line}: {cause}") from error
    return Document(root, (*repairs, *(faults or ["text around the document"])))


def undo_double_encoding(root: Element) -> tuple[str, ...]:
    """Turns `Ã©` back into `é` throughout the element. Names the repair if there was any."""
    whole = etree.tostring(root, method="text", encoding="unicode")
    hints = _MISREAD_HINT.finditer(whole)
    if not any(_MISREAD.search(whole, max(hint.start() - 1, 0), hint.end()) for hint in hints):
        return ()
    from ftfy import fix_encoding

    found = False
    for element in root.iter():
        for place in ("text", "tail"):
            text = getattr(element, place)
            if text and _MISREAD.search(text) and (fixed := fix_encoding(text)) != text:
                setattr(element, place, FORBIDDEN.sub("", fixed))
                found = True
    return ("doubly encoded text",) if found else ()


def text_at(element: Element, *path: str) -> str:
    """The text at a path of local names, whatever their namespaces; empty if there is none."""
    return (element.findtext("/".join(f"{{*}}{name}" for name in path)) or "").strip()
