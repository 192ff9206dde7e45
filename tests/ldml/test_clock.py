import json
from contextlib import contextmanager
from unittest import mock

import pytest

from catalog.store import Transaction
from catalog.times import now, parse_instant
from harvester import checkpoint
from ldml import cron
from tests.support.command import ldml

HOUR, YEAR = 3600, 365 * 86400


@contextmanager
def clock(offset):
    """Moves the time that either engine reports, and that of the runs."""
    begin = Transaction.__init__

    def shifted(self, connection, backend, time):
        begin(self, connection, backend, time + offset)

    with (
        mock.patch.object(Transaction, "__init__", shifted),
        mock.patch.object(checkpoint, "now", return_value=now() + offset),
    ):
        yield


def lead():
    return json.loads(ldml("status", "--json").stdout)["clock_lead_seconds"]


def test_change_made_under_a_clock_that_is_behind_is_not_missed(upstream, harvest, aggregator):
    upstream.put("a")
    with clock(-2 * HOUR):
        harvest()
    aggregator.catch_up()
    upstream.put("b")
    with clock(-HOUR):
        harvest()
        assert lead() == pytest.approx(HOUR, abs=60)
    assert aggregator.catch_up() == {"a": "Title a", "b": "Title b"}


def test_one_run_a_year_ahead_leaves_no_trace(upstream, harvest, aggregator):
    upstream.put("a")
    with clock(YEAR):
        ahead = harvest()
    assert cron.due_at("0 3 * * *", ahead) <= now()
    upstream.put("b")
    harvest()
    assert max(map(parse_instant, aggregator.datestamps().values())) <= now()
    assert lead() == 0


def test_time_that_an_aggregator_was_told_holds_until_the_operator_mends_it(
    upstream, harvest, aggregator
):
    upstream.put("a")
    with clock(YEAR):
        harvest()
        aggregator.catch_up()
    upstream.put("b")
    harvest()
    assert "b" in aggregator.catch_up()
    assert "--confirm-clock" in ldml("status").stdout

    assert "harvest everything once" in ldml("rebuild", "--confirm-clock").stderr
    assert max(map(parse_instant, aggregator.datestamps().values())) <= now()
    assert lead() == 0


def test_clock_reset_to_the_last_century_dates_nothing_back(upstream, harvest, aggregator):
    started = now()
    upstream.put("a")
    harvest()
    upstream.put("b")
    with clock(-40 * YEAR):
        harvest()
    assert min(map(parse_instant, aggregator.datestamps().values())) >= started
