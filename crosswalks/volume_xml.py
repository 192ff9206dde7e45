"""The contents of a volume of proceedings: a `paper` element for each article."""

import functools
from collections.abc import Iterator

from lxml import etree
from msgspec.structs import replace

from catalog.errors import UnreadableError
from catalog.record import Contributor, Kind, Link, Record, Text
from catalog.text.characters import clean
from catalog.text.citations import page_range
from catalog.text.lists import keywords_in
from catalog.text.names import is_incomplete, read_byline, with_authors_above
from catalog.uris import as_url
from crosswalks.coded_fields import classifications, file_link, identifiers
from crosswalks.parallel_texts import original_first
from crosswalks.pieces import Piece
from crosswalks.xml_fields import (
    Element,
    Fields,
    attribute,
    detached,
    find,
    name_of,
    place_of,
    serialised,
    tag_of,
    value_in,
)

FORMAT = "volume-xml"

_TITLE = "title-paper|paper-title|title"
_FILE = "file|pdf"
_INHERITED = ("volume", "year", "publisher")
_EMPTY = "the paper has no title and no author; add <title-paper> or <author>"


def recognises(root: Element) -> bool:
    return any(find(paper, f"{_TITLE}|author|authors|start-page") for paper in _papers(root))


def split(root: Element) -> Iterator[Piece]:
    """Each paper, with the volume, year and publisher that the elements around it state."""
    stated_by = functools.cache(_stated_by)
    above = ""
    for number, original in enumerate(_papers(root), 1):
        paper = detached(original)
        # Where an end tag is missing, the next paper lies inside this one.
        for inner in find(paper, "paper"):
            paper.remove(inner)
        for holder in original.iterancestors():
            for name, value in stated_by(holder).items():
                if not attribute(paper, name) and not find(paper, name):
                    paper.set(name, value)
        above = _follow_ditto(paper, above) or above
        own_id = attribute(paper, "id")
        yield Piece(
            place=place_of(original, f"paper {own_id or number}"),
            format=FORMAT,
            content=serialised(paper),
            own_id=own_id,
            files=tuple(n for n in map(value_in, find(paper, _FILE)) if n and not as_url(n)),
            problem=_EMPTY if _is_empty(paper) else "",
        )


def read(root: Element) -> Record:
    """The record in one `paper`."""
    if name_of(root) != "paper" or _is_empty(root):
        raise UnreadableError(_EMPTY)
    fields = Fields("paper")

    def stated(names: str) -> str:
        return fields.value(root, names) or attribute(root, names)

    language = stated("lang|language")
    lang = tag_of(language)
    titles = (replace(title, value=clean(title.value)) for title in fields.texts(root, _TITLE))
    record = Record(
        kind=Kind.ARTICLE,
        languages=(language,) if language else (),
        titles=original_first(titles, lang),
        contributors=_contributors(fields, root),
        abstracts=original_first(fields.texts(root, "abstract|annotation"), lang),
        keywords=_keywords(fields, root),
        classifications=classifications(fields, root),
        publishers=tuple(Text(name) for name in [stated("publisher")] if name),
        volume=stated("volume"),
        issue=stated("issue"),
        pages=_pages(fields, root),
        published=fields.date("year", stated("year|date")),
        identifiers=identifiers(fields, root, "doi|edn|zbl|mr|isbn"),
        links=tuple(_links(fields, root)),
    )
    return replace(record, extras=fields.extras(root, root))


def _papers(root: Element) -> Iterator[Element]:
    return (element for element in root.iter("*") if name_of(element) == "paper")


def _stated_by(holder: Element) -> dict[str, str]:
    if name_of(holder) == "paper":
        return {}
    found = {}
    for name in _INHERITED:
        leaves = (value_in(each) for each in find(holder, name) if each.find("*") is None)
        own_number = attribute(holder, "number|num") if name_of(holder) == name else ""
        found[name] = attribute(holder, name) or own_number or next(leaves, "")
    return {name: value for name, value in found.items() if value}


def _is_empty(paper: Element) -> bool:
    return not any(map(value_in, find(paper, f"{_TITLE}|author|authors")))


def _bylines(paper: Element) -> list[Element]:
    holders = find(paper, "author|authors")
    return [line for holder in holders for line in find(holder, "author") or [holder]]


def _follow_ditto(paper: Element, above: str) -> str:
    """Spells «Его же» out, since the paper is stored without the one above. Gives the byline."""
    for line in _bylines(paper):
        if (named := with_authors_above(printed := value_in(line), above)) != printed:
            del line[:]
            line.text = named
            etree.SubElement(paper, "author-as-printed").text = printed
    return "; ".join(filter(None, map(value_in, _bylines(paper))))


def _contributors(fields: Fields, paper: Element) -> tuple[Contributor, ...]:
    people: list[Contributor] = []
    for line in _bylines(paper):
        fields.mark(line)
        if is_incomplete(byline := value_in(line)):
            fields.note("author", byline)
        people += read_byline(byline, places=True)
    return tuple(people)


def _keywords(fields: Fields, paper: Element) -> tuple[Text, ...]:
    single = fields.texts(paper, "keyword") + fields.texts(paper, "keywords/keyword")
    if find(paper, "keywords/keyword"):
        return tuple(single)
    lines = fields.texts(paper, "keywords")
    return (*single, *(keyword for line in lines for keyword in keywords_in(line)))


def _pages(fields: Fields, paper: Element) -> str:
    ends = (fields.value(paper, name) for name in ("start-page", "end-page"))
    return "-".join(dict.fromkeys(filter(None, ends))) or page_range(fields.value(paper, "pages"))


def _links(fields: Fields, paper: Element) -> Iterator[Link]:
    for address in map(value_in, fields.take(paper, _FILE)):
        if as_url(address):
            yield file_link(address)
    yield from (Link(text.value) for text in fields.texts(paper, "url"))
