import pytest
from lxml import etree

from catalog.errors import UnreadableError
from catalog.record import Date, Extra, Identifier, Kind, Link, LinkKind
from crosswalks import volume_xml

PAPER = """<paper id="7">
<author> K. Virtanen, E. Niemi </author>
<title-paper> ON HEAT FLOW IN A
   THIN PLATE </title-paper>
<start-page> 12 </start-page>
<end-page> 19 </end-page>
</paper>"""


def pieces(source):
    root = etree.fromstring(source)
    assert volume_xml.recognises(root)
    return list(volume_xml.split(root))


def record_of(piece):
    return volume_xml.read(etree.fromstring(piece.content))


def paper(fields):
    return record_of(*pieces(f"<paper><title-paper>On rings</title-paper>{fields}</paper>"))


@pytest.mark.parametrize(
    "source",
    [
        PAPER,
        f"<papers>{PAPER}</papers>",
        f'<book xmlns="urn:example"><part><section>{PAPER}</section></part></book>',
        PAPER.replace("paper", "Paper").replace("author", "AUTHOR").replace("id=", "ID="),
        PAPER.replace("-", "_"),
    ],
)
def test_a_paper_is_read_wherever_it_lies_and_however_it_is_spelt(source):
    [piece] = pieces(source)
    record = record_of(piece)
    assert (piece.own_id, piece.place, piece.problem) == ("7", "paper 7, line 1", "")
    assert (record.kind, record.title) == (Kind.ARTICLE, "ON HEAT FLOW IN A THIN PLATE")
    assert [person.names[0].surname for person in record.contributors] == ["Virtanen", "Niemi"]
    assert (record.pages, record.extras) == ("12-19", ())


@pytest.mark.parametrize(
    ("byline", "expected"),
    [
        ("А.Б. Орлов, В.Г. Лосев (Пермь)", [("Орлов", "Пермь"), ("Лосев", "Пермь")]),
        ("А.Б. Орлов (Уфа), Лосев В.Г. (Омск)", [("Орлов", "Уфа"), ("Лосев", "Омск")]),
        ("А.Б. Орлов (Уфа) и В.Г. Лосев", [("Орлов", "Уфа"), ("Лосев",)]),
        ("А.Б. Орлов (Тверь, Россия; Осло)", [("Орлов", "Тверь, Россия", "Осло")]),
        ("А.Б. Орлов (Южный (новый) институт)", [("Орлов", "Южный (новый) институт")]),
        ("А.Б. Орлов (мл.), В.Г. Лосев", [("Орлов",), ("Лосев",)]),
        ("А.Б. Орлов (Уфа)</author><author>В.Г. Лосев", [("Орлов", "Уфа"), ("Лосев",)]),
        ("K. Virtanen and E. Niemi et al.", [("Virtanen",), ("Niemi",)]),
    ],
)
def test_a_bracketed_place_belongs_to_the_authors_before_it(byline, expected):
    assert [
        (person.names[0].surname, *(place.printed[0].value for place in person.affiliations))
        for person in paper(f"<author>{byline}</author>").contributors
    ] == expected


def test_an_editor_is_not_from_a_place_called_ed():
    [person] = paper("<author>А.Б. Орлов (ред.)</author>").contributors
    assert (person.role, person.affiliations) == ("editor", ())


def test_added_fields_are_read_and_unknown_ones_are_kept():
    record = paper(
        "<abstract>Let $a&lt;b$.</abstract><keywords>ring, space $L(a,b)$</keywords>"
        "<udk>УДК 512.55</udk><doi>https://doi.org/10.1234/AB</doi><year>1999</year>"
        "<shelf>B-4</shelf><msc>unknown</msc>"
    )
    assert record.abstracts[0].value == "Let $a<b$."
    assert [keyword.value for keyword in record.keywords] == ["ring", "space $L(a,b)$"]
    assert record.classifications == (Identifier("udc", "512.55"),)
    assert (record.identifiers, record.published) == (
        (Identifier("doi", "10.1234/ab"),),
        Date(1999),
    )
    assert record.extras == (Extra("paper:shelf", "B-4"), Extra("paper:msc", "unknown"))


def test_a_file_name_goes_with_the_piece_and_an_address_is_a_link():
    [piece] = pieces(PAPER.replace("<end", "<pdf>7.pdf</pdf><file>http://a.org/7.pdf</file><end"))
    assert piece.files == ("7.pdf",)
    link = Link("http://a.org/7.pdf", LinkKind.FULL_TEXT, "application/pdf")
    assert record_of(piece).links == (link,)


def test_a_piece_carries_its_volume_and_year_unless_it_has_its_own():
    dated = PAPER.replace("<end", "<year>2002</year><end")
    found = map(record_of, pieces(f'<volume number="9" year="2001">{PAPER}{dated}</volume>'))
    assert [(r.volume, r.published) for r in found] == [("9", Date(2001)), ("9", Date(2002))]


def test_a_piece_does_not_depend_on_its_position():
    first, second = pieces(f"<papers>{PAPER} and then\n{PAPER}</papers>")
    assert first.content == second.content


def test_an_empty_paper_is_a_problem_and_harms_no_other():
    empty, whole = pieces(f"<r><paper><author> </author><end-page>3</end-page></paper>{PAPER}</r>")
    assert ("no title and no author" in empty.problem, whole.problem) == (True, "")
    with pytest.raises(UnreadableError, match="no title"):
        record_of(empty)


def test_a_paper_inside_an_unclosed_one_is_its_own_record():
    outer, inner = map(record_of, pieces(f"<paper><title>On rings</title>{PAPER}</paper>"))
    assert (outer.contributors, outer.extras, inner.pages) == ((), (), "12-19")


def test_other_xml_is_not_recognised():
    assert not volume_xml.recognises(etree.fromstring("<printer><paper>A4</paper></printer>"))
