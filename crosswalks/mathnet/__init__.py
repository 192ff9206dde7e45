"""Reads the pages of Math-Net.Ru, which offers its metadata in no other form."""

from crosswalks.mathnet.bilingual import read_article, read_pages
from crosswalks.mathnet.markup import recognises_page

__all__ = ["PREFIX", "read_article", "read_pages", "recognises_page"]

PREFIX = "mathnet-html"
