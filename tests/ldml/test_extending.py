"""A format or a kind of source is one module and one row. The examples come from the manual."""

import re
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

import exports
from catalog.errors import SettingsError
from catalog.record import Record, Text
from crosswalks import formats
from harvester.sources import KINDS, Kind
from ldml import convert
from tests.support.aggregator import Aggregator
from tests.support.command import ldml
from tests.support.loopback import Reply, serving
from tests.support.upstream import NAMESPACES

pytestmark = pytest.mark.one_engine

MANUAL = (Path(__file__).parents[2] / "docs" / "extending.md").read_text("utf-8")
EXAMPLES = re.findall(r"```python\n(.*?)```", MANUAL, re.DOTALL)
FORMAT, FORMAT_ROW, KIND, KIND_ROW, STEP, STEP_ROW = EXAMPLES
EXTENDED = f"""
import crosswalks, harvester.sources
crosswalks.__path__.append("added")
harvester.sources.__path__.append("added")

from crosswalks import titles
from crosswalks.formats import FORMATS, Format
from harvester.sources import KINDS, Kind
FORMATS.append({FORMAT_ROW})
KINDS["index"] = {KIND_ROW}

import enrichment.steps
from enrichment.steps import STEPS, StepKind
enrichment.steps.__path__.append("added")
STEPS["knots"] = {STEP_ROW}

from ldml import cli
cli.main()
"""


@pytest.fixture
def extended(database_url):
    """The command, with the manual's modules and rows."""
    Path("added").mkdir()
    Path("added/titles.py").write_text(FORMAT, "utf-8")
    Path("added/knots.py").write_text(STEP, "utf-8")
    Path("added/index.py").write_text(KIND, "utf-8")

    def run(*arguments, status=0):
        command = [sys.executable, "-c", EXTENDED, *arguments]
        done = subprocess.run(command, capture_output=True, text=True, check=False)
        assert done.returncode == status, done.stderr
        return done.stdout + done.stderr

    return run


def exported(extended):
    extended("export", "titles", "--out", "out.txt")
    lines = Path("out.txt").read_text("utf-8").splitlines()
    Path("out.txt").unlink()
    return sorted(lines)


def test_text_format_is_found_in_a_folder_imported_rebuilt_and_exported(extended):
    Path("in").mkdir()
    Path("in/a.titles").write_text("title: On groups\ntitle: On rings\n")
    extended("import", "in", "--name", "own")
    extended("rebuild")
    assert exported(extended) == ["title: On groups", "title: On rings"]


def test_kind_of_source_is_harvested_swept_and_bound_by_robots_txt(extended):
    pages = {"/index": b"a b", "/a": b"title: On groups", "/b": b"title: On rings"}
    with serving(lambda r: Reply(pages[r.path]) if r.path in pages else Reply(status=404)) as url:
        Path("ldml.toml").write_text(f'[sources.site]\nkind = "index"\nurl = "{url}"')
        extended("harvest")
        assert exported(extended) == ["title: On groups", "title: On rings"]
        pages["/index"] = b"b"
        extended("harvest", "--full")
        assert exported(extended) == ["title: On rings"]
        pages["/robots.txt"] = b"User-agent: *\nDisallow: /b"
        assert "robots.txt forbids" in extended("harvest", status=1)


def test_xml_format_is_chosen_harvested_served_and_converted(
    monkeypatch, upstream, harvest, library
):
    toy = SimpleNamespace(
        NAMESPACE="urn:toy",
        SCHEMA="urn:toy.xsd",
        recognises=lambda root: root.tag == "{urn:toy}title",
        read=lambda root: Record(titles=(Text(root.text),)),
        write=lambda record, key: f'<title xmlns="urn:toy">{record.title}</title>',
    )
    row = formats.Format("toy", xml=toy, offer=formats.Offer(("toy",), "urn:toy"), served=toy)
    monkeypatch.setattr(formats, "FORMATS", [*formats.FORMATS, row])
    monkeypatch.setitem(NAMESPACES, "toy", "urn:toy")
    payload = '<title xmlns="urn:toy">On groups</title>'
    upstream.prefixes = ("oai_dc", "toy")
    upstream.put("a", "Poorer", toy=payload)
    harvest()
    aggregator = Aggregator(library)
    assert b"urn:toy.xsd" in aggregator.raw("ListMetadataFormats")
    assert payload.encode() in aggregator.raw("ListRecords", metadataPrefix="toy")
    assert aggregator.titles() == {"a": "On groups"}
    assert convert(payload.encode(), "toy") == [payload]


def test_kind_checks_its_own_settings(monkeypatch, open_library):
    settings = '[sources.site]\nkind = "toy"\nurl = "http://127.0.0.1"'
    with pytest.raises(SettingsError, match=r"site\.kind is wrong\. Invalid enum value 'toy'\."):
        open_library(settings)

    def check(source):
        raise SettingsError(f"{source.name} needs a journal.")

    monkeypatch.setitem(KINDS, "toy", Kind("toy:Harvest", check))
    with pytest.raises(SettingsError, match="site needs a journal"):
        open_library(settings)


@pytest.mark.parametrize("command", ["show", "convert", "export"])
def test_help_names_the_formats_of_the_table(command):
    printed = " ".join(ldml(command, "--help").stdout.split())
    listed = re.search(r"((?:[\w-]+, ){3,}[\w-]+ or [\w-]+)\.", printed)[1]
    names = exports.FORMATS if command == "export" else formats.served() | formats.notations()
    assert sorted(re.split(", | or ", listed)) == sorted(names)


@pytest.mark.parametrize("argument", ["--help", "status"])
def test_quick_commands_import_no_crosswalk(argument, database_url):
    Path("ldml.toml").write_text('[sources.ivm]\npreset = "mathnet"\njournal = "ivm"')
    command = [sys.executable, "-X", "importtime", "-m", "ldml", argument]
    imported = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "ldml.cli" in imported
    assert "crosswalks" not in imported


def test_names_that_are_stored_with_originals_keep_their_readers():
    assert all(formats.named(n).xml for n in ("volume-xml", "elibrary", "ojs-native", "saf"))
    assert all(formats.named(n).read_text for n in ("row", "bibtex", "amsbib", "mathnet-page"))
    assert formats.named("mathnet-html").read_pages
    assert len({each.name for each in formats.FORMATS}) == len(formats.FORMATS)


def test_step_of_the_manual_adds_its_keyword(extended):
    Path("list.titles").write_text("title: On knots\ntitle: On rings", "utf-8")
    extended("import", "list.titles", "--name", "own")
    extended("enrich", "--only", "knots")
    extended("export", "jsonl", "--out", "out")
    lines = Path("out").read_text("utf-8").splitlines()
    assert ['"origin":"knots"' in line for line in lines] == [False, True]
