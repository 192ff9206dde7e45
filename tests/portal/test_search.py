from collections import Counter

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from msgspec.structs import replace

from catalog.record import Identifier
from catalog.search.document import Facet
from catalog.search.query import Order, Query
from catalog.store import search
from portal.readers import listing
from publishing.search_documents import search_document
from tests.support.storing import ENGINES, shared_app, stock, work
from tests.support.visitor import Visitor

MSC = (Identifier("msc", "11R18"),)
WORKS = {
    "old": work("О рѣшеніи уравненій въ цѣлыхъ числахъ", "А. Васильевъ", year=1891),
    "galois": work(
        "Основы теории Галуа",
        "Н. Г. Чеботарёв",
        year=1934,
        journal="Известия",
        classifications=MSC,
        languages=("ru",),
    ),
    "density": work("Die Bestimmung der Dichtigkeit", "N. Tschebotareff", year=1926),
    "aside": work("Fields", "Müller, K.", abstract="We mention elliptic curves once.", year=2001),
    "curves": work(
        "Elliptic curves",
        year=1999,
        classifications=MSC,
        languages=("en",),
        identifiers=(Identifier("doi", "10.4213/sm274"),),
    ),
    "undated": work("Curves of no date"),
}
CROWD = 3000


@pytest.fixture(scope="module", params=ENGINES)
def app(request):
    with shared_app(request, request.param) as (app, store):
        stock(store, "own", WORKS)
        yield app


def found(reader, q="", **arguments):
    listed = reader.get("/api/search", q=q, **arguments).json["records"]
    return [each["key"].partition("/")[2] for each in listed]


def titles(page):
    return [each.text_content() for each in page.find_class("title")]


@pytest.mark.parametrize(
    ("query", "keys"),
    [
        ("решение уравнения в целых числах", {"old"}),
        ("уравненіе", {"old"}),
        ("Васильев", {"old"}),
        ("теориями", {"galois"}),
        ("Chebotarev", {"galois", "density"}),
        ("Чеботарева", {"galois", "density"}),
        ("Chebotaryov N. Галуа", {"galois"}),
        ("mueller", {"aside"}),
        ("the elliptic CURVE", {"curves", "aside"}),
        ("ellip\xadtic 1999", {"curves"}),
        ("10.4213/sm274", {"curves"}),
        ("https://doi.org/10.4213/SM274", {"curves"}),
        ("C*-curves", set()),
        ("11R18", {"galois", "curves"}),
        ("elliptic Галуа", set()),
        ("elliptic OR fields NOT curves", set()),
    ],
)
def test_a_query_finds_the_records_with_all_its_words_however_spelt(reader, query, keys):
    assert set(found(reader, query)) == keys


def test_a_word_in_the_title_outranks_one_in_the_abstract(reader):
    assert found(reader, "elliptic") == ["curves", "aside"]


def test_undated_records_come_last_in_either_order(reader):
    assert found(reader, "curves", order="newest") == ["aside", "curves", "undated"]
    assert found(reader, "curves", order="oldest") == ["curves", "aside", "undated"]


def test_each_facet_leads_to_as_many_records_as_it_says(reader):
    choices = reader.page("/search").xpath("//*[@id='facets']//li")
    labels = {each[0].text for each in choices}
    assert {"own", "Известия", "1934", "Russian", "11 Number theory"} <= labels
    for link, count in choices:
        assert len(titles(reader.page(link.get("href")))) == int(count.text), link.text


def test_filters_add_up_and_can_be_taken_off(reader):
    page = reader.page("/search", msc="11", language="ru")
    assert titles(page) == ["Основы теории Галуа"]
    without_language = page.xpath("//ul[contains(@class, 'chosen')]//a/@href")[0]
    assert len(titles(reader.page(without_language))) == 2


def test_pages_list_each_record_once_and_a_program_can_tell_their_end(reader, monkeypatch):
    monkeypatch.setattr(listing, "PAGE_SIZE", 4)
    first = reader.page("/search")
    second = reader.page(first.xpath("//a[@rel='next']/@href")[0])
    assert sorted(titles(first) + titles(second)) == sorted(each.title for each in WORKS.values())
    assert titles(reader.page("/search", page=99)) == titles(second)
    assert found(reader, page=3) == []


ODD = ['"', "*", "a:b", "(", "!&|", "\\", "NEAR(", "_", "ъ", "\u0301", "я" * 5000, "ab cd " * 900]


@pytest.mark.parametrize("name", ["q", "page", "order", "source", "journal", "year", "msc"])
def test_no_argument_gives_an_error_page(reader, name):
    for value in ("\0", "'", "-1", "²", "9" * 5000, *(ODD if name == "q" else ())):
        assert reader.get("/search", **{"q": "fields", name: value}).status_code == 200, value
    assert reader.get(f"/search?{name}=%ED%A0%80%FF").status_code == 200


@settings(max_examples=20)
@given(text=st.text())
def test_no_text_upsets_an_engine(app, text):
    assert Visitor(app).get("/api/search", q=text).status_code == 200


def year_of(number):
    """Most years are crowded, and the first and the last have one record each."""
    return {7: 1800, 11: 2020}.get(number, 1950 + number % 20)


@pytest.fixture(scope="module", params=ENGINES)
def crowded(request):
    """Every record has "common", and only the last ten have it in their title."""
    plain, best = work("Other", abstract="Common", year=1), work("Common", year=1)
    cards = []
    for number in range(CROWD):
        record = best if number >= CROWD - 10 else plain
        dated = replace(record, published=replace(record.published, year=year_of(number)))
        cards.append(search_document(f"own/{number}", dated))
    with shared_app(request, request.param) as (_, store):
        with store.writing() as transaction:
            source = transaction.sources.define("own", "{}", published=True)
            transaction.documents.put(source.id, cards)
        yield store


@pytest.fixture
def find(crowded, monkeypatch):
    """Searches under limits that the crowd is far beyond."""
    monkeypatch.setattr(search, "SAMPLE", 400)
    monkeypatch.setattr(search, "RANKED", 100)
    with crowded.reading() as transaction:
        yield lambda *query, at=0: transaction.search.find(Query(["own"], *query), at, 20)


def numbers(found):
    return [int(key.partition("/")[2]) for key in found.keys]


def test_titles_come_first_among_more_matches_than_are_ranked(find):
    listed = numbers(find("common")) + numbers(find("common", at=20))
    assert set(listed[:10]) == set(range(CROWD - 10, CROWD))
    assert len(set(listed)) == 40


def test_counts_from_a_sample_are_close_and_say_that_they_are_estimates(find):
    found, exact = find("common"), Counter(map(year_of, range(CROWD)))
    assert found.is_sampled
    assert found.total == pytest.approx(CROWD, rel=0.05 if found.is_estimate else 0)
    years = dict(found.facets[Facet.YEAR])
    assert all(years[str(y)] == pytest.approx(exact[y], rel=0.4) for y in range(1950, 1970))


def test_the_whole_library_and_a_narrow_search_are_counted_exactly(find):
    assert (find().total, find().is_estimate) == (CROWD, False)
    narrow = find("common", {Facet.YEAR: "1950"})
    assert (narrow.total, narrow.is_estimate, narrow.is_sampled) == (CROWD // 20, False, False)


@pytest.mark.parametrize(("order", "sign"), [(Order.NEWEST, -1), (Order.OLDEST, 1)])
def test_the_order_of_years_is_exact_whatever_the_sample_missed(find, order, sign):
    expected = sorted(range(CROWD), key=lambda number: (sign * year_of(number), number))
    for at in (0, 140, 980):
        assert numbers(find("common", {}, order, at=at)) == expected[at : at + 20]
