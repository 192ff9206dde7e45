import datetime
import zipfile

import pytest
from openpyxl import Workbook

from catalog.errors import UnreadableError
from crosswalks.tables import read_table
from crosswalks.tables.table import MOST_BYTES, MOST_UNPACKED_BYTES
from tests.support.shared import SHARED, needs_shared

WANTED = {"name": {"author", "автор", "фио"}, "year": {"год"}, "degree": {"учёная степень"}}
PEOPLE = "Автор,Год\nЛобачевский Николай,1829\nКотельников Александр,1895\n"
CELLS = [["Лобачевский Николай", "1829"], ["Котельников Александр", "1895"]]


@pytest.fixture
def read(tmp_path):
    def read(content, name="t.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_table(path, WANTED, "name")

    return read


@pytest.fixture
def xlsx(tmp_path):
    def xlsx(*sheets, edit=(b"", b"")):
        book = Workbook(write_only=True)
        for rows in sheets:
            sheet = book.create_sheet()
            for row in rows:
                sheet.append(row)
        book.save(tmp_path / "draft.xlsx")
        path = tmp_path / "made.xlsx"
        with zipfile.ZipFile(tmp_path / "draft.xlsx") as old, zipfile.ZipFile(path, "w") as new:
            for member in old.namelist():
                new.writestr(member, old.read(member).replace(*edit))
        return path.read_bytes()

    return xlsx


def cells(table):
    return [row.cells for row in table.rows]


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1251", "koi8-r", "cp866"],
)
def test_every_encoding_gives_the_same_cells(read, encoding):
    assert cells(read(PEOPLE.encode(encoding))) == CELLS


@pytest.mark.parametrize("name", ["t.csv", "T.TSV", "t.txt"])
@pytest.mark.parametrize(
    "text",
    [
        PEOPLE.replace(",", ";").replace("\n", "\r\n"),
        PEOPLE.replace(",", "\t").replace("\n", "\r"),
        "sep=;\n" + PEOPLE.replace(",", ";"),
        "Список авторов, том 1\n\n" + PEOPLE.replace("\n", "\n,\n"),
        "Автор\n" + PEOPLE.rstrip(),
        "".join(f",{line},,\n" for line in PEOPLE.splitlines()),
    ],
)
def test_every_layout_gives_the_same_table(read, text, name):
    table = read(text, name)
    assert (table.header, cells(table)) == (["Автор", "Год"], CELLS)


def test_headers_match_loosely_and_our_own_name_outranks_a_synonym(read):
    table = read("Ф.И.О., NAME ,Ученая  степень\nx, Euler ,PhD\nshort\n")
    first, second = table.rows
    assert [table.value(first, name) for name in WANTED] == ["Euler", "", "PhD"]
    assert (table.header[1], second.cells) == (" NAME ", ["short", "", ""])


def test_a_row_knows_the_line_on_which_it_starts(read):
    table = read('name,year\n\n"A,\n""B""",1\n"C" D, "2,3"\n')
    assert [(row.number, row.cells) for row in table.rows] == [
        (3, ['A,\n"B"', "1"]),
        (5, ['"C" D', "2,3"]),
    ]


@pytest.mark.parametrize("name", ["t.csv", "t.tsv"])
def test_commas_do_not_divide_a_table_of_one_column(read, name):
    table = read('name\nКФУ, Казань; Россия\n"МГУ, Москва"\n', name)
    assert cells(table) == [["КФУ, Казань; Россия"], ["МГУ, Москва"]]


@pytest.mark.parametrize(
    "names",
    [['"Nauka" Press', '"a, b"'], ['"whole"'], ['"opens', "plain", 'closes"'], ['"a, b"', 'c "d"']],
)
def test_a_tsv_with_no_quoting_keeps_its_quotation_marks(read, names):
    table = read("name\tyear\n" + "".join(f"{name}\t1\n" for name in names), "t.tsv")
    assert cells(table) == [[name, "1"] for name in names]


@pytest.mark.parametrize(
    ("written", "meant"), [('"a, b"', "a, b"), ('"a ""b"""', 'a "b"'), ('"a\nb"', "a\nb")]
)
def test_excel_s_tsv_loses_its_quoting(read, written, meant):
    assert cells(read(f"name\tyear\r\n{written}\t1\r\n", "t.txt")) == [[meant, "1"]]


@needs_shared
@pytest.mark.parametrize("name", ["affiliations/gold-ror.tsv", "wikidata/mentions.tsv"])
def test_real_unquoted_files_are_read_exactly(name):
    lines = (SHARED / name).read_text("utf-8").rstrip("\n").split("\n")
    table = read_table(SHARED / name, {}, "affiliation")
    assert [table.header, *cells(table)] == [line.split("\t") for line in lines]


def test_the_first_sheet_with_the_column_is_read_as_text(read, xlsx):
    row = ["Euler", 1904.0, 0.1 + 0.2, datetime.date(1904, 2, 1), True, "=1+1", "=2+2"]
    sheets = [["Notes"]], [["A title"], [], [None, "name", "year"], [None, *row]]
    computed = (b"<f>1+1</f><v></v>", b"<f>1+1</f><v>2</v>")
    table = read(xlsx(*sheets, edit=computed), "t.XLSX")
    assert table.header == ["name", "year", "", "", "", "", ""]
    assert cells(table) == [["Euler", "1904", "0.3", "1904-02-01", "TRUE", "2", "=2+2"]]
    assert table.rows[0].number == 4


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("t.csv", "", "the table is empty"),
        ("t.csv", "person;role\nEuler;author\n", 'no column "name". Found "person", "role"'),
        ("t.csv", "author,ФИО\n", 'line 1: the headers "author" and "ФИО" both mean "name"'),
        ("t.csv", "name,year\nEuler, L.,1750\n", "line 2 has 3 cells, and the header has 2"),
        ("t.csv", 'name,year\nA,1\n"B,2\nC,3\n', "line 3: the quotation mark .* is not closed"),
        ("t.csv", "name\nЛобачевский".encode()[:-1], "line 2: some bytes are not text"),
        ("t.ods", "", r"\.ods files are not read"),
        ("t.xlsx", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", "protected by a password"),
        ("t.xlsx", b"PK\x03\x04 cut short", "the workbook is damaged"),
    ],
)
def test_a_refusal_names_the_file_the_place_and_the_cause(read, name, content, message):
    with pytest.raises(UnreadableError, match=f"{name}: .*{message}"):
        read(content, name)


def test_a_workbook_without_the_column_lists_the_headers_of_each_sheet(read, xlsx):
    with pytest.raises(UnreadableError, match=r'"a", "b" in sheet "Sheet"; "c" in sheet "Sheet1"'):
        read(xlsx([["a", "b"]], [["c"]]), "t.xlsx")


def test_a_sheet_that_breaks_off_is_not_read_in_part(read, xlsx):
    with pytest.raises(UnreadableError, match="damaged"):
        read(xlsx([["name"], ["Euler"]], edit=(b"</sheetData>", b"")), "t.xlsx")


def test_a_missing_or_oversized_file_is_refused(tmp_path):
    path = tmp_path / "t.csv"
    with pytest.raises(UnreadableError, match="No such file"):
        read_table(path, WANTED, "name")
    with path.open("wb") as file:
        file.truncate(MOST_BYTES + 1)
    with pytest.raises(UnreadableError, match="larger than 100 MB"):
        read_table(path, WANTED, "name")


def test_a_workbook_that_would_unpack_too_large_is_refused(tmp_path):
    with zipfile.ZipFile(tmp_path / "t.xlsx", "w") as archive:
        archive.writestr("xl/sharedStrings.xml", "")
        archive.infolist()[0].file_size = MOST_UNPACKED_BYTES + 1
    with pytest.raises(UnreadableError, match="unpacks to more than 200 MB"):
        read_table(tmp_path / "t.xlsx", WANTED, "name")


def test_too_many_lines_are_refused(read):
    with pytest.raises(UnreadableError, match="1,048,576 rows"):
        read("name" + "\n" * 2_000_000)


def test_padding_counts_towards_the_limit_on_cells(read):
    with pytest.raises(UnreadableError, match="10,000,000 cells"):
        read("name" + ",x" * 5000 + "\nEuler" * 2001)
