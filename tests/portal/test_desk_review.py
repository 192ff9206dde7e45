import pytest

from tests.support import doubts
from tests.support.enriching import MARKOV, MARKOV_JR
from tests.support.visitor import Visitor

on_sqlite = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


@pytest.fixture
def library(library, upstream):
    doubts.stock(library, upstream)
    return library


def form_at(visitor, path="/staff/review", **arguments):
    return visitor.page(path, **arguments).get_element_by_id("decision")


def press(visitor, form, **fields):
    return visitor.client.post(form.action, data={**dict(form.form_values()), **fields})


def record(library, name):
    return dict(library.records())[f"oai:ldml.example.org:up/{name}"]


def item(library, name):
    return [each.value for each in record(library, name).contributors[0].identifiers]


def test_a_candidate_is_accepted_under_the_accounts_name_and_undone(library, curator):
    text = curator.text("/staff/review")
    assert "Andrey Markov 1856–1922" in text
    assert "Worked atMoscow (1927–1979)" in text
    assert "the year of publication is not known" in text
    assert curator.page("/staff/review").xpath("//main//script") == []
    form = form_at(curator)
    following = curator.page(press(curator, form, accept=MARKOV, collection="on").location)
    assert item(library, "law") == item(library, "chains") == [MARKOV]
    assert following.get_element_by_id("decision").action != form.action
    assert curator.page(form.action).xpath("//ol//b/text()") == ["curator"]

    [last] = following.xpath("//form[.//@name='undo']")
    assert "Андрей Андреевич Марков" in last.text_content()
    assert "The decision is withdrawn" in curator.text(press(curator, last, undo="").location)
    assert item(library, "law") == item(library, "chains") == []
    for odd in ("\0", "%", "я" * 9000, "9" * 40):
        assert curator.get("/staff/review", find=odd, page=odd, step=odd).status_code == 200
        assert curator.get("/staff/review", source=f"x{odd}").status_code == 404


@on_sqlite
def test_a_stale_form_changes_nothing_and_says_why(app, library, upstream, harvest, curator):
    second = Visitor(app).log_in("second")
    late = form_at(second, step="authors")
    press(curator, form_at(curator), accept=MARKOV_JR)
    for button in ({"accept": MARKOV}, {"reject": ""}, {"undo": ""}):
        text = second.text(press(second, late, **button).location)
        assert "curator has dealt with this case since you opened it" in text
    assert sorted([item(library, "law"), item(library, "chains")]) == [[], [MARKOV_JR]]
    press(second, form_at(second, late.action), reject="")
    assert item(library, "law") == item(library, "chains") == []
    assert second.page(late.action).xpath("//ol//b/text()") == ["second", "curator"]

    form = form_at(curator, step="affiliations")
    upstream.delete("branch")
    harvest()
    assert "That case is gone" in curator.text(press(curator, form, reject="").location)


@on_sqlite
def test_a_typed_id_is_checked_and_a_bad_one_is_kept_in_its_field(library, curator):
    [link] = curator.page("/staff/review", find="oai:ldml.example.org:up/law").xpath("//th/a/@href")
    form = form_at(curator, link)
    for typed in ("Markov", "Q1 Q2", "", "Q\0", "Q" + "9" * 5000):
        refused = press(curator, form, ids=typed)
        assert (refused.status_code, "as Q176659" in refused.text) == (422, True)
    assert 'value="Markov"' in press(curator, form, ids="Markov").text
    assert "no decision to undo" in curator.text(press(curator, form, undo="").location)
    press(curator, form, ids="https://www.wikidata.org/wiki/Q42")
    assert (item(library, "law"), item(library, "chains")) == (["Q42"], [])
    assert "Q42" in form_at(curator, link).text_content()


@on_sqlite
def test_affiliations_and_duplicates_are_decided_the_same_way(library, curator):
    for step in ("affiliations", "works", "authors"):
        page = curator.page("/staff/review", step=step, lang="ru")
        assert set(page.find_class("reasons")[0].xpath(".//@lang")) == {"ru"}
    curator.get("/staff/review", lang="en")
    form = form_at(curator, step="affiliations")
    assert press(curator, form, ids="local:nowhere").status_code == 422
    done = press(curator, form, accept=doubts.ACADEMY)
    assert "Nothing is in doubt" in curator.text(done.location)
    [place] = record(library, "branch").contributors[0].affiliations
    assert doubts.ACADEMY in [each.value for each in place.identifiers]

    form = form_at(curator, step="works")
    assert press(curator, form, accept="up/law").status_code == 400
    press(curator, form, accept=form.xpath(".//button[@name='accept']/@value")[0], collection="on")
    assert [each.kind for each in record(library, "twin").relations] == ["same-work"]
