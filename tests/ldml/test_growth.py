"""The database's work is counted in SQLite's own instructions, which no clock affects."""

from collections import Counter

from sqlalchemy import Engine, event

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
