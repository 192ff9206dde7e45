"""Other programs harvest us, over a real socket."""

import pytest
from lxml import etree
from oaipmh.client import Client
from oaipmh.metadata import MetadataRegistry, oai_dc_reader
from sickle import Sickle

import ldml
from ldml.demo.sample import sample_sources
from tests.support.aggregator import Aggregator, error_of
from tests.support.loopback import serving_app

pytestmark = pytest.mark.one_engine


@pytest.fixture
def library(open_library):
    library = open_library("[repository]\npage_size = 4")
    with sample_sources() as sources:
        for source in sources:
            assert library.harvest(source.url, name=source.name, prefix=source.prefix).complete
    return library


@pytest.fixture
def endpoint(library):
    with serving_app(library.wsgi_app()) as address:
        yield f"{address}/oai"


def titles(library):
    return {identifier: record.title for identifier, record in library.records()}


@pytest.mark.parametrize("method", ["GET", "POST"])
def test_sickle_harvests_everything(library, endpoint, method):
    records = list(Sickle(endpoint, http_method=method).ListRecords(metadataPrefix="oai_dc"))
    live = {r.header.identifier: r.metadata["title"][0] for r in records if not r.deleted}
    assert (live, len(records)) == (titles(library), len(live) + 1)


def test_pyoai_harvests_everything(library, endpoint):
    registry = MetadataRegistry()
    registry.registerReader("oai_dc", oai_dc_reader)
    records = list(Client(endpoint, registry).listRecords(metadataPrefix="oai_dc"))
    live = {
        header.identifier(): metadata["title"][0] for header, metadata, _ in records if metadata
    }
    assert (live, len(records)) == (titles(library), len(live) + 1)


def test_one_ldml_harvests_another_with_no_loss(library, endpoint, folder):
    with ldml.Library(database_url=f"sqlite:///{folder / 'mirror.db'}") as mirror:
        run = mirror.harvest(endpoint, name="instance")
        copies = {identifier.replace(":instance/", ":"): r for identifier, r in mirror.records()}
        page = next(Aggregator(mirror).pages(set="instance:izvestia"))
    assert (run.complete, run.deleted) == (True, 1)
    assert copies == dict(library.records())
    outer = page.find(".//{*}provenance/{*}originDescription")
    assert outer.findtext("{*}baseURL") == endpoint
    assert outer.findtext("{*}originDescription/{*}baseURL").endswith("/izvestia")


def test_empty_library_answers_every_list(folder):
    with ldml.Library() as empty:
        aggregator = Aggregator(empty)
        assert error_of(aggregator.ask("ListSets")) == "noSetHierarchy"
        assert aggregator.titles() == {}
        assert etree.QName(aggregator.ask("Identify")[-1]).localname == "Identify"


def test_library_does_not_harvest_itself(library, endpoint):
    run = library.harvest(endpoint, name="mirror")
    assert (run.new, "this library itself" in run.cause) == (0, True)
