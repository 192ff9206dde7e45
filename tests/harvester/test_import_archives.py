"""Zips, folders and full texts: what is taken, and what can never be reached."""

import zipfile
from contextlib import closing
from pathlib import Path

import pytest

from catalog import limits
from catalog.store import Store
from tests.support.importing import counts, load, table, write
from tests.support.storing import files_of

PDF = b"%PDF-1.4 the text"


def naming(file):
    return table(("A. Author", "A title", 1, 1, file), header="author;title;volume;page;pdf")


def zipped(members, name="in.zip"):
    with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as archive:
        for member, content in members.items():
            archive.writestr(member, content)
    return name


def kept(url="sqlite:///ldml.db"):
    with closing(Store(url)) as store, store.reading() as transaction:
        return files_of(transaction, "own/1-1")


def test_full_text_is_kept_and_outlasts_an_import_without_it(database_url):
    load(zipped({"v1/list.csv": naming(r"PDF\Статья.pdf"), "v1/pdf/статья.pdf": PDF}))
    assert kept(database_url) == {"Статья.pdf": PDF}
    report = load(write("list.csv", naming(r"PDF\Статья.pdf")))
    assert [each.code for each in report.findings] == ["no full text"]
    assert kept(database_url) == {"Статья.pdf": PDF}


@pytest.mark.parametrize(
    "file", ["../secret.pdf", r"..\secret.pdf", "{folder}/secret.pdf", "link.pdf", "ldml.toml"]
)
def test_table_cannot_reach_outside_its_folder(folder, file):
    write("secret.pdf", PDF)
    write("in/ldml.toml", "password")
    write("in/list.csv", naming(file.format(folder=folder)))
    Path("in/link.pdf").symlink_to(folder / "secret.pdf")
    for path in ("in", "in/list.csv"):
        assert [each.code for each in load(path).findings] == ["no full text"]
        assert kept() == {}


def test_link_or_path_that_leads_outside_is_named_and_not_read(folder):
    write("outside.csv", naming(""))
    write("in/own.csv", table(("B. Author", "Inside", 2, 2)))
    Path("in/link.csv").symlink_to(folder / "outside.csv")
    zipped({"../up.csv": naming(""), "/root.csv": naming("")}, "in/more.zip")
    report = load("in")
    assert counts(report) == {"new": 1}
    assert [("outside" in each.message) for each in report.unreadable] == [True] * 3


def test_zip_from_russian_windows_and_macos_reads_as_a_clean_one(folder):
    content = "<v><paper><title-paper>T</title-paper><start-page>3</start-page></paper></v>"
    zipped({"Xxx 7.xml": content, "__MACOSX/._Xxx 7.xml": b"\0\5", ".DS_Store": b"\0"})
    write("in.zip", Path("in.zip").read_bytes().replace(b"Xxx", "Том".encode("cp866")))
    report = load("in.zip")
    [change] = report.changes
    assert (change.identifier, change.message[:9], report.unreadable) == (
        "own/7-3",
        "Том 7.xml",
        [],
    )


def test_bomb_damaged_and_nested_zips_are_refused_with_the_cause(folder, monkeypatch):
    monkeypatch.setattr(limits, "RESPONSE_BYTES", limits.MEGABYTE)
    zipped({"a.xml": b" " * 2 * limits.MEGABYTE}, "bomb.zip")
    write("cut.zip", Path(zipped({"a.csv": naming("")})).read_bytes()[:-30])
    zipped({"inner.zip": Path("in.zip").read_bytes()}, "outer.zip")
    bomb, cut, nested = (f.message for f in load("bomb.zip", "cut.zip", "outer.zip").unreadable)
    assert "200 times its size" in bomb
    assert "damaged zip" in cut
    assert "inside another" in nested


def test_new_full_text_is_a_change_and_a_mistyped_name_loses_nothing(folder):
    write("a.pdf", PDF)
    load(write("list.csv", naming("a.pdf")))
    write("a.pdf", PDF * 2)
    assert counts(load("list.csv")) == {"changed": 1}
    load(write("list.csv", naming("b.pdf")))
    assert kept() == {"a.pdf": PDF * 2}
