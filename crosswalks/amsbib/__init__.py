"""AMSBIB, the TeX citation format of Math-Net.Ru and the journals that it hosts."""

from catalog.text.amsbib import recognises_text
from crosswalks.amsbib.reading import read
from crosswalks.amsbib.splitting import FORMAT, split
from crosswalks.amsbib.writing import write

__all__ = ["FORMAT", "read", "recognises_text", "split", "write"]
