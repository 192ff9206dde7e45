"""Names for files and folders that are safe on any disk, in a zip and in DSpace's map file."""

import base64
import hashlib
import re
import unicodedata
from urllib.parse import unquote

from catalog.text.russian import transliterate

_LONGEST = 48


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
