"""Enrichment of a harvested library, on both engines."""

from pathlib import Path

import pytest
from lxml import etree

from catalog.errors import LdmlError, RemoteError
from catalog.link import Basis, Status
from catalog.times import now
from enrichment import batches, enricher
from enrichment.steps.authors import index
from harvester import intake
from ldml import health
from tests.support import reviewing
from tests.support.command import look
from tests.support.enriching import CHEBOTARYOV, KFU, MALEEV, MARKOV, MARKOV_JR, Desk, article
from tests.support.loopback import Reply
from tests.support.shared import SHARED, needs_shared, schema_errors
from tests.support.wikidata import person, redirect

DOWN = Reply(status=503)
on_sqlite = pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)


def served(aggregator, name, prefix="jats"):
    identifier = f"oai:ldml.example.org:up/{name}"
    return aggregator.raw("GetRecord", identifier=identifier, metadataPrefix=prefix).decode()


def a_month_later(monkeypatch):
    monkeypatch.setattr(enricher, "now", lambda: now() + 31 * 86400)


def test_link_reaches_an_incremental_harvester_and_nothing_else_moves(
    desk, aggregator, next_second
):
    desk.harvest(a=article("Н. Г. Чеботарев"), b=article("J. Nobody"))
    next_second()
    since = aggregator.ask("Identify").findtext("{*}responseDate")
    assert desk.enrich().changed == 1
    assert list(aggregator.titles(from_=since)) == ["a"]
    assert CHEBOTARYOV in served(aggregator, "a")

    stamps = aggregator.datestamps()
    next_second()
    assert desk.enrich().seen == 0
    desk.enricher().sync("wikidata")
    assert (desk.enrich().changed, desk.instance.rebuild("up")["unchanged"]) == (0, 2)
    assert aggregator.datestamps() == stamps


def test_link_survives_a_new_harvest_and_only_the_changed_record_is_seen(desk, aggregator):
    desk.enrich(a=article("Н. Г. Чеботарев"), b=article("А. Марковъ", year=1906))
    desk.harvest(a=article("Н. Г. Чеботарев", title="Исправлено"))
    assert "Исправлено" in served(aggregator, "a")
    assert CHEBOTARYOV in served(aggregator, "a")
    assert desk.enrich().seen == 1
    desk.harvest(a=article("Б. М. Гагаев"))
    assert CHEBOTARYOV not in served(aggregator, "a")


@on_sqlite
def test_person_brings_names_dates_and_the_employer_of_that_year(desk):
    printed = ("Н. Г. Чеботарев", "<aff>Одесса</aff>")
    desk.enrich(
        a=article("Н. Г. Чеботарев", year=1930),
        early=article("Н. Г. Чеботарев", year=1918),
        own=article(printed, year=1930),
    )
    author = desk.author("a")
    assert author.names[0].printed == "Н. Г. Чеботарев"
    assert {(n.lang, n.surname, n.origin) for n in author.names[1:]} == {
        ("ru", "Чеботарёв", "wikidata"),
        *((lang, "Chebotaryov", "wikidata") for lang in ("en", "fr", "de")),
        ("", "Chebotarev", "transliterated"),
    }
    births = {(f.value, f.calendar, f.precision) for f in author.facts if f.property == "P569"}
    assert births == {("1894-06-15", "gregorian", "day"), ("1894-06-03", "julian", "day")}
    assert "https://en.wikipedia.org/wiki/Nikolai_Chebotaryov" in [f.value for f in author.facts]
    [employer] = author.affiliations
    assert (employer.organisation, employer.origin) == ("Kazan Federal University", "wikidata")
    assert [each.value for each in employer.identifiers] == ["05256ym39", KFU]
    assert desk.author("early").affiliations == ()
    assert [each.city for each in desk.author("own").affiliations] == ["Одесса"]


@on_sqlite
@needs_shared
def test_chebotaryov_carries_the_content_of_the_papers_figure(desk, wikidata, aggregator):
    wikidata.add(SHARED / "wikidata" / "papers.ttl")
    desk.enricher().sync("wikidata")
    desk.enrich(
        a=article("Н. Г. Чеботарев"), b=article(("Е. К. Липачёв", "<aff>КФУ, Казань</aff>"))
    )
    expected = (
        *("Q21493235", "Q5486169", "Николай Григорьевич Чеботарёв", "1894-06-03", "1947-07-02"),
        *("university teacher", "function theory", "Chebotarev theorem on roots of unity"),
        *("Kazan Federal University", "Academy of Sciences of the USSR", "Doctor of Sciences"),
        *("23095", "chebotarev.nikolai-grigorevich", "OL2252285A"),
    )
    for prefix in ("jats", "eudml-article2"):
        assert [each for each in expected if each not in served(aggregator, "a", prefix)] == []
        [page] = aggregator.pages(metadataPrefix=prefix)
        assert schema_errors(etree.tostring(page)) == []


@on_sqlite
def test_identifier_settles_it_and_a_pasted_one_does_not(desk, wikidata):
    orcid = '<contrib-id contrib-id-type="orcid">0000-0002-1825-0097</contrib-id>'
    mathnet = (
        '<contrib-id contrib-id-type="mathnet">https://www.mathnet.ru/rus/person7</contrib-id>'
    )
    wikidata.add(person("Q9005", {"en": "Eva Outside"}, occupations="Q82594", P4252="7"))
    desk.enrich(
        a=article(("А. Марков", orcid), year=1920),
        b=article(("E. Outside", mathnet)),
        c=article(("А. Марков", orcid), ("Б. Петров", orcid)),
    )
    assert (desk.item("a"), desk.case("a").verdict.basis) == (MARKOV_JR, Basis.IDENTIFIER)
    assert desk.item("b") == "Q9005"
    assert (desk.item("c"), desk.item("c", 1)) == (None, None)


@on_sqlite
def test_sources_own_item_is_never_joined_by_a_namesake(desk, monkeypatch):
    monkeypatch.delenv("LDML_WIKIDATA_ENDPOINT")
    stated = '<contrib-id contrib-id-type="wikidata">Q424242</contrib-id>'
    desk.enrich(a=article(("Н. Г. Чеботарев", stated)))
    assert [each.value for each in desk.author("a").identifiers] == ["Q424242"]


@on_sqlite
def test_long_dead_namesake_in_the_index_does_not_stop_the_search(desk, wikidata, monkeypatch):
    monkeypatch.setenv("LDML_WIKIDATA_API", wikidata.api)
    wikidata.add(person("Q9007", {"ru": "Чеботарёв, Никита Глебович"}, born=1960, occupations=None))
    desk.enrich(a=article("Н. Г. Чеботарев", year=1995))
    assert desk.item("a") == "Q9007"


def test_other_records_of_the_collection_settle_a_doubt_in_either_order(desk):
    desk.enrich(a=article("И. Иванов", year=1910))
    assert desk.case("a").verdict.status is Status.REVIEW
    desk.enrich(b=article("И. П. Иванов", year=1912), c=article("Иванов И.", year=1911))
    assert [desk.item(name) for name in "abc"] == ["Q9002"] * 3
    desk.enrich(b=article("И. С. Иванов", year=1912))
    assert desk.item("a") != "Q9002"


@on_sqlite
def test_linked_organisation_is_evidence_for_the_author(desk):
    desk.enrich("authors", a=article(("И. Иванов", "<aff>КФУ, Казань</aff>"), year=1910))
    assert desk.item("a") is None
    desk.enrich()
    assert desk.item("a") == "Q9002"


@on_sqlite
def test_one_initial_is_not_enough_where_wikidata_knows_few_of_the_authors(desk):
    desk.enrich(a=article("А. Марковъ", year=1906), b=article("Н. Г. Чеботарев"))
    assert desk.item("a") == MARKOV
    strangers = [f"A. Nobod{a}{b}" for a in "bcdfgklmnprstvz" for b in "bcdfgklmnprstvz"]
    desk.enrich(c=article(*strangers), d=article("J. Nobody"))
    assert desk.item("a") is None
    assert "few authors here" in str(desk.case("a").verdict.reason)


@on_sqlite
def test_search_finds_a_scholar_whom_the_index_lacks_and_is_asked_once(desk, wikidata, monkeypatch):
    desk.enrich(a=article("В. А. Малеев"), b=article("Н. Г. Чеботарев"))
    assert (desk.item("a"), wikidata.requests) == (None, [])
    monkeypatch.setenv("LDML_WIKIDATA_API", wikidata.api)
    desk.enrich()
    assert desk.item("a") == MALEEV
    wikidata.requests.clear()
    desk.enrich(c=article("Малѣевъ В. А."))
    assert (desk.item("c"), wikidata.requests) == (MALEEV, [])


def test_outage_delays_a_look_up_and_is_not_stored_as_not_found(desk, wikidata, monkeypatch):
    monkeypatch.setenv("LDML_WIKIDATA_API", wikidata.api)
    wikidata.intercept = lambda request: DOWN
    run = desk.enrich(a=article("В. А. Малеев"), b=article("Н. Г. Чеботарев"))
    assert (run.complete, run.waiting, "ldml enrich" in run.cause) == (False, 1, True)
    assert (desk.case("a"), desk.item("b")) == (None, CHEBOTARYOV)
    wikidata.intercept = lambda request: None
    run = desk.enrich()
    assert (run.complete, run.seen, desk.item("a")) == (True, 1, MALEEV)


@on_sqlite
def test_stale_item_is_refreshed_and_an_outage_takes_nothing_away(desk, wikidata, monkeypatch):
    desk.enrich(a=article("А. Марковъ", year=1906), b=article("Н. Г. Чеботарев"))
    wikidata.add(person(MARKOV, P1556="markov.a-a"))
    assert desk.enrich().seen == 0
    a_month_later(monkeypatch)
    wikidata.intercept = lambda request: DOWN
    assert (desk.enrich().complete, desk.item("a")) == (False, MARKOV)
    wikidata.intercept = lambda request: None
    assert desk.enrich().changed == 1
    assert "markov.a-a" in [each.value for each in desk.author("a").identifiers]


@on_sqlite
def test_merged_item_is_served_under_its_new_id(desk, wikidata, monkeypatch):
    desk.enrich(a=article("А. Марковъ", year=1906))
    wikidata.update(f"DELETE WHERE {{ wd:{MARKOV} ?p ?o }}")
    wikidata.add(redirect(MARKOV, "Q7"), person("Q7", {"ru": "Андрей Марков"}, born=1856))
    a_month_later(monkeypatch)
    desk.enrich()
    assert desk.item("a") == "Q7"


def test_sync_resumes_and_half_an_index_links_nobody(library, upstream, wikidata, monkeypatch):
    desk = Desk(library, upstream)
    monkeypatch.setattr(index, "_AT_ONCE", 2)
    wikidata.intercept = lambda request: DOWN if "Q9002" in request.args["query"] else None
    with pytest.raises(RemoteError, match="to resume"):
        desk.enricher().sync("wikidata")
    desk.enrich(a=article("А. Марковъ", year=1906))
    assert desk.case("a") is None
    wikidata.intercept = lambda request: None
    wikidata.requests.clear()
    assert desk.enricher().sync("wikidata")["people"] == 5
    assert not any(MARKOV in query for query in wikidata.queries)
    desk.enrich()
    assert desk.item("a") == MARKOV
    desk.instance.close()


@on_sqlite
def test_service_that_has_lost_its_people_leaves_the_index_as_it_was(desk, wikidata):
    wikidata.update("DELETE { ?s wdt:P106 ?o } WHERE { ?s wdt:P106 ?o FILTER(?s != wd:Q9002) }")
    with pytest.raises(LdmlError, match="only 1 people"):
        desk.enricher().sync("wikidata")
    desk.enrich(a=article("А. Марковъ", year=1906))
    assert desk.item("a") == MARKOV


@on_sqlite
def test_index_of_an_older_version_is_keyed_again_offline(desk, wikidata, monkeypatch):
    monkeypatch.setattr(index, "KEYS_VERSION", index.KEYS_VERSION + 1)
    desk.enrich(a=article("А. Марковъ", year=1906))
    assert (desk.item("a"), wikidata.requests) == (MARKOV, [])
    assert index.current(desk.instance.store).keys_version == index.KEYS_VERSION


def test_harvest_during_enrichment_is_not_overwritten(desk, aggregator, monkeypatch):
    desk.harvest(a=article("Н. Г. Чеботарев"))
    draft, pending = batches._drafts, [article("Н. Г. Чеботарев", title="Новое")]

    def draft_and_harvest(*arguments):
        drafts = draft(*arguments)
        if pending:
            desk.harvest(a=pending.pop())
        return drafts

    monkeypatch.setattr(batches, "_drafts", draft_and_harvest)
    assert desk.enrich().complete
    assert "Новое" in served(aggregator, "a")
    assert CHEBOTARYOV in served(aggregator, "a")


def test_decision_during_a_harvest_is_not_overwritten(desk, aggregator, monkeypatch):
    desk.enrich(a=article("Н. Г. Чеботарев"))
    prepare = intake.prepare

    def prepare_and_reject(store, source, originals, *arguments):
        batch = prepare(store, source, originals, *arguments)
        if originals:
            reviewing.reject(desk.instance, desk.case("a"), collection=False)
        return batch

    monkeypatch.setattr(intake, "prepare", prepare_and_reject)
    desk.harvest(a=article("Н. Г. Чеботарев", title="Новое"))
    assert "Новое" in served(aggregator, "a")
    assert CHEBOTARYOV not in served(aggregator, "a")


@on_sqlite
def test_unpublished_source_stays_unpublished(desk, aggregator):
    Path("ldml.toml").write_text(f'[sources.up]\nurl = "{desk.upstream.url}"\npublish = false')
    desk.harvest(a=article("Н. Г. Чеботарев"))
    desk.enricher()
    desk.instance.apply_publish_settings()
    desk.enrich()
    assert (desk.item("a"), aggregator.titles()) == (CHEBOTARYOV, {"a": None})


@on_sqlite
def test_schedule_syncs_a_stale_index_and_enriches_once(desk, wikidata, monkeypatch):
    Path("ldml.toml").write_text('[enrichment]\nschedule = "0 0 1 1 *"')
    desk.harvest(a=article("Б. М. Гагаев"))
    wikidata.add(person("Q9006", {"ru": "Гагаев, Борис Михайлович"}, born=1897))
    a_month_later(monkeypatch)
    desk.enricher()
    assert health.scheduled(desk.instance.settings) == ["sync wikidata", "enrich"]
    look(desk.instance)
    assert desk.item("a") == "Q9006"
    desk.harvest(b=article("Б. М. Гагаев"))
    look(desk.instance)
    assert desk.item("b") is None
