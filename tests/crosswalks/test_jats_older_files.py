"""The library's older files, which only resemble JATS. The documents here are invented."""

import re

import pytest
from lxml import etree

from catalog.errors import UnreadableError
from catalog.normalise import normalise
from catalog.record import Extra, Fact, Identifier, Name, Role, Text
from crosswalks import jats
from tests.support.shared import SHARED, needs_shared, schema_errors

JOURNAL = "<journal-meta><journal-title>Записки</journal-title></journal-meta>"
TITLE = "<title-group><article-title>On rings</article-title></title-group>"
META = f"<article-meta>{TITLE}</article-meta>"
ARTICLE = f"<article><front>{JOURNAL}{META}</front></article>"


def records(source):
    articles = jats.articles_in(etree.fromstring(source))
    return [normalise(jats.read(etree.fromstring(etree.tostring(each)))) for each in articles]


def with_contrib(markup):
    return records(f"<contrib-group><contrib>{markup}</contrib></contrib-group>")[0]


def person(markup):
    return with_contrib(markup).contributors[0]


@pytest.mark.parametrize("tag", ["ru-o", "ru-old"])
def test_the_old_spelling_is_the_original_and_the_modern_its_variant(tag):
    [record] = records(f"""<article-meta><title-group>
    <article-title xml:lang="ru">О рядах</article-title>
    <article-title xml:lang="{tag}">О рядахъ</article-title>
    <article-title xml:lang="fr">Sur les séries</article-title></title-group></article-meta>""")
    assert record.titles == (
        Text("О рядахъ", "ru-petr1708"),
        Text("Sur les séries", "fr", Role.TRANSLATION),
        Text("О рядах", "ru", Role.VARIANT),
    )


def test_a_name_in_both_spellings_is_two_names_with_the_old_first():
    assert person("""<name><surname xml:lang="ru">Орлов</surname>
    <surname xml:lang="ru-o">Орловъ</surname><string-name xml:lang="ru">А. Орлов</string-name>
    <string-name xml:lang="ru-o">А. Орловъ</string-name></name>""").names == (
        Name("А. Орловъ", "Орловъ", "А.", lang="ru-petr1708"),
        Name("А. Орлов", "Орлов", "А.", lang="ru"),
    )


def test_each_language_gives_one_name():
    assert person("""<name-alternatives><name><surname xml:lang="fr">Rossi</surname>
    <surname xml:lang="ru">Росси</surname><given-names xml:lang="fr">L.</given-names>
    <given-names xml:lang="it">Luigi</given-names><given-names xml:lang="ru">Луиджи</given-names>
    </name><string-name xml:lang="it">Luigi Rossi</string-name></name-alternatives>""").names == (
        Name("L. Rossi", "Rossi", "L.", lang="fr"),
        Name("Луиджи Росси", "Росси", "Луиджи", lang="ru"),
        Name("Luigi Rossi", "Rossi", "Luigi", lang="it"),
    )


def test_an_untagged_part_joins_only_a_name_in_its_alphabet():
    found = person("""<name><surname xml:lang="ru">Орлов</surname><given-names>А.</given-names>
    <string-name>A. Orlov</string-name></name>""")
    assert [(name.printed, name.lang) for name in found.names] == [
        ("А. Орлов", "ru"),
        ("A. Orlov", ""),
    ]


def test_wikidata_ids_become_facts_and_a_family_name_is_not_the_person():
    record = with_contrib("""<name><surname id="Q11" xml:lang="en">Orlov</surname>
    <string-name id="P1559" xml:lang="ru">Антон Орлов</string-name></name><bio>
    <def-list id="P106"><def-item id="Q12">geometer</def-item></def-list>
    <def-list id="P569"><def-item>2 May 1870 Julian, </def-item><def-item>1870</def-item></def-list>
    <p>Taught in Tver.</p></bio><degrees id="Q13">Doctor </degrees>""")
    assert record.contributors[0].identifiers == ()
    assert record.contributors[0].facts == (
        Fact("P106", "geometer", item="Q12"),
        Fact("P1559", "Антон Орлов", "ru"),
        Fact("P512", "Doctor", item="Q13"),
        Fact("P569", "1870-05-02", calendar="julian", precision="day"),
        Fact("P569", "1870", precision="year"),
        Fact("P734", "Orlov", "en", "Q11"),
    )
    assert [extra.value.endswith("Taught in Tver.") for extra in record.extras] == [True]


def test_addresses_of_a_person_become_identifiers():
    record = with_contrib("""<string-name>A. Orlov</string-name>
    <uri>http://www.wikidata.org/entity/Q14</uri><uri>https://zbmath.org/authors/orlov.a</uri>
    <uri>https://ru.wikipedia.org/wiki/Orlov</uri><uri>https://example.org/</uri>""")
    [found] = record.contributors
    assert found.identifiers == (
        Identifier("wikidata", "Q14"),
        Identifier("zbmath-author", "orlov.a"),
    )
    assert found.facts == (Fact("wikipedia", "https://ru.wikipedia.org/wiki/Orlov", "ru"),)
    assert record.extras == (Extra("jats:uri", "A. Orlov: https://example.org/"),)


def test_an_id_is_an_item_unless_something_points_to_it():
    found = person("""<xref rid="Q1"/><aff id="Q1">Lyceum</aff>
    <aff-alternatives id="Q15">Academy <aff xml:lang="fr">Académie</aff></aff-alternatives>""")
    assert [(len(place.printed), place.identifiers) for place in found.affiliations] == [
        (1, ()),
        (2, (Identifier("wikidata", "Q15"),)),
    ]


def test_an_address_is_an_affiliation_in_parts():
    [place] = person("""<address>
    <institution-wrap><institution content-type="uni">Лицей</institution></institution-wrap>
    <institution-wrap><institution content-type="depe">Кафедра</institution></institution-wrap>
    <adr-line>ул. Новая, 1</adr-line><index>170000</index></address>""").affiliations
    assert (place.organisation, place.department) == ("Лицей", "Кафедра")
    assert (place.street, place.postcode) == ("ул. Новая, 1", "170000")


@pytest.mark.parametrize(
    ("source", "count"),
    [
        (ARTICLE, 1),
        (f"<front>{JOURNAL}{META}</front>", 1),
        (f"<any>{META}{JOURNAL}</any>", 1),
        (f"<any>{JOURNAL}{META}{META}</any>", 2),
        (f"<article><front>{JOURNAL}{META}{META}</front></article>", 2),
        (f"<pmc-articleset>{ARTICLE} stray words {ARTICLE}</pmc-articleset>", 2),
        (f"<any>{JOURNAL}<issue><article>{META}</article><front>{META}</front></issue></any>", 2),
        ("<dblp><article><title>On rings</title></article></dblp>", 0),
    ],
)
def test_each_article_of_a_file_stands_alone_with_its_journal(source, count):
    found = [(record.title, record.venue.titles[0].value) for record in records(source)]
    assert found == [("On rings", "Записки")] * count


def test_a_fragment_is_read_as_it_is_but_two_are_not_taken_for_one():
    assert jats.read(etree.fromstring(META)).title == "On rings"
    with pytest.raises(UnreadableError, match="2 JATS articles"):
        jats.read(etree.fromstring(f"<any>{META}{META}</any>"))


def test_an_article_knows_its_line():
    root = etree.fromstring(f"<any>\n{ARTICLE}\n{META}</any>")
    assert [article.sourceline for article in jats.articles_in(root)] == [2, 3]


def test_only_relative_pdfs_are_files():
    names = ("pdf/a%201.PDF", "https://example.org/b.pdf", "/c.pdf", "d.html")
    links = "".join(f'<self-uri href="{name}"/>' for name in names)
    root = etree.fromstring(f"<article-meta>{links}<self-uri>e.pdf</self-uri></article-meta>")
    assert jats.files_of(*jats.articles_in(root)) == ("pdf/a 1.PDF", "e.pdf")


@needs_shared
def test_the_published_figures_are_served_valid_and_whole():
    blocks = [
        block.strip()
        for paper in sorted(SHARED.glob("papers/00[0-3]-*.txt"))
        for block in paper.read_text("utf-8").split("```")
        if re.match(r"\s*<(journal-meta|article-meta|contrib-group)>", block)
    ]
    assert len(blocks) == 6
    for block in blocks:
        [record] = records(f"<any>{block}</any>" if block.startswith("<journal") else block)
        assert all(name.surname and name.given for name in record.contributors[0].names)
        assert record.extras == ()
        assert schema_errors((payload := jats.write(record, "key")).encode()) == []
        assert normalise(jats.read(etree.fromstring(payload))) == record
