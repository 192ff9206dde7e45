"""What a release offered and stored still works. The files in `released` are never edited."""

from pathlib import Path

import pytest

from catalog.link import Reason
from catalog.search.query import Query
from exports.backups.restoring import restore
from ldml import review_report
from tests.support import reviewing
from tests.support.aggregator import Aggregator, titles_in
from tests.support.enriching import CHEBOTARYOV, MARKOV
from tests.support.offered import offered
from tests.support.storing import files_of

RELEASED = Path(__file__).with_name("released")
TOKEN = "l6tMaXN0UmVjb3Jkc6ZvYWlfZGPAwAcCBW3vhuY"


@pytest.fixture
def restored(database_url, open_library):
    """The library `lived_in` of test_backup.py, as 0.1.0 saved it."""
    restore(database_url, RELEASED / "0.1.0.backup", lambda rows: None)
    return open_library()


@pytest.mark.one_engine
def test_every_name_of_every_release_is_still_offered(library):
    lists = [path.read_text("utf-8").splitlines() for path in RELEASED.glob("*.txt")]
    assert lists
    assert set().union(*lists) - offered(library) == set()


def test_released_library_is_served_as_it_was(restored):
    aggregator = Aggregator(restored)
    first, later = "2026-12-24T12:14:28Z", "2026-12-24T12:14:31Z"
    datestamps = {"z": first, "b": first, "gone": later, "1-1": later, "c": later}
    assert aggregator.datestamps() == datestamps
    rest = titles_in(aggregator.ask("ListRecords", resumptionToken=TOKEN))
    assert rest == [("gone", None), ("1-1", "On knots"), ("c", "О кольцах")]


def test_released_library_keeps_its_links_decisions_corrections_and_files(restored):
    instance = restored._instance
    assert (instance.rebuild("up")["set_aside"], instance.rebuild("own")["set_aside"]) == (1, 0)
    records = {key.removeprefix("oai:dml.example.org:"): each for key, each in restored.records()}
    assert sorted(records) == ["own/1-1", "up/b", "up/c", "up/z"]
    assert records["up/c"].title == "О кольцах"
    assert CHEBOTARYOV in [each.value for each in records["up/z"].contributors[0].identifiers]
    [entry], _ = reviewing.listing(instance, "", "up/b", 10)
    assert (entry.case.verdict.linked, entry.case.verdict.basis) == ((MARKOV,), "curator")
    with instance.store.reading() as transaction:
        assert files_of(transaction, "own/1-1")["text.pdf"].startswith(b"%PDF")
        assert transaction.search.find(Query(["up"], "Chebotaryov"), 0, 9).keys == ["up/z"]


def test_released_verdicts_are_shown_and_redone_with_no_datestamp_moving(restored):
    def shown():
        [entry], _ = reviewing.listing(restored._instance, "", "up/b", 10)
        return type(entry.case.verdict.reason), review_report.as_json(entry)

    datestamps, (stored_as, report) = Aggregator(restored).datestamps(), shown()
    assert (stored_as, report["reason"].split()[0]) == (str, "accepted")
    restored.enrich()
    assert shown() == (Reason, report)
    assert Aggregator(restored).datestamps() == datestamps
