"""Other publications: the reference list and related articles."""

import re

from catalog import tex
from catalog.identifiers import url_of
from catalog.markup import language
from catalog.record import Citation, Identifier, Name, Relation
from crosswalks.jats.conventions import AS_PRINTED
from crosswalks.jats.writing.dialects import Dialect
from crosswalks.jats.writing.identifiers import item_link, work_id
from crosswalks.jats.writing.people import personal_name
from crosswalks.jats.writing.tags import Part, href, leaf, part, tag_in_place, use, wrap
from crosswalks.jats.writing.texts import inline, marks

_PAGES = re.compile(r"(\w++)(?:-(\w++))?")
# No volume has ten thousand pages, but article numbers such as 214421 and e1003 are common.
_ARTICLE_NUMBER = re.compile(r"e\d+|\d{6,}")


def page_parts(pages: str) -> list[Part]:
    match = _PAGES.fullmatch(pages)
    if not match:
        return [part("page-range", pages)]
    if _ARTICLE_NUMBER.fullmatch(pages):
        return [part("elocation-id", pages)]
    return [part("fpage", match[1]), part("lpage", match[2] or "")]


def reference_list(references: tuple[Citation, ...], dialect: Dialect) -> str:
    content = "".join(
        f"<ref>{leaf('label', reference.label)}{_reference(reference, dialect)}</ref>"
        for reference in references
    )
    return wrap("ref-list", content)


def related_article(relation: Relation, dialect: Dialect) -> str:
    target = relation.target
    content = leaf("label", target.label) + _listed(target) + _identifiers(target, dialect)
    if printed := target.printed:
        attributes = f' content-type="{AS_PRINTED}"{marks(printed)}'
        content += wrap("comment", inline(printed, dialect), attributes)
    address = next(filter(None, map(_url, target.identifiers)), "")
    attributes = f' related-article-type="{relation.kind}"{href(address)}{use(relation.origin)}'
    return wrap("related-article", content, attributes)


def _reference(reference: Citation, dialect: Dialect) -> str:
    """The printed form with its parts tagged in place, or else the two side by side."""
    identifiers = _identifiers(reference, dialect)
    printed = reference.printed
    if not printed:
        # A reference needs a citation, and only a mixed one may be empty.
        return wrap("element-citation", _listed(reference) + identifiers) or "<mixed-citation/>"
    tagged = _tagged(printed.value, reference)
    content = " ".join(filter(None, (tagged or inline(printed, dialect), identifiers)))
    mixed = f"<mixed-citation{marks(printed)}>{content}</mixed-citation>"
    listed = "" if tagged else wrap("element-citation", _listed(reference))
    return wrap("citation-alternatives", mixed + listed) if listed else mixed


def _tagged(printed: str, citation: Citation) -> str:
    authors = [Part(name.printed, _string_name(name)) for name in citation.authors]
    if tex.prose_of(printed) != printed or not all(author.markup for author in authors):
        return ""
    return tag_in_place(printed, authors + _parts(citation), ordered=len(authors))


def _listed(citation: Citation) -> str:
    names = "".join(map(personal_name, citation.authors))
    authors = wrap("person-group", names, ' person-group-type="author"')
    return authors + "".join(markup for _, markup in _parts(citation))


def _parts(citation: Citation) -> list[Part]:
    return [
        part("article-title", citation.title),
        part("source", citation.venue),
        part("year", citation.year),
        part("volume", citation.volume),
        part("issue", citation.issue),
        *page_parts(citation.pages),
    ]


def _string_name(name: Name) -> str:
    parts = [part("surname", name.surname), part("given-names", name.given)]
    content = tag_in_place(name.printed, [*parts, part("suffix", name.suffix)])
    return wrap("string-name", content, language(name.lang) + use(name.origin))


def _identifiers(citation: Citation, dialect: Dialect) -> str:
    return " ".join(_identifier(identifier, dialect) for identifier in citation.identifiers)


def _identifier(identifier: Identifier, dialect: Dialect) -> str:
    if identifier.scheme in dialect.link_types:
        return item_link(identifier, dialect)
    if identifier.scheme == "url":
        attributes = f' ext-link-type="url"{href(identifier.value)}{use(identifier.origin)}'
        return leaf("ext-link", identifier.value, attributes)
    return work_id("pub-id", identifier, dialect)


def _url(identifier: Identifier) -> str:
    return identifier.value if identifier.scheme == "url" else url_of(identifier)
