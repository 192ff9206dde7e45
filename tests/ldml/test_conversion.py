import json
from pathlib import Path

import pytest
from lxml import etree

import ldml
from tests.support import command, mathnet_pages
from tests.support.loopback import Request
from tests.support.upstream import Upstream, dc, jats

TITLE = "О целых функциях"


def saved_response():
    upstream = Upstream(page_size=9)
    upstream.fill(3)
    upstream.delete("r01")
    upstream.put("bad", oai_dc="")
    return upstream(Request("/", {"verb": "ListRecords", "metadataPrefix": "oai_dc"}, {})).body


def titles(data):
    return [json.loads(line)["titles"][0]["value"] for line in ldml.convert(data, "jsonl")]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1251", "koi8-r"])
@pytest.mark.parametrize(
    "text",
    [
        f'<?xml version="1.0" encoding="UTF-8"?>\r\n{dc(TITLE)}\r\n',
        f'\n<!DOCTYPE article SYSTEM "absent.dtd">{jats(TITLE.replace(" ", "&#32;"))}',
        f"<record><header><identifier>a</identifier></header><metadata>{dc(TITLE)}</metadata></record>",
        f"\\RBibitem{{A}}\n\\by Иванов\n\\paper {TITLE}\n\\jour Журнал\n\\yr 1999\n",
    ],
    ids=["oai_dc", "jats", "record", "amsbib"],
)
def test_format_and_encoding_are_detected(text, encoding):
    assert titles(text.encode(encoding)) == [TITLE]


@pytest.mark.parametrize("ending", ["\r", "\r\n"])
def test_line_endings_do_not_matter(ending):
    lines = ["% a comment", "\\Bibitem{A}", "\\paper On roots", "\\yr 1999"]
    assert titles(ending.join(lines).encode()) == ["On roots"]


def test_mathnet_page_is_read():
    paper = mathnet_pages.Paper()
    assert titles(mathnet_pages.article_page(paper, "rus").encode("cp1251")) == [paper.title.rus]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "it is empty"),
        (b"%PDF-1.4 \xff\x00", "damaged, or is not a PDF"),
        (b"%!PS-Adobe \xff\x00", "not XML"),
        (b"<html><p>Hello</html>", "an HTML page"),
        (b"<marc/>", "no reader knows"),
        (jats(TITLE).encode()[:-30], "beyond repair"),
        (saved_response()[:-30], "cut off"),
        (saved_response(), "record oai:up.example.org:bad"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_unreadable_input_names_its_cause(data, cause):
    with pytest.raises(ldml.LdmlError, match=cause):
        ldml.convert(data, "jats")


def test_command_prints_what_it_can_and_needs_no_database(folder):
    Path("page.xml").write_bytes(saved_response())
    result = command.ldml("convert", "page.xml", "--to", "jats")
    assert (result.returncode, len(etree.fromstring(result.stdout))) == (1, 2)
    assert "oai:up.example.org:bad is left out" in result.stderr
    assert titles(result.stdout.encode()) == ["Title r00", "Title r02"]
    assert [path.name for path in folder.iterdir()] == ["page.xml"]
