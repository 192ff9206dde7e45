import json
from contextlib import contextmanager

import pytest

from catalog.times import now, parse_instant
from ldml import cron
from tests.support.command import ldml

HOUR, YEAR = 3600, 365 * 86400


@pytest.fixture
def wrong(clock):
    @contextmanager
    def by(seconds):
        clock.offset = seconds
        yield
        clock.offset = 0

    return by


def lead():
    return json.loads(ldml("status", "--json").stdout)["clock_lead_seconds"]


def test_change_made_under_a_clock_that_is_behind_is_not_missed(
    upstream, harvest, aggregator, wrong
):
    upstream.put("a")
    with wrong(-2 * HOUR):
        harvest()
    aggregator.catch_up()
    upstream.put("b")
    with wrong(-HOUR):
        harvest()
        assert lead() == pytest.approx(HOUR, abs=60)
    assert aggregator.catch_up() == {"a": "Title a", "b": "Title b"}


def test_one_run_a_year_ahead_leaves_no_trace(upstream, harvest, aggregator, wrong):
    upstream.put("a")
    with wrong(YEAR):
        ahead = harvest()
    assert cron.due_at("0 3 * * *", ahead) <= now()
    upstream.put("b")
    harvest()
    assert max(map(parse_instant, aggregator.datestamps().values())) <= now()
    assert lead() == 0


def test_time_that_an_aggregator_was_told_holds_until_the_operator_mends_it(
    upstream, harvest, aggregator, wrong
):
    upstream.put("a")
    with wrong(YEAR):
        harvest()
        aggregator.catch_up()
    upstream.put("b")
    harvest()
    assert "b" in aggregator.catch_up()
    assert "--confirm-clock" in ldml("status").stdout

    assert "harvest everything once" in ldml("rebuild", "--confirm-clock").stderr
    assert max(map(parse_instant, aggregator.datestamps().values())) <= now()
    assert lead() == 0


def test_clock_reset_to_the_last_century_dates_nothing_back(upstream, harvest, aggregator, wrong):
    started = now()
    upstream.put("a")
    harvest()
    upstream.put("b")
    with wrong(-40 * YEAR):
        harvest()
    assert min(map(parse_instant, aggregator.datestamps().values())) >= started
