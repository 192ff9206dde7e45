"""What two works have in common, each thing worked out when first asked for."""

from dataclasses import dataclass
from functools import cached_property

from catalog.link import Reason
from enrichment.steps.works.comparison import printings
from enrichment.steps.works.comparison.people import Byline, compare_bylines
from enrichment.steps.works.comparison.titles import likeness, weight
from enrichment.steps.works.comparison.wording import Likeness
from enrichment.steps.works.comparison.work import Work

_OF_ONE_ITEM = {"mathnet", "numdam", "eudml", "arxiv"}
_TITLES = {
    Likeness.SAME: Reason("same-title"),
    Likeness.MISSPELT: Reason("misspelt-title"),
    Likeness.SHORTENED: Reason("shortened-title"),
    Likeness.SIMILAR: Reason("similar-titles"),
    Likeness.TWIN: Reason("twin-titles"),
    Likeness.FOREIGN: Reason("foreign-titles"),
    Likeness.UNLIKE: Reason("different-titles"),
}
_BYLINES = {
    Byline.SAME: Reason("same-authors"),
    Byline.MOST: Reason("most-authors"),
    Byline.SOME: Reason("some-authors"),
    Byline.DIFFERENT: Reason("different-authors"),
}


@dataclass
class Pair:
    one: Work
    other: Work

    @cached_property
    def titles(self) -> Likeness:
        return likeness(self.one.titles, self.other.titles)

    @cached_property
    def authors(self) -> Byline:
        return compare_bylines(self.one.authors, self.other.authors)

    @cached_property
    def weight(self) -> int:
        """How many words of the vaguer title tell it from others."""
        works = (self.one, self.other)
        return min(weight(work.titles[0].words) if work.titles else 0 for work in works)

    @cached_property
    def identifiers(self) -> list[str]:
        return printings.shared_identifiers(self.one.own, self.other.own)

    @cached_property
    def same_place(self) -> bool:
        return printings.same_place(self.one.own, self.other.own)

    @cached_property
    def are_elsewhere(self) -> bool:
        return printings.are_elsewhere(self.one.own, self.other.own)

    @property
    def same_range(self) -> bool:
        return self.same_place and printings.same_range(self.one.own, self.other.own)

    @property
    def shares_doi(self) -> bool:
        return "doi" in map(printings.scheme_of, self.identifiers)

    @property
    def is_one_item(self) -> bool:
        """A DOI or a Handle may be a whole issue's, and one review may cover several articles."""
        return not _OF_ONE_ITEM.isdisjoint(map(printings.scheme_of, self.identifiers))

    @property
    def are_other_parts(self) -> bool:
        """A first part need not be marked, and a source may drop the mark of a later one."""
        one, other = self.one.part, self.other.part
        if not (one.stem and other.stem) and self.identifiers and self.same_place:
            return False
        return (one.number or 1, one.stage) != (other.number or 1, other.stage)

    def likenesses(self) -> tuple[Reason, ...]:
        """The shared identifiers, and how the titles and the authors compare."""
        found = (_TITLES.get(self.titles), _BYLINES.get(self.authors))
        return (*map(printings.described, self.identifiers), *filter(None, found))

    def reasons(self) -> tuple[Reason, ...]:
        """Those, and how the years and the citations compare."""
        one, other = self.one.own, self.other.own
        years = sorted({one.year, other.year})
        found = list(self.likenesses())
        if all(years):
            found.append(Reason("different-years" if years[1:] else "same-year", tuple(years)))
        if self.same_place:
            found.append(Reason("same-place"))
        elif self.are_elsewhere:
            found.append(Reason("different-citations"))
        elif (is_same := printings.same_journal(one, other)) is not None:
            found.append(Reason("same-journal" if is_same else "different-journals"))
        return tuple(found)
