"""The parts of a reference, recovered from its printed text."""

from catalog.text.references.parsing import PARSED, parsed

__all__ = ["PARSED", "parsed"]
