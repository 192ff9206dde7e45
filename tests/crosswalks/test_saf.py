import csv

import pytest
from hypothesis import given, settings
from lxml import etree
from msgspec.structs import replace

from catalog.errors import UnreadableError
from catalog.normalise import normalise
from catalog.record import (
    Citation,
    Contributor,
    Date,
    Event,
    Extra,
    Identifier,
    Kind,
    Link,
    LinkKind,
    Name,
    Record,
    Relation,
    RelationKind,
    Role,
    Text,
    Venue,
)
from catalog.xml.documents import load
from crosswalks import saf
from crosswalks.saf import profile
from crosswalks.saf.dspace6 import with_stand_ins
from tests.support.records import records
from tests.support.shared import CORPUS, SHARED, needs_shared, schema_errors

ARTICLE = Record(
    kind=Kind.ARTICLE,
    languages=("ru",),
    titles=(
        Text("О нормѣ ||x|| < 1 & $a<b$", "ru-petr1708"),
        Text("Часть первая", "ru", Role.SUBTITLE),
        Text("On the norm ||x|| < 1 &amp; <b>more</b>", "en", Role.TRANSLATION),
        Text("О норме ||x|| < 1 & $a<b$", "ru", Role.VARIANT),
    ),
    contributors=(
        Contributor((Name("Чеботарёв, Н.Г.", "Чеботарёв", "Н.Г.", lang="ru"),)),
        Contributor((Name("Wang, J.", "Wang", "J."),)),
        Contributor((Name("Wang, J.", "Wang", "J."),)),
        Contributor((Name("Kazan Mathematical Society"),), is_organisation=True),
        Contributor((Name("Young, John, Jr.", "Young", "John", "Jr."),), "editor"),
    ),
    abstracts=(Text("Первый.\n\nВторой.", "ru"), Text("None", "en", Role.TRANSLATION)),
    keywords=(Text("rings, fields; groups", "en"), Text("11R18")),
    classifications=(Identifier("msc", "46B20"), Identifier("udc", "517.98")),
    venue=Venue(
        (Text("Учёные записки", "ru"), Text("Учён. зап.", "ru", Role.ABBREVIATION)),
        (Identifier("issn", "0373-0956"), Identifier("eissn", "1777-5310")),
    ),
    publishers=(Text("Казанский университет", "ru"),),
    series="2",
    volume="12",
    issue="3-4",
    part="1",
    pages="3-11",
    published=Date(1905, 3),
    history=(Event("received", Date(1904, 12, 1)),),
    identifiers=(Identifier("doi", "10.1000/a<b>"), Identifier("zbl", "0893.60047")),
    links=(
        Link("https://example.org/a"),
        Link("https://example.org/get?id=1", LinkKind.FULL_TEXT, "application/pdf"),
    ),
    rights=(Text("https://creativecommons.org/licenses/by/4.0/"), Text("Public domain", "en")),
    references=(Citation(Text("Gauss, Disquisitiones, 1801")),),
    relations=(Relation(RelationKind.CONTINUES, Citation(Text("О нормах"))),),
    extras=(Extra("dc:description", "С чертежами", "ru"),),
)


def read(*texts):
    piece = saf.piece_of("item", [load(text.encode()).root for text in texts], "")
    root = load(piece.content).root
    assert saf.recognises(root)
    return normalise(saf.read(root))


def read_back(record, **options):
    return read(*saf.documents(record, **options).values())


def values(record, field):
    schema, element, qualifier = [*field.split("."), "none"][:3]
    name = "dublin_core.xml" if schema == "dc" else f"metadata_{schema}.xml"
    root = etree.fromstring(saf.documents(record)[name].encode())
    return root.xpath(f"dcvalue[@element='{element}'][@qualifier='{qualifier}']/text()")


in_both_profiles = pytest.mark.parametrize("dspace6", [False, True])


@in_both_profiles
def test_an_export_reads_back_as_the_same_record(dspace6):
    assert read_back(ARTICLE, dspace6=dspace6) == normalise(ARTICLE)


@settings(max_examples=30)
@given(records.map(normalise))
def test_an_export_for_dspace_6_loses_nothing_more(record):
    assert read_back(record, dspace6=True) == read_back(record)


@pytest.mark.parametrize("kind", Kind)
def test_every_kind_reads_back(kind):
    assert read_back(replace(ARTICLE, kind=kind)).kind is kind


@pytest.mark.parametrize("pages", ["7", "e101", "iii-xii", "3-11, 15-20", "5-5"])
def test_pages_of_any_shape_read_back(pages):
    assert read_back(Record(pages=pages)) == Record(pages=pages)


def test_values_lie_where_dspace_looks_for_them():
    byline = (Name("Н. Г. Чеботарёв", "Чеботарёв", "Н. Г."), Name("N. Chebotarev", "Chebotarev"))
    record = replace(ARTICLE, contributors=(Contributor(byline),), series="", part="")
    assert values(record, "dc.contributor.author") == ["Чеботарёв, Н. Г."]
    assert values(record, "dc.title") == [ARTICLE.title]
    assert values(record, "oaire.citation.title") == ["Учёные записки"]
    assert values(record, "oaire.citation.endPage") == ["11"]
    assert values(record, "dc.identifier.citation") == [
        "Учёные записки; Vol. 12 No. 3-4 (1905); pp. 3-11"
    ]


@in_both_profiles
def test_an_item_that_went_through_dspace_is_read_by_the_general_rules(dspace6):
    added = (
        '<dublin_core><dcvalue element="description" qualifier="provenance">Made available'
        '</dcvalue><dcvalue element="identifier" qualifier="uri">http://hdl.handle.net/1721.1/5'
        "</dcvalue></dublin_core>"
    )
    record = read(*saf.documents(ARTICLE, dspace6=dspace6).values(), added)
    assert {Identifier("handle", "1721.1/5"), ARTICLE.identifiers[0]} <= set(record.identifiers)
    assert (record.venue.titles[0].value, record.issue) == ("Учёные записки", "3-4")
    assert RelationKind.PART_OF not in [each.kind for each in record.relations]
    assert (record.title, record.volume, record.pages) == (ARTICLE.title, "12", "3-11")
    assert set(ARTICLE.classifications) <= set(record.classifications)
    assert record.venue.identifiers == ARTICLE.venue.identifiers
    assert set(ARTICLE.links) <= set(record.links)
    assert "ldml" not in repr(record)


@pytest.mark.parametrize(
    "field",
    ['element="coverage"', 'element="format"', 'element="date" qualifier="issued"'],
)
def test_a_value_added_to_an_export_by_hand_is_not_lost(field):
    added = f"<dublin_core><dcvalue {field}>by hand</dcvalue></dublin_core>"
    assert "by hand" in repr(read(*saf.documents(ARTICLE).values(), added))


def test_a_bare_file_with_numbers_in_its_descriptions_is_placed():
    root = load(
        b'<dublin_core><dcvalue element = "contributor" qualifier = "author"> A.B. Petrov</dcvalue>'
        b'<dcvalue element="title" qualifier="none"> ON\n GRIDS </dcvalue>'
        b'<dcvalue element="description" qualifier="none"> P. 5 - 19 </dcvalue>'
        b'<dcvalue element="description" qualifier="none"> Vol. 7</dcvalue></dublin_core>'
    ).root
    record = saf.read(root)
    assert saf.recognises(root)
    assert (record.title, record.volume, record.pages) == ("ON GRIDS", "7", "5-19")
    assert record.contributors[0].names[0].surname == "Petrov"
    assert not record.abstracts


def test_a_piece_names_the_original_files_alone():
    contents = (
        "\ufeffa b.pdf\r\nb.pdf\tdescription:x\tbundle:ORIGINAL\nlicense.txt\n\n"
        "a.jpg\tbundle:THUMBNAIL\n-r -s 0 -f store/c.pdf\n"
    )
    piece = saf.piece_of("vol9/item_1", [etree.Element("dublin_core")], contents)
    assert (piece.own_id, piece.files) == ("item_1", ("a b.pdf", "b.pdf"))


def test_content_depends_neither_on_encoding_nor_on_the_order_of_the_files():
    texts = list(saf.documents(ARTICLE).values())
    wide = [text.replace("UTF-8", "UTF-16").encode("utf-16") for text in reversed(texts)]
    first = saf.piece_of("a", [load(text.encode()).root for text in texts], "")
    assert saf.piece_of("b", [load(data).root for data in wide], "").content == first.content


def test_an_item_with_no_values_or_with_other_xml_is_refused():
    assert "<html>" in saf.piece_of("a", [etree.Element("html")], "").problem
    with pytest.raises(UnreadableError, match="no values"):
        read("<dublin_core/>")


def test_a_language_too_long_for_dspace_is_left_off():
    text = saf.documents(Record(titles=(Text("A", "en" + "-abcdefgh" * 3),)))["dublin_core.xml"]
    assert etree.fromstring(text.encode())[0].get("language") is None


@settings(max_examples=30)
@given(records.map(normalise))
def test_the_wording_and_numbers_of_any_record_read_back(record):
    again = read_back(record)
    for field in ("kind", "languages", "volume", "issue", "pages", "published"):
        assert getattr(again, field) == getattr(record, field)
    for field in ("titles", "abstracts", "keywords", "publishers", "rights"):
        assert {t.value for t in getattr(again, field)} == {t.value for t in getattr(record, field)}


@needs_shared
@settings(max_examples=30)
@given(records)
def test_any_record_is_valid(record):
    for text in saf.documents(record).values():
        assert schema_errors(text.encode()) == []


@needs_shared
def test_every_field_is_in_every_stock_dspace():
    with (SHARED / "schemas/dspace/fields.tsv").open(encoding="utf-8") as file:
        safe = {
            row["field"] for row in csv.DictReader(file, delimiter="\t") if row["safe"] == "yes"
        }
    assert safe >= profile.FIELDS


@needs_shared
def test_the_fields_for_dspace_6_are_in_the_oldest_listed_registry():
    with (SHARED / "schemas/dspace/fields.tsv").open(encoding="utf-8") as file:
        rows = csv.DictReader(file, delimiter="\t")
        oldest = {row["field"] for row in rows if row["releases"].startswith("7.0,")}
    written = with_stand_ins([profile.Statement(field, "1") for field in profile.FIELDS])
    assert oldest >= {each.field for each in written}


@needs_shared
def test_a_real_item_is_read():
    record = read((CORPUS / "saf/princeton-item/dublin_core.xml").read_text("utf-8"))
    assert record.title.startswith("Zip Trees: A New")
    assert [each.role for each in record.contributors] == ["author", "contributor", "advisor"]
    assert record.published == Date(2017, 6, 4)
