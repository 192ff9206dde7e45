"""Other publications: the reference list and related articles."""

import functools
import re

from catalog.identifiers import url_of
from catalog.record import Citation, Identifier, Name, Relation
from catalog.text import tex
from catalog.xml.markup import escape, language
from crosswalks.jats.conventions import AS_PRINTED
from crosswalks.jats.writing.dialects import Dialect
from crosswalks.jats.writing.identifiers import item_link, work_id
from crosswalks.jats.writing.people import personal_name
from crosswalks.jats.writing.tags import Part, href, leaf, part, span_of, tag_in_place, use, wrap
from crosswalks.jats.writing.texts import added_title, inline, marks

_PAGES = re.compile(r"(\w++)(?:-(\w++))?")
# No volume has ten thousand pages, but article numbers such as 214421 and e1003 are common.
_ARTICLE_NUMBER = re.compile(r"e\d+|\d{6,}")


def page_parts(pages: str, attributes: str = "") -> list[Part]:
    match = _PAGES.fullmatch(pages)
    if not match:
        return [part("page-range", pages, attributes)]
    if _ARTICLE_NUMBER.fullmatch(pages):
        return [part("elocation-id", pages, attributes)]
    return [part("fpage", match[1], attributes), part("lpage", match[2] or "", attributes)]


def reference_list(references: tuple[Citation, ...], dialect: Dialect) -> str:
    if not references:
        return ""
    content = "".join(
        f"<ref>{leaf('label', reference.label)}{_reference(reference, tagged, dialect)}</ref>"
        for reference, tagged in zip(references, _all_tagged(references), strict=True)
    )
    return wrap("ref-list", content)


def related_article(relation: Relation, dialect: Dialect) -> str:
    target = relation.target
    content = leaf("label", target.label) + _listed(target) + _identifiers(target, dialect)
    if printed := target.printed:
        attributes = f' content-type="{AS_PRINTED}"{marks(printed)}'
        content += wrap("comment", inline(printed, dialect.mathml_version), attributes)
    address = next(filter(None, map(_url, target.identifiers)), "")
    attributes = f' related-article-type="{relation.kind}"{href(address)}{use(relation.origin)}'
    return wrap("related-article", content, attributes)


def _reference(reference: Citation, tagged: str, dialect: Dialect) -> str:
    """The printed form with its parts tagged in place, or else the two side by side."""
    identifiers = _identifiers(reference, dialect)
    printed = reference.printed
    if not printed:
        # A reference needs a citation, and only a mixed one may be empty.
        return wrap("element-citation", _listed(reference) + identifiers) or "<mixed-citation/>"
    content = " ".join(
        filter(None, (tagged or inline(printed, dialect.mathml_version), identifiers))
    )
    mixed = f"<mixed-citation{marks(printed)}>{content}</mixed-citation>"
    listed = "" if tagged else wrap("element-citation", _listed(reference))
    return wrap("citation-alternatives", mixed + listed) if listed else mixed


@functools.lru_cache(maxsize=1)
def _all_tagged(references: tuple[Citation, ...]) -> list[str]:
    """Kept for the next dialect, in which they are the same."""
    return [_tagged(each.printed.value, each) if each.printed else "" for each in references]


def _tagged(printed: str, citation: Citation) -> str:
    authors = [Part(name.printed, _string_name(name)) for name in citation.authors]
    if tex.prose_of(printed) != printed or not all(author.markup for author in authors):
        return ""
    origins = _origins(citation)
    if authors and "authors" in origins:
        # The group says that the byline was added; a name's own origin is another matter.
        byline = span_of(printed, [author.text for author in authors])
        names = tag_in_place(byline, authors, ordered=len(authors))
        if not names:
            return ""
        authors = [Part(byline, _author_group(names, origins))]
    title, venue, year, *numbers = _parts(citation, origins)
    # The year may stand anywhere, but in "1 (1999), 1-10" the rest keep their order.
    return tag_in_place(printed, [*authors, title, venue, *numbers, year], ordered=len(authors))


def _listed(citation: Citation) -> str:
    origins = _origins(citation)
    authors = _author_group("".join(map(personal_name, citation.authors)), origins)
    return authors + "".join(markup for _, markup in _parts(citation, origins))


def _origins(citation: Citation) -> dict[str, str]:
    return {added.field: added.origin for added in citation.derivations}


def _author_group(names: str, origins: dict[str, str]) -> str:
    attributes = ' person-group-type="author"' + use(origins.get("authors", ""))
    return wrap("person-group", names, attributes)


def _parts(citation: Citation, origins: dict[str, str]) -> list[Part]:
    title = added_title(escape(citation.title), origins.get("title", ""))
    return [
        Part(citation.title, wrap("article-title", title)),
        part("source", citation.venue, use(origins.get("venue", ""))),
        part("year", citation.year, use(origins.get("year", ""))),
        part("volume", citation.volume, use(origins.get("volume", ""))),
        part("issue", citation.issue, use(origins.get("issue", ""))),
        *page_parts(citation.pages, use(origins.get("pages", ""))),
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
