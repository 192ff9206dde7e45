"""sync, link, enrich, review and modernize, as a user runs them."""

import csv
import json
from pathlib import Path

import pytest

from tests.support import ror
from tests.support.command import ldml
from tests.support.enriching import CHEBOTARYOV, GRAPH, MARKOV, MARKOV_JR, article
from tests.support.importing import write
from tests.support.loopback import Reply
from tests.support.wikidata import serving_wikidata


@pytest.fixture
def wikidata(folder, monkeypatch):
    with serving_wikidata(*GRAPH) as served:
        monkeypatch.setenv("LDML_WIKIDATA_ENDPOINT", served.endpoint)
        yield served


def read(name):
    return list(csv.DictReader(Path(name).read_text("utf-8-sig").splitlines()))


def test_table_of_bylines_keeps_its_rows_and_gains_the_links(wikidata, monkeypatch):
    write(
        "in.csv",
        "Автор;Год;status\nН. Г. Чеботарев;1926.0;mine\nИ. Иванов;1910;\nВ. А. Малеев;1926;\n"
        "А. А. Марков, Н. Г. Чеботарев;1920;\n;1900;=1+1\n",
        "cp1251",
    )
    early = ldml("link", "authors", "in.csv", "--out", "out.csv")
    assert (early.returncode, "ldml sync wikidata" in early.stderr) == (1, True)
    assert ldml("sync", "wikidata").stdout == "wikidata: 5 people in the index.\n"
    wikidata.requests.clear()
    assert ldml("link", "authors", "in.csv", "--out", "out.csv").returncode == 0
    assert wikidata.requests == []
    rows = read("out.csv")
    assert [(row["status"], row["wikidata"], row["candidates"]) for row in rows] == [
        ("linked", CHEBOTARYOV, CHEBOTARYOV),
        ("review", "", "Q9002 Q9003"),
        ("none", "", ""),
        ("linked", f"{MARKOV}; {CHEBOTARYOV}", f"{MARKOV} {MARKOV_JR}; {CHEBOTARYOV}"),
        ("none", "", ""),
    ]
    assert (rows[0]["mathnet"], rows[0]["status (given)"]) == ("23095", "mine")
    assert rows[4]["status (given)"] == "'=1+1"

    monkeypatch.setenv("LDML_WIKIDATA_API", wikidata.api)
    wikidata.intercept = lambda request: Reply(status=403)
    failed = ldml("link", "authors", "out.csv", "--out", "again.csv")
    assert (failed.returncode, "403" in failed.stderr) == (1, True)
    assert read("again.csv")[2] == rows[2] | {"status": "review"}


def test_table_of_affiliations_gains_parts_links_and_the_full_form(folder):
    ror.write_dump(Path("ror.zip"), [ror.record()])
    assert json.loads(ldml("sync", "ror", "ror.zip", "--json").stdout)["organisations"] == 1
    write("in.tsv", "affiliation\nКФУ, Казань\nКФУ\n(Казань)\n")
    result = ldml("link", "affiliations", "in.tsv", "--out", "out.csv")
    assert result.stdout == "out.csv: 1 linked, 1 to review, 1 not linked.\n"
    first, acronym, city = read("out.csv")
    assert (first["ror"], first["wikidata"], first["organisation"]) == (ror.KAZAN, "Q113788", "КФУ")
    assert (first["postcode"], first["completed"][-6:]) == ("", "420008")
    assert (acronym["ror"], city["city"], city["organisation"]) == ("", "Казань", "")


def test_table_of_references_gains_parts_and_the_records_that_the_library_holds(folder):
    held = "id,title,authors,journal,year,volume,pages,doi\n"
    held += "a,On finite rings,Ivan Orlov,Journal of Algebra,1999,12,1-10,10.1000/a\n"
    for source in ("one", "two"):
        write(f"{source}.csv", held)
        ldml("import", f"{source}.csv", "--name", source)
    cited = [
        "I. Orlov, J. Algebra 12, 1 (1999).",
        "Ibid., p. 7.",
        "",
        "Marsh, Helen, and J. B. Quill. The Salt Road. London: Faber, 1987. doi:10.1000/b",
    ]
    write("in.tsv", "\n".join(["n\tReference", *(f"{n}\t{c}" for n, c in enumerate(cited))]))
    result = ldml("link", "references", "in.tsv", "--out", "out.csv")
    assert result.stdout == "out.csv: 2 linked, 0 to review, 2 not linked.\n"
    first, again, empty, book = rows = read("out.csv")
    assert list(first.items())[2:-1] == [
        *{"authors": "Orlov, I.", "title": "On finite rings", "journal": "J. Algebra"}.items(),
        *{"year": "1999", "volume": "12", "issue": "", "pages": "1", "doi": "10.1000/a"}.items(),
    ]
    assert "On finite rings" in ldml("show", first["record"]).stdout
    assert (again["record"], again["pages"]) == (first["record"], "7")
    assert set(empty.values()) == {"2", ""}
    assert (book["authors"], book["doi"]) == ("Marsh, Helen; Quill, J. B.", "10.1000/b")
    ldml("link", "references", "out.csv", "--out", "again.csv")
    assert read("again.csv") == rows
    assert "works: 1 linked" in ldml("enrich", "--only", "works").stdout


def test_curator_goes_from_import_to_a_decision(wikidata):
    ldml("sync", "wikidata")
    write("a.xml", article("И. Иванов", year=1910))
    assert ldml("import", "a.xml", "--name", "own").stdout.startswith("own: 1 new, 0 changed")
    assert "authors: 0 linked, 1 to review, 0 not linked." in ldml("enrich").stdout
    listing = ldml("review").stdout
    assert listing.startswith("case 1  И. Иванов\n")
    assert "one initial agrees; aged 38 in 1910" in listing
    assert (
        "Q9003 Иванов, Илья Сергеевич, in 1 record" in ldml("review", "accept", 1, "Q9003").stdout
    )
    [case] = json.loads(ldml("review", "--find", "Ивановъ", "--json").stdout)["cases"]
    assert (case["status"], case["linked"]) == ("linked", ["Q9003"])
    assert "Q9003" in ldml("show", case["record"], "--to", "jats").stdout
    enrichment = json.loads(ldml("status", "--json").stdout)["enrichment"]
    assert (enrichment["people"], enrichment["links"]["authors"]["linked"]) == (5, 1)


def test_modernize_goes_line_for_line(folder):
    old = "Геометрическія изслѣдованія\n\nО функціяхъ $f_i(x)$, vol. II\n"
    modern = "Геометрические исследования\n\nО функциях $f_i(x)$, vol. II\n"
    assert ldml("modernize", typed=old).stdout == modern
    assert ldml("modernize", write("old.txt", old, "utf-16")).stdout == modern
