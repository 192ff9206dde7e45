"""Reads the pages of Math-Net.Ru, which offers its metadata in no other form."""

from crosswalks.mathnet.bilingual import read_article
from crosswalks.mathnet.markup import recognises_page

__all__ = ["read_article", "recognises_page"]
