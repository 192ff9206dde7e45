import zipfile
from pathlib import Path

import pytest

from catalog.own_files import site_of
from catalog.store.files import CHUNK_BYTES
from crosswalks import formats
from harvester import upkeep
from tests.support.aggregator import Aggregator
from tests.support.command import ldml
from tests.support.importing import counts, load, table, write
from tests.support.pdfs import Typesetter, small_issue
from tests.support.shared import needs_shared, schema_errors
from tests.support.visitor import Visitor

ON = "[sources.own]\nserve_files = true\n"
OFF = "[sources.own]\nserve_files = false\n"
PUBLIC = '[repository]\nbase_url = "https://dml.example.org/library/oai"\n'
PATH = "/files/own/1-1/a.pdf"
SCAN = b"AT&T" + bytes(range(256)) * (CHUNK_BYTES // 128)


def rows(*papers):
    """Each is a title and a file."""
    lines = [("Grave D. A.", t, "Acta", 1926, 1, n, file) for n, (t, file) in enumerate(papers, 1)]
    return write("in/t.csv", table(*lines, header="author;title;journal;year;volume;pages;file"))


@pytest.fixture
def pdf(database_url):
    rows(("On primes", "a.pdf"), ("On tensors", ""))
    page = Typesetter().text(1).paragraph("Quaternions appear at the end, and so do tensors.")
    return page.save(Path("in/a.pdf")).read_bytes()


@pytest.fixture
def served(pdf, open_library):
    library = open_library(ON)
    load("in")
    return library


def found(library, words, **arguments):
    answer = Visitor(library.wsgi_app()).get("/api/search", q=words, **arguments).json
    assert answer["total"] == len(answer["records"])
    return [each["key"].removeprefix("own/") for each in answer["records"]]


def status(library, path=PATH):
    return Visitor(library.wsgi_app()).get(path).status_code


def test_files_are_neither_served_nor_searched_by_default(pdf, library):
    load("in")
    assert status(library) == 404
    assert Visitor(library.wsgi_app()).log_in().get(PATH).status_code == 404
    assert found(library, "quaternions") == []
    assert b"/files/" not in Aggregator(library).raw("ListRecords", metadataPrefix="oai_dc")


def test_a_pdf_is_shown_and_can_be_checked_for_changes(served, pdf):
    client = Visitor(served.wsgi_app()).client
    response = client.get(PATH)
    assert (response.data, response.content_type) == (pdf, "application/pdf")
    assert response.headers["Content-Disposition"].startswith('inline; filename="a.pdf"')
    assert response.headers["X-Content-Type-Options"] == "nosniff"
    head = client.head(PATH)
    assert (head.data, head.content_length, head.accept_ranges) == (b"", len(pdf), "bytes")
    again = client.get(PATH, headers={"If-None-Match": response.headers["ETag"]})
    assert (again.status_code, again.data) == (304, b"")
    for other in ("/files/own/1-2/a.pdf", "/files/own/1-1/t.csv", "/files/own/%00/a.pdf"):
        assert client.get(other).status_code == 404


def test_ranges(open_library):
    client = Visitor(open_library(ON).wsgi_app()).client
    write("in/a.djvu", SCAN)
    load(rows(("On primes", "a.djvu")))

    def asked(spec, **more):
        response = client.get("/files/own/1-1/a.djvu", headers={"Range": spec, **more})
        assert response.content_length == len(response.data)
        return response.status_code, response.headers.get("Content-Range"), response.data

    size, edge = len(SCAN), CHUNK_BYTES
    for spec, first, last in (
        ("0-0", 0, 0),
        (f"{edge - 2}-{edge + 2}", edge - 2, edge + 2),
        (f"{edge}-", edge, size - 1),
        (f"5-{size * 2}", 5, size - 1),
        ("-10", size - 10, size - 1),
    ):
        assert asked(f"bytes={spec}") == (
            206,
            f"bytes {first}-{last}/{size}",
            SCAN[first : last + 1],
        )
    assert asked(f"bytes={size}-")[:2] == (416, f"bytes */{size}")
    for spec in ("bytes=0-1,5-6", "pages=1-2", "nonsense", f"bytes=-{size + 1}"):
        assert asked(spec) == (200, None, SCAN)
    assert asked("bytes=0-1", **{"If-Range": '"older"'}) == (200, None, SCAN)


def test_any_other_file_is_a_download_under_a_safe_name(open_library):
    reader = Visitor(open_library(ON).wsgi_app())
    names = ('Статья "1" 50%.html', "b.SVG")
    for name in names:
        write(f"in/item/{name}", "<script>alert(1)</script>")
    write("in/item/contents", "\n".join(names))
    title = '<dcvalue element="title">On primes</dcvalue>'
    write("in/item/dublin_core.xml", f"<dublin_core>{title}</dublin_core>")
    load("in")
    (record,) = reader.get("/api/search").json["records"]
    responses = [reader.get(link["url"]) for link in record["record"]["links"]]
    assert [each.content_type for each in responses] == ["application/octet-stream"] * 2
    disposition = responses[0].headers["Content-Disposition"]
    assert disposition.isascii()
    assert disposition.startswith('attachment; filename="Stat')
    assert disposition.count('"') == 2


def test_only_staff_get_the_files_of_what_is_withdrawn_or_deleted(served, open_library):
    staff = Visitor(served.wsgi_app()).log_in()
    assert status(open_library(f"{ON}publish = false")) == 404
    response = staff.get(PATH)
    assert (response.status_code, response.headers["Cache-Control"]) == (200, "no-store")
    assert status(open_library(ON)) == 200
    assert ldml("remove", "own", "--yes").returncode == 0
    assert (status(served), staff.get(PATH).status_code) == (404, 200)


@pytest.mark.parametrize(
    ("settings", "site"), [("", "http://localhost"), (PUBLIC, "https://dml.example.org/library")]
)
def test_the_page_the_json_and_every_format_link_to_the_file(pdf, open_library, settings, site):
    library = open_library(settings + ON)
    load("in")
    library.enrich()
    reader, aggregator = Visitor(library.wsgi_app()), Aggregator(library)
    page = reader.page("/records/own/1-1")
    assert page.xpath("//meta[@name='citation_pdf_url']/@content") == [site + PATH]
    assert page.xpath("//ul[contains(@class, 'reading')]//a/@href") == [site + PATH]
    assert reader.get("/api/records/own/1-1").json["record"]["links"][0]["url"] == site + PATH
    for prefix in formats.served():
        one = {"identifier": "oai:ldml.example.org:own/1-1"}
        for verb, arguments in (("ListRecords", {}), ("GetRecord", one)):
            xml = aggregator.raw(verb, metadataPrefix=prefix, **arguments)
            assert (site + PATH).encode() in xml
            assert b".invalid" not in xml


@needs_shared
def test_responses_with_a_file_are_valid_and_name_the_address_that_was_asked(served):
    proxied = {"X-Forwarded-Host": "dml.example.org", "X-Forwarded-Prefix": "/a&b"}
    for prefix in formats.served():
        path = f"/oai?verb=ListRecords&metadataPrefix={prefix}"
        xml = Aggregator(served).client.get(path, headers=proxied).data
        assert f"http://dml.example.org/a&amp;b{PATH}".encode() in xml
        assert not schema_errors(xml)


@pytest.mark.parametrize(
    ("base_url", "site"),
    [
        ("https://oai/oai/", "https://oai"),
        ("https://a.org:8443/oai/request", "https://a.org:8443"),
        ("https://a.org/oai/x/oai", "https://a.org/oai/x"),
        ("https://a.org/oaipmh", "https://a.org"),
    ],
)
def test_the_site_is_what_precedes_the_endpoint(base_url, site):
    assert site_of(base_url) == site


def test_the_setting_dates_anew_just_the_records_with_files(pdf, open_library, clock):
    load("in")
    stamps = Aggregator(open_library()).datestamps()
    for settings, moved in ((ON, ["1-1"]), (ON, []), (PUBLIC + ON, ["1-1"]), (OFF, ["1-1"])):
        clock.offset += 10
        library = open_library(settings)
        before, stamps = stamps, Aggregator(library).datestamps()
        assert [name for name in stamps if stamps[name] != before[name]] == moved
        is_on = settings != OFF
        assert status(library) == (200 if is_on else 404)
        assert found(library, "quaternion") == ["1-1"] * is_on
        assert list(Aggregator(library).titles(set="eudml:obligatory")) == ["1-1"] * is_on


def test_a_change_that_was_cut_short_is_finished_later(served, open_library, monkeypatch):
    def interrupt(store, source):
        raise KeyboardInterrupt

    library = open_library(OFF)
    assert "serve_files or base_url is not in force" in ldml("status").stdout
    with monkeypatch.context() as patch:
        patch.setattr(upkeep, "rebuild", interrupt)
        with pytest.raises(KeyboardInterrupt):
            library.wsgi_app()
    xml = Aggregator(open_library()).raw("ListRecords", metadataPrefix="oai_dc")
    assert b"On primes" in xml
    assert b"/files/" not in xml


@pytest.mark.parametrize("selection", [(), ("--set", "distinct")])
def test_a_served_file_counts_in_the_report(served, selection):
    printed = ldml("report", *selection).stdout
    assert "On primes: not fundamental" in printed
    assert "On tensors: not obligatory; lacks url" in printed


def test_a_served_file_counts_at_the_desk(served):
    assert "50%" in Visitor(served.wsgi_app()).log_in().text("/staff/completeness")


@pytest.mark.parametrize("name", ["jsonl", "oai_dc", "bibtex"])
def test_an_export_links_to_a_file_only_if_its_address_is_known(served, open_library, name):
    def exported(out):
        done = ldml("export", name, "--out", out)
        paths = list(Path(out).iterdir()) if Path(out).is_dir() else [Path(out)]
        return "".join(path.read_text() for path in paths), done.stderr

    written, said = exported("first")
    assert "On primes" in written
    assert "/files/" not in written
    assert "Set repository.base_url" in said
    open_library(PUBLIC + ON)
    assert f"https://dml.example.org/library{PATH}" in exported("second")[0]


def test_a_match_in_the_full_text_comes_after_those_in_metadata(served):
    assert found(served, "tensors") == ["1-2", "1-1"]
    assert found(served, "Grave quaternion", year=1926, order="oldest") == ["1-1"]
    assert found(served, "quaternion", year=1927) == []


def test_a_long_text_is_searched_and_does_not_lower_its_record(open_library):
    library = open_library(ON)
    write("in/a.pdf", "damaged")
    write("in/a.pdf.txt", " ".join(f"w{number:030}" for number in range(40_000)))
    rows(("Primes", "a.pdf"), ("A long note on the density of primes in progressions", ""))
    load("in")
    assert found(library, f"w{20_000:030}") == ["1-1"]
    assert found(library, "primes") == ["1-1", "1-2"]


def test_a_text_beside_the_file_outranks_its_layer_and_may_come_later(served):
    write("in/A.PDF.txt", "Рѣшеніе уравненій", "utf-16")
    report = load("in")
    assert (counts(report), report.passed_over, report.findings) == ({"unchanged": 2}, [], [])
    Path("in/A.PDF.txt").unlink()
    load("in")
    assert (found(served, "уравнение"), found(served, "quaternions")) == (["1-1"], [])


def test_a_pdf_in_a_zip_is_read_and_a_damaged_one_is_still_served(pdf, open_library):
    library = open_library(ON)
    with zipfile.ZipFile("in.zip", "w") as archive:
        archive.write(rows(("On primes", "a.pdf"), ("On tensors", "b.pdf")), "t.csv")
        archive.writestr("a.pdf", pdf)
        archive.writestr("b.pdf", pdf[:40])
    load("in.zip")
    assert found(library, "quaternions") == ["1-1"]
    assert status(library, "/files/own/1-2/b.pdf") == 200


def test_files_and_their_text_survive_a_rebuild_and_a_restore(
    served, pdf, open_library, monkeypatch
):
    assert ldml("rebuild").returncode == ldml("backup", "all.backup").returncode == 0
    assert found(served, "quaternions") == ["1-1"]
    monkeypatch.setenv("LDML_DATABASE_URL", "sqlite:///restored.db")
    assert ldml("restore", "all.backup").returncode == 0
    restored = open_library()
    assert found(restored, "quaternions") == ["1-1"]
    assert Visitor(restored.wsgi_app()).get(PATH).data == pdf


def test_a_rebuild_reads_the_files_that_were_imported_with_no_text(pdf, open_library, monkeypatch):
    library = open_library(ON)
    with monkeypatch.context() as patch:
        patch.setattr("harvester.file_texts.keep", lambda *arguments: False)
        load("in")
    assert found(library, "quaternions") == []
    assert ldml("rebuild").returncode == 0
    assert found(library, "quaternions") == ["1-1"]


def test_the_articles_of_an_issue_are_served_and_searched(open_library):
    library = open_library(ON)
    load(small_issue(Path("issue.pdf")))
    reader = Visitor(library.wsgi_app())
    records = reader.get("/api/search", q="гладкая граница").json["records"]
    urls = {
        each["record"]["titles"][0]["value"]: each["record"]["links"][0]["url"] for each in records
    }
    assert reader.get(urls["Об устойчивости движения"]).data.startswith(b"%PDF")
    assert "A remark on tensor spaces" not in urls


def test_a_harvested_source_cannot_serve_files(folder):
    write("ldml.toml", f'{ON}url = "https://example.org/oai"')
    done = ldml("status")
    assert done.returncode == 2
    assert "serve_files is for an imported collection" in done.stderr
