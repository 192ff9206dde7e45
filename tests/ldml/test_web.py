import pytest
from prometheus_client.parser import text_string_to_metric_families
from sqlalchemy import make_url

from tests.support import postgresql
from tests.support.loopback import Reply
from tests.support.upstream import page


def test_metrics_show_the_last_run(upstream, harvest, aggregator):
    upstream.put("repaired", "$0<p<1$")
    upstream.put("bad", oai_dc="")
    upstream.fill(3)
    upstream.fail(page(2), Reply(status=403))
    harvest()
    families = text_string_to_metric_families(aggregator.client.get("/metrics").text)
    values = {(s.name, s.labels.get("result")): s.value for f in families for s in f.samples}
    assert values["ldml_last_run_failed", None] == values["ldml_set_aside_records", None] == 1
    assert values["ldml_last_run_records", "new"] == values["ldml_records", None] == 2
    assert values["ldml_last_run_records", "repaired"] == 1
    assert ("ldml_last_complete_run_timestamp_seconds", None) not in values


@pytest.mark.parametrize("database_url", ["postgresql"], indirect=True)
def test_lost_database_gives_503_and_then_recovers(aggregator, database_url, postgresql_server):
    name = make_url(database_url).database
    with postgresql.connect(postgresql_server) as admin:
        admin.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS false")
        end = "SELECT pg_terminate_backend(pid, 9000) FROM pg_stat_activity WHERE datname = %s"
        admin.execute(end, [name])
        answers = [aggregator.client.get(path) for path in ("/oai?verb=Identify", "/healthz")]
        admin.execute(f"ALTER DATABASE {name} ALLOW_CONNECTIONS true")
    assert [(each.status_code, each.headers["Retry-After"]) for each in answers] == [
        (503, "10")
    ] * 2
    assert aggregator.client.get("/healthz").status_code == 200
