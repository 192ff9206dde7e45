import gzip
import re

import pytest
from lxml import etree

from catalog.times import parse_instant, utc_text
from tests.support.aggregator import Aggregator, error_of, titles_in
from tests.support.shared import needs_shared, schema_errors

FIRST = "oai:ldml.example.org:up/r00"
LIST = "verb=ListRecords&metadataPrefix=oai_dc"
ERRORS = {
    "badVerb": ["", "verb=", "verb=identify", "verb=Identify&verb=Identify", "verb=%00%ff"],
    "badArgument": [
        "verb=Identify&colour=red",
        "verb=Identify&%01%3C=1",
        "verb=Identify&resumptionToken=x",
        "verb=GetRecord&metadataPrefix=oai_dc",
        "verb=ListRecords",
        "verb=ListRecords&metadataPrefix=a+b",
        "verb=ListSets&resumptionToken=",
        f"{LIST}&metadataPrefix=oai_dc",
        f"{LIST}&resumptionToken=x",
        f"{LIST}&set=",
        f"{LIST}&set=a::b",
        f"{LIST}&set=a%0A",
        f"{LIST}&from=2020-02-30",
        f"{LIST}&from=0000-01-01",
        f"{LIST}&from=2020-1-1",
        f"{LIST}&until=2020-01-01T00:00:00",
        f"{LIST}&until=2020-01-01T00:00:00%2B03:00",
        f"{LIST}&from=2020-01-01&until=2021-01-01T00:00:00Z",
        f"{LIST}&from=2021-01-01&until=2020-01-01",
    ],
    "badResumptionToken": [
        "verb=ListRecords&resumptionToken=junk",
        "verb=ListIdentifiers&resumptionToken=%22%3C%00%D1%8F",
        "verb=ListSets&resumptionToken=x",
    ],
    "cannotDisseminateFormat": [
        "verb=ListIdentifiers&metadataPrefix=marc",
        f"verb=GetRecord&metadataPrefix=marc&identifier={FIRST}",
    ],
    "idDoesNotExist": [
        "verb=GetRecord&metadataPrefix=jats&identifier=up/r00",
        "verb=GetRecord&metadataPrefix=jats&identifier=invalid%22id%25[",
        f"verb=ListMetadataFormats&identifier={FIRST}%00",
        f"verb=ListMetadataFormats&identifier={FIRST}'+OR+'1'='1",
    ],
    "noRecordsMatch": [f"{LIST}&set=none", f"{LIST}&until=0001-01-01", f"{LIST}&from=9999-12-31"],
}
ANSWERS = [
    "verb=Identify",
    "verb=ListSets",
    "verb=ListMetadataFormats",
    f"verb=ListMetadataFormats&identifier={FIRST}",
    "verb=ListIdentifiers&metadataPrefix=jats&set=up:odd~20set",
    *(f"verb=ListRecords&metadataPrefix={p}" for p in ("oai_dc", "jats", "eudml-article2")),
    f"verb=GetRecord&metadataPrefix=eudml-article2&identifier={FIRST}",
]


@pytest.fixture
def library(open_library, upstream):
    library = open_library("[repository]\npage_size = 3")
    upstream.fill(7, sets=["a:b", "odd set"], more="<dc:subject>msc:11R18</dc:subject>")
    upstream.delete("r06")
    library.harvest(upstream.url, name="up")
    return library


def test_each_error_has_its_code_and_status_200(aggregator):
    for code, queries in ERRORS.items():
        for query in queries:
            response = aggregator.client.get(f"/oai?{query}")
            root = etree.fromstring(response.data)
            assert (query, response.status_code, error_of(root)) == (query, 200, code)
            is_echoed = bool(root.find("{*}request").attrib)
            assert is_echoed == (code not in ("badVerb", "badArgument"))


@needs_shared
def test_every_kind_of_response_is_valid(aggregator):
    for query in [*ANSWERS, *(query for queries in ERRORS.values() for query in queries)]:
        assert (query, schema_errors(aggregator.client.get(f"/oai?{query}").data)) == (query, [])


def test_post_answers_as_get_does(aggregator):
    form = "application/x-www-form-urlencoded"
    for query in ANSWERS:
        posted = aggregator.client.post("/oai", data=query, content_type=form).data
        got = aggregator.client.get(f"/oai?{query}").data
        assert error_of(etree.fromstring(posted)) is None
        assert posted.partition(b"<request")[2] == got.partition(b"<request")[2]


def test_pages_carry_size_and_cursor_and_end_in_an_empty_token(aggregator):
    tokens = [root.find("*/{*}resumptionToken") for root in aggregator.pages()]
    assert [(t.get("cursor"), t.get("completeListSize")) for t in tokens] == [
        ("0", "7"),
        ("3", "7"),
        ("6", "7"),
    ]
    assert all(re.fullmatch(r"[A-Za-z0-9_-]+", token.text) for token in tokens[:-1])
    assert tokens[-1].text is None


def test_token_survives_a_restart_and_nothing_else(aggregator, open_library):
    token = next(aggregator.pages()).findtext("*/{*}resumptionToken")
    restarted = Aggregator(open_library())
    assert len(titles_in(restarted.ask("ListRecords", resumptionToken=token))) == 4
    damaged = token[:-9] + ("A" if token[-9] != "A" else "B") + token[-8:]
    for verb, wrong in [("ListIdentifiers", token), ("ListRecords", damaged)]:
        assert error_of(restarted.ask(verb, resumptionToken=wrong)) == "badResumptionToken"


def test_change_during_paging_hides_no_record(aggregator, upstream, harvest):
    pages = aggregator.pages()
    seen = dict(titles_in(next(pages)))
    upstream.put("r00", "Edited after it was sent")
    upstream.put("r04", "Edited before it was sent")
    harvest()
    seen.update(pair for root in pages for pair in titles_in(root))
    assert seen == aggregator.titles()


def test_date_bounds_are_inclusive(aggregator, upstream, harvest, next_second):
    next_second()
    upstream.put("late")
    harvest()
    stamp = aggregator.datestamps()["late"]
    before, after = (utc_text(parse_instant(stamp) + step) for step in (-1, 1))
    assert set(aggregator.titles(from_=stamp, until=stamp)) == {"late"}
    assert len(aggregator.titles(until=before)) == 7
    assert aggregator.titles(from_=after) == {}
    assert aggregator.titles(from_=stamp, set="up:a") == {}
    assert "late" in aggregator.titles(from_=stamp[:10], until=stamp[:10])


def test_sets_are_listed_with_their_ancestors_and_names(aggregator):
    names = {
        each.findtext("{*}setSpec"): each.findtext("{*}setName")
        for root in aggregator.pages("ListSets")
        for each in root.iter("{*}set")
    }
    assert names == {
        "distinct": "One record for each work",
        "msc": "Mathematics Subject Classification",
        "msc:11": "Number theory",
        "up": "Upstream",
        "up:a": "up:a",
        "up:a:b": "On a:b",
        "up:odd~20set": "On odd set",
    }


def test_payload_parses_when_cut_out_as_text(aggregator):
    for prefix in ("oai_dc", "jats", "eudml-article2"):
        raw = aggregator.raw("GetRecord", identifier=FIRST, metadataPrefix=prefix)
        payload = etree.fromstring(re.search(rb"<metadata>(.*)</metadata>", raw, re.DOTALL)[1])
        assert payload.tag == etree.fromstring(raw).find(".//{*}metadata/*").tag


def test_gzip_is_sent_only_to_those_who_ask(aggregator):
    def get(accepted):
        return aggregator.client.get(f"/oai?{LIST}", headers={"Accept-Encoding": accepted})

    assert len(titles_in(etree.fromstring(gzip.decompress(get("gzip, br").data)))) == 3
    assert get("gzip").headers["Content-Encoding"] == "gzip"
    assert "Content-Encoding" not in get("gzip;q=0, identity").headers


def test_base_url_is_the_public_one(aggregator, open_library):
    def base_url(client):
        headers = {
            "X-Forwarded-Proto": "https",
            "X-Forwarded-Host": "dml.example.org",
            "X-Forwarded-Prefix": "/hub",
        }
        root = etree.fromstring(client.get("/oai?verb=Identify", headers=headers).data)
        assert root.findtext("{*}request") == root.findtext("*/{*}baseURL")
        return root.findtext("{*}request")

    assert base_url(aggregator.client) == "https://dml.example.org/hub/oai"
    fixed = open_library('[repository]\nbase_url = "https://example.org/x/oai"')
    assert base_url(Aggregator(fixed).client) == "https://example.org/x/oai"


def test_sample_identifier_exists(aggregator):
    sample = aggregator.ask("Identify").findtext(".//{*}sampleIdentifier")
    assert error_of(aggregator.ask("GetRecord", identifier=sample, metadataPrefix="jats")) is None
