"""Puts together the names and the streets that have commas inside."""

import re

from enrichment.steps.affiliations.parsing.pieces import ADDRESS, Kind, Piece
from enrichment.steps.affiliations.parsing.words import Hint

_STREET = frozenset({Kind.STREET, Kind.HOUSE})
_MOST_ITEMS = 3
_RUSSIAN_GENITIVE = re.compile(r"[а-я-]+(?:[ыи]х|ой|[ое]го|[иыа]|ия|ов|ем)")


def with_whole_names(pieces: list[Piece]) -> list[Piece]:
    """Joins the items of a name such as "Department of Algebra, Logic and Geometry"."""
    joined: list[Piece] = []
    for index, piece in enumerate(pieces):
        is_open = joined and joined[-1].kind is piece.kind is Kind.UNKNOWN
        if is_open and _goes_on(joined[-1], pieces[index : index + _MOST_ITEMS]):
            joined[-1] = Piece(Kind.UNKNOWN, joined[-1].words + piece.words)
        else:
            joined.append(piece)
    return joined


def with_whole_streets(pieces: list[Piece]) -> list[Piece]:
    """Joins a street, its house and its building."""
    joined: list[Piece] = []
    for piece in pieces:
        if joined and _are_one_street(joined[-1], piece):
            joined[-1] = Piece(Kind.STREET, joined[-1].words + piece.words)
        else:
            joined.append(piece)
    return joined


def _are_one_street(before: Piece, piece: Piece) -> bool:
    kinds = {before.kind, piece.kind}
    return kinds <= _STREET or kinds == {Kind.UNKNOWN, Kind.HOUSE}


def _goes_on(name: Piece, following: list[Piece]) -> bool:
    words = following[0].words
    if all(Hint.COMPANY in word.hints or word.enclosed for word in words):
        return True
    if name.words[-1].is_head or name.words[-1].is_acronym or words[0].is_head:
        return False
    if _RUSSIAN_GENITIVE.fullmatch(words[0].text):
        return _has_head(name) and not (len(words) > 1 and words[1].is_head)
    return not _has_and(name) and _list_ends(name, following)


def _list_ends(name: Piece, following: list[Piece]) -> bool:
    """Whether an "and" comes soon, and before any other name."""
    for piece in following:
        if piece.kind in ADDRESS:
            return False
        if _has_head(piece):
            return not _has_head(name) and _has_and(piece)
        if _has_and(piece):
            return True
    return False


def _has_head(piece: Piece) -> bool:
    return any(word.is_head for word in piece.words)


def _has_and(piece: Piece) -> bool:
    return any(word.is_and for word in piece.words)
