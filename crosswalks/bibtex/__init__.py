"""BibTeX and BibLaTeX, as reference managers, MathSciNet and zbMATH export them."""

from crosswalks.bibtex.reading import read
from crosswalks.bibtex.splitting import FORMAT, recognises_text, split
from crosswalks.bibtex.writing import write

__all__ = ["FORMAT", "read", "recognises_text", "split", "write"]
