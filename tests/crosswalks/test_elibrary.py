"""The issue here is invented."""

import pytest
from lxml import etree

from catalog.errors import UnreadableError
from catalog.normalise import normalise
from catalog.record import Date, Event, Extra, Identifier, Kind, LinkKind, Role, Text
from catalog.xml.documents import load
from crosswalks import elibrary, jats
from tests.support.shared import CORPUS, needs_shared, schema_errors

TITLES = """<artTitles><artTitle lang="ENG">On rings</artTitle>
<artTitle lang="RUS">О кольцах</artTitle></artTitles>"""


def pieces(articles, card=""):
    root = etree.fromstring(f"""<journal><operCard><date>{card}</date></operCard>
    <issn>0000-0019</issn><journalInfo lang="RUS"><title>Вестник алгебры</title></journalInfo>
    <issue><volume>4</volume><number>2</number><dateUni>202002</dateUni><pages>1-90</pages>
    <codes><doi>10.1234/issue</doi></codes><articles>{articles}</articles></issue></journal>""")
    assert elibrary.recognises(root)
    return list(elibrary.split(root))


def record_of(piece):
    return normalise(elibrary.read(etree.fromstring(piece.content)))


def article(fields):
    return record_of(*pieces(f"<article><langPubl>RUS</langPubl>{TITLES}{fields}</article>"))


def author(russian="", english="", codes=""):
    return article(f"""<authors><author>{codes}
    <individInfo lang="ENG"><surname>Orlov</surname><initials>A.</initials>{english}</individInfo>
    <individInfo lang="RUS"><surname>Орлов</surname><initials>Антон</initials>{russian}
    </individInfo></author></authors>""")


def printed_places(record):
    return [[text.value for text in place.printed] for place in record.contributors[0].affiliations]


def test_a_piece_carries_its_journal_and_issue():
    record = article("<pages>5–9</pages><codes><udk>512.5</udk><edn>ABCDEF</edn></codes>")
    assert record.venue.titles == (Text("Вестник алгебры", "ru"),)
    assert record.venue.identifiers == (Identifier("issn", "0000-0019"),)
    assert (record.volume, record.issue, record.pages) == ("4", "2", "5-9")
    assert record.identifiers == (Identifier("edn", "ABCDEF"),)
    assert record.classifications == (Identifier("udc", "512.5"),)


def test_a_piece_is_the_same_in_any_position_and_any_export():
    one = f"<article>{TITLES}</article>"
    assert pieces(one, "2020")[0].content == pieces(f"{one}\n{one}", "2021")[1].content


def test_a_section_heads_the_articles_until_the_next():
    one, heading = f"<article>{TITLES}</article>", "<section><secTitle>{}</secTitle></section>"
    found = map(record_of, pieces(one + heading.format("A") + one * 2 + heading.format("B") + one))
    sections = [[e.value for e in record.extras if "secTitle" in e.name] for record in found]
    assert sections == [[], ["A"], ["A"], ["B"]]


def test_the_original_is_in_the_language_of_publication():
    assert article("").titles == (Text("О кольцах", "ru"), Text("On rings", "en", Role.TRANSLATION))


@pytest.mark.parametrize(
    ("code", "kind"), [("RAR", Kind.ARTICLE), ("PER", Kind.NOTICE), ("UNK", Kind.OTHER)]
)
def test_the_type_gives_the_kind(code, kind):
    assert article(f"<artType>{code}</artType>").kind is kind


def test_an_author_is_one_person_in_both_languages():
    record = author(
        "<orgName>Институт алгебры</orgName><town>Тверь</town><email>a@example.org</email>"
        "<otherInfo>доцент</otherInfo>",
        "<orgName>Algebra Institute</orgName><town>Tver</town><email>a@example.org</email>",
        "<authorCodes><orcid>0000-0002-1825-0097</orcid><spin>1234-5678</spin></authorCodes>",
    )
    [person] = record.contributors
    assert [(name.surname, name.lang) for name in person.names] == [
        ("Орлов", "ru"),
        ("Orlov", "en"),
    ]
    assert [identifier.scheme for identifier in person.identifiers] == ["orcid", "spin"]
    assert printed_places(record) == [["Институт алгебры, Тверь", "Algebra Institute, Tver"]]
    assert (person.affiliations[0].city, person.email) == ("Тверь", "a@example.org")
    assert Extra("elibrary:individInfo/otherInfo", "Антон Орлов: доцент", "ru") in record.extras


def test_several_organisations_are_paired_with_their_addresses_and_translations():
    record = author(
        "<orgName>ТГУ; ОГУ</orgName><address>Тверь; Омск</address>", "<orgName>TSU; OSU</orgName>"
    )
    assert printed_places(record) == [["ТГУ, Тверь", "TSU"], ["ОГУ, Омск", "OSU"]]


def test_lists_of_unequal_length_are_not_paired_by_guess():
    record = author("<orgName>ТГУ; ОГУ</orgName>", "<orgName>OSU</orgName>")
    assert printed_places(record) == [["ТГУ; ОГУ", "OSU"]]


@pytest.mark.parametrize(
    "markup",
    [
        "<I>Let</I> x<SUP>2</SUP>",
        "&lt;i&gt;Let&lt;/i&gt; x&lt;sup&gt;2&lt;/sup&gt;",
        "Let x<tex>^{2}</tex>",
    ],
)
def test_html_becomes_text(markup):
    record = article(f'<abstracts><abstract lang="ENG">{markup}</abstract></abstracts>')
    assert record.abstracts[0].value == "Let x$^{2}$"


def test_any_is_no_language_and_a_pasted_list_is_several_keywords():
    group = '<kwdGroup lang="ANY"><keyword>ring; field, finite</keyword></kwdGroup>'
    assert article(f"<keywords>{group}</keywords>").keywords == (
        Text("ring"),
        Text("field, finite"),
    )


def test_the_digits_after_the_year_are_not_taken_for_a_month():
    record = article("<dates><dateReceived>03.11.2019.</dateReceived></dates>")
    assert (record.published, record.history) == (
        Date(2020),
        (Event("received", Date(2019, 11, 3)),),
    )
    assert Extra("elibrary:issue/dateUni", "202002") in record.extras
    exact = article("<dates><datePublication>2020-05-06</datePublication></dates>")
    assert exact.published == Date(2020, 5, 6)


def test_references_are_read_in_both_forms():
    first, second = article(
        "<references><reference>1. Rings. doi:10.1234/r.</reference><reference>"
        '<refInfo lang="RUS"><text>Поля.</text></refInfo></reference></references>'
    ).references
    assert (first.label, first.identifiers) == ("1", (Identifier("doi", "10.1234/r"),))
    assert second.printed == Text("Поля.", "ru")


def test_the_full_text_is_named_and_linked_but_not_copied():
    [piece] = pieces(f"""<article>{TITLES}<text lang="RUS">{"Теорема. " * 20}</text><files>
    <file desc="fullText">1.pdf</file><file desc="cover">1.jpg</file>
    <furl>https://example.org/1</furl></files></article>""")
    record = record_of(piece)
    assert (piece.files, record.languages) == (("1.pdf",), ("ru",))
    assert [link.kind for link in record.links] == [LinkKind.PAGE]
    assert "Теорема" not in repr(record)


def test_an_empty_article_is_a_problem_and_harms_no_other():
    empty, whole = pieces(f"<article><pages>1</pages></article><article>{TITLES}</article>")
    assert (bool(empty.problem), whole.problem) == (True, "")
    with pytest.raises(UnreadableError, match="no title"):
        record_of(empty)


@needs_shared
@pytest.mark.parametrize(
    ("name", "count"), [("ubs-101", 8), ("ubs-106", 11), ("zhivotnovodstvo-2021-7.utf16", 20)]
)
def test_a_real_issue_is_read_whole_and_served_valid(name, count):
    root = load((CORPUS / "elibrary" / f"{name}.xml").read_bytes()).root
    records = [record_of(piece) for piece in elibrary.split(root)]
    assert len(records) == count
    for record, source in zip(records, root.iter("article"), strict=True):
        assert len(record.contributors) == len(source.findall("authors/author"))
        assert len(record.references) == len(source.findall("references/reference"))
        assert len(record.abstracts) == len(source.findall("abstracts/abstract"))
        assert schema_errors(jats.write(record, name).encode()) == []
