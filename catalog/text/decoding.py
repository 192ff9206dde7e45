"""Bytes to text, when the declared encoding may be wrong."""

import codecs
import re
from dataclasses import dataclass

from catalog.caches import remembered
from catalog.errors import UnreadableError
from catalog.xml.asides import masked

_DECLARATION = re.compile(
    rb"""<\?xml[^<>]{0,100}?encoding\s*=\s*["']([\w.:-]+)|<meta[^<>]{0,200}?charset=["']?([\w-]+)""",
    re.IGNORECASE,
)
_WIDE = (
    (b"\xff\xfe\0\0", "utf-32"),
    (b"\0\0\xfe\xff", "utf-32"),
    (b"\xff\xfe", "utf-16"),
    (b"\xfe\xff", "utf-16"),
    (b"<\0", "utf-16-le"),
    (b"\0<", "utf-16-be"),
)
_WIDE_STARTS = tuple(start for start, _ in _WIDE)
_CYRILLIC = ("cp1251", "koi8-r", "cp866")
_WESTERN = "cp1252"
_HIGH_BYTES = re.compile(rb"[\x80-\xff]+")
_UNRUSSIAN = re.compile(
    r"[а-я](?=[А-Я])|[^\w\s«»№–—]|(?i:\b[ьъы]|[б-джзк-нп-тф-щ]й|[аеиоуыэюя][ьъы]|[б-джзк-нп-тф-щ]{4})"
)
_UNDECODED = re.compile("[\udc80-\udcff]+")
_DECODED = re.compile("[\x80-\ud7ff\ue000-\U0010ffff]")


@dataclass(frozen=True, slots=True)
class Decoded:
    """`repair` is empty when the bytes were in the encoding that they declared."""

    text: str
    encoding: str
    repair: str = ""


def narrowed(data: bytes) -> bytes:
    """The document with no byte-order mark, and in UTF-8 if it was in UTF-16 or UTF-32."""
    if not data.startswith(_WIDE_STARTS):
        return data.removeprefix(codecs.BOM_UTF8)
    text = data.decode(next(name for start, name in _WIDE if data.startswith(start)), "replace")
    return re.sub(r"\A<\?xml\s[^<>]*\?>", "", text).encode()


def decode(data: bytes, charset: str = "") -> Decoded:
    """Reads XML or HTML. `charset` is the HTTP header's, which yields to the document's own."""
    data = narrowed(data)
    declaration = _DECLARATION.search(data, 0, 4096)
    if declaration and declaration.start():
        declaration = _DECLARATION.search(masked(data), 0, 4096)
    named = (declaration[1] or declaration[2]).decode() if declaration else charset
    declared = _codec(named) or "utf-8"
    # Legacy text is next to never valid UTF-8, so that reading outranks any declaration.
    try:
        text, encoding = data.decode(), "utf-8"
    except UnicodeDecodeError:
        text, encoding = _read_legacy(data, declared, _codec(charset))
        if _UNDECODED.search(text):
            text = _UNDECODED.sub(_stray, text)
            return Decoded(text, encoding, f"bytes that are not {encoding}")
    if encoding == declared or data.isascii():
        return Decoded(text, encoding)
    return Decoded(text, encoding, f"{encoding} bytes where {declared} was expected")


def decode_text(data: bytes) -> Decoded:
    """Reads a user's plain text file, and refuses one that would lose a character."""
    # UTF-16 with no byte-order mark: every second byte of Latin or Cyrillic text is 0 or 4.
    for mark, high in ((b"\xff\xfe", data[1:8:2]), (b"\xfe\xff", data[0:8:2])):
        if high and not high.strip(b"\0\4") and not data.startswith(b"\0\0"):
            data = mark + data
            break
    decoded = decode(data)
    text = decoded.text.lstrip("\ufeff").removesuffix("\x1a")  # DOS ended a file with Ctrl-Z.
    if decoded.repair and "\ufffd" in text:
        line = text.count("\n", 0, text.index("\ufffd")) + 1
        raise UnreadableError(
            f"line {line}: some bytes are not text in {decoded.encoding}. Save the file as UTF-8."
        )
    is_wide = data.startswith((b"\xff\xfe", b"\xfe\xff"))
    return Decoded(text, "utf-16" if is_wide else decoded.encoding, decoded.repair)


def _read_legacy(data: bytes, declared: str, offered: str) -> tuple[str, str]:
    text = data.decode("utf-8", "surrogateescape")
    mostly_valid = 3 * len(_DECODED.findall(text)) >= sum(map(len, _UNDECODED.findall(text)))
    # Other encodings, such as CP866 and the Chinese ones, give valid UTF-8 sequences by chance.
    if mostly_valid and declared in ("utf-8", _WESTERN, "cp1251", "koi8-r"):
        return text, "utf-8"
    encoding = next((name for name in (declared, offered) if name not in ("", "utf-8")), _WESTERN)
    if encoding in (_WESTERN, *_CYRILLIC):
        encoding = _cyrillic_encoding(data, encoding) or encoding
    return data.decode(encoding, "replace"), encoding


def _cyrillic_encoding(data: bytes, claimed: str) -> str:
    """The encoding in which the bytes are most like Russian, if they come in whole words."""
    runs = _HIGH_BYTES.findall(data)
    words = b" ".join(run for run in runs if len(run) > 2)
    if 2 * len(words) <= sum(map(len, runs)):
        return ""
    sample = words[:20_000]

    def likeness(encoding: str) -> float:
        text = sample.decode(encoding, "replace")
        common = sum(map(text.lower().count, "оеаинтср"))
        # KOI8-R and Windows-1251 swap the cases, and most letters of most texts are small.
        score = common + sum(map(str.islower, text)) / 10 - 3 * len(_UNRUSSIAN.findall(text))
        return score + 5 + len(sample) / 20 if encoding == claimed else score

    return max(_CYRILLIC, key=likeness)


def _stray(match: re.Match[str]) -> str:
    """Bytes of another encoding inside UTF-8: a pasted word, or half of a cut letter."""
    data = match[0].encode("utf-8", "surrogateescape")
    if encoding := _cyrillic_encoding(data, ""):
        return data.decode(encoding, "replace")
    before = match.string[max(match.start() - 2, 0) : match.start()]
    is_cut_letter = data[0] >= 0xC2 and not before.isascii()
    return "\ufffd" if is_cut_letter else data.decode(_WESTERN, "replace")


@remembered(64)
def _codec(name: str) -> str:
    try:
        known = codecs.lookup(name).name
        # Python also knows transforms, such as rot13 and unicode-escape, by such names.
        if b"<a+\\n\xe0".decode(known, "ignore")[:5] != "<a+\\n":
            return ""
    except (LookupError, ValueError):
        return ""
    # As in browsers: text labelled Latin-1 holds Windows quotation marks, not control codes.
    return {"iso8859-1": _WESTERN, "ascii": "utf-8"}.get(known, known)
