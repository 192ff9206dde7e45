"""Tells apart the organisations that share a name or an acronym, as by a printed «имени N»."""

from collections import defaultdict
from collections.abc import Iterator

from rapidfuzz.distance import OSA

from enrichment.steps.affiliations.matching.affiliation import Affiliation
from enrichment.steps.affiliations.matching.evidence import LINK, REVIEW, Clue, Mention
from enrichment.steps.affiliations.matching.index import Body
from enrichment.steps.affiliations.matching.names import Kind

_PLAIN_NAME = {Clue.NAME, Clue.GENERIC}
_LONG_ACRONYM = len("#ABCD")
_TELLING_NAME = 3
_ROOT = 6


def clues_of_dedication(mention: Mention, affiliation: Affiliation) -> Iterator[Clue]:
    for at, person in affiliation.honoured.items():
        if mention.start <= at < mention.end:
            yield from _compared(person, mention.body)
            return


def _compared(person: list[str], body: Body) -> Iterator[Clue]:
    """The registry often omits a dedication. The table is trusted to list them all."""
    # With no initials and no comma, the city runs on: «им. Ломоносова Москва».
    places = " ".join(body.cities).split()
    printed = [key[:_ROOT] for key in [key for key in person if key not in places] or person]
    roots = {key[:_ROOT] for key in body.keys.split()}
    if printed[-1] in roots:
        yield Clue.DEDICATION
        if len(printed) > 1 and roots.issuperset(printed):  # Ульянов-Ленин says more than Ленин.
            yield Clue.WHOLE_DEDICATION
    elif not _is_misspelt(printed[-1], roots):
        is_known = body.in_table or body.is_dedicated
        yield Clue.WRONG_DEDICATION if is_known else Clue.OTHER_DEDICATION


def _is_misspelt(surname: str, roots: set[str]) -> bool:
    return len(surname) == _ROOT and any(OSA.distance(surname, root) == 1 for root in roots)


def weigh_dedications(mentions: list[Mention]) -> None:
    """A record must not beat its namesakes merely by having no dedication to contradict."""
    barred = {mention.span for mention in mentions if Clue.WRONG_DEDICATION in mention.clues}
    for mention in mentions:
        if mention.span in barred and Clue.OTHER_DEDICATION in mention.clues:
            mention.add(Clue.WRONG_DEDICATION)


def weigh_sole_names(mentions: list[Mention], affiliation: Affiliation) -> None:
    """The country will do for a plain name that stands alone and that only one body there has.

    With no address, so will the name of a university: `Central South University`.
    """
    has_no_address = not any(place.is_firm for kind in affiliation.places for place in kind)
    at_home = [m for m in mentions if m.is_verbatim and (has_no_address or Clue.COUNTRY in m.clues)]
    for mention in at_home:
        if (
            _PLAIN_NAME.issubset(mention.clues)
            and (Clue.COUNTRY in mention.clues or "university" in mention.name.keys)
            and Clue.OTHER_CITY not in mention.clues
            and len(mention.span) >= _TELLING_NAME
            and sum(other.span == mention.span for other in at_home) == 1
            and affiliation.stands_alone(mention.start, mention.end)
        ):
            mention.add(Clue.SOLE_NAME)


def weigh_acronyms(mentions: list[Mention], affiliation: Affiliation) -> None:
    """An acronym needs no city if nothing else can be meant by it."""
    namesakes = defaultdict(list)
    for mention in mentions:
        if mention.is_acronym and Clue.OTHER_COUNTRY not in mention.clues:
            namesakes[mention.span].append(mention)
    for group in namesakes.values():
        if len(group) == 1 and _is_syllabic(group[0], affiliation):
            group[0].add(Clue.SYLLABLE)
        if not (sole := _sole_bearer(group)):
            continue
        is_cyrillic = not affiliation.words[sole.start].text.isascii()
        is_long = len(sole.name.keys) >= _LONG_ACRONYM
        if sole.name.in_table and (is_cyrillic or (is_long and len(group) == 1)):
            sole.add(Clue.OWN_ACRONYM)
        elif is_cyrillic and is_long:
            sole.add(Clue.SOLE_ACRONYM)
        if is_cyrillic and is_long and sole.body.teaches and Clue.OTHER_CITY in sole.clues:
            sole.add(Clue.CAMPUS)


def resolve_acronyms(mentions: list[Mention]) -> None:
    """For a listed acronym, other names may do for a city: «мехмат МГУ», «ИМ СО РАН, НГУ»."""
    seats = {m.body.cities[0] for m in mentions if m.score >= LINK and m.body.cities}
    placed = {mention.span for mention in mentions if Clue.CITY in mention.clues}
    names = defaultdict(list)
    for mention in mentions:
        if mention.score >= REVIEW:
            names[mention.body.id].append(mention)
    for mention in mentions:
        is_listed = mention.is_acronym and mention.name.in_table
        if not is_listed or mention.score >= LINK or mention.span in placed:
            continue
        others = [other for other in names[mention.body.id] if not other.overlaps(mention)]
        if any(other.name.keys != mention.name.keys for other in others):
            mention.add(Clue.NAMED_TWICE)
        elif not seats.isdisjoint(mention.body.cities[:1]):
            mention.add(Clue.NEIGHBOUR)


def _is_syllabic(mention: Mention, affiliation: Affiliation) -> bool:
    """«КалмГУ» says much more than «КГУ»."""
    syllable = affiliation.words[mention.start].text[:3]
    return mention.name.kind is Kind.INITIALS and mention.body.teaches and syllable.istitle()


def _sole_bearer(namesakes: list[Mention]) -> Mention | None:
    listed = [mention for mention in namesakes if mention.name.kind is Kind.ACRONYM]
    listed = [mention for mention in listed if mention.name.in_table] or listed
    if len(listed) != 1 or any(Clue.CITY in mention.clues for mention in namesakes):
        return None
    # Universities of different cities share their initials, unless the table says otherwise.
    guessed = [m.body for m in namesakes if m.name.kind is Kind.INITIALS]
    is_shared = any(body.teaches and not body.in_table for body in guessed)
    return None if listed[0].body.teaches and is_shared else listed[0]
