"""Names for files and folders that are safe on any disk, in a zip and in DSpace's map file."""

import base64
import hashlib
import re
import unicodedata
from urllib.parse import unquote

from catalog.russian import transliterate

_LONGEST = 48
# Most disks allow 255 bytes.
_LONGEST_STEM_BYTES = 180
_DEVICE = re.compile(r"(?:con|prn|aux|nul|com\d|lpt\d)(?:\.|$)", re.IGNORECASE)
_UNSAFE = re.compile(r'[/\\:*?"<>|]')


def name_for(key: str, label: str = "") -> str:
    """A readable part, and a digest that tells apart keys which differ in what it dropped.

    DSpace's map file knows an item by this name, so the rule must never change.
    """
    latin = unicodedata.normalize("NFKD", label or unquote(key))
    slug = "-".join(re.findall("[a-z0-9]+", latin.encode("ascii", "ignore").decode().lower()))
    if len(slug) > _LONGEST:
        # The start names the source, and the end is what differs from record to record.
        slug = f"{slug[: _LONGEST // 2].rstrip('-')}-{slug[1 - _LONGEST // 2 :].lstrip('-')}"
    digest = hashlib.sha256(key.encode(errors="surrogatepass")).digest()
    return f"{slug}-{base64.b32encode(digest).decode()[:12].lower()}".lstrip("-")


def name_for_group(*parts: str) -> str:
    """The name of a journal or a volume, from the words that tell it from the others."""
    return name_for("\n".join(parts), transliterate(" ".join(parts)))


def pdf_name(wanted: str, taken: list[str]) -> str:
    """The name as far as it is safe. Its ending keeps it apart from SAF's own files."""
    base = re.split(r"[/\\]", unicodedata.normalize("NFC", wanted))[-1]
    stem = re.sub(r"\.pdf\Z", "", base, flags=re.IGNORECASE)
    stem = "".join(char if char.isprintable() else "_" for char in _UNSAFE.sub("_", stem))
    # In `contents`, a line that starts with "-r" registers a file instead of naming one.
    stem = stem.encode()[:_LONGEST_STEM_BYTES].decode(errors="ignore").strip(" .-") or "fulltext"
    # DSpace parses every file whose name starts with "metadata_" as XML.
    if _DEVICE.match(stem) or stem.lower().startswith("metadata_"):
        stem = f"_{stem}"
    used = {name.casefold() for name in taken}
    names = (f"{stem}-{n}.pdf" if n > 1 else f"{stem}.pdf" for n in range(1, len(used) + 2))
    return next(name for name in names if name.casefold() not in used)
