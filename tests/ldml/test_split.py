import json

import pytest
from msgspec.structs import replace

import ldml as api
from tests.support.command import ldml
from tests.support.pdfs import Typesetter, pdf_of, small_issue

pytestmark = pytest.mark.one_engine
SURNAMES = ["Chebotarev", "Четаев", "Shirokov"]


@pytest.fixture
def issue(folder):
    return small_issue(folder / "issue.pdf")


def counts(*arguments):
    done = ldml("import", *arguments, "--name", "notes", "--json")
    assert done.returncode == 0, done.stderr
    return {
        name: count
        for name, count in json.loads(done.stdout).items()
        if count and name in ("new", "changed", "unchanged")
    }


def records(library):
    return sorted((record for _, record in library.records()), key=lambda each: each.pages)


def test_split_needs_no_library_and_prints_its_articles(issue, folder):
    done = ldml("split", issue, "--out", "out", "--json", "--journal", "Notes", "--year", "1926")
    found = json.loads(done.stdout)["articles"]
    assert [(each["first_page"], each["last_page"]) for each in found] == [(2, 3), (3, 4), (5, 5)]
    assert [e["record"]["contributors"][0]["names"][0]["surname"] for e in found] == SURNAMES
    assert found[0]["record"]["published"] == {"year": 1926}
    assert all((folder / "out" / each["file"]).read_bytes().startswith(b"%PDF") for each in found)
    assert not list(folder.glob("*.db"))


def test_table_of_a_split_gives_the_records_that_the_pdf_gives(issue, library):
    ldml("split", issue, "--out", "out", "--journal", "Notes", "--volume", "2")
    assert counts("out") == {"new": 3}
    through_table = records(library)
    assert counts(issue, "--journal", "Notes", "--volume", "2").get("new") is None
    for ours, direct in zip(through_table, records(library), strict=True):
        assert set(ours.derivations) >= set(direct.derivations)
        assert ours == replace(direct, derivations=ours.derivations)
    assert len(through_table[0].references) == 2


def test_importing_again_duplicates_nothing(issue, database_url):
    assert counts(issue) == {"new": 3}
    assert counts(issue) == {"unchanged": 3}
    assert counts(issue, "--year", "1926") == {"changed": 3}


def test_pdfs_in_a_folder_are_read_only_when_asked_for_and_not_twice(folder, database_url):
    (papers := folder / "papers").mkdir()
    small_issue(papers / "issue.pdf")
    Typesetter().header("On resolvents", "N. G. Chebotarev").text().save(papers / "own.pdf")
    (papers / "list.csv").write_text("title,file\nOn resolvents,own.pdf\n")
    assert counts(papers) == {"new": 1}
    assert counts(papers, "--pdf") == {"new": 3, "unchanged": 1}


def test_convert_takes_a_pdf_or_its_bytes(issue):
    lines = ldml("convert", issue, "--to", "jsonl").stdout.splitlines()
    assert len(lines) == 3
    assert api.convert(issue.read_bytes(), "jsonl") == lines


@pytest.mark.parametrize(
    ("content", "cause"), [(b"%PDF-1.4 and no more", "damaged"), (pdf_of([b""]), "no article")]
)
def test_unreadable_pdf_leaves_nothing_behind(folder, content, cause):
    (folder / "a.pdf").write_bytes(content)
    done = ldml("split", "a.pdf", "--out", "out")
    assert (done.returncode, cause in done.stderr) == (1, True)
    assert [each.name for each in folder.iterdir()] == ["a.pdf"]


def test_folder_that_holds_something_is_not_written_over(issue, folder):
    done = ldml("split", issue, "--out", folder)
    assert (done.returncode, "not empty" in done.stderr) == (2, True)
