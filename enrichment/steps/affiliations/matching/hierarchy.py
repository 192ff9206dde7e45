"""What the candidates of one string say of one another: relatives, namesakes and branches."""

from collections import defaultdict
from collections.abc import Iterator

from enrichment.steps.affiliations.matching.affiliation import Affiliation
from enrichment.steps.affiliations.matching.evidence import LINK, REVIEW, Clue, Mention
from enrichment.steps.affiliations.matching.index import Body, Index, Name
from enrichment.steps.affiliations.matching.names import Kind
from enrichment.steps.affiliations.matching.vocabulary import BRANCH_WORDS, TRIMMINGS

_UNSPECIFIC = {Clue.GENERIC, Clue.LIKE_A_UNIT, Clue.ACRONYM, Clue.INITIALS}
_PLAIN_NAME = {Clue.NAME, Clue.GENERIC}
_LONG_ACRONYM = len("#ABCD")
_TELLING_NAME = 3
_MOST_COMPARED = 500


def weigh_relatives(mentions: list[Mention], affiliation: Affiliation, index: Index) -> None:
    sure = [mention for mention in mentions if mention.score >= LINK]
    for mention in mentions if sure else ():
        body = mention.body
        others = [m for m in sure if m.body is not body and not m.overlaps(mention)]
        near = [m.body.id for m in others if affiliation.together(mention.start, m.start)]
        if near and not index.ancestors(body).isdisjoint(near):
            mention.add(Clue.PARENT)
        elif not mention.is_acronym and any(_are_related(body, other.body) for other in others):
            mention.add(Clue.RELATIVE)
        elif near and _could_be_a_part(mention):
            mention.add(Clue.STRANGER)


def _are_related(one: Body, other: Body) -> bool:
    return other.id in one.parents or other.id in one.related or one.id in other.parents


def _could_be_a_part(mention: Mention) -> bool:
    if mention.is_acronym:
        return not mention.name.in_table and mention.name.kind is Kind.ACRONYM
    return not mention.body.is_large and not _UNSPECIFIC.isdisjoint(mention.clues)


def weigh_sole_names(mentions: list[Mention], affiliation: Affiliation) -> None:
    """The country will do for a plain name that stands alone and that only one body there has."""
    at_home = [m for m in mentions if Clue.COUNTRY in m.clues and m.is_verbatim]
    for mention in at_home:
        if (
            _PLAIN_NAME.issubset(mention.clues)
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
    guessed = [m.body for m in namesakes if m.name.kind is Kind.INITIALS and m is not listed[0]]
    is_shared = any(body.teaches and not body.in_table for body in guessed)
    return None if listed[0].body.teaches and is_shared else listed[0]


def with_branches(mentions: list[Mention], affiliation: Affiliation, index: Index) -> list[Mention]:
    """A body may have a branch in another city, unless that branch has a record of its own."""
    branches = []
    for mention in mentions:
        if mention.score < LINK or Clue.CITY in mention.clues or mention.is_acronym:
            continue
        names = {name.id: name for name in _branches(mention, affiliation, index)}
        clue = Clue.BRANCH
        if not names and Clue.OTHER_CITY in mention.clues and not mention.body.teaches:
            names = {name.id: name for name in _longer_namesakes(mention, affiliation, index)}
            clue = Clue.LONGER_FORM
        if names and mention.body.id not in names:
            mention.add(Clue.NAMESAKE_THERE)
            branches += [
                Mention.of(mention.start, mention.end, name, index, [clue])
                for name in names.values()
            ]
    return mentions + branches


def _branches(mention: Mention, affiliation: Affiliation, index: Index) -> Iterator[Name]:
    """The names that are made of this one and a city that is printed after it."""
    keys = set(affiliation.keys_at(mention.span)) - TRIMMINGS
    for city in affiliation.cities_after(mention.end):
        wanted = keys.union(city.split())
        positions = min((index.postings.get(key, []) for key in wanted), key=len)
        if not keys or wanted == keys or len(positions) > _MOST_COMPARED:
            continue
        for name in (index.names[position] for position in positions):
            own = set(name.keys.split()) - TRIMMINGS
            if wanted <= own and own - wanted <= BRANCH_WORDS:
                yield name


def _longer_namesakes(mention: Mention, affiliation: Affiliation, index: Index) -> Iterator[Name]:
    """In Leipzig, the `Max Planck Institute for Mathematics` may be that `in the Sciences`."""
    keys = mention.name.keys
    cities = set(affiliation.cities_after(mention.end))
    positions = min((index.postings.get(key, []) for key in keys.split()), key=len)
    for position in positions if len(positions) <= _MOST_COMPARED else ():
        name = index.names[position]
        if f" {keys} " in f" {name.keys} " and not cities.isdisjoint(index.body_of(name).cities):
            yield name
