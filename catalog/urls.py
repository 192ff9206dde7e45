"""Web addresses in a form that XML Schema's anyURI accepts."""

import re
from urllib.parse import quote

_URL = re.compile(
    r"((?:https?|s?ftps?)://(?:[\w.~:-]++@)?(?:[\w.-]++|\[[0-9a-f:]++\])(?::[0-9]{1,5})?)([/?#].*)?",
    re.IGNORECASE,
)
# Sources send `?id[]=1`, `50%.pdf` and file names with spaces; a validator refuses them.
_UNSAFE = re.compile(r"[][# ]|%(?![0-9A-Fa-f]{2})")


def as_url(text: str) -> str:
    """The address with its unsafe characters encoded, or an empty string if it is none."""
    match = _URL.fullmatch(text)
    if not match or not text.isprintable():
        return ""
    path, mark, fragment = (match[2] or "").partition("#")
    return match[1] + _encoded(path) + mark + _encoded(fragment)


def _encoded(part: str) -> str:
    return _UNSAFE.sub(lambda match: quote(match[0]), part)
