"""Every reader divides a byline alike, and a table keeps the conventions of its source."""

import datetime
import io
import json

import pytest
from openpyxl import Workbook
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH

from ldml.conversion import converted

FILES = {
    "dc.xml": '<dc xmlns="http://www.openarchives.org/OAI/2.0/oai_dc/" '
    'xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>On rings</dc:title>'
    "<dc:creator>NAMES</dc:creator></dc>",
    "jats.xml": "<article><front><article-meta><title-group><article-title>On rings"
    "</article-title></title-group><contrib-group><contrib><string-name>NAMES</string-name>"
    "</contrib></contrib-group></article-meta></front></article>",
    "volume.xml": "<volume><paper><title>On rings</title><author>NAMES</author></paper></volume>",
    "list.bib": "@article{k, title = {On rings}, author = {NAMES}}",
    "list.amsbib": "\\Bibitem{k}\n\\by NAMES\n\\paper On rings\n\\jour J. Test\n",
    "list.csv": 'title,authors\nOn rings,"NAMES"\n',
}


@pytest.fixture
def read(tmp_path):
    """Each record as JSON, or the reason why it is set aside."""

    def read(name, content):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return [each.problem or json.loads(each.text) for each in converted(path, "jsonl")]

    return read


def people(record):
    return [
        "/".join(name[part] for part in ("surname", "given", "suffix") if part in name)
        + (f": {person['role']}" if "role" in person else "")
        or name["printed"]
        for person in record.get("contributors", ())
        for name in person["names"][:1]
    ]


def workbook(header, value, number_format, epoch=WINDOWS_EPOCH, **others):
    book, data = Workbook(), io.BytesIO()
    book.epoch = epoch
    book.active.append([header, "title", *others])
    book.active.append([value, "On rings", *others.values()])
    book.active["A2"].number_format = number_format
    book.save(data)
    return data.getvalue()


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize(
    ("byline", "expected"),
    [
        ("Wei Zhang, Hiro Sato and Ann Lee", ["Zhang/Wei", "Sato/Hiro", "Lee/Ann"]),
        ("Wei Zhang, Hiro Sato, and Ann Lee", ["Zhang/Wei", "Sato/Hiro", "Lee/Ann"]),
        ("Wei Zhang (Wuhan), Hiro Sato (Kobe) and Ann Lee", ["Zhang/Wei", "Sato/Hiro", "Lee/Ann"]),
        ("Lee, A. B. jun. and Kent, B. et al.", ["Lee/A. B./jun.", "Kent/B."]),
        ("Lee, Ann III", ["Lee/Ann/III"]),
        ("Иванов, И. И. и др.", ["Иванов/И. И."]),
        ("Martin, Paul (1850-1910). Traducteur", ["Martin/Paul: translator"]),
        ("João Souza Filho", ["Souza Filho/João"]),
        ("Türk Matematik Derneği", ["Türk Matematik Derneği"]),
        ("Ф. Лосев (пер. Д. Зайцева)", ["Лосев/Ф.", "Зайцев/Д.: translator"]),
    ],
)
def test_every_format_reads_a_byline_alike(read, name, byline, expected):
    (record,) = read(name, FILES[name].replace("NAMES", byline))
    assert people(record) == expected


@pytest.mark.parametrize("others", [" et al.", ", et~al.", " {et al.}", r" \emph{et al.}"])
def test_bibtex_notes_that_there_are_others(read, others):
    (record,) = read("a.bib", FILES["list.bib"].replace("NAMES", f"Kent, B.{others}"))
    assert people(record) == ["Kent/B."]
    assert {"name": "bibtex:author", "value": "others"} in record["extras"]


def test_dspace_authority_keys_are_no_part_of_a_value(read):
    (record,) = read(
        "a.csv",
        "dc.title,dc.contributor.author,dc.subject,dc.publisher\n"
        'On rings,"Lee, Ann::rp01::600||Kent, Bob::will be referenced::ORCID::0000-0002-1825-0097'
        '::600",rings::sh123::600||Maths::Algebra::SRSC:11::-1||std::vector,Nauka::virtual::7::600',
    )
    assert people(record) == ["Lee/Ann", "Kent/Bob"]
    assert record["contributors"][1]["identifiers"][0]["value"] == "0000-0002-1825-0097"
    values = [text["value"] for text in record["keywords"] + record["publishers"]]
    assert values == ["rings", "Maths::Algebra", "std::vector", "Nauka"]


def test_an_old_table_of_contents_is_read_by_its_conventions(read):
    records = read(
        "a.csv",
        "Журнал,Год,Авторы,Название\n"
        "Извѣстія,1901,Его же,О рядахъ\n"
        "»,1901,Ф. Лосевъ (пер. Д. Зайцева),О кривыхъ линіяхъ\n"
        "»,»,,Объявленія\n"
        "Тамъ же,»,Его же,Sur les courbes et les surfaces\n"
        "»,»,—,Библіографія\n",
    )
    translated = ["Лосевъ/Ф.", "Зайцев/Д.: translator"]
    assert list(map(people, records)) == [[], translated, [], ["Лосевъ/Ф."], []]
    assert [each["kind"] for each in records[2:]] == ["notice", "article", "notice"]
    assert [each["languages"] for each in records[2:]] == [["ru"], ["fr"], ["ru"]]
    assert [each["titles"][1]["value"] for each in records[2::2]] == ["Объявления", "Библиография"]
    assert (records[4]["venue"], records[4]["published"]) == (records[0]["venue"], {"year": 1901})
    assert all("Его же" in str(records[at]["extras"]) for at in (0, 3))


def test_a_ditto_for_the_surname_brings_the_given_name(read):
    records = read("a.csv", "Фамилия,Имя,Название\nОрлов,Иван,О рядах\nЕго же,,О кривых\n")
    assert list(map(people, records)) == [["Орлов/Иван"]] * 2


def test_a_volume_follows_a_ditto_too(read):
    paper = "<paper><title>On rings</title><author>{}</author></paper>"
    papers = "".join(map(paper.format, ("А. Орлов, В. Лосев (Уфа)", "Их же", "Они же")))
    records = read("a.xml", f"<volume>{papers}</volume>")
    assert list(map(people, records)) == [["Орлов/А.", "Лосев/В."]] * 3


@pytest.mark.parametrize(
    ("day", "number_format", "published"),
    [
        ((2015, 3, 1), "mmm-yy", {"year": 2015, "month": 3}),
        ((2015, 3, 1), r'[$-419]MMMM\ YYYY" d.";@', {"year": 2015, "month": 3}),
        ((2015, 1, 1), "yyyy", {"year": 2015}),
        ((1905, 1, 1), "yyyy", {"year": 1905}),
        ((1905, 3, 1), "mm/yyyy", {"year": 1905, "month": 3}),
        ((2015, 3, 1), "dd.mm.yyyy", {"year": 2015, "month": 3, "day": 1}),
    ],
)
def test_a_date_cell_is_as_precise_as_it_shows(read, day, number_format, published):
    (record,) = read("a.xlsx", workbook("date", datetime.date(*day), number_format))
    assert record["published"] == published


@pytest.mark.parametrize("epoch", [WINDOWS_EPOCH, MAC_EPOCH])
@pytest.mark.parametrize("header", ["date", "year"])
@pytest.mark.parametrize(("year", "number_format"), [(2005, "dd.mm.yyyy"), (1750, "yyyy")])
def test_a_year_in_a_date_cell_is_never_a_day(read, epoch, header, year, number_format):
    (problem,) = read("a.xlsx", workbook(header, year, number_format, epoch))
    assert "may be a year shown as a date" in problem


def test_the_year_column_or_text_shows_a_real_day_of_1905(read):
    day = {"year": 1905, "month": 6, "day": 27}
    for year, published in ((1905, day), (2005, {"year": 2005})):
        (record,) = read("a.xlsx", workbook("date", 2005, "dd.mm.yyyy", year=year))
        assert record["published"] == published
    assert read("a.csv", "title,date\nOn rings,1905-06-27")[0]["published"] == day


def test_pages_that_became_a_month_are_not_read_as_pages(read):
    (found,) = read("a.xlsx", workbook("pages", datetime.date(1945, 3, 1), "mmm-yy"))
    assert "Mar-1945" in str(found)
    assert isinstance(found, str) or "pages" not in found
