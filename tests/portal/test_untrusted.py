"""Whatever a source sends stays text."""

import re
import typing

import lxml.html
import msgspec
import pytest
from hypothesis import given, settings
from msgspec.structs import replace

from catalog.normalise import normalise
from catalog.record import Date, Fact, Identifier, Record
from publishing.search_documents import journal_of
from tests.support.records import records
from tests.support.storing import shared_app, stock
from tests.support.visitor import Visitor

MARKUP = "\"'></title></a><script>alert(1)</script><b onclick=x style=x>{{7*7}}%s%(a)s"
HOSTILE = [MARKUP, "javascript:alert(1)", f"https://example.org/{MARKUP.replace(' ', '')}"]


@pytest.fixture(scope="module")
def shelf(request):
    with shared_app(request, "sqlite") as (app, store):
        yield Visitor(app), store


def filled(kind, text):
    """A value of the type with the text in each of its strings, however deep."""
    if kind is str:
        return text
    if typing.get_origin(kind) is tuple:
        return (filled(typing.get_args(kind)[0], text),) * 2
    if typing.get_args(kind):
        return filled(typing.get_args(kind)[0], text)
    if kind is Date:
        return Date(1900)
    if issubclass(kind, msgspec.Struct):
        return kind(**{f.name: filled(f.type, text) for f in msgspec.structs.fields(kind)})
    return False if kind is bool else next(iter(kind))


def linked(each, text):
    names = ("P569", "P106", "P856", "P1448", "wikipedia")
    facts = tuple(Fact(name, text, text, start=text, origin=text) for name in names)
    return replace(each, identifiers=(Identifier("wikidata", "Q1"), *each.identifiers), facts=facts)


def assert_inert(response):
    assert response.status_code == 200
    page = lxml.html.fromstring(response.text)
    assert page.xpath("//script | //b | //style | //@style | //@*[starts-with(name(), 'on')]") == []
    for address in page.xpath("//@href | //@src | //@action"):
        assert re.match("https?://|/(?!/)|#", address, re.IGNORECASE), address
    return page


@pytest.mark.parametrize("text", HOSTILE)
def test_hostile_text_in_every_field_stays_text_on_every_page(shelf, text):
    reader, store = shelf
    record = filled(Record, text)
    person = linked(record.contributors[0], text)
    person = replace(person, role="author", affiliations=(linked(person.affiliations[0], text),))
    record = replace(record, contributors=(person, *record.contributors))
    stock(store, "up", {"a": record})
    with store.writing() as transaction:
        transaction.items.name_sets({"up": text})
    journal = f"/journals/{journal_of(record)[0]}"
    [issue] = reader.get(f"/api{journal}").json["issues"]
    paths = ["/", "/search", "/journals", journal, issue["url"], "/records/up/a"]
    for path in (*paths, "/authors/Q1", "/organisations/Q1"):
        assert text in assert_inert(reader.get(path)).find("body").text_content(), path


def test_hostile_arguments_stay_text(shelf):
    names = ("q", "source", "journal", "year", "language", "msc", "order", "page", "lang", MARKUP)
    page = assert_inert(shelf[0].get("/search", **dict.fromkeys(names, MARKUP)))
    assert page.xpath("//input[@name='q']/@value") == [MARKUP]


@settings(max_examples=10)
@given(record=records.map(normalise))
def test_any_record_has_a_page_and_a_line_in_a_list(shelf, record):
    reader, store = shelf
    stock(store, "any", {"a": record})
    assert_inert(reader.get("/search", source="any"))
    page = assert_inert(reader.get("/records/any/a"))
    for path in page.xpath("//article//a/@href | //*[@class='trail']/a/@href"):
        if path.startswith(("/authors/", "/organisations/", "/journals/")):
            assert_inert(reader.get(path))
