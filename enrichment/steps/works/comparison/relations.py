"""What relates two works, if anything does. A wrong relation is worse than none."""

from catalog.link import Reason
from enrichment.steps.works.comparison import printings
from enrichment.steps.works.comparison.pair import Pair
from enrichment.steps.works.comparison.people import Byline
from enrichment.steps.works.comparison.sameness import Verdict, is_contradicted, judge
from enrichment.steps.works.comparison.titles import weight
from enrichment.steps.works.comparison.translations import translation
from enrichment.steps.works.comparison.wording import Likeness, wording
from enrichment.steps.works.comparison.work import Relation, Work

YEARS_BETWEEN_PARTS = 20


def relate(one: Work, other: Work, *, same_source: bool) -> Relation | None:
    pair = Pair(one, other)
    if relation := translation(pair):
        return relation
    if _are_parts(pair):
        by = Reason("same-journal" if pair.authors is Byline.UNKNOWN else "common-author")
        return Relation("part", True, (Reason("continued"), by))
    if same_source and _is_serialised(pair):
        return Relation("part", True, (Reason("serialised"), Reason("same-authors")))
    verdict = Verdict.APART if pair.are_other_parts else judge(pair, same_source)
    if verdict is Verdict.APART:
        return None
    return Relation("same-work", verdict is Verdict.SURE, pair.reasons())


def conflict(one: Work, other: Work) -> bool:
    """Whether the two cannot be one work, whatever a third record has in common with each."""
    pair = Pair(one, other)
    return pair.are_other_parts or bool(translation(pair)) or is_contradicted(pair)


def _is_serialised(pair: Pair) -> bool:
    """Whether one title runs on, unmarked, through a volume or a year, or into the next issue."""
    if not pair.are_elsewhere or pair.shares_doi or pair.are_other_parts:
        return False
    if pair.titles < Likeness.MISSPELT or pair.authors is not Byline.SAME or pair.weight < 2:
        return False
    one, other = (work.own for work in sorted((pair.one, pair.other), key=lambda work: work.order))
    # An erratum or a talk's abstract may bear the article's title, but takes one page.
    is_one_a_note = (printings.length(one) > 1) != (printings.length(other) > 1)
    # A body's newsletter has one title too.
    if is_one_a_note or pair.one.authors[0].is_body or one.is_supplement or other.is_supplement:
        return False
    is_in_volume = bool(one.volumes) and one.volumes == other.volumes
    is_in_year = bool(one.year) and one.year == other.year
    turns_year = other.year - one.year == 1 and printings.is_next(one, other)
    is_named_alike = printings.same_journal(one, other) or not (one.venues or other.venues)
    return bool(is_named_alike) and (is_in_volume or is_in_year or turns_year)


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
