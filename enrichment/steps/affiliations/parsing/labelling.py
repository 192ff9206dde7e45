"""Settles what each piece is by its neighbours."""

from itertools import pairwise

from enrichment.steps.affiliations.parsing.addresses import (
    LAST_NOUNS,
    address_pieces,
    trailing_town,
)
from enrichment.steps.affiliations.parsing.joining import with_whole_names, with_whole_streets
from enrichment.steps.affiliations.parsing.names import name_pieces
from enrichment.steps.affiliations.parsing.pieces import ADDRESS, NAMES, PLACES, Kind, Piece, spelt
from enrichment.steps.affiliations.parsing.segments import Segment
from enrichment.steps.affiliations.parsing.words import Word, is_city_and_region
from enrichment.steps.affiliations.places import country_of_city, is_city

_LONGEST_CITY = 4


def labelled(text: str, clause: list[Segment]) -> list[Piece]:
    pieces: list[Piece] = []
    for segment in clause:
        words = segment[1:] if segment[0].text == "and" and not pieces else segment
        pieces += address_pieces(text, words, ends_clause=segment is clause[-1])
    named: list[Piece] = []
    for piece in with_whole_names(pieces):
        named += name_pieces(piece.words) if piece.kind is Kind.UNKNOWN else [piece]
    return with_whole_streets(named)


def settle(text: str, pieces: list[Piece]) -> None:
    """Gives a final kind to each piece of one affiliation."""
    _settle_namesakes(text, pieces)
    if all(piece.kind is not Kind.CITY for piece in pieces):
        _find_city(text, pieces)
    _settle_unknown(pieces)
    _settle_names([piece for piece in pieces if piece.kind in NAMES])


def _settle_namesakes(text: str, pieces: list[Piece]) -> None:
    """New York is a state after a city, Victoria a city with no other, and Georgia either."""
    for first, second in pairwise(pieces):
        if first.kind is Kind.CITY and is_city_and_region(spelt(text, second.words)):
            second.kind = Kind.REGION
    countries = [piece for piece in pieces if piece.kind is Kind.COUNTRY]
    cities = [spelt(text, piece.words) for piece in pieces if piece.kind is Kind.CITY]
    for piece in countries:
        is_georgia = spelt(text, piece.words) == "Georgia"
        is_state = is_georgia and any(country_of_city(city) != "GE" for city in cities)
        if is_state or piece is not countries[-1]:
            piece.kind = Kind.REGION
    for index, piece in enumerate(pieces):
        if cities or piece.kind is not Kind.REGION:
            continue
        follows_town = index > 0 and pieces[index - 1].kind is Kind.UNKNOWN
        if not follows_town and is_city(spelt(text, piece.words)):
            piece.kind = Kind.CITY
            return


def _find_city(text: str, pieces: list[Piece]) -> None:
    """Takes an unlisted town by its position, or a town from the end of a name."""
    if city := _likeliest_city(text, pieces):
        city.kind = Kind.CITY
        return
    for index, (piece, following) in enumerate(pairwise(pieces)):
        if piece.kind in PLACES or following.kind not in PLACES:
            continue
        if place := trailing_town(text, piece.words):
            rest = piece.words[: -len(place.words)]
            if _is_whole(rest):
                pieces[index : index + 1] = [Piece(piece.kind, rest), place]
        return


def _is_whole(name: list[Word]) -> bool:
    last = name[-1]
    return len(name) > 1 and (last.text in LAST_NOUNS or not (last.is_head or last.is_acronym))


def _settle_unknown(pieces: list[Piece]) -> None:
    """What has a capital and stands among the names is a name. The rest is left out."""
    last_name = max((n for n, piece in enumerate(pieces) if piece.kind in NAMES), default=0)
    earlier: set[Kind] = set()
    for index, piece in enumerate(pieces):
        if piece.kind is Kind.UNKNOWN and not (earlier & ADDRESS and earlier & NAMES):
            is_proper = not all(word.text.islower() or word.text.isdigit() for word in piece.words)
            is_wanted = index < last_name or not earlier & {Kind.ORGANISATION, Kind.BODY}
            if is_proper and (is_wanted or len(piece.words) > 2):
                piece.kind = Kind.BODY
        earlier.add(piece.kind)


def _likeliest_city(text: str, pieces: list[Piece]) -> Piece | None:
    """A short unknown piece beside the postcode, or else before the region or the country."""
    names = [index for index, piece in enumerate(pieces) if piece.kind in NAMES]
    candidates = [
        (index, piece)
        for index, piece in enumerate(pieces)
        if piece.kind is Kind.UNKNOWN
        and len(piece.words) <= _LONGEST_CITY
        and piece.words[0].text[0].isupper()
        and not any(word.is_and for word in piece.words)
    ]
    for offset, kinds in (-1, {Kind.POSTCODE}), (1, PLACES), (-1, ADDRESS):
        for index, piece in candidates:
            is_beside = 0 <= index + offset < len(pieces) and pieces[index + offset].kind in kinds
            if is_beside and (index > 0 or (not names and len(piece.words) == 1)):
                return piece
    for index, piece in candidates[-1:]:
        # Old journals print only a town, in brackets after the author's name.
        is_bracketed = len(pieces) == 1 and text[: piece.start].strip() == "("
        if is_bracketed or (names and index > names[-1] and len(piece.words) == 1):
            return piece
    return None


def _settle_names(names: list[Piece]) -> None:
    """Every name becomes a unit or an organisation, and the largest is the organisation."""
    has_organisation = any(piece.kind is Kind.ORGANISATION for piece in names)
    for piece in names:
        if piece.kind is Kind.ACRONYM:
            is_numbered = piece.words[-1].text[-1].isdigit()
            is_unit = is_numbered or (has_organisation and piece is names[0])
            piece.kind = Kind.UNIT if is_unit else Kind.ORGANISATION
    bodies = [piece for piece in names if piece.kind is Kind.BODY]
    if not bodies:
        return
    if not any(piece.kind is Kind.ORGANISATION for piece in names):
        [*bodies, *filter(_has_proper_name, bodies)][-1].kind = Kind.ORGANISATION
    in_university = any(word.text.lower().startswith("univ") for n in names for word in n.words)
    for piece in bodies:
        # The Steklov Institute is no department of its academy.
        is_institute = any(word.text.startswith("Inst") for word in piece.words[1:])
        if piece.kind is Kind.BODY:
            piece.kind = Kind.ORGANISATION if is_institute and not in_university else Kind.UNIT


def _has_proper_name(piece: Piece) -> bool:
    return not piece.words[0].is_head and any(word.is_head for word in piece.words)
