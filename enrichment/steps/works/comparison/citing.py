"""Whether a reference denotes a work."""

from catalog.record import Kind
from enrichment.steps.works.comparison import printings
from enrichment.steps.works.comparison.pair import Pair
from enrichment.steps.works.comparison.people import Byline
from enrichment.steps.works.comparison.translations import translation
from enrichment.steps.works.comparison.wording import Likeness
from enrichment.steps.works.comparison.work import Printing, Work


def is_cited(reference: Work, work: Work) -> bool:
    """Whether the reference surely denotes the work, in its own printing or in another language."""
    pair = Pair(reference, work)
    if reference.part.stem and work.part.stem and pair.are_other_parts:
        return False
    # Most candidates end here, before the slow comparison of titles.
    if not reference.own.identifiers and pair.authors is Byline.DIFFERENT:
        return False
    tests = (_by_identifier, _by_place, _by_title)
    is_found = any(test(pair, printing) for test in tests for printing in work.printings)
    return is_found or translation(pair) is not None


def _by_identifier(pair: Pair, printing: Printing) -> bool:
    """The identifier may be that of an issue, or of a review of several parts."""
    given = pair.one.own
    if not printings.shared_identifiers(given, printing):
        return False
    if printings.same_place(given, printing):
        return True
    if pair.titles is Likeness.TWIN or (pair.one.titles and pair.are_other_parts):
        return False
    if pair.titles >= Likeness.SIMILAR and pair.weight:
        return True
    if printings.are_elsewhere(given, printing) or pair.authors is Byline.DIFFERENT:
        return False
    return pair.titles is not Likeness.UNLIKE or pair.authors >= Byline.MOST


def _by_place(pair: Pair, printing: Printing) -> bool:
    given = pair.one.own
    if not (printings.same_place(given, printing) and printings.same_numbering(given, printing)):
        return False
    if "doi" in printings.differing_schemes(given, printing) or pair.titles is Likeness.TWIN:
        return False
    is_same_year = bool(given.year) and given.year == printing.year
    if not printings.same_journal(given, printing):
        is_unnamed = not (given.journal and printing.journal) and pair.titles >= Likeness.SIMILAR
        return is_unnamed and pair.authors >= Byline.MOST
    if pair.authors is Byline.UNKNOWN:
        return is_same_year and pair.titles is not Likeness.UNLIKE
    # Those who cite a Russian article often translate its title themselves.
    return pair.authors is not Byline.DIFFERENT


def _by_title(pair: Pair, printing: Printing) -> bool:
    given = pair.one.own
    if not given.year or given.year != printing.year or pair.are_other_parts:
        return False
    if printings.are_elsewhere(given, printing) or printings.differing_schemes(given, printing):
        return False
    if printings.same_journal(given, printing) is False:
        return False
    # A book or a thesis may share its title and year with its author's article.
    if pair.one.kind is Kind.BOOK and printing.venues and printing.volumes:
        return False
    return pair.titles >= Likeness.MISSPELT and pair.weight > 0 and pair.authors >= Byline.MOST
