"""One article with its journal and issue, field by field."""

import re
from collections.abc import Iterator

from msgspec.structs import replace

from catalog.errors import UnreadableError
from catalog.record import Citation, Date, Event, Kind, Link, Record, Role, Text, Venue
from catalog.text.citations import page_range
from catalog.uris import as_url
from catalog.vocabulary import word_lists
from crosswalks.coded_fields import classifications, file_link, identifiers, unpacked
from crosswalks.elibrary.authors import contributors
from crosswalks.elibrary.issue import EMPTY, is_empty, is_full_text
from crosswalks.parallel_texts import original_first
from crosswalks.printed_references import reference
from crosswalks.xml_fields import (
    Element,
    Fields,
    attribute,
    find,
    language_of,
    tag_of,
    text_in,
    value_in,
)

_KINDS = {
    code: Kind(kind)
    for kind, codes in word_lists("crosswalks.elibrary", "kinds.toml").items()
    for code in codes
}
_EVENTS = {"dateReceived": "received", "dateAccepted": "accepted", "datePublication": "pub"}
_YEAR = re.compile(r"[12][0-9]{3}")
# The element is obligatory, so editors fill it with words such as "NO TEXT".
_SHORTEST_TEXT = 100


def read(root: Element) -> Record:
    """The record in a `journal` that holds one article."""
    articles = find(root, "issue/articles/article")
    if len(articles) != 1:
        raise UnreadableError(f"it holds {len(articles)} eLibrary articles, and not one")
    if is_empty(article := articles[0]):
        raise UnreadableError(EMPTY)
    fields = Fields("elibrary")
    record = _placed(fields, root, article, _described(fields, article))
    return replace(record, extras=fields.extras(root, article))


def _described(fields: Fields, article: Element) -> Record:
    lang = _language(fields, article)
    titles = original_first(fields.texts(article, "artTitles/artTitle"), lang)
    leading = titles[0].lang if titles else lang
    return Record(
        kind=_kind(fields, article),
        languages=(lang,) if lang else (),
        titles=titles,
        contributors=contributors(fields, article, leading),
        abstracts=original_first(fields.texts(article, "abstracts/abstract"), leading),
        keywords=unpacked(fields.texts(article, "keywords/kwdGroup/keyword")),
        classifications=classifications(fields, find(article, "codes")),
        pages=page_range(fields.value(article, "pages")),
        identifiers=identifiers(fields, article, "codes/doi|edn"),
        links=tuple(_links(fields, article)),
        references=tuple(_references(fields, article)),
    )


def _placed(fields: Fields, journal: Element, article: Element, record: Record) -> Record:
    issue, about = find(journal, "issue"), find(journal, "journalInfo")
    short = (replace(text, role=Role.ABBREVIATION) for text in fields.texts(about, "abbrTitle"))
    numbers = identifiers(fields, journal, "issn|eissn|isbn")
    published, history = _dates(fields, issue, article)
    return replace(
        record,
        venue=Venue((*original_first(fields.texts(about, "title"), ""), *short), numbers),
        publishers=original_first(fields.texts(about, "publ"), ""),
        place=fields.value(about, "placePubl"),
        volume=fields.value(issue, "volume"),
        issue=fields.value(issue, "number") or fields.value(issue, "altNumber"),
        part=fields.value(issue, "part"),
        published=published,
        history=history,
    )


def _language(fields: Fields, article: Element) -> str:
    """The language of publication, or else that of the full text."""
    texts = [e for e in fields.take(article, "text") if len(e.text or "") >= _SHORTEST_TEXT]
    stated = fields.value(article, "langPubl")
    if not (lang := tag_of(stated)):
        fields.note("langPubl", stated)
    return lang or next(map(language_of, texts), "")


def _kind(fields: Fields, article: Element) -> Kind:
    code = fields.value(article, "artType").upper()
    if code != "RAR":
        fields.note("artType", code)
    return _KINDS.get(code, Kind.OTHER) if code else Kind.ARTICLE


def _dates(
    fields: Fields, issue: list[Element], article: Element
) -> tuple[Date | None, tuple[Event, ...]]:
    """The issue's year, made exact by the article's own date where the two agree."""
    dated = {
        kind: fields.date(name, fields.value(article, f"dates/{name}"))
        for name, kind in _EVENTS.items()
    }
    # The digits after the year are a month in one journal, and the issue's number in another.
    stated = fields.value(issue, "dateUni")
    year = _YEAR.search(stated)
    if not year or year[0] != stated:
        fields.note("issue/dateUni", stated)
    own = dated["pub"]
    published = dated.pop("pub") if not year or (own and own.year == int(year[0])) else None
    history = tuple(Event(kind, date) for kind, date in dated.items() if date)
    return published or (Date(int(year[0])) if year else None), history


def _links(fields: Fields, article: Element) -> Iterator[Link]:
    for file in filter(is_full_text, find(article, "files/file")):
        fields.mark(file)
        if as_url(address := value_in(file)):
            yield file_link(address)
    for element in fields.take(article, "files/furl"):
        address = value_in(element)
        is_file = attribute(element, "desc") or address.lower().endswith(".pdf")
        yield file_link(address) if is_file and is_full_text(element) else Link(address)


def _references(fields: Fields, article: Element) -> Iterator[Citation]:
    """A reference that is given in two languages is one work, so its second form is an extra."""
    for element in fields.take(article, "references/reference"):
        forms: list[Text] = [text_in(e) for e in find(element, "refInfo/text") or [element]]
        forms = [form for form in forms if form.value]
        yield from map(reference, forms[:1])
        for other in forms[1:]:
            fields.note("reference", other.value)
