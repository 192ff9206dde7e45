"""Comments and processing instructions stay in the original, and change nothing that is read."""

import base64
import re
from contextlib import closing

import pytest

from harvester.importing.detection import contents_of
from harvester.sources.oai.response import parse_response
from ldml import lookup, settings
from ldml.instance import Instance
from publishing.reading import derive
from tests.support.importing import counts, load, records, write
from tests.support.loopback import Reply
from tests.support.shared import CORPUS, needs_shared
from tests.support.upstream import dc, jats, verb

pytestmark = pytest.mark.one_engine

ASIDES = "<!-- <html> <OAI-PMH> <record><header></record> <resumptionToken> --><?page 5?>"
PDF = base64.b64encode(b"%PDF-1.4 rings").decode()
FILES = {
    "jats": jats("On rings"),
    "fragment": "<x><article-meta><volume>4</volume></article-meta>"
    "<ref-list><ref><mixed-citation>Gauss</mixed-citation></ref></ref-list></x>",
    "ours": f"<records>{dc('On rings')}</records>",
    "oai": "<record><header><identifier>oai:x:1</identifier></header>"
    f"<metadata>{dc('On &lt;i&gt;rings&lt;/i&gt;')}</metadata></record>",
    "volume": '<volume><year>1999</year><paper id="1"><title>On rings</title></paper></volume>',
    "repaired": "<volume><paper><title>Rings & fields</title></paper></volume>",
    "elibrary": "<journal><issue><articles><article><artTitles><artTitle>On rings</artTitle>"
    "</artTitles></article></articles></issue></journal>",
    "ojs": '<article><title locale="en">On rings</title>'
    f"<galley><file><embed>{PDF}</embed></file></galley></article>",
    "dublin_core": '<dublin_core><dcvalue element="title">On rings</dcvalue></dublin_core>',
}


def riddled(xml):
    """With asides after every tag but the last, and inside every text."""
    xml = re.sub(r"(?<=>)([\w:]{2})(?=[^<>]*<)", "\\1\0", xml)
    return re.sub(r"(?<!\?)>(?=.*<)", ">\0", xml, flags=re.DOTALL).replace("\0", ASIDES)


def original(identifier):
    with closing(Instance(settings.load())) as instance:
        return lookup.original_bytes(instance, identifier).decode()


@pytest.mark.parametrize("title", ["On rings", "Rings & fields"])
def test_a_harvest_keeps_them_wherever_they_stand(upstream, harvest, library, title):
    upstream.fill(4, sets=["algebra"])
    upstream.put("last", title)
    harvest()
    clean = dict(library.records())
    upstream.fail(lambda request: True, lambda reply: Reply(riddled(reply.body.decode()).encode()))
    result = library.harvest(upstream.url, name="riddled")
    assert result.complete
    assert [record for _, record in library.records("riddled")] == list(clean.values())
    for name in ("r00", "r03", "last"):
        assert f"<metadata>{ASIDES}<oai_dc:dc" in original(f"riddled/{name}")


@pytest.mark.parametrize("answer", ["GetRecord", "ListRecords"])
@pytest.mark.parametrize("title", ["On rings", "Rings & fields"])
def test_a_header_and_a_token_are_read_through_them(answer, title):
    page = riddled(
        f"<OAI-PMH><{answer}><record><header><identifier>oai:x:1</identifier>"
        f"<setSpec>algebra</setSpec></header><metadata>{dc(title)}</metadata></record>"
        f"<resumptionToken>next</resumptionToken></{answer}></OAI-PMH>"
    )
    response = parse_response((ASIDES + page).encode())
    (sent,) = response.originals
    assert (sent.identifier, sent.sets, response.token) == ("oai:x:1", ("algebra",), "next")
    assert (derive(sent).record.title, response.repairs) == (title, ())
    assert riddled(dc(title)).encode() in sent.content


@pytest.mark.parametrize(("opening", "ending"), [("<!--", "-->"), ("<?a ", "?>")])
def test_one_left_open_hides_no_later_record(upstream, harvest, aggregator, opening, ending):
    upstream.put("a", f"R & {opening}")
    upstream.put("b", "Between")
    upstream.put("c", f"{ending} & D")
    upstream.fail(verb("GetRecord"), Reply(b"", 404))
    harvest()
    assert aggregator.titles()["b"] == "Between"


def test_a_cdata_section_is_kept_and_declares_no_encoding(upstream, harvest, aggregator):
    section = '<![CDATA[Кольца <?xml version="1.0" encoding="koi8-r"?>]]>'
    upstream.put("a", section)
    harvest()
    assert section in original("up/a")
    assert aggregator.titles() == {"a": section[9:-3]}
    (sent,) = contents_of("a.xml", original("up/a").encode()).originals
    assert derive(sent).repairs == ()


@pytest.mark.parametrize("name", FILES)
def test_an_import_keeps_them_and_reads_the_same(library, name):
    load(write(f"clean/{name}.xml", FILES[name]).parent, name="clean")
    report = load(write(f"riddled/{name}.xml", ASIDES + riddled(FILES[name])).parent)
    ((identifier, record),) = library.records("own")
    assert [record] == [each for _, each in library.records("clean")]
    assert counts(report) == {"new": 1}
    assert re.search(f">\\w*{re.escape(ASIDES)}\\w", original(identifier))


@pytest.mark.parametrize("name", ["jats", "dublin_core"])
def test_a_file_of_one_record_keeps_those_around_it(library, name):
    load(write(f"item/{name}.xml", f"<!--before-->{FILES[name]}<?after?>").parent)
    ((identifier, _),) = library.records()
    assert re.search("<!--before--><.*><\\?after ?\\?>", original(identifier))


def test_an_embedded_pdf_is_read_through_them_and_left_out_of_the_original():
    contents = contents_of("a.xml", riddled(FILES["ojs"]).encode())
    assert list(contents.embedded.values()) == [b"%PDF-1.4 rings"]
    assert PDF[2:].encode() not in contents.pieces[0].content


def test_a_record_that_differs_only_in_them_is_the_same_record(library):
    load(write("a.xml", jats("Preface")), write("b.xml", jats("Pre<!-- b -->face")))
    load(write("c.xml", jats("<![CDATA[Preface]]>")))
    assert len(records(library)) == 1


@pytest.mark.parametrize(
    "formula", ["<?CDATA $L^p$?>", "\n<?MathJax on?><?TeX L^p?>\n", "L^p<?CDATA $L^p$?>"]
)
def test_a_formula_in_an_instruction_is_read_once(library, formula):
    title = f"On <inline-formula><tex-math>{formula}</tex-math></inline-formula> spaces"
    load(write("a.xml", jats(title)))
    assert [record.title for record in records(library).values()] == ["On $L^p$ spaces"]


@needs_shared
@pytest.mark.parametrize(
    "name", ["dspace/cuni-getrecord-xoai", "dspace/whoas-dim-records", "ojs/tamu-jume-33"]
)
def test_real_records_read_the_same_with_them(name):
    text = (CORPUS / f"{name}.xml").read_text("utf-8")
    clean, full = (
        [derive(each) for each in contents_of("a.xml", xml.encode()).originals]
        for xml in (text, riddled(text))
    )
    assert clean == full != []
