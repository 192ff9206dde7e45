"""Runs the stages: cleaning, segments, labelling and grouping."""

import re
from collections import defaultdict

from enrichment.steps.affiliations.parsing.cleaning import blanked
from enrichment.steps.affiliations.parsing.grouping import affiliations
from enrichment.steps.affiliations.parsing.labelling import labelled, settle
from enrichment.steps.affiliations.parsing.pieces import Kind, Piece, spelt
from enrichment.steps.affiliations.parsing.segments import clauses
from enrichment.steps.affiliations.parsing.words import Hint, language_of
from enrichment.steps.affiliations.parts import Parts
from enrichment.steps.affiliations.places import country_code

LONGEST_TEXT = 2000

_PAIRS = (("(", ")"), ("«", "»"), ("“", "”"))
_BRACKET = re.compile('[()«»“”"]')
_CLOSERS = re.compile(r"""\.?[)»”"]{1,3}""")


def parse(text: str) -> tuple[Parts, ...]:
    """One `Parts` for each affiliation. A text too long or unreadable gives one with no parts."""
    if len(text) > LONGEST_TEXT:
        return (Parts(text),)
    plain = blanked(text)
    groups = affiliations([labelled(plain, clause) for clause in clauses(plain)])
    for group in groups:
        settle(plain, group)
    return tuple(_parts(text, plain, group) for group in groups) or (Parts(text),)


def _parts(text: str, plain: str, pieces: list[Piece]) -> Parts:
    values: defaultdict[Kind, tuple[str, ...]] = defaultdict(tuple)
    for piece in pieces:
        if (value := _written(text, piece)) not in values[piece.kind]:
            values[piece.kind] += (value,)
    words = [word for piece in pieces for word in piece.words]
    whole = _written(text, Piece(Kind.UNKNOWN, words))
    countries = [spelt(plain, piece.words) for piece in pieces if piece.kind is Kind.COUNTRY]
    return Parts(
        whole,
        lang=language_of(whole, words),
        department=values[Kind.UNIT],
        organisation=values[Kind.ORGANISATION],
        street=values[Kind.STREET],
        city=values[Kind.CITY],
        postcode=values[Kind.POSTCODE],
        country=values[Kind.COUNTRY],
        country_code=country_code(countries[-1]) if countries else "",
    )


def _written(text: str, piece: Piece) -> str:
    """The piece with the stop of its last abbreviation, and both ends of its brackets."""
    start, end = piece.start, piece.end
    if text[end : end + 1] == "." and _ends_abbreviated(text, piece):
        end += 1
    value = text[start:end]
    if not _BRACKET.search(value):
        return value
    for opener, closer in _PAIRS:
        if value.count(closer) > value.count(opener) and text[start - 1 : start] == opener:
            start -= 1
    if value.count('"') % 2 and text[start - 1 : start] == '"':
        start -= 1
    closers = _CLOSERS.match(text, end)
    for position in range(*closers.span()) if closers else ():
        if _is_open(text[start:position], text[position]):
            end = position + 1
    return text[start:end]


def _is_open(value: str, closer: str) -> bool:
    if closer == '"':
        return value.count('"') % 2 == 1
    return any(closer == pair[1] and value.count(pair[0]) > value.count(closer) for pair in _PAIRS)


def _ends_abbreviated(text: str, piece: Piece) -> bool:
    last = piece.words[-1]
    if len(last.text) == 1:
        return last.text.isalpha() and text[last.start - 1] == "."
    is_short = len(last.text) <= 4 and last.hints & {Hint.STREET, Hint.COMPANY, Hint.PREMISES}
    is_whole = last.text.lower() in {"road", "lane", "way", "hall", "gmbh", "горы", "gory", "llc"}
    return Hint.ABBREVIATION in last.hints or bool(is_short and not is_whole)
