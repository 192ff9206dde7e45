"""Settles what each piece is by its neighbours."""

from enrichment.affiliations.parsing.addresses import address_pieces
from enrichment.affiliations.parsing.names import name_pieces
from enrichment.affiliations.parsing.pieces import ADDRESS, NAMES, PLACES, Kind, Piece, spelt
from enrichment.affiliations.parsing.segments import Segment
from enrichment.affiliations.parsing.words import Hint, is_region
from enrichment.affiliations.places import is_city

_STREET = frozenset({Kind.STREET, Kind.HOUSE})
_LONGEST_CITY = 4


def labelled(text: str, clause: list[Segment]) -> list[Piece]:
    pieces: list[Piece] = []
    for segment in clause:
        words = segment[1:] if segment[0].text == "and" and not pieces else segment
        for piece in address_pieces(text, words, ends_clause=segment is clause[-1]):
            pieces += name_pieces(piece.words) if piece.kind is Kind.UNKNOWN else [piece]
    return _joined(pieces)


def _joined(pieces: list[Piece]) -> list[Piece]:
    """Puts together the names and streets that have commas inside."""
    joined: list[Piece] = []
    for index, piece in enumerate(pieces):
        kind = _joint_kind(joined[-1], piece, pieces[index + 1 :]) if joined else None
        if kind:
            joined[-1] = Piece(kind, joined[-1].words + piece.words)
        else:
            joined.append(piece)
    return joined


def _joint_kind(before: Piece, piece: Piece, later: list[Piece]) -> Kind | None:
    if before.kind in _STREET and piece.kind in _STREET:
        return Kind.STREET
    if {before.kind, piece.kind} == {Kind.UNKNOWN, Kind.HOUSE} and not before.words[0].is_acronym:
        return Kind.STREET
    if before.kind not in ADDRESS and all(Hint.COMPANY in word.hints for word in piece.words):
        return Kind.ORGANISATION if piece.kind is not Kind.REGION else None
    if before.kind in NAMES and piece.kind is Kind.UNKNOWN and _goes_on(before, piece, later):
        return before.kind
    return None


def _goes_on(name: Piece, piece: Piece, later: list[Piece]) -> bool:
    """Whether the piece is the next item of "Department of Algebra, Logic and Geometry"."""
    if name.words[-1].is_head or name.kind is Kind.ACRONYM:
        return False
    if piece.words[0].text.islower() and not name.words[0].text.isascii():
        return True
    if _has_and(name):
        return piece.words[0].text == "and"
    return _has_and(piece) or bool(later and later[0].kind is Kind.UNKNOWN and _has_and(later[0]))


def _has_and(piece: Piece) -> bool:
    return any(word.text in {"and", "&", "et", "und", "y", "e", "и"} for word in piece.words)


def settle(text: str, pieces: list[Piece]) -> None:
    """Gives a final kind to each piece of one affiliation."""
    _settle_places(text, pieces)
    _settle_unknown(pieces)
    _settle_names(pieces)


def _settle_places(text: str, pieces: list[Piece]) -> None:
    """New York is a state after a city, Victoria a city with no other, and Georgia either."""
    has_city = False
    countries = [piece for piece in pieces if piece.kind is Kind.COUNTRY]
    for piece in pieces:
        name = spelt(text, piece.words)
        is_state = name in {"New York", "Washington"} and has_city
        if is_state or (name == "Georgia" and (len(countries) > 1 or "Atlanta" in text)):
            piece.kind = Kind.REGION
        has_city = has_city or piece.kind is Kind.CITY
    for index, piece in enumerate(pieces):
        follows_name = index == 0 or pieces[index - 1].kind is not Kind.UNKNOWN
        is_namesake = piece.kind is Kind.REGION or piece in countries[:-1]
        if is_namesake and not has_city and follows_name and is_city(spelt(text, piece.words)):
            piece.kind, has_city = Kind.CITY, True


def _settle_unknown(pieces: list[Piece]) -> None:
    kinds = [piece.kind for piece in pieces]
    names = [index for index, kind in enumerate(kinds) if kind in NAMES]
    if Kind.CITY not in kinds and (city := _likeliest_city(pieces, names)):
        city.kind = Kind.CITY
    for index, piece in enumerate(pieces):
        if piece.kind is not Kind.UNKNOWN:
            continue
        earlier = {other.kind for other in pieces[:index]}
        if earlier & PLACES and earlier & NAMES:
            piece.kind = Kind.REGION
        elif earlier & ADDRESS:
            piece.kind = Kind.REGION
        elif not earlier & {Kind.ORGANISATION, Kind.BODY} or (names and index < names[-1]):
            piece.kind = Kind.BODY
        elif len(piece.words) > 2:
            piece.kind = Kind.BODY


def _likeliest_city(pieces: list[Piece], names: list[int]) -> Piece | None:
    """A short unknown piece beside the postcode, or else before the region or the country."""
    candidates = [
        (index, piece)
        for index, piece in enumerate(pieces)
        if piece.kind is Kind.UNKNOWN
        and len(piece.words) <= _LONGEST_CITY
        and piece.words[0].text[0].isupper()
        and not _has_and(piece)
    ]
    for offset, kinds in (-1, {Kind.POSTCODE}), (1, PLACES), (-1, ADDRESS):
        for index, piece in candidates:
            is_beside = 0 <= index + offset < len(pieces) and pieces[index + offset].kind in kinds
            if is_beside and (index > 0 or (not names and len(piece.words) == 1)):
                return piece
    last = candidates[-1] if candidates else None
    if last and names and last[0] > names[-1] and len(last[1].words) == 1:
        return last[1]
    return None


def _settle_names(pieces: list[Piece]) -> None:
    """Every name becomes a unit or an organisation, and the largest is the organisation."""
    names = [piece for piece in pieces if piece.kind in NAMES]
    for index, piece in enumerate(names):
        if piece.kind is Kind.ACRONYM:
            is_first_of_more = index == 0 and any(n.kind is Kind.ORGANISATION for n in names)
            is_numbered = piece.words[-1].text[-1].isdigit()
            piece.kind = Kind.UNIT if is_first_of_more or is_numbered else Kind.ORGANISATION
    bodies = [piece for piece in names if piece.kind is Kind.BODY]
    if bodies and not any(piece.kind is Kind.ORGANISATION for piece in names):
        bodies.pop().kind = Kind.ORGANISATION
    for piece in bodies:
        piece.kind = Kind.UNIT
