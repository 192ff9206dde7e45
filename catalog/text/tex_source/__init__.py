"""The TeX in which BibTeX and AMSBIB spell a value, to and from the text of a Record."""

from catalog.text.tex_source.escaping import address, citation_key, escaped, escaped_range
from catalog.text.tex_source.unescaping import unescaped, ungrouped

__all__ = ["address", "citation_key", "escaped", "escaped_range", "unescaped", "ungrouped"]
