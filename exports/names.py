"""Names for files and folders that are safe on any disk, in a zip and in DSpace's map file."""

import base64
import hashlib
import re
import unicodedata
from urllib.parse import unquote

from catalog.text.russian import transliterate

_LONGEST = 48
# Most disks allow 255 bytes.
_LONGEST_STEM_BYTES = 180
# SAF's metadata files, and the devices of Windows. SAF's other files have no extension.
_RESERVED = re.compile(
    r"metadata_|(?:dublin_core|con|prn|aux|nul|com\d|lpt\d)(?:\.|$)", re.IGNORECASE
)
_EXTENSION = re.compile(r"\.[A-Za-z][A-Za-z0-9]{1,4}\Z")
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


def file_name(wanted: str, taken: list[str]) -> str:
    """A full text's name as far as it is safe in an item. With no extension it is a PDF."""
    base = re.split(r"[/\\]", unicodedata.normalize("NFC", wanted))[-1]
    extension = _EXTENSION.search(base)
    stem, suffix = (
        (base[: extension.start()], extension[0].lower()) if extension else (base, ".pdf")
    )
    stem = "".join(char if char.isprintable() else "_" for char in _UNSAFE.sub("_", stem))
    # In `contents`, a line that starts with "-r" registers a file instead of naming one.
    stem = stem.encode()[:_LONGEST_STEM_BYTES].decode(errors="ignore").strip(" .-") or "fulltext"
    if _RESERVED.match(stem):
        stem = f"_{stem}"
    used = {name.casefold() for name in taken}
    names = (f"{stem}-{n}{suffix}" if n > 1 else stem + suffix for n in range(1, len(used) + 2))
    return next(name for name in names if name.casefold() not in used)
