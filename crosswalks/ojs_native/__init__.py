"""The native XML that Open Journal Systems exports, from version 2.4 to 3.5."""

from crosswalks.ojs_native.article import read
from crosswalks.ojs_native.export import FORMAT, embedded, recognises, split

__all__ = ["FORMAT", "embedded", "read", "recognises", "split"]
