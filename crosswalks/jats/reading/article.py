"""An article, a book or a part of a book, field by field."""

from collections.abc import Iterable, Iterator

from lxml import etree
from msgspec.structs import replace

from catalog.errors import UnreadableError
from catalog.record import Date, Derivation, Extra, Identifier, Kind, Record, Role, Text, Venue
from catalog.text.names import as_bylines
from catalog.xml.elements import local_name
from crosswalks.jats import conventions
from crosswalks.jats.reading import citations, identifiers, people, texts
from crosswalks.jats.reading.dates import dates
from crosswalks.jats.reading.document import (
    Document,
    Element,
    children,
    descendants,
    first_value,
    own_language,
    use_of,
    value_of,
)
from crosswalks.jats.reading.files import SECTIONS, articles_in, is_fragment, is_whole, sections
from crosswalks.jats.reading.subjects import subjects

_KINDS = {word: Kind(kind) for word, kind in conventions.our_words("kinds").items()}
_OWN_TYPES = {words[0] for words in conventions.VOCABULARY["kinds"].values()}


def recognises(root: Element) -> bool:
    """Whether the element is JATS, NLM or BITS, or the metadata of such an article alone."""
    return is_whole(root) or is_fragment(root)


def read(root: Element) -> Record:
    """The record in a JATS element of any version, in any namespace or none."""
    if not recognises(root):
        raise UnreadableError(f"<{local_name(root)}> is not a JATS article or book with metadata.")
    root, *others = articles_in(root)
    if others:
        raise UnreadableError(f"it holds {len(others) + 1} JATS articles, and not one.")
    own, holding = SECTIONS[local_name(root)]
    meta = next(iter(sections(root, own)), etree.Element(own))
    venue = sections(root, *holding)
    document = Document(root)
    record = _read_fields(document, meta, venue)
    for version in children(root, "sub-article"):
        if version.get("article-type") == "translation":
            for front in children(version, "front-stub") + sections(version, own):
                record = _with_translation(document, record, front)
    stated = _custom_meta(document, [*venue, meta])
    fronts = children([root, *children(root, "sub-article")], "front", "front-stub")
    return replace(
        record,
        extras=(
            *(value for value in stated if isinstance(value, Extra)),
            *document.remainder(fronts or [*venue, meta]),
        ),
        derivations=tuple(value for value in stated if isinstance(value, Derivation)),
    )


def _read_fields(document: Document, meta: Element, venue: list[Element]) -> Record:
    published, history = dates(document, meta)
    topics = subjects(document, meta)
    named = people.contributors(document, meta)
    publishers = children([meta, *venue], "publisher")
    names = document.take_all(publishers, "publisher-name")
    return Record(
        kind=_kind(document, meta),
        languages=_languages(document, meta),
        titles=texts.work_titles(document, meta),
        contributors=named if document.is_verbatim else as_bylines(named),
        abstracts=texts.abstracts(document, meta),
        keywords=tuple(topic for topic in topics if isinstance(topic, Text)),
        classifications=tuple(topic for topic in topics if isinstance(topic, Identifier)),
        venue=Venue(texts.titles(document, venue), identifiers.venue_identifiers(document, venue)),
        publishers=tuple(texts.marked_text(document, name) for name in names),
        place=document.take_value(publishers, "publisher-loc"),
        series=document.take_value(meta, "volume-series"),
        volume=document.take_value(meta, "volume", "book-volume-number"),
        issue=document.take_value(meta, "issue"),
        part=document.take_value(meta, "issue-part"),
        pages=_pages(document, meta),
        published=published or _date_of_book(document, venue),
        history=history,
        identifiers=identifiers.work_identifiers(document, meta),
        links=identifiers.links(document, meta),
        rights=texts.rights(document, meta),
        references=citations.references(document),
        relations=citations.relations(document, meta),
    )


def _with_translation(document: Document, record: Record, front: Element) -> Record:
    """SciELO gives an article's other languages as sub-articles."""

    def translated(found: Iterable[Text]) -> Iterator[Text]:
        is_tagged = bool(document.language_of(front))
        for text in found:
            role = Role.TRANSLATION if text.role is Role.ORIGINAL else text.role
            lang = text.lang if is_tagged or text.lang != document.language else ""
            yield replace(text, role=role, lang=lang)

    topics = subjects(document, front)
    return replace(
        record,
        titles=(*record.titles, *translated(texts.titles(document, [front]))),
        abstracts=(*record.abstracts, *translated(texts.abstracts(document, front))),
        keywords=(*record.keywords, *translated(t for t in topics if isinstance(t, Text))),
        classifications=(
            *record.classifications,
            *(t for t in topics if isinstance(t, Identifier)),
        ),
    )


def _kind(document: Document, meta: Element) -> Kind:
    root = document.root
    declared = root.get("article-type") or root.get("book-type", "")
    # DML-CZ types its items by a subject: `math`, `editorial`, `contents`.
    declared = declared or first_value(_subjects_of_type(meta, "dmlcz-article-type"))
    if declared not in _OWN_TYPES:
        document.note("article-type", declared)
    is_unknown_article = declared and local_name(root) == "article"
    default = Kind.OTHER if is_unknown_article else _KINDS[local_name(root)]
    return _KINDS.get("-".join(declared.lower().split()), default)


def _languages(document: Document, meta: Element) -> tuple[str, ...]:
    further = _subjects_of_type(meta, conventions.LANGUAGE) + children(meta, "content-language")
    tags = [document.language, *(value_of(document.take(element)) for element in further)]
    return tuple(filter(None, tags))


def _subjects_of_type(meta: Element, kind: str) -> list[Element]:
    groups = children(children(meta, "article-categories"), "subj-group")
    return children([group for group in groups if group.get("subj-group-type") == kind], "subject")


def _pages(document: Document, meta: Element) -> str:
    first, last, listed = (document.take_value(meta, n) for n in ("fpage", "lpage", "page-range"))
    numbers = children(meta, "elocation-id")
    if document.is_verbatim:
        document.take_all(meta, "elocation-id")
    # An article number stays among the extras too, because `pages` cannot say that it is one.
    return citations.pages(first, last, listed, first_value(numbers))


def _date_of_book(document: Document, venue: list[Element]) -> Date | None:
    """A chapter appears when its book does."""
    books = [section for section in venue if local_name(section) == "book-meta"]
    return dates(document, books[0])[0] if books else None


def _custom_meta(document: Document, holders: list[Element]) -> list[Extra | Derivation]:
    found: list[Extra | Derivation] = []
    for group in document.take_all(holders, "custom-meta-group", "custom-meta-wrap"):
        for element in descendants(group, "custom-meta"):
            name, value = (first_value(children(element, n)) for n in ("meta-name", "meta-value"))
            if use_of(element)[0] == conventions.DERIVATION:
                found.append(Derivation(name, value))
            else:
                found.append(Extra(name, value, own_language(element)))
    return found
