import csv
import json
import os
import re
import shlex
import signal
import threading
from contextlib import closing
from pathlib import Path

import pytest
from lxml import etree

import exports
from catalog.additions import AboutPerson, Additions, Byline
from catalog.errors import LdmlError, SettingsError
from catalog.file_names import file_name
from catalog.record import (
    Identifier,
    Record,
    Text,
)
from catalog.store.enrichments import Enrichment
from catalog.times import now, utc_text
from exports import selection
from exports.names import name_for
from ldml import settings
from ldml.instance import Instance
from publishing import publisher
from tests.support.command import ldml, started, wait_until
from tests.support.exporting import article, export, files, linked, put, titles, written
from tests.support.loopback import Reply, serving
from tests.support.shared import needs_shared, schema_errors


def test_sets_dates_and_deletions_select_as_in_oai_pmh(
    database_url, instance, monkeypatch, next_second
):
    monkeypatch.setattr(selection, "BATCH", 2)
    put(instance, {own: article(own) for own in "abcde"}, sets=["x:y"])
    with instance.store.writing() as transaction:
        transaction.items.withdraw(["up/a", "up/b"])
    put(instance, {"h": article("h")}, "hidden", publish=False)
    next_second()
    since = utc_text(now())
    put(instance, {"f": article("f", classifications=(Identifier("msc", "11R18"),))}, "other")
    assert titles(instance) == [*"cdef"]
    assert titles(instance, set_spec="up:x") == [*"cde"]
    assert titles(instance, set_spec="msc:11") == titles(instance, since=since) == ["f"]
    assert (
        titles(instance, set_spec="up", since=since) == titles(instance, since="2999-01-01") == []
    )


def test_each_json_line_names_its_record(instance):
    put(instance, {own: article("Same") for own in "ab"})
    export(instance, "jsonl", "out.jsonl")
    export(instance, "csv", "out.csv")
    lines = [json.loads(line) for line in Path("out.jsonl").read_bytes().splitlines()]
    assert [line["identifier"].rpartition(":")[2] for line in lines] == ["up/a", "up/b"]
    assert all(line["identifier"] in Path("out.csv").read_text("utf-8") for line in lines)


def test_the_help_names_every_format():
    assert set(exports.FORMATS) <= set(re.findall(r"[\w-]+", ldml("export", "--help").stdout))


def test_a_change_during_an_export_is_not_in_it(instance, monkeypatch):
    monkeypatch.setattr(selection, "BATCH", 1)
    put(instance, {"a": article("a"), "b": article("b")})
    outcome = export(instance, "jsonl", "out", lambda n: put(instance, {"b": article(f"new {n}")}))
    assert outcome.records == 2
    assert "new" not in Path("out").read_text("utf-8")


def test_what_enrichment_added_is_exported(instance):
    put(instance, {"a": article("a")})
    about = AboutPerson(Byline("Noether, Emmy"), identifiers=(Identifier("wikidata", "Q7099"),))
    with instance.store.writing() as transaction:
        added = Enrichment(b"", "1", None, Additions((about,)))
        transaction.enrichments.put({("up/a", "authors"): added})
        publisher.publish(transaction, publisher.tasks_from_records(transaction, ["up/a"]))
    export(instance, "jsonl", "out")
    assert "Q7099" in Path("out").read_text("utf-8")


def test_a_source_that_the_settings_withdraw_does_not_get_out(instance):
    put(instance, {"a": article("a")})
    Path("ldml.toml").write_text('[sources.up]\nurl = "https://example.org/oai"\npublish = false')
    with closing(Instance(settings.load())) as reopened:
        assert titles(reopened) == []


@pytest.mark.parametrize(
    ("name", "out", "options", "cause"),
    [
        ("marc", "out", {}, 'no format "marc"'),
        ("saf", "out", {"set_spec": "upp"}, 'no set "upp". The closest are: up'),
        ("saf", "out", {"set_spec": "\x00"}, "no set"),
        ("saf", "out", {"set_spec": "hidden:a"}, "not published"),
        ("saf", "out", {"since": "31.01.2026"}, "not a date"),
        ("saf", "none/out.zip", {}, "no folder"),
        ("saf", ".", {}, "not empty"),
        ("jats", "ldml.db", {}, "is a file"),
        ("jsonl", ".", {}, "is a folder"),
        ("bibtex", "out.zip", {}, "one text file"),
        ("csv", "out.doc", {}, ".xlsx"),
        ("saf", "out", {"collections": ("1/2\n3/4",)}, "handle or UUID"),
        ("saf", "out.zip", {"by_volume": True}, "Name a folder"),
        ("jats", "out", {"download": True}, "only for the format saf"),
        ("dblp", "out.xml", {}, "from 2: Acta; Annals. Name a folder"),
    ],
)
def test_a_wrong_order_is_refused_with_its_cause(instance, name, out, options, cause):
    put(instance, {"a": article("a"), "b": article("b", "Annals")})
    put(instance, {"h": article("h")}, "hidden", publish=False)
    with pytest.raises(SettingsError, match=re.escape(cause)):
        export(instance, name, out, **options)
    assert written() == []


@pytest.mark.parametrize(
    ("name", "out"), [("saf", "out"), ("saf", "out.zip"), ("bibtex", "out"), ("csv", "out.csv")]
)
def test_an_interruption_leaves_nothing(instance, name, out):
    put(instance, {"a": article("a")})
    with pytest.raises(KeyboardInterrupt):
        export(instance, name, out, lambda count: signal.raise_signal(signal.SIGINT))
    assert written() == []


def test_a_full_disk_leaves_the_old_file_and_a_success_replaces_it(instance):
    resource = pytest.importorskip("resource")
    put(instance, {"a": article(os.urandom(100_000).hex())})
    Path("out.zip").write_text("old")
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (50_000, limits[1]))
    try:
        with pytest.raises(LdmlError, match=r"out\.zip was not written.*disk has room"):
            export(instance, "saf", "out.zip")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (written(), Path("out.zip").read_text()) == (["out.zip"], "old")
    export(instance, "saf", "out.zip")
    assert len(files("out.zip")) == 3


def test_output_has_the_permissions_of_any_new_file(instance):
    put(instance, {"a": article("a")})
    Path("plain").mkdir()
    Path("plain/file").touch()
    export(instance, "saf", "out")
    export(instance, "saf", "out.zip")
    assert Path("out").stat().st_mode == Path("plain").stat().st_mode
    assert Path("out.zip").stat().st_mode == Path("plain/file").stat().st_mode


def test_names_are_stable_short_safe_and_distinct_in_any_case():
    keys = [
        "up/a",
        "up/A",
        "up/../../a",
        "up/a%2F",
        "con",
        "up/%D1%8F",
        "up/" + "x" * 900,
        "\ud800",
    ]
    names = [name_for(key) for key in keys]
    assert len(set(names)) == len(keys)
    assert all(re.fullmatch("[a-z0-9][a-z0-9-]{11,60}", name) for name in names)
    assert name_for("ivm/article/12") == "ivm-article-12-7qbla7ddpal2"


@pytest.mark.parametrize(
    ("wanted", "name"),
    [
        ("../x\\Статья 1.PDF", "Статья 1.pdf"),
        ("a\tbundle:X\n.pdf", "a_bundle_X_.pdf"),
        ("-r -s 0 -f x", "r -s 0 -f x.pdf"),
        ("contents", "contents.pdf"),
        ("metadata_x.pdf", "_metadata_x.pdf"),
        ("dublin_core.xml", "_dublin_core.xml"),
        ("scan.DjVu", "scan.djvu"),
        ("NUL.pdf", "_NUL.pdf"),
        ("Taken.pdf", "Taken-2.pdf"),
        ("я" * 300, "я" * 90 + ".pdf"),
    ],
)
def test_a_files_name_cannot_break_an_item(wanted, name):
    assert file_name(wanted, ["taken.pdf"]) == name


def test_a_folder_and_a_zip_hold_the_same_flat_items(instance):
    put(instance, {"a/1": article("a")})
    Path("out").mkdir()
    export(instance, "saf", "out", collections=("123/4", "123/5", "123/4"))
    outcome = export(instance, "saf", "my out.zip", collections=("123/4", "123/5"))
    item, held = name_for("up/a/1"), files("out")
    assert held == files("my out.zip")
    names = ("collections", "contents", "dublin_core.xml", "metadata_oaire.xml")
    assert sorted(held) == [f"{item}/{name}" for name in names]
    assert (held[f"{item}/collections"], held[f"{item}/contents"]) == (b"123/4\n123/5\n", b"")
    assert shlex.split(*outcome.commands) == [
        *("dspace", "import", "--add", "--eperson", "EMAIL", "--source", str(Path.cwd())),
        *("--zip", "my out.zip", "--mapfile", str(Path.cwd() / "my out.zip.map")),
    ]


@pytest.mark.parametrize("name", ["out", "out.zip"])
def test_the_printed_paths_do_not_climb(instance, name):
    put(instance, {"a": article("a")})
    Path("below").mkdir()
    (command,) = export(instance, "saf", f"below/../{name}").commands
    assert ".." not in command
    assert shlex.split(command)[-1] == str(Path.cwd() / f"{name}.map")


def test_an_archive_for_dspace_6_has_its_fields_and_is_imported_again(library, instance):
    record = article("Rings", pages="3-11", identifiers=(Identifier("doi", "10.1000/1"),))
    put(instance, {"a": record})
    result = ldml("export", "saf", "--out", "out.zip", "--dspace6")
    assert (result.returncode, result.stderr) == (0, "")
    assert not re.search(rb'oaire|qualifier="doi"', b"".join(files("out.zip").values()))
    assert ldml("import", "out.zip", "--name", "back").returncode == 0
    assert [each for _, each in library.records("back")] == [record]
    assert "--dspace6" in ldml("export", "saf", "--out", "out.zip").stderr
    assert ldml("export", "csv", "--out", "out.csv", "--dspace6").returncode == 2


def test_each_volume_of_each_journal_has_its_zip(instance):
    records = [article("a"), article("b", volume="2"), article("c", "ACTA."), article("d", "Труды")]
    put(instance, dict(zip("abcde", [*records, Record(titles=(Text("e"),))], strict=True)))
    outcome = export(instance, "saf", "out", by_volume=True)
    sizes = {
        each.name.rpartition("-")[0]: sum(name.endswith("/contents") for name in files(each))
        for each in Path("out").iterdir()
    }
    assert sizes == {"up-acta-vol-1": 2, "up-acta-vol-2": 1, "up-trudy-vol-1": 1, "up-no-volume": 1}
    assert (outcome.records, len(outcome.commands)) == (5, 4)


@needs_shared
@pytest.mark.parametrize("name", ["jats", "eudml-article2", "oai_dc", "dblp", "saf"])
def test_every_xml_file_is_valid(instance, name):
    put(instance, {"a": article("a < b & c"), "A": article("б", "Труды")})
    assert export(instance, name, "out.zip").records == 2
    documents = [xml for file, xml in files("out.zip").items() if file.endswith(".xml")]
    assert len(documents) == (4 if name == "saf" else 2)
    assert all(xml.startswith(b"<?xml ") and not schema_errors(xml) for xml in documents)


def test_lists_hold_every_record(instance):
    put(instance, {"a": article("First"), "b": article("Second")})
    for name, start in (("bibtex", "@article"), ("amsbib", "\\by")):
        export(instance, name, name)
        assert Path(name).read_text("utf-8").count(start) == 2
    export(instance, "csv", "out.csv")
    with Path("out.csv").open(encoding="utf-8-sig", newline="") as file:
        _, first, second = csv.reader(file)
    assert {f"oai:{instance.identifier()}:up/a", "First"} <= set(first)
    assert "Second" in second


def test_the_command_lists_what_dblp_cannot_take_and_succeeds(instance):
    put(instance, {"a": article("Tenth", volume="10"), "b": article("Ninth", volume="9")})
    put(instance, {str(number): article("Undated", published=None) for number in range(22)})
    result = ldml("export", "dblp", "--out", "out.xml", "--json")
    report = json.loads(result.stdout)
    assert (result.returncode, report["records"], len(report["left_out"])) == (0, 2, 22)
    assert result.stderr.count("is left out: it has no year.") == 20
    assert etree.parse("out.xml").xpath("//publ/title/text()") == ["Ninth", "Tenth"]


def test_the_command_names_the_next_step_and_fails_for_a_missing_file(instance, site):
    put(instance, {"a": linked(f"{site.url}/a.pdf"), "b": linked(f"{site.url}/gone")}, url=site.url)
    result = ldml("export", "saf", "--out", "out", "--download")
    assert result.returncode == 1
    assert "out: 2 records, 1 full text, 1 failed download." in result.stdout
    assert "dspace import --add --eperson EMAIL --collection HANDLE --source /" in result.stdout
    assert "up/b has no file" in result.stderr


def test_the_command_says_when_nothing_matches(folder):
    result = ldml("export", "saf", "--out", "out")
    assert (result.returncode, result.stdout, written()) == (0, "", [])
    assert "No served record matches" in result.stderr


def test_a_terminated_command_leaves_nothing(instance):
    asked, ended = threading.Event(), threading.Event()

    def stall(request):
        asked.set()
        ended.wait(60)
        return Reply()

    with serving(stall) as url:
        put(instance, {"a": linked(f"{url}/a.pdf")}, url=url)
        with started("export", "saf", "--out", "out", "--download") as process:
            wait_until(asked.is_set)
            process.terminate()
            assert "Interrupted" in process.stdout.read()
        ended.set()
    assert (process.returncode, written()) == (1, [])


def test_the_database_is_never_overwritten(instance):
    put(instance, {"a": article("One")})
    Path("ldml.db").rename("library")
    for out in ("library", "ldml.db-wal", "ldml.toml"):
        with pytest.raises(SettingsError, match="settings or a database"):
            export(instance, "bibtex", out)
