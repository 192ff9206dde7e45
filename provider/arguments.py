"""Checks a request against section 4 of the protocol."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from catalog.times import parse_instant
from catalog.uris import METADATA_PREFIX, SET_SPEC

TOKEN = "resumptionToken"
_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}(T[0-9]{2}:[0-9]{2}:[0-9]{2}Z)?")


class ProtocolError(Exception):
    """An error that is sent as an ordinary response (section 3.6)."""

    def __init__(self, code: str, message: str) -> None:
        super().__init__(message)
        self.code = code


@dataclass(frozen=True, slots=True)
class _Grammar:
    required: tuple[str, ...] = ()
    optional: tuple[str, ...] = ()


_LIST = _Grammar(("metadataPrefix",), ("from", "until", "set", TOKEN))
_VERBS = {
    "Identify": _Grammar(),
    "ListMetadataFormats": _Grammar(optional=("identifier",)),
    "ListSets": _Grammar(optional=(TOKEN,)),
    "GetRecord": _Grammar(("identifier", "metadataPrefix")),
    "ListIdentifiers": _LIST,
    "ListRecords": _LIST,
}


def checked(pairs: Sequence[tuple[str, str]]) -> dict[str, str]:
    """The arguments, verb included. Raises badVerb or badArgument."""
    verbs = [value for name, value in pairs if name == "verb"]
    if len(verbs) != 1 or verbs[0] not in _VERBS:
        raise ProtocolError("badVerb", f"Give one verb, one of: {', '.join(_VERBS)}.")
    arguments = dict(pairs)
    problem = (
        _problem_with_names(_VERBS[verbs[0]], [name for name, _ in pairs if name != "verb"])
        or _problem_with_values(arguments)
        or _problem_with_range(arguments.get("from"), arguments.get("until"))
    )
    if problem:
        raise ProtocolError("badArgument", problem)
    return arguments


def bounds(arguments: dict[str, str]) -> tuple[int | None, int | None]:
    """The first and the last second asked for. A day reaches to its end."""
    until = arguments.get("until", "")
    last = f"{until}T23:59:59Z" if len(until) == 10 else until
    return parse_instant(arguments.get("from", "")), parse_instant(last)


def _problem_with_names(grammar: _Grammar, names: list[str]) -> str:
    for name, count in Counter(names).items():
        if name not in grammar.required + grammar.optional:
            return f'This verb has no argument "{name[:100]}".'
        if count > 1:
            return f"The argument {name} is repeated."
    if TOKEN in names:
        return f"A {TOKEN} goes with no other argument." if len(names) > 1 else ""
    missing = [name for name in grammar.required if name not in names]
    return f"This verb needs {' and '.join(missing)}." if missing else ""


def _problem_with_values(arguments: dict[str, str]) -> str:
    for name, value in arguments.items():
        if not value:
            return f"The argument {name} is empty."
        if name in ("from", "until") and not _is_date(value):
            return f"Write {name} as YYYY-MM-DD or YYYY-MM-DDThh:mm:ssZ."
        pattern = {"metadataPrefix": METADATA_PREFIX, "set": SET_SPEC}.get(name)
        if pattern and not pattern.fullmatch(value):
            return f"The argument {name} holds characters that the protocol forbids."
    return ""


def _problem_with_range(since: str | None, until: str | None) -> str:
    if since and until and len(since) != len(until):
        return "from and until must both be days, or both be seconds."
    return "from is later than until." if since and until and since > until else ""


def _is_date(text: str) -> bool:
    return bool(_DATE.fullmatch(text)) and parse_instant(text) is not None
