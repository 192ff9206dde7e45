"""Whether two records are one work. Each field agrees, is unknown, or conflicts.

A conflict keeps them apart unless stronger evidence excuses it. What agrees is added up in points.
"""

from enum import Enum, auto

from catalog.record import Kind
from enrichment.steps.works.comparison import printings
from enrichment.steps.works.comparison.pair import Pair
from enrichment.steps.works.comparison.people import Byline
from enrichment.steps.works.comparison.titles import DISTINCTIVE, is_abridged
from enrichment.steps.works.comparison.wording import Likeness

SURE, WORTH_A_LOOK = 10, 6
YEARS_IN_PRESS = 3
LONG_TITLE = 6

# A title that is alike also scores its telling words, up to `DISTINCTIVE` of them.
_TITLE = {
    Likeness.SAME: 2,
    Likeness.MISSPELT: 2,
    Likeness.SHORTENED: -1,
    Likeness.SIMILAR: -4,
    Likeness.FOREIGN: -2,
    Likeness.UNLIKE: -3,
}
_BYLINE = {Byline.SAME: 4, Byline.MOST: 3, Byline.SOME: 1}
_JOURNAL = {True: 2, None: 0, False: -3}
_WHOLES = {Kind.BOOK, Kind.THESIS}
_PIECES = {Kind.ARTICLE, Kind.CHAPTER}


class Verdict(Enum):
    APART = auto()
    UNSURE = auto()
    SURE = auto()


def judge(pair: Pair, same_source: bool) -> Verdict:
    if is_contradicted(pair):
        return Verdict.UNSURE if _is_disputed(pair, same_source) else Verdict.APART
    points = _points(pair) if _is_identifiable(pair) else 0
    if points < WORTH_A_LOOK:
        return Verdict.APART
    best = _in_one_source(pair) if same_source else Verdict.SURE
    return Verdict.UNSURE if best is Verdict.SURE and points < SURE else best


def is_contradicted(pair: Pair) -> bool:
    return _facts_conflict(pair) or _titles_conflict(pair)


def _facts_conflict(pair: Pair) -> bool:
    one, other = pair.one.own, pair.other.own
    schemes = printings.differing_schemes(one, other)
    if "doi" in schemes or pair.authors is Byline.DIFFERENT:
        return True
    if pair.are_elsewhere:
        is_named = pair.titles >= Likeness.SHORTENED and pair.weight > 1
        return not (pair.shares_doi and pair.authors >= Byline.MOST and is_named)
    # An article with the title of a book is its review, or is drawn from it.
    kinds = {pair.one.kind, pair.other.kind}
    is_recast = bool(kinds & _WHOLES and kinds & _PIECES) and not pair.same_place
    if pair.identifiers:
        return is_recast and not pair.is_one_item and pair.titles < Likeness.MISSPELT
    return is_recast or bool(schemes) or printings.years_apart(one, other) > _years_allowed(pair)


def _titles_conflict(pair: Pair) -> bool:
    if pair.titles not in (Likeness.TWIN, Likeness.UNLIKE):
        return False
    if pair.authors < Byline.MOST:
        return True
    if pair.identifiers and (pair.same_range or _is_abridged(pair)):
        return False
    # Each database translates a foreign title in its own words.
    return pair.titles is Likeness.TWIN or not (pair.same_range or pair.is_one_item)


def _years_allowed(pair: Pair) -> int:
    """A book or a report of another year is another edition. A preprint waits for print."""
    works = (pair.one, pair.other)
    if any(i.startswith("arxiv:") for work in works for i in work.own.identifiers):
        return YEARS_IN_PRESS
    is_dated = {work.kind for work in works} <= {Kind.BOOK, Kind.REPORT, Kind.MINUTES}
    return 0 if is_dated or not pair.weight else 1


def _is_abridged(pair: Pair) -> bool:
    titles = (*pair.one.titles[:1], *pair.other.titles[:1])
    return pair.shares_doi and len(titles) == 2 and is_abridged(*titles)


def _is_disputed(pair: Pair, same_source: bool) -> bool:
    """Whether an identifier speaks against the conflicts. It may be that of a whole issue."""
    if not pair.identifiers:
        return False
    if pair.authors >= Byline.MOST and not (same_source or _facts_conflict(pair)):
        return True
    return pair.is_one_item or (pair.titles >= Likeness.MISSPELT and pair.weight > 0)


def _is_identifiable(pair: Pair) -> bool:
    """Whether anything singles the work out: an author may write much in a journal's year."""
    one, other = pair.one.own, pair.other.own
    if pair.identifiers:
        return True
    if pair.titles < Likeness.SIMILAR:
        return pair.same_place and pair.authors >= Byline.MOST
    # Each issue may have its preface on page 1.
    is_same_issue = printings.same_journal(one, other) and bool(one.issues) == bool(other.issues)
    return pair.weight > 0 or (pair.same_place and bool(is_same_issue))


def _points(pair: Pair) -> int:
    one, other = pair.one.own, pair.other.own
    is_numbered_alike = bool(printings.same_numbering(one, other))
    is_long = pair.titles >= Likeness.SHORTENED and pair.weight >= LONG_TITLE
    evidence = (
        SURE * bool(pair.identifiers) + 3 * pair.is_one_item,
        _TITLE.get(pair.titles, 0),
        min(pair.weight, DISTINCTIVE) * (pair.titles >= Likeness.SIMILAR),
        # A long title makes up for a lost subtitle, and for a missing byline.
        is_long and pair.titles is Likeness.SHORTENED,
        _BYLINE.get(pair.authors, 2 * is_long),
        _year_points(pair),
        _JOURNAL[printings.same_journal(one, other)],
        is_numbered_alike + 3 * pair.same_place + 2 * pair.same_range,
        -5 * (not is_numbered_alike and _may_be_another_version(pair)),
    )
    return sum(evidence)


def _year_points(pair: Pair) -> int:
    """A year's difference is that of print and "online first", or of a yearly feature."""
    one, other = pair.one.own, pair.other.own
    if not (one.year and other.year):
        return 0
    if one.year == other.year:
        return 2
    is_in_print = one.volumes or other.volumes or pair.identifiers
    return -1 if is_in_print else -6


def _may_be_another_version(pair: Pair) -> bool:
    """A talk's abstract or a report, and the article; or a first part, and the whole."""
    one, other = pair.one, pair.other
    return not (pair.identifiers or pair.same_place) and (
        one.own.is_supplement != other.own.is_supplement
        or {one.kind, other.kind} == {Kind.REPORT, Kind.ARTICLE}
        or one.part.number != other.part.number
    )


def _in_one_source(pair: Pair) -> Verdict:
    """One source seldom holds a work twice, so it takes the page or an identifier to be sure."""
    is_named = pair.titles >= Likeness.SHORTENED
    is_signed = pair.authors >= Byline.MOST
    if pair.identifiers:
        if pair.is_one_item or is_named or (is_signed and _is_abridged(pair)):
            return Verdict.SURE
        return Verdict.UNSURE if is_signed else Verdict.APART
    if pair.same_place:
        return Verdict.SURE if is_named and is_signed and pair.weight else Verdict.UNSURE
    vaguer, exacter = sorted((pair.one.date, pair.other.date), key=len)
    is_repeated = pair.titles is Likeness.SAME and pair.authors is Byline.SAME
    # A short title that recurs in a journal heads its author's column.
    is_telling = pair.weight >= (
        DISTINCTIVE if pair.one.own.venues and pair.other.own.venues else 2
    )
    is_likely = is_repeated and is_telling and exacter.startswith(vaguer)
    return Verdict.UNSURE if is_likely else Verdict.APART
