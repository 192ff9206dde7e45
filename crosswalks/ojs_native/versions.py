"""Which version of an article counts, and whether it was published."""

from crosswalks.xml_fields import Element, attribute, find, value_in

_QUEUED, _PUBLISHED, _DECLINED = "1", "3", "4"


def current(article: Element) -> Element:
    """The current `publication`. Before OJS 3.2, the article holds its fields itself."""
    versions = find(article, "publication")
    wanted = attribute(article, "current_publication_id")
    named = [version for version in versions if wanted and internal_id(version) == wanted]
    published = [version for version in versions if attribute(version, "status") == _PUBLISHED]
    return (named or published or versions or [article])[-1]


def internal_id(element: Element) -> str:
    ids = (e for e in find(element, "id") if attribute(e, "type") == "internal")
    return next(map(value_in, ids), "") or attribute(element, "id")


def problem_of(article: Element, is_in_issue: bool) -> str:
    """An export may hold manuscripts, which a library must not show."""
    version = current(article)
    status = attribute(article, "status") or attribute(version, "status")
    is_placed = is_in_issue or attribute(version, "date_published")
    if status == _DECLINED or (status == _QUEUED and not is_placed):
        return "the submission is declined or not yet published; export it again once it is"
    if not any(map(value_in, find(version, "title"))):
        return "the article has no title; add <title>"
    return ""
