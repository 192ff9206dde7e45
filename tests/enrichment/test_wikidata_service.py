import re
import threading

import pytest

from catalog.errors import RemoteError
from enrichment.authorities.wikidata import service as service_module
from enrichment.authorities.wikidata.entity import Entity, Label, Statement, Time
from enrichment.authorities.wikidata.service import QueryService
from tests.support.shared import SHARED, needs_shared
from tests.support.wikidata import (
    MATHEMATICIAN,
    NO_VALUE,
    UNKNOWN,
    Claim,
    Date,
    item,
    organisation,
    person,
    redirect,
    serving_wikidata,
)


@pytest.fixture
def wikidata(folder):
    with serving_wikidata() as wikidata:
        yield wikidata


@pytest.fixture
def service(wikidata):
    return QueryService(wikidata.endpoint, "desk@example.org", threading.Event())


@pytest.fixture
def read(wikidata, service):
    def read_person(*arguments, **facts):
        wikidata.add(person("Q100", *arguments, occupations=None, **facts))
        return service.people(["Q100"])["Q100"]

    return read_person


def test_person_has_terms_in_our_languages_only(read):
    found = read(
        {"mul": "Anna Orlova", "ru": "Орлова, Анна", "ja": "オルロワ"},
        aliases={"uk": "Ганна Орлова", "de": ["Orlowa", "A. Orlowa"], "pl": "Orłowa"},
        descriptions={"en": "geometer", "fr": "géomètre"},
        wikipedia={"ru": "Орлова", "pl": "Orłowa"},
    )
    assert found == Entity(
        "Q100",
        labels=(Label("Anna Orlova", "mul"), Label("Орлова, Анна", "ru")),
        aliases=(Label("A. Orlowa", "de"), Label("Orlowa", "de"), Label("Ганна Орлова", "uk")),
        descriptions=(Label("geometer", "en"),),
        wikipedia=(Label("https://ru.wikipedia.org/wiki/Орлова", "ru"),),
    )


def test_other_languages_stand_in_for_a_missing_label_once_for_each_spelling(read):
    found = read({"it": "Ugo Neri", "es": "Ugo Neri"}, aliases={"it": "U. Neri", "ru": "Нери"})
    assert found.labels == (Label("Ugo Neri", "es"),)
    assert found.aliases == (Label("U. Neri", "it"), Label("Нери", "ru"))


def test_only_a_few_foreign_names_are_kept(read):
    labels = {f"x{letter}": f"Neri {letter}" for letter in "abcdefghijklmnop"}
    assert len(read(labels).labels) == 10


def test_value_carries_its_labels_and_ror_and_is_fetched_once(wikidata, service, read):
    wikidata.add(organisation("Q77", {"en": "Volga Institute", "ja": "学院"}, ror="05256ym39"))
    labels = (Label("Volga Institute", "en"),)
    expected = (Statement("P108", item="Q77", labels=labels, ror="05256ym39", start=1927),)
    assert read(employers=Claim("Q77", 1927)).statements == expected
    assert service.people(["Q100"])["Q100"].statements == expected
    assert sum("wd:Q77 " in query for query in wikidata.queries) == 1


def test_outranked_values_are_kept_only_for_periods_and_deprecated_ones_never(read):
    ranks = [Claim("Q1", rank="preferred"), Claim("Q2"), Claim("Q3", rank="deprecated")]
    born = [Claim(Date(1801), rank="preferred"), 1802, Claim(Date(1803), rank="deprecated")]
    assert read(employers=ranks, P101=ranks, born=born).statements == (
        Statement("P101", item="Q1"),
        Statement("P108", item="Q1"),
        Statement("P108", item="Q2", is_best=False),
        Statement("P569", time=Time(1801)),
    )


def test_each_period_with_one_employer_is_kept_in_order(read):
    periods = [Claim("Q7", 1930, UNKNOWN), Claim("Q7", "1910-09-01", 1914)]
    periods.append(Claim("Q7", Date(1901, precision=7), 1950))
    found = [(each.start, each.end) for each in read(employers=periods).statements]
    assert found == [(1910, 1914), (1930, None), (None, 1950)]


def test_unknown_and_absent_values_are_skipped_but_still_outrank(read):
    employers = [Claim(NO_VALUE, rank="preferred"), "Q7", UNKNOWN]
    found = read(born=UNKNOWN, died=NO_VALUE, P27=UNKNOWN, P496=UNKNOWN, employers=employers)
    assert found.statements == (Statement("P108", item="Q7", is_best=False),)


@pytest.mark.parametrize(
    ("date", "time"),
    [
        (Date("1894-06-15", julian=True), Time(1894, 6, 15, 11, is_julian=True)),
        (Date("1900-01-01"), Time(1900, 1, 1, 11)),
        (Date("1894-06"), Time(1894, 6, 0, 10)),
        (Date("1894-06-15", precision=9), Time(1894)),
        (Date(1201, precision=7), Time(1201, precision=7)),
        (Date(-286), Time(-286)),
        (Date("1700-02-30"), Time(1700, 2, 30, 11)),
        (Date("1700-00-00"), Time(1700)),
        (Date(-13798000000, precision=3), Time(-13798000000, precision=3)),
    ],
)
def test_date_is_no_more_precise_than_it_was_stated(read, date, time):
    assert read(born=date).statements == (Statement("P569", time=time),)


def test_values_without_statement_nodes_are_read(wikidata, read):
    wikidata.add(
        """wd:Q100 wdt:P108 wd:Q7 ; wdt:P1317 "soon" ; wdt:P1559 "Анна"@ru ;
        wdt:P569 "1850-01-01T00:00:00Z"^^xsd:dateTime ;
        wdt:P570 "1891-02-10T00:00:00Z"^^xsd:dateTime ."""
    )
    assert read().statements == (
        Statement("P108", item="Q7"),
        Statement("P1559", text="Анна", lang="ru"),
        Statement("P569", time=Time(1850)),
        Statement("P570", time=Time(1891, 2, 10, 11)),
    )


def test_merged_item_gives_its_target_and_what_is_no_human_is_absent(wikidata, service):
    wikidata.add(person("Q1"), redirect("Q2", "Q1"), redirect("Q3", "Q2"))
    wikidata.add(organisation("Q4", {"en": "Academy"}), redirect("Q6", "Q4"))
    ids = ["Q1", "Q2", "Q3", "Q4", "Q6", "Q404", "Q1"]
    assert {k: v.id for k, v in service.people(ids).items()} == {"Q1": "Q1", "Q2": "Q1", "Q3": "Q1"}
    assert {k: v.id for k, v in service.organisations(ids[3:6]).items()} == {"Q4": "Q4", "Q6": "Q4"}


def test_circle_of_redirects_is_a_failure(wikidata, service):
    wikidata.add(redirect("Q1", "Q2"), redirect("Q2", "Q1"))
    with pytest.raises(RemoteError, match="redirects from Q1"):
        service.people(["Q1"])


def test_organisation_has_former_names_and_the_address_of_its_present_seat(wikidata, service):
    names = [Claim(("Старое", "ru"), 1804, 1917), Claim(("Новое", "ru"), 1917)]
    seats = [Claim("Q8", P6375=("Садовая, 1", "ru"), P281="1"), Claim("Q9", end=1900, P6375="Old")]
    wikidata.add(organisation("Q7", P1448=names, P159=seats, P281="2", P856="<http://u.example/>"))
    assert service.organisations(["Q7"])["Q7"].statements == (
        Statement("P1448", "Новое", "ru", start=1917),
        Statement("P1448", "Старое", "ru", start=1804, end=1917, is_best=False),
        Statement("P159", item="Q8"),
        Statement("P159", item="Q9"),
        Statement("P281", "2"),
        Statement("P6375", "Садовая, 1", "ru"),
        Statement("P856", "http://u.example/"),
    )


def test_subclasses_are_found_at_any_depth_and_through_a_circle(wikidata, service):
    wikidata.add(item("Q2", P279="Q9"), item("Q3", P279="Q2"), item("Q9", P279=["Q3", "Q1"]))
    assert service.subclasses("Q9") == ["Q9", "Q2", "Q3"]
    assert service.subclasses("Q404") == ["Q404"]


def test_members_resume_after_any_id(wikidata, service, monkeypatch):
    monkeypatch.setattr(service_module, "PAGE", 2)
    wikidata.add(*map(person, ["Q9", "Q10", "Q100"]), item("Q11", P106=MATHEMATICIAN))
    pages = [service.members(MATHEMATICIAN, after) for after in ("", "Q100", "Q50", "Q9")]
    assert pages == [["Q10", "Q100"], ["Q9"], ["Q9"], []]


def test_identifiers_stay_literals(wikidata, service):
    odd = ['a" } ?item ?p ?value #', "back\\", "\\u0022", "INSERT DATA", "ё"]
    wikidata.add(person("Q1", P1556=["orlova.a", *odd]), person("Q2", P1556="orlova.a"))
    impossible = ["nobody", "", "a\nb", "\ud800", "x" * 100_000]
    assert service.holders("P1556", ["orlova.a", *odd, *impossible]) == {
        "orlova.a": ["Q1", "Q2"],
        **{value: ["Q1"] for value in odd},
        **{value: [] for value in impossible},
    }


@pytest.mark.parametrize("id", ["", "q5", "Q5 }", "Q5\n", "Q٥", "L1"])
def test_malformed_id_never_enters_a_query(wikidata, service, id):
    for ask in (
        lambda: service.people(["Q1", id]),
        lambda: service.organisations([id]),
        lambda: service.subclasses(id),
        lambda: service.members(id),
        lambda: service.members("Q1", after=id or " "),
        lambda: service.holders(id, []),
    ):
        with pytest.raises(RemoteError, match="is not the id"):
            ask()
    assert not wikidata.requests


def test_nothing_is_asked_about_nothing(wikidata, service):
    assert service.people([]) == service.organisations([]) == service.holders("P496", []) == {}
    assert not wikidata.requests


def test_queries_use_nothing_that_only_one_engine_knows(wikidata, read):
    read(employers="Q7")
    assert len(wikidata.queries) == 5
    for query in wikidata.queries:
        prefixes = re.findall(r"PREFIX (\w+):", query)
        assert len(prefixes) == len(set(prefixes))
        assert not re.search("SERVICE|hint:", query)


@needs_shared
def test_real_entity_with_a_mul_label_is_read(wikidata, service):
    wikidata.add(SHARED / "wikidata" / "entities" / "Q42.ttl.gz")
    adams = service.people(["Q42"])["Q42"]
    assert Label("Douglas Adams", "mul") in adams.labels
    assert [each.lang for each in adams.wikipedia] == ["de", "en", "fr", "ru"]
    assert [each.time for each in adams.all("P569")] == [Time(1952, 3, 11, 11)]
    assert (1971, 1974) in [(each.start, each.end) for each in adams.all("P69")]
