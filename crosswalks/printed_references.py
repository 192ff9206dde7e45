"""A reference that comes as one printed line."""

import re

from msgspec.structs import replace

from catalog.record import Citation, Text
from catalog.text.printed_identifiers import dois_in

_LABEL = re.compile(r"\[(\d{1,3})\]\.? ?|(\d{1,3})[.)](?!\d) ?")


def reference(printed: Text) -> Citation:
    """The line, with its number as the label and its DOIs as identifiers."""
    number = _LABEL.match(printed.value)
    rest = replace(printed, value=printed.value[number.end() :]) if number else printed
    label = number[1] or number[2] if number else ""
    return Citation(rest, label, identifiers=dois_in(printed.value))
