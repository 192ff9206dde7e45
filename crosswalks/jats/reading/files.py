"""The articles in a file, which may hold one, many, or only the metadata of each."""

import contextlib
from collections.abc import Iterator
from urllib.parse import unquote

from lxml import etree

from catalog.xml.elements import XML_LANG, address_of, local_name
from crosswalks.jats.reading.document import Element, children, value_of
from crosswalks.xml_fields import detached, holding

# For each root: the element that describes the work, and those that describe what holds it.
SECTIONS = {
    "article": ("article-meta", ("journal-meta",)),
    "book": ("book-meta", ("collection-meta",)),
    "book-part": ("book-part-meta", ("book-meta",)),
    "book-part-wrapper": ("book-part-meta", ("book-meta",)),
}


def sections(root: Element, *names: str) -> list[Element]:
    return children([root, *children(root, "front", "book-part")], *names)


def is_whole(root: Element) -> bool:
    """Whether the element is one work in JATS, NLM or BITS. DocBook has an `article` too."""
    if local_name(root) not in SECTIONS:
        return False
    is_described = children(root, "front") or sections(root, SECTIONS[local_name(root)][0])
    return bool(is_described) and len(sections(root, "article-meta")) < 2


def is_fragment(root: Element) -> bool:
    """Whether the element is, or directly holds, metadata with no `article` around it."""
    is_part = local_name(root) in ("article-meta", "contrib-group")
    return is_part or bool(sections(root, "article-meta"))


def articles_in(root: Element) -> list[Element]:
    """Each article as an element that stands alone. Its `sourceline` is its line in the file."""
    if is_whole(root):
        return [root]
    if local_name(root) == "contrib-group":
        return [_wrapped(holding("article-meta", root), [])]
    return list(_articles(root, []))


def files_of(article: Element) -> tuple[str, ...]:
    """The PDFs that the work's `self-uri` elements name by a relative path."""
    own = SECTIONS.get(local_name(article), SECTIONS["article"])[0]
    links = children(sections(article, own), "self-uri")
    names = (unquote(address_of(link)) or value_of(link) for link in links)
    return tuple(dict.fromkeys(filter(_is_relative_pdf, names)))


def _is_relative_pdf(name: str) -> bool:
    return name.lower().endswith(".pdf") and ":" not in name and name[0] not in "/\\"


def _articles(element: Element, journal: list[Element]) -> Iterator[Element]:
    """A `journal-meta` holds for the articles after it; the first, for those before it too."""
    if local_name(element) == "article-meta":
        yield _wrapped(element, journal)
    elif is_whole(element):
        yield _in_journal(detached(element), journal)
    else:
        journal = children(element, "journal-meta")[:1] or journal
        for child in element.iterchildren("*"):
            if local_name(child) == "journal-meta":
                journal = [child]
            else:
                yield from _articles(child, journal)


def _in_journal(article: Element, journal: list[Element]) -> Element:
    if journal and not sections(article, "journal-meta"):
        (children(article, "front") or [article])[0].insert(0, detached(journal[0]))
    return article


def _wrapped(meta: Element, journal: list[Element]) -> Element:
    article = etree.Element("article")
    article.append(holding("front", *journal, meta))
    parent = meta.getparent()
    front = parent if parent is not None and local_name(parent) == "front" else meta
    following = next(front.itersiblings("*"), None)
    if following is not None and local_name(following) in ("back", "ref-list"):
        article.append(detached(following))
    for holder in meta.iterancestors():
        for name in (XML_LANG, "article-type"):
            if name not in article.attrib and (value := holder.get(name)):
                article.set(name, value)
    # libxml2 keeps a line that is set by hand in 16 bits.
    if meta.sourceline:
        with contextlib.suppress(OverflowError):
            article.sourceline = meta.sourceline
    return article
