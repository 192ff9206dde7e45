"""A reference that comes as one printed line."""

import re

from msgspec.structs import replace

from catalog.identifiers import canonical
from catalog.record import Citation, Identifier, Text

_DOI = re.compile(r"\b10\.\d{4,9}/\S++")
_LABEL = re.compile(r"\[(\d{1,3})\]\.? ?|(\d{1,3})[.)](?!\d) ?")


def reference(printed: Text) -> Citation:
    """The line, with its number as the label and its DOIs as identifiers."""
    number = _LABEL.match(printed.value)
    rest = replace(printed, value=printed.value[number.end() :]) if number else printed
    label = number[1] or number[2] if number else ""
    return Citation(rest, label, identifiers=dois_in(printed.value))


def dois_in(text: str) -> tuple[Identifier, ...]:
    return tuple(filter(None, map(_doi, _DOI.findall(text))))


def _doi(text: str) -> Identifier | None:
    """A DOI may end in a bracket of its own, but not in the sentence's."""
    text = text.rstrip(".,;]")
    return canonical("doi", text[:-1] if text.count(")") > text.count("(") else text)
