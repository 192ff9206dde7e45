import lxml.html
import pytest

from harvester import upkeep
from tests.support.visitor import Visitor

on_sqlite = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
PATH = "/staff/correct/up/a"


@pytest.fixture(autouse=True)
def _harvested(upstream, harvest):
    upstream.put("a", "Misprnt", more="<dc:date>1904</dc:date>")
    harvest()


def form_in(page):
    page = lxml.html.fromstring(page.text) if hasattr(page, "status_code") else page
    return page.find_class("correction")[0]


def save(visitor, form=None, **typed):
    form = form_in(visitor.page(PATH)) if form is None else form
    return visitor.client.post(PATH, data={**dict(form.form_values()), **typed})


def corrections(store):
    with store.reading() as transaction:
        return transaction.corrections.of(["up/a"]).get("up/a", {})


def test_a_correction_outlasts_harvests_until_it_is_withdrawn(
    upstream, harvest, aggregator, curator, store
):
    assert "Nothing has changed" in curator.text(save(curator).location)
    text = curator.text(save(curator, title="Misprint", issue="3-11", msc="14E05").location)
    assert corrections(store) == {"title": "Misprint", "issue": "3-11", "msc": "14E05"}
    assert "Corrected by curator" in text
    assert "The source has “Misprnt”" in text
    upstream.put("a", "Another misprnt")
    harvest()
    assert aggregator.titles() == {"a": "Misprint"}
    save(curator, withdraw=["title", "msc"], volume="7")
    assert corrections(store) == {"issue": "3-11", "volume": "7"}
    assert aggregator.titles() == {"a": "Another misprnt"}
    for key in ("up/none", "up/%00", "../x"):
        assert curator.get(f"/staff/correct/{key}").status_code == 404
        assert curator.post(f"/staff/correct/{key}").status_code == 404


@on_sqlite
def test_every_bad_value_is_marked_and_no_typing_is_lost(curator, store):
    long = "Очень длинная аннотация. " * 1000 + "\n\nКонец."
    bad = {"title": "", "year": "soon", "doi": "x", "url": "javascript:1", "part": "я" * 40_000}
    refused = save(curator, abstract=long, **bad)
    form = form_in(refused)
    assert (refused.status_code, corrections(store)) == (422, {})
    assert set(form.xpath(".//*[@aria-invalid]/@name")) == set(bad)
    assert {name: form.fields[name] for name in bad} == bad
    save(curator, form, title="Misprnt", year="1905", doi="", url="", part="\0")
    assert corrections(store).keys() == {"year", "abstract"}
    assert corrections(store)["abstract"].endswith("аннотация.\n\nКонец.")


@on_sqlite
def test_an_old_form_overwrites_nothing_unseen(app, curator, store):
    second = Visitor(app).log_in("second")
    old = form_in(second.page(PATH))
    save(curator, title="First", year="1905")
    refused = save(second, old, title="Second")
    assert (refused.status_code, "It now reads “First”" in refused.text) == (409, True)
    save(second, form_in(refused))
    save(second, old, volume="2")
    assert corrections(store) == {"title": "Second", "year": "1905", "volume": "2"}
    with store.reading() as transaction:
        signed = transaction.corrections.signatures("up/a")
    assert (signed["title"].curator, signed["year"].curator) == ("second", "curator")


@on_sqlite
def test_a_correction_is_served_at_once_during_a_harvest(curator, store, aggregator):
    with upkeep.exclusively(store, "up"):
        assert save(curator, title="Misprint").status_code == 303
    assert corrections(store) == {"title": "Misprint"}
    assert aggregator.titles()["a"] == "Misprint"
