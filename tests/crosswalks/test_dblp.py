import msgspec
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from lxml import etree
from msgspec.structs import replace

from catalog.errors import UnreadableError
from catalog.record import Contributor, Date, Identifier, Kind, Name, Record, Role, Text, Venue
from crosswalks.dblp import Entry, document, entry_of
from publishing.reading import finished
from tests.support.records import records
from tests.support.shared import needs_shared, schema_errors

ARTICLE = Record(
    kind=Kind.ARTICLE,
    titles=(Text("When ||x|| < 1 & $y>0$"),),
    venue=Venue((Text("Streams & Rivers"),), (Identifier("issn", "0373-0956"),)),
    volume="2",
    issue="1",
    pages="3-11",
    published=Date(2019),
    identifiers=(Identifier("doi", "10.5555/a"),),
)
RUSSIAN = Name("Речной Ю. Г.", "Речной", "Ю. Г.", lang="ru")
WIKIDATA = Name("Yuri Rechnoy", lang="en", origin="wikidata")


def submission(*articles):
    entries = sorted((entry_of(each, "volumes") for each in articles), key=lambda e: e.order)
    return "".join(document(iter(entries))).encode()


def tree(**fields):
    return etree.fromstring(submission(replace(ARTICLE, **fields)))


def test_article_stands_in_its_issue_with_its_signs():
    journal = tree().find("journal")
    assert [each.text for each in journal[:2]] == ["Streams & Rivers", "0373-0956"]
    assert [each.text for each in journal.iter("number", "year")] == ["2", "1", "2019"]
    assert [each.text for each in journal.find(".//publ")] == [
        *(ARTICLE.title, "3-11", "10.5555/a", "https://doi.org/10.5555/a")
    ]


@pytest.mark.parametrize(
    ("names", "latin", "original"),
    [
        ((RUSSIAN,), "Yu. G. Rechnoi", "Ю. Г. Речной"),
        (
            (RUSSIAN, Name("Jurij Retschnoj", lang="de", origin="wikidata")),
            "Yu. G. Rechnoi",
            "Ю. Г. Речной",
        ),
        ((RUSSIAN, WIKIDATA), "Yuri Rechnoy", "Ю. Г. Речной"),
        ((RUSSIAN, WIKIDATA, Name("Rechnoj, Y.", lang="en")), "Y. Rechnoj", "Ю. Г. Речной"),
        ((Name("Rivière, Émile, Jr."), WIKIDATA), "Émile Rivière Jr.", None),
        ((Name("А. Луговъ", lang="ru-petr1708"),), "A. Lugov", "А. Луговъ"),
        ((Name("周明"), Name("Ming Zhou", lang="en", origin="wikidata")), "Ming Zhou", "周明"),
    ],
)
def test_name_is_the_best_latin_form_in_natural_order(names, latin, original):
    people = (Contributor(names), Contributor((Name("A. Hill"),), "editor"))
    (author,) = tree(contributors=people).iter("author")
    assert (author.text, author.get("original")) == (latin, original)


@pytest.mark.parametrize(
    ("titles", "expected"),
    [
        ((Text("О рядах", "ru"), Text("On series", "en", Role.TRANSLATION)), "On series"),
        ((Text("О рядах", "ru"), Text("Sur les séries", "fr", Role.TRANSLATION)), "О рядах"),
        ((Text("Series", "en"), Text("A survey", "en", Role.SUBTITLE)), "Series: A survey"),
        ((Text("ζ(3)"),), "ζ(3)"),
    ],
)
def test_title_is_english_or_else_the_original(titles, expected):
    assert tree(titles=titles).findtext(".//publ/title") == expected


@pytest.mark.parametrize(
    ("fields", "reason"),
    [
        ({"published": None}, "no year"),
        ({"titles": ()}, "no title"),
        ({"kind": Kind.THESIS}, "a thesis, not a journal article"),
        ({"kind": Kind.CHAPTER}, "a chapter, not a journal article"),
        ({"contributors": (Contributor((Name("周明"),)),)}, "周明 has no form in Latin letters"),
        ({"titles": (Text("级数论"),)}, "title has no form in Latin"),
    ],
)
def test_refusal_gives_its_reason(fields, reason):
    with pytest.raises(UnreadableError, match=reason):
        tree(**fields)


def test_record_without_journal_or_numbers_is_taken_and_none_is_invented():
    root = tree(kind=Kind.OTHER, venue=Venue(), volume="", issue="")
    assert root.findtext("journal/title") == "volumes"
    assert [number.text for number in root.iter("number")] == [None]


def test_one_journal_is_one_whatever_its_case_spelling_and_issn():
    old = Venue((Text("Извѣстія общества."),), ARTICLE.venue.identifiers)
    venues = (old, Venue((Text("ИЗВЕСТИЯ ОБЩЕСТВА"),)), ARTICLE.venue)
    first, second, third = (entry_of(replace(ARTICLE, venue=v), "c").journal for v in venues)
    assert first == second != third


def test_articles_stand_in_the_order_of_the_shelf():
    shelf = [("V", "1", "1"), ("IX", "1", "1"), ("10", "2", "iv"), ("10", "2", "9-20")]
    shelf += [("10", "2", "100"), ("10", "2", ""), ("10", "10", "1")]
    articles = [
        replace(ARTICLE, titles=(Text(str(place)),), volume=volume, issue=issue, pages=pages)
        for place, (volume, issue, pages) in enumerate(shelf)
    ]
    root = etree.fromstring(submission(*reversed(articles)))
    assert "".join(root.xpath("//publ/title/text()")) == "0123456"
    assert root.xpath("//number/text()") == ["V", "1", "IX", "1", "10", "2", "10"]


def test_entry_survives_msgpack():
    entry = entry_of(ARTICLE, "c")
    assert msgspec.msgpack.decode(msgspec.msgpack.encode(entry), type=Entry) == entry


def is_taken(record):
    try:
        return bool(entry_of(record, "c"))
    except UnreadableError:
        return False


@needs_shared
@settings(max_examples=25)
@given(st.lists(records, max_size=3))
def test_any_records_give_a_valid_submission(given_records):
    completed = [
        replace(each, kind=Kind.OTHER, titles=each.titles or ARTICLE.titles, published=Date(1904))
        for each in given_records
    ]
    taken = list(filter(is_taken, given_records + completed))
    xml = submission(*taken)
    assert schema_errors(xml) == []
    assert xml.count(b"<publ>") == len(taken)


def test_a_title_in_pre_1918_spelling_yields_to_its_modern_form():
    titles = (Text("О рѣшеніи уравненій"), Text("Въ цѣлыхъ числахъ", role=Role.SUBTITLE))
    old = replace(ARTICLE, titles=titles, venue=Venue((Text("Извѣстія общества"),)))
    journal = etree.fromstring(submission(finished(old))).find("journal")
    assert journal[0].text == "Известия общества"
    assert journal.findtext(".//publ/title") == "О решении уравнений: В целых числах"
