"""The database's work is counted in its own instructions and rows, which no clock affects."""

from collections import Counter

import pytest
from sqlalchemy import Engine, event, text

from catalog.item import Item
from catalog.store.feed import Selection
from tests.support.command import ldml

WORKS = (
    "harvest up --full",
    "enrich --only works",
    "rebuild",
    "export jsonl --out all.jsonl",
    "backup all.backup",
)


def instructions(upstream, records):
    """Of each command, in hundreds."""
    counted = Counter()

    def count(connection, _record):
        connection.set_progress_handler(lambda: counted.update([command]), 100)

    upstream.fill(records)
    event.listen(Engine, "connect", count)
    try:
        for command in (f"harvest {upstream.url} --name up", *WORKS):
            assert ldml(*command.split()).returncode == 0
    finally:
        event.remove(Engine, "connect", count)
    return counted


def test_four_times_the_records_cost_the_database_about_four_times_the_work(
    upstream, folder, monkeypatch
):
    upstream.page_size = 20
    costs = []
    for records in (100, 400):
        (folder / str(records)).mkdir()
        monkeypatch.chdir(folder / str(records))
        costs.append(instructions(upstream, records))
    few, many = costs
    growth = {command: many[command] / cost for command, cost in few.items()}
    assert len(growth) == len(WORKS) + 1
    assert {command: times for command, times in growth.items() if times > 5} == {}


@pytest.mark.parametrize("database_url", ["postgresql"], indirect=True)
def test_page_of_a_set_reads_only_its_own_members_before_there_are_statistics(store):
    with store.writing() as transaction:
        transaction.items.publish([Item.of(f"up/{number}", ["up"]) for number in range(20_000)])
    store.close()
    with store.reading() as transaction:
        assert len(transaction.feed.page(Selection(0, "up"), None, 100)) == 100
        counter = text("SELECT pg_stat_get_xact_tuples_returned('memberships_pkey'::regclass)")
        assert 100 <= transaction.feed._execute(counter).scalar_one() < 200
