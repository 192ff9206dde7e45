"""Reads one page of an article, in either language, as a record."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from msgspec.structs import replace

from catalog.classifications import CODE_READERS
from catalog.errors import UnreadableError
from catalog.record import (
    Citation,
    Event,
    Extra,
    Identifier,
    Kind,
    Link,
    LinkKind,
    Record,
    Relation,
    RelationKind,
    Role,
    Text,
    Venue,
)
from catalog.text import amsbib, tex
from catalog.text.dates import parse_date
from catalog.text.languages import language_tag
from catalog.text.lists import keywords_in
from crosswalks.amsbib.reading import read_item
from crosswalks.mathnet import versions
from crosswalks.mathnet.byline import read_byline
from crosswalks.mathnet.layout import Layout, lay_out
from crosswalks.mathnet.markup import SITE, Run, lines_of, query_of, text_of

_EVENTS = ("received", "revised", "accepted")
# Sections that other rules read, or that only repeat the AMSBIB block.
_READ = {
    *("abstract", "keywords", "doi", "translation", "original", "references"),
    *("databases", "full-text", "citation", "amsbib"),
}
# Recent pages print the whole paper with no label, and that is not metadata.
_LONGEST_NOTE = 2000
_ID = re.compile(r"\(Mi ([a-z_]++[0-9]++)\)")
_DATE = re.compile(r"[0-9]{1,2}\.[0-9]{1,2}\.[0-9]{4}")
_BIBLIOGRAPHY = re.compile(
    r"\b(?:Библ|Bibl)\w{0,8}[.:]{1,2} ?[0-9]{1,4}(?: (?:назв|наим|title|item|ref)\w{0,9})?\.?$"
)
_NUMBERED = re.compile(r"\[?([0-9]{1,4})[.\]] ?(.+)")


class Page(NamedTuple):
    """The record that one page gives. Its texts all have the role of an original."""

    id: str
    lang: str
    record: Record


def read_page(page: str) -> Page:
    layout = lay_out(page)
    cited = _cited(layout)
    paper = _paper_id(layout, cited)
    authors = tuple(person for person in cited.contributors if person.role == "author")
    byline = read_byline(_without_buttons(layout.byline), authors, layout.lang)
    abstract, bibliography = _abstract(layout)
    listed = _texts(layout, layout.text("keywords").removesuffix("."))
    record = replace(
        _with_imprint(cited, layout, paper),
        languages=_stated_languages(layout) or cited.languages,
        titles=_texts(layout, layout.title or cited.title),
        contributors=byline.authors + cited.contributors[len(authors) :],
        abstracts=_texts(layout, abstract),
        keywords=tuple(word for line in listed for word in keywords_in(line, ",;")),
        classifications=_codes(layout, "udc") + _codes(layout, "msc"),
        history=tuple(_history(layout)),
        links=(*_links(layout, paper), *cited.links),
        references=tuple(_references(layout)),
        extras=(*cited.extras, *_extras(layout, paper, bibliography, byline.notes)),
    )
    if not record.titles:
        raise UnreadableError(f"The page of {paper} has no title.")
    return Page(paper, layout.lang, _with_other_version(record, layout))


def _cited(layout: Layout) -> Record:
    items = amsbib.parse(layout.amsbib)
    if not items:
        raise UnreadableError("The page's AMSBIB block is empty.")
    # A themed volume of a serial has a title, but its papers are still the serial's articles.
    volume = items[0].fields.take("inbook") if items[0].fields.has("serial") else ""
    record = read_item(items[0])
    part_of = (Relation(RelationKind.PART_OF, Citation(title=volume)),) if volume else ()
    kind = Kind.ARTICLE if record.kind is Kind.OTHER else record.kind
    return replace(record, kind=kind, relations=record.relations + part_of)


def _paper_id(layout: Layout, cited: Record) -> str:
    if match := _ID.search(text_of(layout.heading)):
        return match[1]
    for identifier in cited.identifiers:
        if identifier.scheme == "mathnet":
            return identifier.value
    raise UnreadableError("The page does not say which Math-Net.Ru article it describes.")


def _with_imprint(cited: Record, layout: Layout, paper: str) -> Record:
    """The AMSBIB block's citation, completed from the line above the title."""
    imprint = versions.read_imprint(layout.heading)
    translation = versions.translation_of(cited) or Citation()
    foreign = {*translation.identifiers, *versions.linked_identifiers(layout.runs("translation"))}
    own = versions.united((Identifier("mathnet", paper),), cited.identifiers)
    for name in ("doi", "databases"):
        linked = imprint.identifiers + versions.linked_identifiers(layout.runs(name))
        own = versions.united(own, tuple(dict.fromkeys(i for i in linked if i not in foreign)))
    short = _texts(layout, *(t.value for t in cited.venue.titles if t.value != imprint.venue))
    role = Role.ABBREVIATION if imprint.venue and cited.kind is Kind.ARTICLE else Role.ORIGINAL
    return replace(
        cited,
        venue=Venue(_texts(layout, imprint.venue) + tuple(replace(t, role=role) for t in short)),
        volume=cited.volume or imprint.volume,
        issue=cited.issue or imprint.issue,
        pages=cited.pages or imprint.pages,
        published=cited.published or parse_date(imprint.year),
        identifiers=own,
    )


def _with_other_version(record: Record, layout: Layout) -> Record:
    if russian := layout.runs("original"):
        citation = versions.read_imprint(russian)
        if language_tag(layout.text("original-language")) == "en":
            return versions.with_translation(record, citation)
        return replace(versions.as_original(record, citation), languages=("ru",))
    if printed := layout.text("translation"):
        citation = versions.read_imprint(layout.runs("translation"))
        record = versions.with_translation(record, replace(citation, printed=Text(printed)))
    if layout.lang == "en" and record.languages != ("en",) and versions.translation_of(record):
        # Here `\transl` leaves out the authors and the title, which are in English already.
        own = versions.as_citation(record)
        record = versions.with_translation(record, Citation(authors=own.authors, title=own.title))
    return record


def _stated_languages(layout: Layout) -> tuple[str, ...]:
    """A Russian page names the language only when it is not Russian."""
    stated = layout.text("original-language") or layout.text("language")
    return tuple(filter(None, map(language_tag, re.split("[,;] ?| and | и ", stated))))


def _texts(layout: Layout, *values: str) -> tuple[Text, ...]:
    """The values in the language of them all: `MPI` among Russian keywords is Russian."""
    lang = _language_of(tex.prose_of(" ".join(values)), layout)
    return tuple(Text(value, lang) for value in values if value)


def _language_of(prose: str, layout: Layout) -> str:
    """A page falls back on another language for what it lacks, so the letters decide."""
    cyrillic, latin = len(re.findall("[А-яЁё]", prose)), len(re.findall("[A-Za-z]", prose))
    foreign = [lang for lang in _stated_languages(layout) if lang != "ru"]
    if layout.lang == "en":
        return "ru" if cyrillic > latin else "en" if foreign in ([], ["en"]) else ""
    if cyrillic * 4 >= latin:
        return "uk" if foreign == ["uk"] and re.search("[іїєґ]", prose) else "ru"
    return foreign[0] if len(foreign) == 1 else ""


def _abstract(layout: Layout) -> tuple[str, str]:
    """The abstract, and the count of references that the site appends to it."""
    text = "\n\n".join(map(text_of, lines_of(layout.runs("abstract"))))
    count = _BIBLIOGRAPHY.search(text)
    return (text[: count.start()].rstrip(), count[0]) if count else (text, "")


def _codes(layout: Layout, scheme: str) -> tuple[Identifier, ...]:
    return tuple(Identifier(scheme, code) for code in CODE_READERS[scheme](layout.text(scheme)))


def _history(layout: Layout) -> Iterator[Event]:
    for kind in _EVENTS:
        printed = layout.text(kind)
        first = _DATE.search(printed)
        if date := parse_date(first[0] if first else printed):
            yield Event(kind, date)


def _links(layout: Layout, paper: str) -> Iterator[Link]:
    yield Link(f"{SITE}/{'rus' if layout.lang == 'ru' else 'eng'}/{paper}")
    for url in _files(layout, paper, "getFT", "what=fullt"):
        yield Link(url, LinkKind.FULL_TEXT, "application/pdf")


def _files(layout: Layout, paper: str, script: str, selector: str) -> set[str]:
    """The address of one of the paper's files, the same from both pages, if the page offers it."""
    name, _, value = selector.partition("=")
    runs = (*layout.byline, *(run for section in layout.sections for run in section.runs))
    return {
        f"{SITE}/php/{script}.phtml?jrnid={query['jrnid']}&paperid={query['paperid']}&{selector}"
        for query in (query_of(run.href) for run in runs if f"{script}.phtml" in run.href)
        if query.get(name) == value and {"jrnid", "paperid"} <= query.keys()
        if query["jrnid"] + query["paperid"] == paper
    }


def _references(layout: Layout) -> Iterator[Citation]:
    """Most pages only link to their list. Those with the full text print it, numbered."""
    for line in lines_of(r for s in layout.sections if s.name == "references" for r in s.runs):
        if entry := _NUMBERED.fullmatch(text_of(line)):
            yield Citation(Text(entry[2]), entry[1], identifiers=versions.linked_identifiers(line))


def _extras(
    layout: Layout, paper: str, bibliography: str, notes: tuple[str, ...]
) -> Iterator[Extra]:
    for url in _files(layout, paper, "getFT", "what=fullteng"):
        yield Extra("mathnet:translation-pdf", url)
    for url in _files(layout, paper, "getRefFromDB", "output=htm"):
        yield Extra("mathnet:references", url)
    values = [("bibliography", bibliography), *(("note", note) for note in notes)]
    for section in layout.sections:
        text = text_of(_without_buttons(section.runs))
        if section.name not in _READ and not _is_spent(section.name, text):
            values.append((section.name or "note", text))
    for name, text in values:
        if text and (name != "note" or len(text) <= _LONGEST_NOTE):
            yield Extra(f"mathnet:{name}", text, layout.lang)


def _without_buttons(runs: list[Run]) -> list[Run]:
    return [run for run in runs if ".button" not in run.tags and "getFT.phtml" not in run.href]


def _is_spent(name: str, text: str) -> bool:
    """Whether a field of the record holds all that the section says."""
    if name in _EVENTS:
        return bool(_DATE.fullmatch(text) and parse_date(text))
    if name in CODE_READERS:
        return ", ".join(CODE_READERS[name](text)) == text.replace(";", ",")
    return name in {"language", "original-language"} and bool(language_tag(text))
