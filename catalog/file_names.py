"""A full text's name, made safe for any disk, a SAF item and an HTTP header."""

import re
import unicodedata
from collections.abc import Collection

# Most disks allow 255 bytes.
_LONGEST_STEM_BYTES = 180
# SAF's metadata files, and the devices of Windows. SAF's other files have no extension.
_RESERVED = re.compile(
    r"metadata_|(?:dublin_core|con|prn|aux|nul|com\d|lpt\d)(?:\.|$)", re.IGNORECASE
)
_EXTENSION = re.compile(r"\.[A-Za-z][A-Za-z0-9]{1,4}\Z")
_UNSAFE = re.compile(r'[/\\:*?"<>|]')


def file_name(wanted: str, taken: Collection[str]) -> str:
    """As much of it as is safe, and unlike those taken. With no extension it is a PDF."""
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
