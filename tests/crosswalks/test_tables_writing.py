import pytest
from hypothesis import example, given
from hypothesis import strategies as st
from openpyxl import load_workbook

from catalog.errors import LdmlError, SettingsError
from crosswalks.tables import check_writable, read_table, write_table

PIECES = [*'""\'\t\n\r,; =+-@5aя\0\x0b\x1a\x85\ufeff\uffff', "\r\n", "_x000D_", "_x0041", "#N/A"]
cells = st.lists(st.sampled_from(PIECES), max_size=4).map("".join) | st.text(max_size=4)


@st.composite
def tables(draw):
    others = draw(st.lists(cells.map("{}x".format), max_size=2))
    row = st.lists(cells, min_size=len(others) + 1, max_size=len(others) + 1)
    return ["name", *others], draw(st.lists(row.filter(lambda r: "".join(r).strip()), max_size=4))


@pytest.mark.parametrize("suffix", [".csv", ".tsv", ".xlsx"])
@given(table=tables())
@example(table=(["name", "x"], [["a\t1\nb", "2"]]))
def test_what_is_written_is_read_back(tmp_path_factory, suffix, table):
    path = tmp_path_factory.getbasetemp() / f"any{suffix}"
    write_table(path, *table)
    again = read_table(path, {}, "name")
    assert (again.header, [row.cells for row in again.rows]) == table


def test_csv_opens_in_excel_and_runs_no_formula(tmp_path):
    write_table(tmp_path / "t.csv", ["имя"], [["=1+1"], ["@a, b"], ["-5"], ["-"], ["-5+A1"]])
    expected = "\ufeffимя\r\n'=1+1\r\n\"'@a, b\"\r\n-5\r\n-\r\n'-5+A1\r\n"
    assert (tmp_path / "t.csv").read_bytes() == expected.encode()


@pytest.mark.parametrize(
    ("cell", "written"),
    [
        ('"Nauka" Press, Moscow', '"Nauka" Press, Moscow'),
        ('"whole"', '"whole"'),
        ("a\tb", '"a\tb"'),
        ('"opens', '"""opens"'),
        ('"=1+1"', '\'"=1+1"'),
    ],
)
def test_tsv_quotes_only_what_would_be_misread(tmp_path, cell, written):
    write_table(tmp_path / "t.tsv", ["a", "b"], [[cell, "1"]])
    assert (tmp_path / "t.tsv").read_bytes() == f"a\tb\n{written}\t1\n".encode()


def test_xlsx_holds_only_text(tmp_path):
    write_table(tmp_path / "t.xlsx", ["=1+1", "007", "a\ud800"], [])
    (row,) = load_workbook(tmp_path / "t.xlsx").active.rows
    assert [(c.value, c.data_type) for c in row] == [("=1+1", "s"), ("007", "s"), ("a?", "s")]


def test_a_failure_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "t.xlsx"
    path.write_text("old")
    with pytest.raises(LdmlError, match=r"t\.xlsx was not written: row 2 has a cell of more than"):
        write_table(path, ["name"], [["x" * 40_000]])
    assert [(each, each.read_text()) for each in tmp_path.iterdir()] == [(path, "old")]


@pytest.mark.parametrize(
    ("name", "message"),
    [("t.xls", "format is not known"), ("no/t.csv", "no folder"), ("folder.csv", "is a folder")],
)
def test_a_path_that_cannot_be_written_is_refused_beforehand(tmp_path, name, message):
    (tmp_path / "folder.csv").mkdir()
    with pytest.raises(SettingsError, match=message):
        check_writable(tmp_path / name)


def test_csv_is_written_as_the_rows_come(tmp_path):
    def rows():
        yield from [["x" * 1000]] * 1000
        (draft,) = tmp_path.iterdir()
        assert draft.stat().st_size > 900_000

    write_table(tmp_path / "t.csv", ["name"], rows())
    assert len(read_table(tmp_path / "t.csv", {}, "name").rows) == 1000
