"""Where a publication appeared, recovered from a citation string."""

from catalog.text.citations.parsing import parse_citation
from catalog.text.citations.placement import Placement, format_citation, page_range

__all__ = ["Placement", "format_citation", "page_range", "parse_citation"]
