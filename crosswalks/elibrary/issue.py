"""Cuts an issue into articles, each with its journal, issue and section."""

from collections.abc import Iterator

from catalog.uris import as_url
from crosswalks.pieces import Piece
from crosswalks.xml_fields import (
    Element,
    attribute,
    find,
    holding,
    name_of,
    place_of,
    serialised,
    value_in,
)

FORMAT = "elibrary"
EMPTY = "the article has no title and no author; add <artTitles> or <authors>"

# The operator's card changes with each export, and says nothing of any article.
_NOT_CONTEXT = ("issue", "articles", "opercard", "files")


def recognises(root: Element) -> bool:
    journals = _journals(root)
    is_described = find(journals, "journalInfo|titleid") and find(journals, "issue")
    return bool(is_described or find(journals, "issue/articles/article/artTitles"))


def split(root: Element) -> Iterator[Piece]:
    articles = (each for journal in _journals(root) for each in _in_context(journal))
    for number, (article, content) in enumerate(articles, 1):
        names = (value_in(file) for file in find(article, "files/file") if is_full_text(file))
        yield Piece(
            place=place_of(article, f"article {number}"),
            format=FORMAT,
            content=serialised(content),
            own_id=attribute(article, "id"),
            files=tuple(name for name in names if name and not as_url(name)),
            problem=EMPTY if is_empty(article) else "",
        )


def is_empty(article: Element) -> bool:
    names = find(article, "authors/author/individInfo/surname")
    return not any(map(value_in, find(article, "artTitles/artTitle") + names))


def is_full_text(file: Element) -> bool:
    return attribute(file, "desc").lower() in ("", "fulltext")


def _journals(root: Element) -> list[Element]:
    return [root] if name_of(root) == "journal" else find(root, "journal")


def _in_context(journal: Element) -> Iterator[tuple[Element, Element]]:
    """Each article, and a journal that holds it alone."""
    about_journal = _context(journal)
    for issue in find(journal, "issue"):
        about_issue = _context(issue)
        for headings, article in _under_headings(issue):
            section = [holding("section", *headings)] if headings else []
            content = holding("journal", *about_journal)
            content.append(holding("issue", *about_issue))
            content[-1].append(holding("articles", *section, article))
            yield article, content


def _context(holder: Element) -> list[Element]:
    return [child for child in holder.iterchildren("*") if name_of(child) not in _NOT_CONTEXT]


def _under_headings(issue: Element) -> Iterator[tuple[list[Element], Element]]:
    """A section is a heading among the articles, though some exporters nest them in it."""
    headings: list[Element] = []
    for element in find(issue, "articles/section|article"):
        if name_of(element) == "article":
            yield headings, element
        else:
            headings = find(element, "secTitle")
            yield from ((headings, article) for article in find(element, "article"))
