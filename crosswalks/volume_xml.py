"""The contents of a volume of proceedings: a `paper` element for each article."""

import functools
import re
from collections.abc import Iterator

from msgspec.structs import replace

from catalog.errors import UnreadableError
from catalog.record import Affiliation, Contributor, Kind, Link, Record, Text
from catalog.text.characters import clean
from catalog.text.citations import page_range
from catalog.text.lists import keywords_in
from catalog.text.name_words import is_initial, is_suffix
from catalog.text.names import contributor_named, parse_name, split_names
from catalog.uris import as_url
from crosswalks.coded_fields import classifications, file_link, identifiers
from crosswalks.parallel_texts import listed, original_first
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
# A name may hold brackets too: "Казанский (Приволжский) университет".
_BRACKETS = re.compile(r"\(((?:[^()]++|\([^()]*+\))++)\)")
_EDITOR = re.compile(r"(?:отв\. ?)?ред\.?|eds?\.?", re.IGNORECASE)
_AND_OTHERS = re.compile(r",? (?:et al\b\.?|и др\.?)$")


def recognises(root: Element) -> bool:
    return any(find(paper, f"{_TITLE}|author|authors|start-page") for paper in _papers(root))


def split(root: Element) -> Iterator[Piece]:
    """Each paper, with the volume, year and publisher that the elements around it state."""
    stated_by = functools.cache(_stated_by)
    for number, original in enumerate(_papers(root), 1):
        paper = detached(original)
        # Where an end tag is missing, the next paper lies inside this one.
        for inner in find(paper, "paper"):
            paper.remove(inner)
        for holder in original.iterancestors():
            for name, value in stated_by(holder).items():
                if not attribute(paper, name) and not find(paper, name):
                    paper.set(name, value)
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


def _contributors(fields: Fields, paper: Element) -> tuple[Contributor, ...]:
    lines = [
        line
        for element in find(paper, "author|authors")
        for line in find(element, "author") or [element]
    ]
    people: list[Contributor] = []
    for line in lines:
        fields.mark(line)
        for byline, remark in _groups(value_in(line)):
            if _AND_OTHERS.search(byline):
                fields.note("author", byline)
            people += (_person(name, remark) for name in split_names(_AND_OTHERS.sub("", byline)))
    return tuple(people)


def _groups(line: str) -> Iterator[tuple[str, str]]:
    """Each run of names, with the bracketed remark that closes it."""
    start = 0
    for brackets in _BRACKETS.finditer(line):
        remark, following = brackets[1].strip(), line[brackets.end() : brackets.end() + 12]
        is_inside_name = following[:1] == " " and following[1:2].islower()
        is_inside_name &= not following.startswith((" и ", " and "))
        if remark and not (is_inside_name or is_suffix(remark) or is_initial(remark)):
            yield _trimmed(line[start : brackets.start()]), remark
            start = brackets.end()
    yield _trimmed(line[start:]), ""


def _trimmed(byline: str) -> str:
    return byline.lstrip(" ,;.").removeprefix("и ").removeprefix("and ").rstrip(" ,;")


def _person(printed: str, remark: str) -> Contributor:
    name = parse_name(printed)
    if _EDITOR.fullmatch(remark):
        return contributor_named(name, "editor")
    places = tuple(Affiliation((place,)) for place in listed(Text(remark)))
    return replace(contributor_named(name), affiliations=places)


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
