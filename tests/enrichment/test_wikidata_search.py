import threading
from unittest.mock import Mock

import pytest

from catalog.errors import RemoteError
from enrichment.authorities.wikidata.search import Found, SearchApi
from tests.support.loopback import Reply
from tests.support.wikidata import item, json_reply, person, serving_wikidata


@pytest.fixture
def wikidata(folder, monkeypatch):
    monkeypatch.setattr("enrichment.authorities.wikidata.search.PACE", 0)
    monkeypatch.setattr("catalog.http.FIRST_WAIT", 0)
    graph = (
        person("Q1", {"ru": "Анна Орлова"}),
        person("Q2", {"ru": "Орлова, Вера"}),
        item("Q3", {"ru": "Орлова"}),
    )
    with serving_wikidata(*graph) as wikidata:
        yield wikidata


@pytest.fixture
def search(wikidata):
    return SearchApi(wikidata.api, "desk@example.org", threading.Event())


def error(code, **headers):
    return json_reply({"error": {"code": code, "info": "Sorry."}}, **headers)


@pytest.mark.parametrize("name", ["Орлова", "Орло\u0301ва", " Орлова\ud800,"])
def test_surname_finds_humans_wherever_it_stands(search, name):
    assert search.find(name, "ru") == Found(("Q1", "Q2"))


def test_prefix_search_follows_when_no_human_has_the_word(wikidata, search):
    assert search.find("Орлов", "ru-petr1708") == Found(("Q2", "Q3"))
    assert wikidata.requests[-1].args["language"] == "ru"
    assert search.find("Nobody", "") == Found((), is_complete=True)


@pytest.mark.parametrize(
    "refusal",
    [
        error("badvalue"),
        error("search-text-disabled"),
        json_reply({"warnings": {"query": {"*": "Unrecognized value"}}}),
        Reply(status=400),
    ],
)
def test_wiki_without_full_text_search_is_asked_for_it_once(wikidata, search, refusal):
    wikidata.faults = [refusal]
    assert search.find("Орлова", "ru") == search.find("Орлова", "ru") == Found(("Q2", "Q3"))
    assert len(wikidata.requests) == 3


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ('-Li OR "Wu"~2 insource:/a*/', "Li or Wu 2 insource a"),
        ("!d'Alembert? \\ Mittag-Leffler", "d'Alembert Mittag-Leffler"),
    ],
)
def test_name_cannot_act_as_search_syntax(wikidata, search, name, words):
    search.find(name, "en")
    assert wikidata.requests[0].args["srsearch"] == f"{words} haswbstatement:P31=Q5"


def test_name_with_no_words_or_past_the_limit_is_not_sent(wikidata, search):
    assert search.find("*?", "en") == Found()
    assert search.find("a" * 251, "en") == Found(is_complete=False)
    assert not wikidata.requests


@pytest.mark.parametrize("has_full_text", [True, False])
@pytest.mark.parametrize("count", [50, 99, 101])
def test_result_says_whether_hits_were_left_unread(wikidata, search, has_full_text, count):
    wikidata.has_full_text_search = has_full_text
    wikidata.add(*(person(f"Q{1000 + n}", {"en": "Smith, J."}) for n in range(count)))
    found = search.find("Smith", "en")
    assert (len(found.ids), found.is_complete) == (min(count, 100), count < 100)


def test_short_pages_are_followed(wikidata, search):
    wikidata.intercept = lambda request: request.args.update(srlimit="1")
    assert search.find("Орлова", "ru") == Found(("Q1", "Q2"))


def test_search_that_timed_out_is_incomplete(wikidata, search):
    wikidata.faults = [json_reply({"warnings": {"search": {}}, "query": {"search": []}})]
    assert not search.find("Орлова", "ru").is_complete


def test_search_does_not_ask_to_be_stopped_by_lag(wikidata, search):
    search.find("Nobody", "en")
    assert ["maxlag" in request.args for request in wikidata.requests] == [False, False]


def test_lag_and_overload_are_waited_out(wikidata, search):
    wait = {"Retry-After": 0}
    wikidata.faults = [error("maxlag", **wait)] * 4 + [Reply(status=429, headers=wait)]
    assert search.find("Орлова", "ru") == Found(("Q1", "Q2"))


@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        (error("maxlag"), "maxlag"),
        (error("cirrussearch-backend-error"), "backend-error"),
        (error("readapidenied"), "readapidenied"),
        (json_reply({}), "no list of hits"),
        (Reply(b"<html>"), "JSON"),
        (Reply(status=403), "refuses us"),
        (Reply(status=404), "HTTP 404"),
        (Reply(status=500), "HTTP 500"),
    ],
)
def test_failure_never_looks_like_not_found(wikidata, search, fault, cause):
    wikidata.intercept = lambda request: fault
    with pytest.raises(RemoteError, match=cause):
        search.find("Орлова", "ru")
    wikidata.intercept = lambda request: None
    assert search.find("Орлова", "ru") == Found(("Q1", "Q2"))


def test_requests_keep_their_pace(wikidata, monkeypatch):
    monkeypatch.setattr("enrichment.authorities.wikidata.search.PACE", 1000)
    stop = Mock(wait=Mock(return_value=False))
    SearchApi(wikidata.api, "desk@example.org", stop).find("Nobody", "en")
    assert sum(call.args[0] > 900 for call in stop.wait.call_args_list) == 1
