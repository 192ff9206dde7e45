"""DSpace exports a controlled value as `value::authority::confidence`."""

import re

# A value may have "::" of its own, as "Mathematics::Algebra" does, so the key must show itself.
_KEY = re.compile(
    r"::(?:(?:will be (?:referenced|generated)::[\w-]++|virtual)::)?[^:]*+(?::[^:]++)*?"
    r"::(?:-1|0|[1-6]00)$"
    r"|::(?:will be (?:referenced|generated)::.*|virtual::\d++|https?://\S++"
    r"|[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})$"
)
_ORCID = re.compile(r"(?<![\w-])(?:\d{4}-){3}\d{3}[\dX](?![\w-])")
_LONGEST_KEY = 300


def without_authority(cell: str, is_name: bool) -> str:
    """Each value of the cell alone. A name keeps its ORCID, as a byline prints it."""
    return "||".join((_name if is_name else _value)(each.strip()) for each in cell.split("||"))


def _value(text: str) -> str:
    key = _KEY.search(text, max(len(text) - _LONGEST_KEY, 0))
    return text[: key.start()].rstrip() if key else text


def _name(text: str) -> str:
    return "; ".join(map(_one_name, text.split("; "))) if "::" in text else text


def _one_name(text: str) -> str:
    name, _, key = text.partition("::")
    orcid = _ORCID.search(key)
    return f"{name.rstrip()} (ORCID {orcid[0]})" if orcid else name.rstrip()
