"""A well-behaved source."""

import pytest

from catalog.times import utc_text
from tests.support.aggregator import Aggregator
from tests.support.loopback import Reply
from tests.support.upstream import jats, verb


def counts(run):
    assert run.complete, run.cause
    return run.new, run.changed, run.unchanged, run.deleted, run.set_aside


def test_every_page_is_harvested(upstream, harvest, aggregator):
    titles = upstream.fill(8)
    assert counts(harvest()) == (8, 0, 0, 0, 0)
    assert aggregator.titles() == titles


def test_empty_repository_is_a_complete_harvest(harvest):
    assert counts(harvest()) == (0, 0, 0, 0, 0)


@pytest.mark.parametrize("has_seconds", [True, False])
def test_second_run_asks_from_the_sources_own_time(upstream, harvest, aggregator, has_seconds):
    upstream.has_seconds = has_seconds
    titles = upstream.fill(4)
    upstream.clock += 7 * 86400
    started = utc_text(upstream.clock - 3 * 86400)
    harvest()
    upstream.put("r01", "Corrected")
    upstream.delete("r02")
    upstream.put("late")
    upstream.requests.clear()

    assert counts(harvest()) == (1, 1, 0, 1, 0)
    assert upstream.asked("ListRecords")[0]["from"] == (started if has_seconds else started[:10])
    assert aggregator.titles() == titles | {"r01": "Corrected", "r02": None, "late": "Title late"}


def test_datestamp_moves_exactly_when_the_served_record_changes(
    upstream, harvest, aggregator, next_second
):
    upstream.fill(4)
    harvest()
    before = aggregator.datestamps()
    served = aggregator.raw(
        "GetRecord", identifier="oai:ldml.example.org:up/r00", metadataPrefix="jats"
    )
    upstream.put("r00")
    upstream.put("r01", "  Title   r01 ")
    upstream.put("r02", "Corrected")
    upstream.put("r03", sets=["moved"])
    next_second()

    assert counts(harvest()) == (0, 2, 2, 0, 0)
    after = aggregator.datestamps()
    assert {name for name in before if before[name] != after[name]} == {"r02", "r03"}
    again = aggregator.raw(
        "GetRecord", identifier="oai:ldml.example.org:up/r00", metadataPrefix="jats"
    )
    assert again.partition(b"<GetRecord>")[2] == served.partition(b"<GetRecord>")[2]


def test_deleted_record_keeps_its_sets_and_may_return(upstream, harvest, aggregator):
    upstream.put("a", sets=["algebra:groups"], more="<dc:subject>msc:20D05</dc:subject>")
    harvest()
    upstream.delete("a")
    harvest()
    for spec in ("up", "up:algebra", "up:algebra:groups", "msc", "msc:20"):
        assert aggregator.titles(set=spec) == {"a": None}
    upstream.put("a")
    assert counts(harvest()) == (1, 0, 0, 0, 0)
    assert aggregator.titles() == {"a": "Title a"}


def test_each_set_has_its_own_watermark(upstream, harvest, aggregator):
    upstream.put("a", sets=["x"])
    upstream.put("b", sets=["y"])
    harvest(sets=["x"])
    assert set(aggregator.titles()) == {"a"}
    harvest(sets=["y"], full=True)
    assert aggregator.titles() == {"a": "Title a", "b": "Title b"}


def test_richest_format_is_taken_and_what_it_lacks_comes_as_dublin_core(
    upstream, harvest, aggregator
):
    upstream.prefixes = ("marc", "oai_dc", "jats")
    upstream.put("article", "Poor", jats=jats("Rich"))
    upstream.put("book", "Only in Dublin Core")
    assert counts(harvest()) == (2, 0, 0, 0, 0)
    assert counts(harvest(full=True))[:2] == (0, 0)
    assert aggregator.titles() == {"article": "Rich", "book": "Only in Dublin Core"}


def test_failing_list_of_formats_does_not_lower_the_format(upstream, harvest, aggregator):
    upstream.prefixes = ("oai_dc", "jats")
    upstream.put("a", "Poor", jats=jats("Rich"))
    harvest()
    upstream.fail(verb("ListMetadataFormats"), Reply(status=500))
    assert harvest(full=True).complete
    assert aggregator.titles() == {"a": "Rich"}


def test_format_that_the_source_lacks_is_named(harvest):
    run = harvest(prefix="marc")
    assert not run.complete
    assert "cannotDisseminateFormat" in run.cause


def test_identifiers_that_end_alike_stay_apart(upstream, harvest, aggregator):
    upstream.put("1", "First")
    upstream.records["oai:other.example.org:1"] = upstream.records["oai:up.example.org:1"]
    upstream.put("том 1%", "Odd")
    harvest()
    assert aggregator.titles() == {
        "1": "First",
        "oai:other.example.org:1": "First",
        "%D1%82%D0%BE%D0%BC%201%25": "Odd",
    }


def test_pasted_address_of_a_response_is_understood(upstream, library):
    upstream.put("a", sets=["x"])
    upstream.put("b")
    run = library.harvest(f"{upstream.url}?verb=ListRecords&metadataPrefix=oai_dc&set=x")
    assert (run.source, run.new) == ("127.0.0.1", 1)


def test_password_in_the_address_is_sent_but_never_served(upstream, library, aggregator):
    upstream.put("a")
    library.harvest(upstream.url.replace("//", "//reader:secret@"), name="up")
    assert upstream.requests[-1].headers["Authorization"].startswith("Basic ")
    assert b"secret" not in aggregator.raw("ListRecords", metadataPrefix="oai_dc")


def test_unpublished_source_is_held_but_not_served(upstream, open_library):
    titles = upstream.fill(2)
    toml = f'[sources.up]\nurl = "{upstream.url}"\npublish = '
    hidden = open_library(toml + "false")
    hidden.harvest("up")
    assert len(list(hidden.records())) == 2
    assert Aggregator(hidden).titles() == {}
    assert Aggregator(open_library(toml + "true")).titles() == titles
    assert Aggregator(open_library(toml + "false")).titles() == dict.fromkeys(titles)


def test_withdrawn_source_stays_withdrawn_when_dropped_from_the_settings(upstream, open_library):
    titles = upstream.fill(2)
    toml = f'[sources.up]\nurl = "{upstream.url}"\n'
    open_library(toml).harvest("up")
    open_library(toml + "publish = false").wsgi_app()
    assert Aggregator(open_library("")).titles() == dict.fromkeys(titles)


def test_dml_cz_is_harvested_set_by_set_with_its_books(upstream, open_library):
    upstream.prefixes = ("oai_dc", "jats")
    upstream.put("article", jats=jats("An article"), sets=["journal"])
    upstream.put("book", "A book", sets=["books"])
    upstream.fail(
        lambda request: (
            request.verb.startswith("List") and request.args.keys() == {"verb", "metadataPrefix"}
        ),
        upstream.error("noRecordsMatch"),
    )
    upstream.fail(
        lambda request: request.verb == "ListRecords" and request.args.get("set") == "books",
        upstream.error("cannotDisseminateFormat"),
    )
    library = open_library(f'[sources.cz]\npreset = "dml-cz"\nurl = "{upstream.url}"\npace = 0')
    assert library.harvest("cz").complete
    assert Aggregator(library).titles() == {"article": "An article", "book": "A book"}


def test_numdam_record_without_a_year_gets_it_from_its_identifier(upstream, library, harvest):
    upstream.put("x", oai_dc=jats("Sans date"))
    upstream.records["oai:numdam.org:ABC_1971-1972__14__5_0"] = upstream.records[
        "oai:up.example.org:x"
    ]
    harvest()
    years = {key.partition("/")[2]: record.published for key, record in library.records()}
    assert (years["x"], years["ABC_1971-1972__14__5_0"].year) == (None, 1971)


def test_return_to_a_richer_format_replaces_the_poorer_records(upstream, harvest, aggregator):
    upstream.prefixes = ("oai_dc", "jats")
    upstream.put("a", "Poor", jats=jats("Rich"))
    for prefix, title in [("jats", "Rich"), ("oai_dc", "Poor"), ("jats", "Rich")]:
        harvest(prefix=prefix)
        assert aggregator.titles() == {"a": title}


@pytest.mark.parametrize("typo", [{"prefix": "zz"}, {"sets": ["zz"]}, {"path": "/zz"}], ids=str)
def test_typing_mistake_does_not_replace_what_worked(upstream, library, harvest, typo):
    upstream.put("a", sets=["x"])
    upstream.clock += 7 * 86400
    upstream.fail(lambda request: request.path != "/oai", Reply(status=404))
    harvest()
    options = dict(typo)
    cause = library.harvest(upstream.url + options.pop("path", ""), name="up", **options).cause
    assert ". Check the " in cause
    upstream.put("b")
    run = library.harvest("up")
    assert (run.complete, run.new, run.unchanged) == (True, 1, 0)
