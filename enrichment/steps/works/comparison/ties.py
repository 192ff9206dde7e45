"""What ties two works, if anything does. A wrong tie is worse than none."""

from enum import Enum

from catalog.link import Reason
from catalog.record import Kind
from enrichment.steps.works.comparison import printings
from enrichment.steps.works.comparison.keys import DISTINCTIVE
from enrichment.steps.works.comparison.pair import Pair
from enrichment.steps.works.comparison.people import Byline
from enrichment.steps.works.comparison.titles import weight
from enrichment.steps.works.comparison.translations import translation
from enrichment.steps.works.comparison.wording import Likeness, wording
from enrichment.steps.works.comparison.work import Tie, Work

# The telling words of a title, and a point or two for each other fact that agrees.
ENOUGH = 6
YEARS_IN_PRESS = 3
YEARS_BETWEEN_PARTS = 20

# A DOI or a Handle may be a whole issue's, and one review may cover several articles.
_OF_ONE_ITEM = {"mathnet", "numdam", "eudml", "arxiv"}
_WHOLES = {Kind.BOOK, Kind.THESIS}
_PIECES = {Kind.ARTICLE, Kind.CHAPTER}


class _Verdict(Enum):
    APART = 0
    UNSURE = 1
    SURE = 2


def relate(one: Work, other: Work, *, same_source: bool) -> Tie | None:
    """One source seldom holds a work twice, so more is asked of two of its records."""
    pair = Pair(one, other)
    if tie := translation(pair):
        return tie
    if _are_parts(pair):
        return Tie("part", True, (Reason("continued"), *_part_reasons(pair)))
    judge = _by_identifier if pair.identifiers else _by_description
    verdict = _Verdict.APART if pair.are_other_parts else judge(pair, same_source)
    if verdict is _Verdict.APART:
        return None
    return Tie("same-work", verdict is _Verdict.SURE, pair.reasons())


def conflict(one: Work, other: Work) -> bool:
    """Whether the two cannot be one work, whatever a third record has in common with each."""
    pair = Pair(one, other)
    if pair.are_other_parts or translation(pair):
        return True
    if pair.identifiers and _by_identifier(pair, same_source=False) is _Verdict.SURE:
        return False
    return _is_contradicted(pair) or (pair.titles is Likeness.UNLIKE and not pair.same_place)


def _are_parts(pair: Pair) -> bool:
    first, later = sorted((pair.one, pair.other), key=lambda work: work.order)
    if not (later.part.stem and first.titles):
        return False
    # An article may be continued several times, each time under the same word.
    is_continued_again = first.part.stage == later.part.stage == 1 and pair.are_elsewhere
    if not (pair.are_other_parts or is_continued_again) or not weight(later.part.stem):
        return False
    if wording(first.part.stem or first.titles[0].words, later.part.stem) is not Likeness.SAME:
        return False
    return _may_follow(first, later) and _are_by_one_hand(pair)


def _may_follow(first: Work, later: Work) -> bool:
    one, other = first.own, later.own
    if printings.years_apart(one, other) > YEARS_BETWEEN_PARTS:
        return False
    if first.part.stem or not (one.year and other.year):
        return True
    # A title with no mark is the first part only if it did not appear after the marked one.
    if one.year == other.year and one.volumes == other.volumes and one.issues and other.issues:
        return one.issues[0].zfill(9) <= other.issues[0].zfill(9)
    return one.year <= other.year


def _are_by_one_hand(pair: Pair) -> bool:
    """An unsigned item with a signed article's title is a picture, or answers to its exercises."""
    if pair.authors is Byline.UNKNOWN:
        are_unsigned = not (pair.one.authors or pair.other.authors)
        return are_unsigned and bool(printings.same_journal(pair.one.own, pair.other.own))
    return pair.authors >= Byline.MOST or (pair.authors is Byline.SOME and pair.weight > 2)


def _part_reasons(pair: Pair) -> tuple[Reason, ...]:
    return (Reason("same-journal" if pair.authors is Byline.UNKNOWN else "common-author"),)


def _by_identifier(pair: Pair, same_source: bool) -> _Verdict:
    one, other = pair.one.own, pair.other.own
    is_of_one_item = not _OF_ONE_ITEM.isdisjoint(map(printings.scheme_of, pair.identifiers))
    if pair.titles is Likeness.TWIN:
        return _unsure_if(is_of_one_item or (pair.same_place and not same_source))
    if pair.are_elsewhere or "doi" in printings.differing_schemes(one, other):
        return _unsure_if(is_of_one_item or (pair.titles >= Likeness.MISSPELT and pair.weight > 0))
    if pair.authors is Byline.DIFFERENT:
        return _unsure_if(is_of_one_item or (pair.titles >= Likeness.MISSPELT and pair.weight > 0))
    if is_of_one_item:
        return _sure_if(pair.titles is not Likeness.UNLIKE or pair.authors >= Byline.MOST)
    return _by_shared_number(pair, same_source)


def _by_shared_number(pair: Pair, same_source: bool) -> _Verdict:
    """The verdict on an identifier that may be that of the issue or the book."""
    if pair.titles >= Likeness.MISSPELT:
        return _sure_if(pair.titles is Likeness.SAME or not same_source or pair.same_place)
    if same_source:
        return _unsure_if(pair.titles is not Likeness.UNLIKE and pair.authors >= Byline.MOST)
    if _are_other_kinds(pair):
        return _Verdict.APART
    if pair.titles is Likeness.UNLIKE:
        if pair.authors >= Byline.MOST:
            return _sure_if(pair.same_place)
        return _unsure_if(pair.same_place)
    is_vouched_for = pair.authors >= Byline.MOST or pair.same_place
    return _sure_if(is_vouched_for or pair.titles in (Likeness.UNKNOWN, Likeness.SHORTENED))


def _by_description(pair: Pair, same_source: bool) -> _Verdict:
    if pair.titles is Likeness.UNLIKE or _is_contradicted(pair):
        return _Verdict.APART
    if pair.same_place:
        return _in_one_place(pair, same_source)
    if pair.titles < Likeness.SIMILAR or not pair.weight:
        return _Verdict.APART
    if same_source:
        vaguer, exacter = sorted((pair.one.date, pair.other.date), key=len)
        is_repeated = pair.titles is Likeness.SAME and exacter.startswith(vaguer)
        return _unsure_if(is_repeated and pair.authors is Byline.SAME and pair.weight > 1)
    return _without_pages(pair)


def _in_one_place(pair: Pair, same_source: bool) -> _Verdict:
    """Two short notes can begin on one page, so the page alone is not enough."""
    one, other = pair.one.own, pair.other.own
    is_same_journal = bool(printings.same_journal(one, other))
    if pair.titles < Likeness.SHORTENED:
        if pair.authors < Byline.MOST or not is_same_journal:
            return _Verdict.APART
        is_whole = one.last_page == other.last_page and printings.length(one) > 2
        return _sure_if(is_whole and not same_source and pair.titles is not Likeness.SIMILAR)
    if not pair.weight:
        is_same_issue = is_same_journal and bool(one.issues) == bool(other.issues)
        return _sure_if(not same_source) if is_same_issue else _Verdict.APART
    if same_source:
        return _sure_if(pair.titles is Likeness.SAME and pair.authors is Byline.SAME)
    return _sure_if(pair.authors >= Byline.MOST or is_same_journal or pair.weight >= DISTINCTIVE)


def _without_pages(pair: Pair) -> _Verdict:
    one, other = pair.one.own, pair.other.own
    is_same_year = bool(one.year) and one.year == other.year
    is_doubtful = (
        pair.titles <= Likeness.SHORTENED
        or printings.years_apart(one, other) > 0
        or printings.same_journal(one, other) is False
        or pair.one.part.number != pair.other.part.number
        or {pair.one.kind, pair.other.kind} == {Kind.REPORT, Kind.ARTICLE}
    )
    if pair.authors >= Byline.MOST:
        support = is_same_year * 2 + bool(printings.same_numbering(one, other))
        support += (pair.titles is Likeness.SAME) + (pair.authors is Byline.SAME)
        return _sure_if(not is_doubtful and pair.weight + support >= ENOUGH)
    if pair.titles is not Likeness.SAME or pair.weight < DISTINCTIVE:
        return _Verdict.APART
    support = is_same_year + bool(printings.same_journal(one, other))
    is_enough = support and pair.authors is Byline.UNKNOWN and pair.weight + support >= ENOUGH
    return _sure_if(bool(is_enough) and not is_doubtful)


def _is_contradicted(pair: Pair) -> bool:
    one, other = pair.one.own, pair.other.own
    return (
        pair.are_elsewhere
        or bool(printings.differing_schemes(one, other))
        or printings.years_apart(one, other) > _years_allowed(pair)
        or _are_other_kinds(pair)
        or pair.titles is Likeness.TWIN
        or pair.authors is Byline.DIFFERENT
    )


def _years_allowed(pair: Pair) -> int:
    """A book or a report of another year is another edition. A preprint waits for print."""
    works = (pair.one, pair.other)
    if any(i.startswith("arxiv:") for work in works for i in work.own.identifiers):
        return YEARS_IN_PRESS
    is_dated = {work.kind for work in works} <= {Kind.BOOK, Kind.REPORT, Kind.MINUTES}
    return 0 if is_dated or not pair.weight else 1


def _are_other_kinds(pair: Pair) -> bool:
    """An article with the title of a book is its review, or is drawn from it."""
    kinds = {pair.one.kind, pair.other.kind}
    return bool(kinds & _WHOLES and kinds & _PIECES) and not pair.same_place


def _sure_if(is_sure: bool) -> _Verdict:
    return _Verdict.SURE if is_sure else _Verdict.UNSURE


def _unsure_if(is_possible: bool) -> _Verdict:
    return _Verdict.UNSURE if is_possible else _Verdict.APART
