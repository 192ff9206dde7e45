"""Text in the alphabets that the schemas demand: URIs, local identifiers and setSpecs."""

import re
from urllib.parse import quote

_CHARACTER = r"(?:[A-Za-z0-9\-._~!$&'()*+,;=:@/?]|%[0-9A-Fa-f]{2})"
_AUTHORITY = r"//(?:[A-Za-z0-9\-._~]+|\[[0-9A-Fa-f:.]+\])(?::[0-9]{1,5})?(?=[/?#]|\Z)"
_URI = re.compile(
    rf"(?:[A-Za-z][A-Za-z0-9+.\-]*:|(?![^/?#]*:))(?:{_AUTHORITY}|(?!//))"
    rf"{_CHARACTER}*+(?:#{_CHARACTER}*+)?"
)
_SEGMENT = r"[A-Za-z0-9\-_.!~*'()]+"
SET_SPEC = re.compile(rf"{_SEGMENT}(?::{_SEGMENT})*")
METADATA_PREFIX = re.compile(_SEGMENT)
_OUTSIDE_SEGMENT = re.compile(r"[^A-Za-z0-9\-_.!~*'()]")
_URL = re.compile(
    r"((?:https?|s?ftps?)://(?:[\w.~:-]++@)?(?:[\w.-]++|\[[0-9a-f:]++\])(?::[0-9]{1,5})?)([/?#].*)?",
    re.IGNORECASE,
)
# Sources send `?id[]=1`, `50%.pdf` and file names with spaces; a validator refuses them.
_UNSAFE = re.compile(r"[][# %](?!(?<=%)[0-9A-Fa-f]{2})")


def is_uri(text: str) -> bool:
    """Whether every schema validator takes the text as an `anyURI`."""
    return bool(_URI.fullmatch(text))


def as_uri(text: str) -> str:
    """The text, percent-encoded no more than it takes to be a URI."""
    if is_uri(text):
        return text
    gentle = quote(text, safe="!$&'()*+,;=:@/?#%")
    return gentle if is_uri(gentle) else quote(text, safe="")


def as_url(text: str) -> str:
    """The address with its unsafe characters encoded, or an empty string if it is none."""
    match = _URL.fullmatch(text)
    if not match or not text.isprintable():
        return ""
    if not _UNSAFE.search(text):
        return text
    path, mark, fragment = (match[2] or "").partition("#")
    return match[1] + _encoded(path) + mark + _encoded(fragment)


def _encoded(part: str) -> str:
    return _UNSAFE.sub(lambda match: quote(match[0]), part)


def as_local_identifier(text: str) -> str:
    """The text in the alphabet of an oai-identifier's last part. No two texts give the same."""
    return quote(text, safe="!*'();/?:@&=+$,")


def as_set_spec(text: str) -> str:
    """A source's setSpec, with each character that the protocol forbids spelt as `~` and hex."""
    if SET_SPEC.fullmatch(text):
        return text
    return ":".join(_OUTSIDE_SEGMENT.sub(_hex, part) or "~" for part in text.split(":"))


def _hex(match: re.Match[str]) -> str:
    return "".join(f"~{byte:02X}" for byte in match[0].encode())


def with_ancestors(specs: tuple[str, ...] | list[str]) -> set[str]:
    """The sets and every set above them: `a:b` gives `a` and `a:b`."""
    found = set()
    for spec in specs:
        while spec:
            found.add(spec)
            spec = spec.rpartition(":")[0]
    return found
