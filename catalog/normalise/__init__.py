"""The canonical form of a Record. Every reader's result passes through here."""

from catalog.normalise.records import normalise

__all__ = ["normalise"]
