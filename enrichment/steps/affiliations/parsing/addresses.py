"""Finds the parts of an address in a segment, and leaves the rest unknown."""

import re
from functools import lru_cache
from operator import attrgetter

from enrichment.steps.affiliations.parsing.pieces import Kind, Piece, spelt
from enrichment.steps.affiliations.parsing.words import Hint, Word, is_region
from enrichment.steps.affiliations.places import country_code, is_city

_LONGEST_PLACE = 4
_POSTCODE = re.compile(
    r"""(?<![\w/])(?<!\d-)(?:
      [A-Z]{1,2}\d[A-Z\d]?\ ?\d[A-Z]{2}                 # Britain
    | [A-Z]\d[A-Z][ -]?\d[A-Z]\d                        # Canada
    | [A-Z]\d{4}[A-Z]{3}                                # Argentina
    | \d{4}\ ?[A-Z]{2}(?=\ [A-Z][a-z]|$)                # the Netherlands
    | (?:[A-Z]{1,3}\ ?[-‐‑–]\ ?|[A-Z]{1,2}(?=\d{5})|[A-Z](?=\d{4}))?
      (?:\d{5}[-‐–]\d{3,4} | \d{2}\.\d{3}-\d{3} | \d{3}[-‐–]\d{3,4} | \d{4}[-‐–]\d{3} | \d{2}-\d{3}
       | \d{3}\ \d{2,4} | \d{4,7})
    )(?![\w/]|-\d)""",
    re.VERBOSE,
)
_POSTBOX = re.compile(
    r"""\b(?:(?:G?P\.?\ ?O\.?|Post(?:\ Office)?|Campus)\ ?)?
    (?:Box|Postfach|Postbus|B\.?\ ?P|C\.?\ ?P|POB|P\.?O\.?B|CS|Private\ Bag|Locked\ Bag|Apartado
     |Apdo|Caixa\ Postal|Casilla|Mail\ ?(?:Stop|Code)|а/я)
    (?:\.?\ Postal)?[.:\ ]*+[A-Z]?\d[\w-]*+""",
    re.VERBOSE | re.IGNORECASE,
)
_HOUSE = re.compile(
    r"(?:(?:No|n|nº|д)\.? ?)?\d{1,4}(?:[ -]?[^\W\d])?(?:[-/–]\d{1,4}\w?)*+|s/n|\d+ ?bis"
)
_ASIAN_BLOCK = re.compile(r"\d+-\d+|-(?:ro|gil|cho|machi|dong|ku|gu)\b")
_IS_HEAD = attrgetter("is_head")
_DIGIT = re.compile(r"\d")
_TOWN_MARK = re.compile(
    r"(?<![\w.-])(?:(?:г|гор|пос|пгт|с|g)\.|(?:г|городъ?|пгт)(?= ))(?= ?[A-ZА-ЯЁІ])"
    r"|^(?:Г\.|м\.|въ? )"
)
_SUBJECT = re.compile(
    r"(?:ics|logy|metry|istry|nomy|Sciences?|Engineering|Medicine|Studies|Systems?)$"
)
LAST_NOUNS = frozenset({"University", "Institute", "Department"})
"""A name can end in one of these. "Universität" and "University College" want their city."""
_AFTER_ITS_NAME = re.compile("Allee|Stra(?:ß|ss)e|Str|Weg|Platz|Road|Rd|Street|Avenue|Lane|Drive")
_ADDRESS_WORDS = frozenset({Hint.STREET, Hint.PREMISES})


def is_place(text: str) -> bool:
    return bool(country_code(text)) or is_city(text)


def address_pieces(text: str, words: list[Word], *, ends_clause: bool) -> list[Piece]:
    """The segment in pieces. A place is cut from a name only if the address can be there."""
    if not words:
        return []
    if kind := _place_kind(text, words):
        return [Piece(kind, words)]
    if cut := _numbered(text, words) or _marked_town(text, words) or _leading_place(text, words):
        before, piece, after = cut
        return [
            *address_pieces(text, before, ends_clause=False),
            piece,
            *address_pieces(text, after, ends_clause=ends_clause),
        ]
    return _without_trailing_places(text, words, ends_clause=ends_clause)


def _place_kind(text: str, words: list[Word]) -> Kind | None:
    # College Station is a town, but no longer name of a place has such a noun.
    if len(words) > _LONGEST_PLACE + 3 or (len(words) > 2 and _is_name(words)):
        return None
    return _kind_of_name(spelt(text, words))


@lru_cache(maxsize=20_000)
def _kind_of_name(name: str) -> Kind | None:
    if country_code(name):
        return Kind.COUNTRY
    if is_region(name):
        return Kind.REGION
    return Kind.CITY if is_city(name) else None


_Cut = tuple[list[Word], Piece, list[Word]]


def _numbered(text: str, words: list[Word]) -> _Cut | None:
    """The segment cut around a post-office box or a postcode."""
    if not _DIGIT.search(text, words[0].start, words[-1].end):
        return None
    for kind, pattern in (Kind.POSTBOX, _POSTBOX), (Kind.POSTCODE, _POSTCODE):
        for found in pattern.finditer(text, words[0].start, words[-1].end):
            before = [word for word in words if word.end <= found.start()]
            after = [word for word in words if word.start >= found.end()]
            inside = words[len(before) : len(words) - len(after)]
            if inside and (kind is Kind.POSTBOX or _is_postcode(text, before, found[0], after)):
                return before, Piece(kind, inside), after
    return None


def _is_postcode(text: str, before: list[Word], number: str, after: list[Word]) -> bool:
    """Such a number can be a house, "2200 Bonisteel Blvd", or a laboratory's, "UMR 7586"."""
    if before and (Hint.UNIT in before[-1].hints or before[-1].is_acronym) and len(number) < 6:
        return _place_kind(text, before[-1:]) is not None
    if len(number) > 5 or not number[-4:].isdigit():
        return True
    if len(number) == 5:
        return not _has(after[1:], _ADDRESS_WORDS)
    if _has(after, _ADDRESS_WORDS) or (after and after[0].is_connective):
        return False
    return bool(after) or not (_has(before, _ADDRESS_WORDS) or _is_name(before))


def _marked_town(text: str, words: list[Word]) -> _Cut | None:
    """The segment cut around «г. Казань», less the «г.»."""
    mark = len(words) > 1 and _TOWN_MARK.search(spelt(text, words))
    if not mark:
        return None
    index = sum(word.start < words[0].start + mark.start() for word in words)
    before, rest = words[:index], words[index + 1 :]
    if not rest or (before and before[-1].is_connective) or not rest[0].text[0].isupper():
        return None
    length = _city_length(text, rest)
    if not length and (_is_name(rest) or rest[0].is_acronym):
        return None
    length = length or (1 if _has(rest, {*_ADDRESS_WORDS, Hint.REGION}) else len(rest))
    return before, Piece(Kind.CITY, rest[:length]), rest[length:]


def _city_length(text: str, words: list[Word]) -> int:
    lengths = range(min(3, len(words)), 0, -1)
    return next((n for n in lengths if _place_kind(text, words[:n]) is Kind.CITY), 0)


def _leading_place(text: str, words: list[Word]) -> _Cut | None:
    """The place in «Москва ул. Вавилова», «Дубна Московской обл.» or "Russia and Oxford …"."""
    for length in range(1, min(3, len(words))):
        rest, follower = words[length:], words[length]
        if follower.is_and and _place_kind(text, words[:length]) is Kind.COUNTRY:
            return [], Piece(Kind.COUNTRY, words[:length]), rest[1:]
        if follower.text.isascii() or _is_name(rest):
            continue
        is_street = Hint.STREET in follower.hints and len(rest) > 1
        is_region = len(rest) > 1 and Hint.REGION in rest[-1].hints
        is_district = len(rest) == 1 and follower.text[-1].isdigit()
        if (is_street or is_region or is_district) and _city_length(text, words[:length]) == length:
            return [], Piece(Kind.CITY, words[:length]), [] if is_district else rest
    return None


def _without_trailing_places(text: str, words: list[Word], *, ends_clause: bool) -> list[Piece]:
    places: list[Piece] = []
    ends_in_region = any(is_region(spelt(text, words[-length:])) for length in (1, 2))
    if _is_name(words) and not (ends_clause or ends_in_region):
        return _name_and_street(text, words)
    while place := _last_place(text, words, places):
        rest = words[: -len(place.words)]
        follows_town = place.kind is Kind.REGION and trailing_town(text, rest)
        is_last_country = place.kind is Kind.COUNTRY and ends_clause
        if _is_name(words) and not (places or follows_town or is_last_country):
            break
        if place.kind is Kind.CITY and not (places or _is_street(text, rest)):
            break
        places.insert(0, place)
        words = rest
        if kind := _place_kind(text, words):
            return [Piece(kind, words), *places]
        if place.kind is Kind.CITY:
            break
    return [*_name_and_street(text, words), *places]


def _last_place(text: str, words: list[Word], later: list[Piece]) -> Piece | None:
    is_before_region = later and later[0].kind is Kind.REGION
    return (is_before_region and trailing_town(text, words)) or _trailing_place(text, words)


def trailing_town(text: str, words: list[Word]) -> Piece | None:
    """A listed town, or what follows the evident end of a name: "… of Mathematics Stony Brook"."""
    if place := _trailing_place(text, words):
        return place if place.kind is Kind.CITY else None
    for length in range(1, min(_LONGEST_PLACE, len(words))):
        first, before = words[-length], words[-length - 1]
        if first.hints or first.enclosed or not first.text.istitle() or _SUBJECT.search(first.text):
            break
        ends_street = before.hints & _ADDRESS_WORDS and before.text != "St"
        if ends_street or before.text in LAST_NOUNS or _SUBJECT.search(before.text):
            return Piece(Kind.CITY, words[-length:])
    return None


def _trailing_place(text: str, words: list[Word]) -> Piece | None:
    for length in range(min(_LONGEST_PLACE, len(words) - 1), 0, -1):
        before = words[-length - 1]
        if kind := _place_kind(text, words[-length:]):
            is_named_for = Hint.STREET in before.hints and len(words) == length + 1
            is_owner = before.hints & {Hint.OWNER, Hint.REGION} and not before.text.isascii()
            is_in_name = before.is_connective or is_named_for or is_owner
            return None if is_in_name else Piece(kind, words[-length:])
    return None


def _name_and_street(text: str, words: list[Word]) -> list[Piece]:
    if not _is_name(words):
        return [Piece(_address_kind(text, words), words)]
    last_head = max(index for index, word in enumerate(words) if word.is_head)
    if len(words) > last_head + 1 and _is_named_street(words, last_head):
        return [Piece(Kind.STREET, words)]
    for index in range(last_head + 1, len(words)):
        rest = words[index:]
        starts = rest[0].text[0].isdigit() or (Hint.STREET in rest[0].hints and _has_number(rest))
        has_a_name = index > last_head + 1 and bool(_AFTER_ITS_NAME.fullmatch(rest[0].text))
        if has_a_name or (starts and _has(rest, _ADDRESS_WORDS)):
            start = index - has_a_name
            return [Piece(Kind.UNKNOWN, words[:start]), Piece(Kind.STREET, words[start:])]
    if Hint.STREET in words[0].hints and (
        _has_number(words) or words[0].text not in {"St", "Parc"}
    ):
        return [Piece(Kind.STREET, words)]
    return [Piece(Kind.UNKNOWN, words)]


def _is_named_street(words: list[Word], head: int) -> bool:
    """Whether this is "200 University Avenue West" or «Институтский пер.»."""
    follows = words[head + 1].hints & _ADDRESS_WORDS and words[head + 1].text != "St"
    return (bool(follows) and head < 3) or (words[0].text.isdigit() and _has(words, {Hint.STREET}))


def _address_kind(text: str, words: list[Word]) -> Kind:
    name = spelt(text, words)
    if _HOUSE.fullmatch(name):
        return Kind.HOUSE
    if _is_street(text, words):
        return Kind.STREET
    if _has(words, {Hint.REGION}) or name.endswith(("-do", "-ken", " State")):
        return Kind.REGION
    is_numbered = _HOUSE.fullmatch(words[0].text) or _HOUSE.fullmatch(words[-1].text)
    if is_numbered and is_city(spelt(text, words[:-1])):
        return Kind.CITY
    if is_numbered and len(words) < 6 and not any(w.is_acronym or w.enclosed for w in words):
        return Kind.STREET
    return Kind.UNKNOWN


def _is_street(text: str, words: list[Word]) -> bool:
    if words[0].text in {"St", "Al"} and not _has_number(words):
        return _has(words[1:], _ADDRESS_WORDS)
    if any(word.text == "and" for word in words):
        return False
    return _has(words, _ADDRESS_WORDS) or bool(_ASIAN_BLOCK.search(spelt(text, words)))


def _has(words: list[Word], hints: frozenset[Hint] | set[Hint]) -> bool:
    return any(word.hints & hints for word in words)


def _has_number(words: list[Word]) -> bool:
    return any(word.text[0].isdigit() for word in words)


def _is_name(words: list[Word]) -> bool:
    return any(map(_IS_HEAD, words))
