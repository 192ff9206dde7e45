"""Whether two printings are one: by their identifiers, journals, volumes and pages."""

from catalog.link import Reason
from enrichment.steps.works.comparison.venues import are_one_name
from enrichment.steps.works.comparison.work import Printing

LABELS = {
    "doi": "DOI",
    "zbl": "Zbl number",
    "jfm": "JFM number",
    "mr": "MR number",
    "mathnet": "Math-Net.Ru id",
    "numdam": "Numdam id",
    "eudml": "EuDML id",
    "arxiv": "arXiv id",
    "handle": "Handle",
}
# EuDML and repositories give a new number to each copy of a work.
_OF_A_COPY = ("eudml", "handle")


def scheme_of(identifier: str) -> str:
    return identifier.partition(":")[0]


def described(identifier: str) -> Reason:
    scheme, _, value = identifier.partition(":")
    return Reason("same-identifier", (LABELS[scheme], value))


def shared_identifiers(one: Printing, other: Printing) -> list[str]:
    return sorted(set(one.identifiers).intersection(other.identifiers))


def differing_schemes(one: Printing, other: Printing) -> set[str]:
    """The schemes in which the two have different identifiers, where a work has only one."""
    agreeing = set(map(scheme_of, shared_identifiers(one, other)))
    return (_lasting_schemes(one) & _lasting_schemes(other)) - agreeing


def _lasting_schemes(printing: Printing) -> set[str]:
    # zbMATH's provisional number, which has no dot, is replaced by another.
    lasting = (i for i in printing.identifiers if "." in i or not i.startswith("zbl:"))
    return set(map(scheme_of, lasting)).difference(_OF_A_COPY)


def same_journal(one: Printing, other: Printing) -> bool | None:
    """None if either is not named. Names that are not alike may still be one journal's."""
    if one.journal and other.journal:
        return one.journal == other.journal
    if not set(one.issns).isdisjoint(other.issns):
        return True
    if not (one.venues and other.venues):
        return None
    return any(are_one_name(a, b) for a in one.venues for b in other.venues)


def same_numbering(one: Printing, other: Printing) -> bool | None:
    """Whether volume and issue agree, as far as both are given."""
    pairs = ((one.volumes, other.volumes), (one.issues, other.issues))
    verdicts = [not set(a).isdisjoint(b) for a, b in pairs if a and b]
    if verdicts:
        return all(verdicts)
    # One source's volume is another's issue.
    return bool({*one.volumes, *one.issues} & {*other.volumes, *other.issues}) or None


def same_pages(one: Printing, other: Printing) -> bool | None:
    if not (one.first_page and other.first_page):
        return None
    return one.first_page == other.first_page


def are_elsewhere(one: Printing, other: Printing) -> bool:
    """Whether the citations contradict each other."""
    if one.journal and other.journal and one.journal != other.journal:
        return True
    return same_numbering(one, other) is False or same_pages(one, other) is False


def same_place(one: Printing, other: Printing) -> bool:
    """Whether both begin on one page of one volume."""
    if not same_pages(one, other) or are_elsewhere(one, other):
        return False
    is_same_year = bool(one.year) and one.year == other.year
    if same_numbering(one, other):
        return years_apart(one, other) <= 1 and (
            is_same_year or same_journal(one, other) is not False
        )
    return is_same_year and bool(same_journal(one, other))


def years_apart(one: Printing, other: Printing) -> int:
    return abs(one.year - other.year) if one.year and other.year else 0


def length(printing: Printing) -> int:
    """The number of pages, or 0."""
    if not (printing.first_page.isdecimal() and printing.last_page.isdecimal()):
        return 0
    return max(0, int(printing.last_page) - int(printing.first_page) + 1)
