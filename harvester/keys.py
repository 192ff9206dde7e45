"""The key of a new record, which is the last part of its OAI identifier."""

import re
from collections.abc import Iterator
from itertools import count

from catalog.uris import as_local_identifier

_OAI_SCHEME = re.compile(r"oai:[^:]*:(?=.)", re.DOTALL)


def keys_for(source: str, identifier: str) -> Iterator[str]:
    """Keys for a new record, best first. Two of a source's identifiers may end alike."""
    scheme = _OAI_SCHEME.match(identifier)
    yield f"{source}/{as_local_identifier(identifier[scheme.end() if scheme else 0 :])}"
    whole = f"{source}/{as_local_identifier(identifier)}"
    yield whole
    for number in count(2):
        yield f"{whole}~{number}"
