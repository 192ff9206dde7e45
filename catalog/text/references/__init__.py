"""The parts of a reference, recovered from its printed text."""

from catalog.text.references.parsing import PARSED, parsed, parsed_in_order

__all__ = ["PARSED", "parsed", "parsed_in_order"]
