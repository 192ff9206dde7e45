"""Reads a journal's list of issues, and an issue's list of papers."""

import re
from dataclasses import dataclass
from urllib.parse import parse_qsl, urlencode

from catalog.errors import UnreadableError
from crosswalks.mathnet.markup import Element, describe, parse, query_of

_ISSUE_PAGE = re.compile(r"\b(archive|contents)\.phtml\?[^'\"\s]*+")
_PAPER_PAGE = re.compile(r"(?:(?:https?:)?//(?:\w++\.)?mathnet\.ru)?/++(?:(?:rus|eng)/)?(\w++)/?")
_CONTENTS = "//table[@cellpadding='5']//a[@href]"
_COORDINATES = ("year", "series", "volume", "issue", "bookID")
# The first series is 0, and the short form of the address leaves it out.
_NO_SERIES = ("series", "0")


@dataclass(frozen=True)
class Issue:
    """An issue, or a volume that has none. Every form of its address gives the same `key`."""

    key: str
    year: int
    path: str


def issue_links(page: str, journal: str) -> list[Issue]:
    """The issues that a journal's archive lists, oldest first."""
    root = _list_page(page, f"the list of issues of {journal}")
    if _papers(root.xpath(_CONTENTS), journal):
        raise UnreadableError(f"The page is one issue of {journal}, not the list of its issues.")
    issues: dict[str, Issue] = {}
    # An issue's cell repeats the address of its link in a script.
    for address in root.xpath("//a/@href | //td/@onclick"):
        if issue := _issue(address, journal):
            issues.setdefault(issue.key, issue)
    if not issues:
        raise UnreadableError(f"No issue of {journal} is listed in {describe(root)}.")
    return sorted(issues.values(), key=_in_order)


def paper_ids(page: str, journal: str) -> list[str]:
    """The papers of an issue, in the order of its table of contents."""
    root = _list_page(page, f"an issue of {journal}")
    ids = _papers(root.xpath(_CONTENTS), journal)
    ids = ids or _papers(root.xpath("//a[@href][contains(@class, 'SLink')]"), journal)
    if not ids:
        raise UnreadableError(f"No paper of {journal} is listed in {describe(root)}.")
    return ids


def _list_page(page: str, expected: str) -> Element:
    root = parse(page)
    # An article links to its issue and to its neighbours, and would pass for a short list.
    if root.find_class("showamsbib"):
        raise UnreadableError(f"The page is an article, not {expected}.")
    return root


def _issue(address: str, journal: str) -> Issue | None:
    match = _ISSUE_PAGE.search(address)
    query = query_of(match[0]) if match else {}
    if not match or (query.get("wshow"), query.get("jrnid")) != ("issue", journal):
        return None
    if not re.fullmatch("[0-9]{4}", query.get("year", "")):
        return None
    named = [name for name in _COORDINATES if name in query and (name, query[name]) != _NO_SERIES]
    key = "/".join(query[name] if name == "year" else f"{name[0]}{query[name]}" for name in named)
    given = dict(parse_qsl(match[0].partition("#")[0].partition("?")[2], keep_blank_values=True))
    path = f"/php/{match[1]}.phtml?{urlencode(given | {'option_lang': 'rus'})}"
    return Issue(key, int(query["year"]), path)


def _in_order(issue: Issue) -> tuple[int, str]:
    """Issue 10 comes after issue 9."""
    return issue.year, re.sub("[0-9]+", lambda number: number[0].zfill(9), issue.key)


def _papers(links: list[Element], journal: str) -> list[str]:
    # The arrows and icons that link to papers have no text.
    found = (_paper(link.get("href")) for link in links if link.text_content().strip())
    own = re.compile(f"{re.escape(journal)}[0-9]+")
    return list(dict.fromkeys(paper for paper in found if own.fullmatch(paper)))


def _paper(href: str) -> str:
    query = query_of(href)
    if query.get("wshow") == "paper":
        return query.get("jrnid", "") + query.get("paperid", "")
    match = _PAPER_PAGE.fullmatch(href.strip().partition("?")[0])
    return match[1] if match else ""
