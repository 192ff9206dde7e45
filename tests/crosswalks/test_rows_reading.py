import csv
import datetime
import io

import pytest
from openpyxl import Workbook

from catalog.errors import UnreadableError
from catalog.record import Date, Extra, Identifier, Kind, Link, LinkKind, Role, Text
from crosswalks.rows import Volume, read, read_volumes, split


def pieces(text, name="t.csv"):
    return list(split(name, text.encode()))


def piece(cells):
    text = io.StringIO()
    csv.writer(text).writerows([cells, cells.values()])
    (only,) = pieces(text.getvalue())
    return only


def record(cells):
    return read(piece({"title": "On roots"} | cells).content)


def workbook(**sheets):
    book, data = Workbook(write_only=True), io.BytesIO()
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(data)
    return data.getvalue()


def test_a_russian_table_gives_the_author_their_identifiers():
    (row,) = pieces(
        "том\tстраница\tязык\tавтор 1\tавтор 2\tназвание статьи\tWikidataURI\tMathNetId\t"
        "ZbMATHAuthorID\tOpenLibraryID\tполка\n"
        "1.0\t26\tRU\tН.\xa0Г. Чеботарев\tnull\tО корнях\thttp://www.wikidata.org/entity/Q570859\t"
        "23095.0\tchebotarev.n\tnull\t7а\n",
        "t.tsv",
    )
    found = read(row.content)
    (author,) = found.contributors
    assert (row.place, found.title, found.volume, found.pages) == ("row 2", "О корнях", "1", "26")
    assert (found.kind, found.languages, found.identifiers) == (Kind.ARTICLE, ("ru",), ())
    assert author.names[0].printed == "Н. Г. Чеботарев"
    assert [each.value for each in author.identifiers] == ["Q570859", "23095", "chebotarev.n"]
    assert found.extras == (Extra("полка", "7а"),)


def test_an_identifier_that_could_be_either_authors_goes_to_neither():
    found = record({"автор 1": "A. Markov", "автор 2": "N. Sonin", "WikidataURI": "Q176659"})
    assert [person.identifiers for person in found.contributors] == [(), ()]
    assert found.extras == (Extra("WikidataURI", "Q176659"),)


@pytest.mark.parametrize(
    "table",
    [
        "title,author 1,affiliation,author 2,affiliation\nT,A. Markov,Kazan,N. Sonin,Warsaw",
        "title,author 2,author 1,affiliation 1,affiliation 2\nT,N. Sonin,A. Markov,Kazan,Warsaw",
        "title,author,организация,author,организация\nT,A. Markov,Kazan,N. Sonin,Warsaw",
        'title,authors,affiliations\nT,"A. Markov, N. Sonin",Kazan; Warsaw',
        'title,authors,affiliations\nT,"A. Markov\nN. Sonin",Kazan | Warsaw',
        'title,dc.contributor.author,affiliations\nT,"Markov, A.||Sonin, N.",Kazan||Warsaw',
        "title,фамилия 1,имя 1,фамилия 2,имя 2,affiliations\nT,Markov,A.,Sonin,N.,Kazan; Warsaw",
    ],
)
def test_each_author_gets_their_own_affiliation(table):
    people = read(pieces(table)[0].content).contributors
    found = [(p.names[0].surname, *(a.printed[0].value for a in p.affiliations)) for p in people]
    assert found == [("Markov", "Kazan"), ("Sonin", "Warsaw")]


@pytest.mark.parametrize(
    "header",
    ["title_en", "Название (англ.)", "dc.title[en_US]", "English title", "Заглавие на английском"],
)
def test_a_language_mark_makes_a_translation(header):
    found = read(piece({header: "On roots", "НАЗВАНІЕ": "О корнях"}).content)
    assert found.titles == (Text("О корнях"), Text("On roots", "en", Role.TRANSLATION))


def test_the_original_title_comes_first():
    cells = {"название статьи": "О корнях", "исходное название": "О корняхъ"}
    assert read(piece(cells).content).titles == (
        Text("О корняхъ"),
        Text("О корнях", "", Role.VARIANT),
    )
    cells = {"title_en": "On roots", "title_ru": "О корнях", "язык": "русский"}
    assert read(piece(cells).content).title == "О корнях"


@pytest.mark.parametrize(
    "year", ["1904.0", "1904 г.", "1904 Г.", "\xa01904", "1 904", "1.904E+03", "１９０４", "[1904]"]
)
def test_a_year_is_read_however_it_was_typed(year):
    found = record({"Год": year})
    assert (found.published, found.extras) == (Date(1904), ())


@pytest.mark.parametrize("year", ["1904–1905", "1904/05", "1904?"])
def test_a_rough_year_is_also_kept_as_written(year):
    found = record({"Год": year})
    assert (found.published, found.extras) == (Date(1904), (Extra("Год", year),))


def test_codes_and_links_find_their_fields_and_bad_ones_are_kept():
    found = record(
        {"DOI": "https://doi.org/10.4213/SM274", "УДК": "517,5", "MSC": "11R18, 14E05"}
        | {"ISSN": "1234-5678", "url": "http://a.example/?a;b", "тип": "Письмо"}
        | {"keywords": "$H(X;Z)$; roots, real", "первая страница": "с. 3", "last page": "11"}
    )
    assert found.identifiers == (Identifier("doi", "10.4213/sm274"),)
    assert [code.value for code in found.classifications] == ["11R18", "14E05", "517.5"]
    assert [word.value for word in found.keywords] == ["$H(X;Z)$", "roots, real"]
    assert (found.kind, found.pages) == (Kind.LETTER, "3-11")
    assert found.links == (Link("http://a.example/?a;b"),)
    assert found.extras == (Extra("ISSN", "1234-5678"),)


def test_a_count_of_pages_is_not_taken_for_the_first_page():
    found = record({"pages": "9", "first page": "3", "last page": "11"})
    assert (found.pages, found.extras) == ("3-11", (Extra("pages", "9"),))


def test_a_file_is_named_by_the_piece_unless_it_is_a_url():
    local, remote = pieces("id,title,Файл\n7.0,A,том 1/a.pdf\n8,B,https://a.example/b")
    assert (local.own_id, local.files, remote.files) == ("7", ("том 1/a.pdf",), ())
    assert read(remote.content).links == (Link("https://a.example/b", LinkKind.FULL_TEXT),)


def test_a_number_sign_is_an_issue_only_after_the_volume():
    (row,) = pieces("№,название,том,№\n1,О корнях,14,2")
    found = read(row.content)
    assert (row.own_id, found.issue, found.extras) == ("", "2", (Extra("№", "1"),))


@pytest.mark.parametrize(
    ("row", "problem"),
    [
        (",1904,3", 'no title. Fill in the column "title"'),
        ("B,19o4,3", 'the column "год" has "19o4", which is not a year'),
        ("B,1.90E+03,3", "which is not a year"),
        ("B, and C,1904,3", "the row has 4 cells, and the header has 3"),
        ('"B,1904,3', "is not closed"),
    ],
)
def test_a_bad_row_is_named_and_the_rest_load(row, problem):
    first, bad, last = pieces(f'title,год,pages\n"A\na",1903,1\n{row}\nD,1905,9\n')
    assert (bad.place, first.problem, last.problem) == ("row 3", "", "")
    assert problem in bad.problem
    assert read(last.content).published == Date(1905)


def test_every_sheet_is_read_and_a_range_that_became_a_date_is_reported():
    header = ["Название", "Стр."]
    data = workbook(
        I=[header, ["A", 3]], note=[["x"]], II=[header, ["B", datetime.date(2024, 11, 3)]]
    )
    first, second = split("t.XLSX", data)
    assert (first.place, second.place) == ('sheet "I", row 2', 'sheet "II", row 2')
    assert '"2024-11-03", which is a date' in second.unread[0]


@pytest.mark.parametrize("column", ["pages", "issue", "volume"])
@pytest.mark.parametrize("cell", ["03.ноя", "11-Mar", "Oct-15"])
def test_a_range_that_became_a_date_is_an_extra_and_the_row_loads(column, cell):
    (row,) = pieces(f"title,{column}\nB,{cell}\n")
    found = read(row.content)
    assert (row.problem, getattr(found, column), found.extras) == ("", "", (Extra(column, cell),))
    assert f'the column "{column}" has "{cell}", which is a date' in row.unread[0]


def test_a_piece_does_not_depend_on_how_the_file_was_saved():
    (plain,) = pieces("название,год\nО корнях из единицы,1904\n")
    data = "Опись\r\n\r\nназвание;год;\r\nДругое;1;\r\nО корнях из единицы ;1904;\r\n".encode(
        "cp1251"
    )
    assert list(split("t.csv", data))[1].content == plain.content


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("Название,Title\nA,B", '"Название" and "Title" both mean "title"'),
        ("author,year\nA,1904", 'no column "title". Found "author", "year"'),
        ("", "the table is empty"),
    ],
)
def test_a_table_that_cannot_be_understood_is_refused_whole(table, message):
    with pytest.raises(UnreadableError, match=message):
        pieces(table)


@pytest.mark.parametrize("header", ["", "Том,Год,Издательство\n", "Список томов\n\n", "a,b,c\n"])
@pytest.mark.parametrize("delimiter", [",", ";", "\t", "|", " ", ", "])
def test_volumes_are_read_with_any_header_and_delimiter(header, delimiter):
    text = f'{header}05,2000,УНИПРЕСС\n8.0,2001,"Издательство ДАС\n9,2001,Издательство ДАС"\n'
    text += '10,2002,Издательство "ДАС"\n11,2002,Общество@ Казань\n'
    data = text.replace(",", delimiter).replace("@", ",").encode("cp1251")
    assert read_volumes("v.csv", data) == {
        "5": Volume(2000, "УНИПРЕСС"),
        "8": Volume(2001, "Издательство ДАС"),
        "9": Volume(2001, "Издательство ДАС"),
        "10": Volume(2002, 'Издательство "ДАС"'),
        "11": Volume(2002, "Общество, Казань"),
    }


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("v.csv", b"5,,Nauka, Moscow,Trudy"),
        ("v.csv", b"journal;publisher;year;vol.\nTrudy;Nauka, Moscow;null;5"),
        ("v.xlsx", workbook(note=[["x"]], list=[[None, 5, None, "Nauka, Moscow", "Trudy"]])),
    ],
    ids=["headless", "reordered", "workbook"],
)
def test_a_volume_may_have_a_journal_and_no_year(name, data):
    assert read_volumes(name, data) == {"5": Volume(None, "Nauka, Moscow", "Trudy")}


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("5,2000,A\n5,2000,A\n05,2001,A", "rows 1 and 3 say different things of volume 5"),
        ("5,2000,A\n6,20o1,A", 'row 2: the column "year" has "20o1"'),
        ("five,2000,A\n6,2001,A", 'row 1: the column "volume" has "five"'),
        ("nothing here", "lists no volumes"),
    ],
)
def test_a_faulty_table_of_volumes_is_refused_with_the_row(table, message):
    with pytest.raises(UnreadableError, match=message):
        read_volumes("v.csv", table.encode())
