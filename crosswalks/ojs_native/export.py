"""Cuts an export into articles, each with its issue and section."""

from collections.abc import Iterator
from typing import NamedTuple

from lxml import etree

from catalog.uris import as_url
from crosswalks.ojs_native import galleys
from crosswalks.ojs_native.versions import current, internal_id, problem_of
from crosswalks.pieces import Piece
from crosswalks.xml_fields import (
    Element,
    attribute,
    detached,
    find,
    holding,
    name_of,
    place_of,
    serialised,
)

FORMAT = "ojs-native"

_NAMESPACE = "http://pkp.sfu.ca"
_ROOTS = ("issues", "issue", "articles", "article")
_ABOUT_ISSUE = "issue_identification|volume|number|year|title|date_published"
# OJS 2 has no namespace, and other formats have an `article` with a `title` too.
_OWN_PATHS = ("author/firstname|lastname", "galley|htmlgalley|indexing|date_published|publication")


class _Entry(NamedTuple):
    article: Element
    about_issue: list[Element]
    headings: list[Element]


def recognises(root: Element) -> bool:
    if name_of(root) not in _ROOTS:
        return False
    if (etree.QName(root).namespace or "").rstrip("/") == _NAMESPACE:
        return True
    return any(
        any(find(entry.article, path) for path in _OWN_PATHS)
        or any(attribute(title, "locale") for title in find(entry.article, "title"))
        for entry in _entries(root)
    )


def split(root: Element) -> Iterator[Piece]:
    for number, entry in enumerate(_entries(root), 1):
        article = detached(entry.article)
        files = tuple(dict.fromkeys(filter(None, map(_file_name, galleys.sources(article)))))
        _lighten(article)
        content = holding("issue", *entry.about_issue)
        content.append(holding("section", *entry.headings))
        content[-1].append(article)
        own_id = internal_id(article) or attribute(article, "public_id")
        yield Piece(
            place=place_of(entry.article, f"article {own_id or number}"),
            format=FORMAT,
            content=serialised(content),
            own_id=own_id,
            files=files,
            problem=problem_of(article, bool(entry.about_issue)),
        )


def embedded(root: Element) -> dict[str, bytes]:
    """The PDFs that the galleys of a whole export embed, under their names in `Piece.files`."""
    found = (source for entry in _entries(root) for source in galleys.sources(entry.article))
    return dict(filter(None, map(galleys.embedded_pdf, found)))


def _entries(root: Element) -> Iterator[_Entry]:
    if name_of(root) in ("article", "articles"):
        yield from (_Entry(article, [], []) for article in _within(root, "article"))
        return
    for issue in _within(root, "issue"):
        about = find(issue, _ABOUT_ISSUE)
        for section in find(issue, "section"):
            titles = find(section, "title")
            yield from (_Entry(article, about, titles) for article in find(section, "article"))
        headings = {attribute(s, "ref"): find(s, "title") for s in find(issue, "sections/section")}
        for article in find([issue, *find(issue, "articles")], "article"):
            section_ref = attribute(current(article), "section_ref")
            yield _Entry(article, about, headings.get(section_ref, []))


def _within(root: Element, name: str) -> list[Element]:
    return [root] if name_of(root) == name else find(root, name)


def _file_name(source: Element) -> str:
    if pdf := galleys.embedded_pdf(source):
        # The name stays when the bytes go, so that a new PDF makes a new piece.
        source.set("extracted", pdf[0])
        return pdf[0]
    address = attribute(source, "src")
    return "" if as_url(address) else address


def _lighten(article: Element) -> None:
    """Leaves out embedded bytes, other versions, and the files of the editorial process."""
    version = current(article)
    kept = {version, *(e for source in galleys.sources(article) for e in source.iterancestors())}
    for element in find(article, f"publication|{galleys.FILES}"):
        if element not in kept:
            article.remove(element)
    for embed in article.iter("{*}embed"):
        embed.text = None
        for aside in embed:
            aside.tail = None
