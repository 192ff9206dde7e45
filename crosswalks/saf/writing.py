"""From a Record to the metadata files of one item."""

import re
from collections.abc import Iterable, Iterator

from catalog.identifiers import url_of
from catalog.record import Citation, Identifier, Record, RelationKind, Role, Text
from catalog.text.citations import Placement, format_citation
from catalog.uris import as_url
from catalog.xml.markup import escape
from crosswalks.dublin_core.addresses import RELATION_LABELS, SERIAL_SCHEMES
from crosswalks.dublin_core.writing import described, heading, labelled
from crosswalks.saf import profile
from crosswalks.saf.dspace6 import with_stand_ins
from crosswalks.saf.profile import Statement

# DSpace keeps a language in a column of 24 characters.
_LANGUAGE = re.compile(r"(?=.{2,24}\Z)[A-Za-z]+(?:[-_][A-Za-z0-9]+)*")
_PAGES = re.compile(r"(\w+)(?:-(\w+))?")
_TITLES = {Role.ORIGINAL: "dc.title", Role.SUBTITLE: "dcterms.alternative"}


def documents(record: Record, *, dspace6: bool = False) -> dict[str, str]:
    """The text of `dublin_core.xml` and of each `metadata_<schema>.xml`, by the file's name."""
    statements = [
        Statement(field, text, lang)
        for rule in (_titles, _people, _content, _placement, _addresses, _other_works, _notes)
        for field, value, lang in rule(record)
        if value and (text := escape(value).strip())
    ]
    lines: dict[str, list[str]] = {"dc": []}
    for field, text, lang in with_stand_ins(statements) if dspace6 else statements:
        schema, _, name = field.partition(".")
        lines.setdefault(schema, []).append(_dcvalue(name, text, lang))
    return {_file_name(schema): _document(schema, values) for schema, values in lines.items()}


def _file_name(schema: str) -> str:
    return "dublin_core.xml" if schema == "dc" else f"metadata_{schema}.xml"


def _document(schema: str, values: list[str]) -> str:
    head = f'<?xml version="1.0" encoding="UTF-8"?>\n<dublin_core schema="{schema}">\n'
    return f"{head}{''.join(values)}</dublin_core>\n"


def _dcvalue(name: str, text: str, lang: str) -> str:
    element, _, qualifier = name.partition(".")
    language = f' language="{lang}"' if _LANGUAGE.fullmatch(lang) else ""
    attributes = f'element="{element}" qualifier="{qualifier or "none"}"{language}'
    return f"  <dcvalue {attributes}>{text}</dcvalue>\n"


def _texts(field: str, texts: Iterable[Text]) -> Iterator[Statement]:
    return (Statement(field, text.value, text.lang) for text in texts)


def _labelled(identifier: Identifier) -> str:
    return identifier.value and labelled(identifier)


def _titles(record: Record) -> Iterator[Statement]:
    # DSpace shows an item with no dc.title as "Untitled".
    yield from _texts("dc.title", record.titles[:1])
    for title in record.titles[1:]:
        yield Statement(_TITLES.get(title.role, "dc.title.alternative"), title.value, title.lang)


def _people(record: Record) -> Iterator[Statement]:
    for person in record.contributors:
        if person.names:
            field = profile.PEOPLE.get(person.role, "dc.contributor.other")
            yield Statement(field, heading(person), person.names[0].lang)


def _content(record: Record) -> Iterator[Statement]:
    yield Statement("dc.type", profile.TYPES.get(record.kind, ""))
    yield from (Statement("dc.language.iso", tag) for tag in record.languages)
    yield from _texts("dc.description.abstract", record.abstracts)
    yield from _texts("dc.subject", record.keywords)
    for code in record.classifications:
        yield Statement("dc.subject.classification", _labelled(code))
    yield from _texts("dc.publisher", record.publishers)
    yield Statement("dc.date.issued", str(record.published or ""))
    for event in record.history:
        if event.kind in profile.EVENTS:
            yield Statement(profile.EVENTS[event.kind], str(event.date))
    for text in record.rights:
        is_address = " " not in text.value and as_url(text.value)
        yield Statement("dc.rights.uri" if is_address else "dc.rights", text.value, text.lang)


def _placement(record: Record) -> Iterator[Statement]:
    titles = record.venue.titles
    for title in titles:
        field = "dc.source" if title.role is Role.ABBREVIATION else "oaire.citation.title"
        yield Statement(field, title.value, title.lang)
    yield Statement("oaire.citation.volume", record.volume)
    yield Statement("oaire.citation.issue", record.issue)
    if pages := _PAGES.fullmatch(record.pages):
        yield Statement("oaire.citation.startPage", pages[1])
        yield Statement("oaire.citation.endPage", pages[2] or "")
    else:
        yield Statement("dcterms.extent", record.pages)
    year = str(record.published.year) if record.published else ""
    numbers = (record.series, record.volume, record.issue, record.part, record.pages, year)
    citation = format_citation(Placement(titles[0].value if titles else "", *numbers))
    yield Statement("dc.identifier.citation", citation)


def _addresses(record: Record) -> Iterator[Statement]:
    for each in record.identifiers:
        field = profile.IDENTIFIERS.get(each.scheme)
        yield Statement(field or "dc.identifier.other", each.value if field else _labelled(each))
    for each in record.venue.identifiers:
        if each.scheme in SERIAL_SCHEMES:
            medium = profile.ONLINE if each.scheme == "eissn" else ""
            yield Statement("dc.identifier.issn", each.value + medium)
        else:
            yield Statement("dcterms.isPartOf", _labelled(each))
    for link in record.links:
        yield Statement(profile.LINKS[link.kind], link.url)
        if link.media_type:
            # As DSpace 1.x wrote it. A bare type could not say which link it describes.
            yield Statement("dc.format", f"{link.media_type} {link.url}")


def _other_works(record: Record) -> Iterator[Statement]:
    for relation in record.relations:
        label, work = RELATION_LABELS.get(relation.kind), _work(relation.target)
        field = profile.CITED_BY if relation.kind is RelationKind.CITED_BY else "dc.relation"
        yield Statement(field, f"{label}: {work}" if label and work else work)
    for reference in record.references:
        lang = reference.printed.lang if reference.printed else ""
        yield Statement("dcterms.references", _work(reference), lang)


def _work(work: Citation) -> str:
    addresses = (url_of(each) or _labelled(each) for each in work.identifiers)
    return " ".join(filter(None, (described(work), *addresses)))


def _notes(record: Record) -> Iterator[Statement]:
    for extra in record.extras:
        if (field := extra.name.replace(":", ".", 1)) in profile.NOTES:
            yield Statement(field, extra.value, extra.lang)
    yield profile.SIGNATURE
