"""Whether two printings are one: by their identifiers, journals, volumes and pages."""

from itertools import product, starmap

from catalog.link import Reason
from enrichment.steps.works.comparison.venues import are_one_name, may_be_one_name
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
    if not (one.identifiers and other.identifiers):
        return set()
    agreeing = set(map(scheme_of, shared_identifiers(one, other)))
    return (_lasting_schemes(one) & _lasting_schemes(other)) - agreeing


def _lasting_schemes(printing: Printing) -> set[str]:
    # zbMATH's provisional number, which has no dot, is replaced by another.
    lasting = (i for i in printing.identifiers if "." in i or not i.startswith("zbl:"))
    return set(map(scheme_of, lasting)).difference(_OF_A_COPY)


def same_journal(one: Printing, other: Printing) -> bool | None:
    """None if the names do not tell. Names that are not alike may still be one journal's."""
    if one.journal and other.journal:
        return one.journal == other.journal
    if not set(one.issns).isdisjoint(other.issns):
        return True
    names = list(product(one.venues, other.venues))
    if any(starmap(are_one_name, names)):
        return True
    return None if not names or any(starmap(may_be_one_name, names)) else False


def same_numbering(one: Printing, other: Printing) -> bool | None:
    """Whether volume and issue agree, as far as both are given."""
    volumes, issues = _overlap(one.volumes, other.volumes), _overlap(one.issues, other.issues)
    # Some give the year for a volume.
    if not volumes and any(each.volumes == (str(each.year),) for each in (one, other)):
        volumes = None if one.year == other.year else volumes
    # Databases number supplements and double issues as they please, and agree on the pages.
    is_supplement = one.is_supplement or other.is_supplement
    if volumes and (same_range(one, other) or (is_supplement and same_pages(one, other))):
        return True
    if volumes is None and issues is None:
        # One source's volume is another's issue.
        return bool({*one.volumes, *one.issues} & {*other.volumes, *other.issues}) or None
    return False not in (volumes, issues)


def _overlap(ones: tuple[str, ...], others: tuple[str, ...]) -> bool | None:
    """A word, such as "Spring" or "in press", says nothing against a number."""
    if not (ones and others) or ones[0].isdecimal() != others[0].isdecimal():
        return None
    return not set(ones).isdisjoint(others)


def same_pages(one: Printing, other: Printing) -> bool | None:
    if not (one.first_page and other.first_page):
        return None
    if one.first_page == other.first_page:
        return True
    ends_alike = one.last_page == other.last_page and min(length(one), length(other)) > 2
    if ends_alike or one.has_article_number != other.has_article_number:
        return None
    return None if _counts_own_pages(one, other) or _counts_own_pages(other, one) else False


def _counts_own_pages(one: Printing, other: Printing) -> bool:
    """`1-10` stands beside an article's number, or is that of an article not yet in a volume."""
    is_unplaced = not (one.volumes or one.issues) and bool(other.volumes)
    is_number = not (other.last_page or other.is_supplement)
    return one.first_page == "1" and length(one) > 1 and (is_unplaced or is_number)


def same_range(one: Printing, other: Printing) -> bool:
    """Whether both fill the same pages, too many for two works to share."""
    is_same = (one.first_page, one.last_page) == (other.first_page, other.last_page)
    return is_same and length(one) > 2 and one.first_page != "1"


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


def is_next(one: Printing, other: Printing) -> bool:
    """Whether the other is in the following issue, or the following volume if there are none."""
    if one.issues[:1] not in ((), ("1",)) and other.issues[:1] == ("1",):
        return True
    if one.volumes != other.volumes and (one.issues or other.issues):
        return False
    pairs = product(one.issues or one.volumes, other.issues or other.volumes)
    return any(a.isdecimal() and str(int(a) + 1) == b for a, b in pairs)


def years_apart(one: Printing, other: Printing) -> int:
    return abs(one.year - other.year) if one.year and other.year else 0


def length(printing: Printing) -> int:
    """The number of pages, or 0."""
    if not (printing.first_page.isdecimal() and printing.last_page.isdecimal()):
        return 0
    return max(0, int(printing.last_page) - int(printing.first_page) + 1)
