import pytest

from enrichment.authorities.wikidata import search, transport
from tests.support.enriching import GRAPH, Desk
from tests.support.wikidata import serving_wikidata


@pytest.fixture
def wikidata(folder, monkeypatch):
    """Named as the endpoint. The search API is off until a test names it."""
    monkeypatch.setattr(transport, "TRIES", 2)
    monkeypatch.setattr("catalog.http.FIRST_WAIT", 0)
    monkeypatch.setattr(search, "PACE", 0)
    with serving_wikidata(*GRAPH) as served:
        monkeypatch.setenv("LDML_WIKIDATA_ENDPOINT", served.endpoint)
        yield served


@pytest.fixture
def desk(library, upstream, wikidata):
    desk = Desk(library, upstream)
    desk.enricher().sync("wikidata")
    wikidata.requests.clear()
    yield desk
    desk.instance.close()
