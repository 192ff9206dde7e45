"""The parts of a reference, recovered from its printed text."""

from catalog.text.references.parsing import PARSED, parsed, parsed_in_order
from catalog.text.references.repeats import first_mentions

__all__ = ["PARSED", "first_mentions", "parsed", "parsed_in_order"]
