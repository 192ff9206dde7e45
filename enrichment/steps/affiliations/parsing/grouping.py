"""Divides the pieces among the affiliations that the string holds."""

from enrichment.steps.affiliations.parsing.pieces import ADDRESS, NAMES, PLACES, Kind, Piece

_WHOLE = ADDRESS | {Kind.ORGANISATION, Kind.BODY, Kind.ACRONYM}


def affiliations(clauses: list[list[Piece]]) -> list[list[Piece]]:
    groups: list[list[Piece]] = []
    for clause in filter(None, clauses):
        first, *others = _by_addresses(clause)
        if groups and _continues(groups[-1], first):
            groups[-1] += first
        else:
            groups.append(first)
        groups += others
    return groups


def _continues(group: list[Piece], more: list[Piece]) -> bool:
    """Some publishers put semicolons between the parts of one affiliation."""
    had, has = {piece.kind for piece in group}, {piece.kind for piece in more}
    if not has & NAMES:
        return not (had & has & PLACES) and Kind.COUNTRY not in had
    return not had & _WHOLE


def _by_addresses(pieces: list[Piece]) -> list[list[Piece]]:
    """A name after a name and its address starts another, and so does a city after both."""
    groups: list[list[Piece]] = [[]]
    for index, piece in enumerate(pieces):
        if _starts_another(groups[-1], piece, pieces[index + 1 :]):
            groups.append([])
        groups[-1].append(piece)
    return groups


def _starts_another(group: list[Piece], piece: Piece, later: list[Piece]) -> bool:
    had = {each.kind for each in group}
    if not (had & NAMES and had & PLACES):
        return False
    coming = {each.kind for each in later}
    if group[0].kind in PLACES:
        return piece.kind is group[0].kind and bool(coming & NAMES)
    follows_address = piece.kind in NAMES and group[-1].kind in ADDRESS
    return follows_address and bool(coming & had & PLACES and had & _WHOLE - ADDRESS)
