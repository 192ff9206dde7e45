"""Real responses, replayed over loopback and read as files."""

import csv
import re

import pytest
from lxml import etree

import ldml
from ldml.conversion import converted
from tests.support.aggregator import titles_in
from tests.support.loopback import Reply
from tests.support.shared import CORPUS, needs_shared, schema_errors
from tests.support.upstream import verb

pytestmark = [needs_shared, pytest.mark.one_engine]


def manifest(wanted):
    if not CORPUS.is_dir():
        return []
    with (CORPUS / "MANIFEST.tsv").open(encoding="utf-8") as stream:
        rows = csv.DictReader(stream, delimiter="\t")
        return [pytest.param(row, id=row["file"]) for row in rows if wanted(row)]


def is_whole_list(row):
    return row["verb"] == "ListRecords" and "unfinished" not in row["file"]


def has_metadata(row):
    is_listing = row["verb"] == "ListIdentifiers" or row["file"].endswith(".yaml")
    is_readable = "unfinished" not in row["file"] and row["prefix"] != "arXivRaw"
    return row["records"] != "0" and not is_listing and is_readable


@pytest.mark.parametrize("row", manifest(is_whole_list))
def test_real_list_is_harvested_whole_and_served_valid(row, upstream, harvest, aggregator):
    # The pages that follow were not captured, so the list ends here.
    body = (CORPUS / row["file"]).read_bytes()
    body = re.sub(rb"<resumptionToken[^>]*(/>|>[^<]*</resumptionToken>)", b"", body)
    upstream.fail(verb("ListRecords"), Reply(body))
    records, deleted = int(row["records"]), int(row["deleted"])

    run = harvest(prefix=row["prefix"])
    assert (run.complete, run.new, run.deleted) == (True, records - deleted, deleted)
    for prefix in ("oai_dc", "jats", "eudml-article2"):
        pages = list(aggregator.pages(metadataPrefix=prefix))
        assert sum(len(titles_in(page)) for page in pages) == records
        assert [error for page in pages for error in schema_errors(etree.tostring(page))] == []


@pytest.mark.parametrize("row", manifest(has_metadata))
def test_real_file_gives_its_records(row):
    data = (CORPUS / row["file"]).read_bytes()
    found = list(converted(data, "jsonl"))
    assert [each.problem for each in found if each.problem] == []
    assert len(found) == int(row["records"])
    assert sum(not each.text for each in found) == int(row["deleted"])


@pytest.mark.parametrize("row", manifest(lambda row: not has_metadata(row)))
def test_real_file_with_no_records_gives_its_proper_error(row):
    name, kind = row["file"], row["verb"]
    if kind.startswith("error"):
        cause = re.search("error-([a-z]+[A-Z][a-zA-Z]+)|$", name)[1] or "OAI-PMH error"
    elif row["prefix"] == "arXivRaw":
        cause = "no reader knows"
    elif name.startswith("broken/"):
        cause = "cut off" if "unfinished" in name else "HTML page"
    else:
        cause = f"answer to {kind}" if kind != "-" else "article|not XML"
    with pytest.raises(ldml.LdmlError, match=cause):
        ldml.convert(CORPUS / name, "jsonl")
