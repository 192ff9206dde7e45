import json
import signal
import socket
import threading
from pathlib import Path

import pytest
import requests
from lxml import etree

from tests.support.aggregator import Aggregator, titles_in
from tests.support.command import announced_address, ldml, started, wait_until
from tests.support.loopback import Reply, serving
from tests.support.upstream import Upstream, page

pytestmark = pytest.mark.usefixtures("folder")


@pytest.mark.unmigrated
def test_harvest_then_serve_needs_no_settings(upstream, database_url):
    titles = upstream.fill(4)
    with started("harvest", upstream.url, "--name", "x") as harvest:
        [summary] = harvest.communicate()[0].splitlines()
    assert harvest.returncode == 0
    assert summary.startswith("x: 4 new, 0 changed, 0 unchanged, 0 deleted, 0 set aside")

    with started("serve", "--port", 0) as server:
        address, printed = announced_address(server)
        listing = requests.get(f"{address}/oai?verb=ListRecords&metadataPrefix=oai_dc", timeout=30)
        assert requests.get(f"{address}/healthz", timeout=30).text == "ok\n"
        assert 'ldml_records{source="x"} 4' in requests.get(f"{address}/metrics", timeout=30).text
    assert dict(titles_in(etree.fromstring(listing.content))) == titles
    assert "placeholders stand in for repository.identifier" in printed
    assert server.returncode == 0


def test_demo_serves_its_sample_and_leaves_nothing(folder, monkeypatch):
    monkeypatch.setenv("TMPDIR", str(folder))
    with started("demo", "--port", 0) as demo:
        address, printed = announced_address(demo)
        answer = requests.get(f"{address}/oai?verb=ListRecords&metadataPrefix=jats", timeout=30)
    assert printed.count("0 set aside") == 4
    assert "Q570859" in answer.text
    assert "05256ym39" in answer.text
    assert "<surname>Шебуевъ</surname>" in answer.text
    assert list(folder.iterdir()) == []


def test_status_and_show_tell_what_happened(upstream):
    upstream.put("good", "О корняхъ изъ единицы")
    upstream.put("repaired", "$0<p<1$")
    upstream.put("bad", oai_dc="")
    harvested = ldml("harvest", upstream.url, "--name", "x", "--json")
    assert (harvested.returncode, json.loads(harvested.stdout)["runs"][0]["set_aside"]) == (0, 1)

    status = ldml("status").stdout
    assert "oai:up.example.org:repaired: a bare <" in status
    assert "oai:up.example.org:bad: it is not deleted, yet it has no metadata" in status
    for name in ("oai:ldml.example.org:x/good", "x/good", "oai:up.example.org:good"):
        assert json.loads(ldml("show", name).stdout)["titles"][0]["lang"] == "ru-petr1708"
    assert etree.fromstring(ldml("show", "x/good", "--to", "jats").stdout).tag.endswith("article")
    assert "<metadata/>" in ldml("show", "oai:up.example.org:bad", "--to", "original").stdout
    assert ldml("show", "x/absent").returncode == 1


def test_source_that_hangs_delays_no_other_and_ctrl_c_loses_nothing(upstream):
    quick, released = Upstream(), threading.Event()
    upstream.fill(5)
    quick.fill(7)
    upstream.fail(page(2), lambda reply: released.wait(60) and reply, times=1)

    def records():
        return [each["records"] for each in json.loads(ldml("status", "--json").stdout)["sources"]]

    with serving(quick) as address:
        Path("ldml.toml").write_text(
            f'[sources.a]\nurl = "{upstream.url}"\n[sources.b]\nurl = "{address}"'
        )
        with started("harvest") as process:
            wait_until(lambda: records() == [3, 7])
            process.send_signal(signal.SIGINT)
            assert process.communicate()[0].startswith("Interrupted.")
        released.set()
        assert process.returncode == 1
        assert ldml("harvest").stdout.startswith("a: 2 new, 0 changed, 5 unchanged")


def test_new_repository_identifier_needs_confirmation(upstream, harvest, open_library, next_second):
    upstream.put("a")
    harvest()
    Path("ldml.toml").write_text('[repository]\nidentifier = "dml.example.org"')
    for command in (["serve", "--port", 0], ["rebuild"]):
        refused = ldml(*command)
        assert (refused.returncode, "--confirm-identifier" in refused.stderr) == (2, True)
    next_second()
    before = Aggregator(open_library()).ask("Identify").findtext("{*}responseDate")

    Path("ldml.toml").write_text('[repository]\nidentifier = "dml.example.org"')
    assert ldml("rebuild", "--confirm-identifier").returncode == 0
    renamed = next(Aggregator(open_library()).pages(from_=before))
    assert renamed.findtext(".//{*}header/{*}identifier") == "oai:dml.example.org:up/a"


def test_init_overwrites_nothing():
    assert ldml("init").returncode == 0
    Path("ldml.toml").write_text("# mine")
    assert ldml("init").returncode == 2
    assert Path("ldml.toml").read_text() == "# mine"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["harvest"], "name no sources"),
        (["harvest", "nameless"], 'No source named "nameless"'),
        (["harvest", "example.org/oai"], "not an http or https URL"),
        (["--config", "absent.toml", "status"], "absent.toml"),
        (["status", "--config", "absent.toml"], "absent.toml"),
        (["convert", "a.xml", "--to", "marc"], 'no format "marc"'),
    ],
)
def test_wrong_usage_is_one_message_and_status_2(arguments, message):
    result = ldml(*arguments)
    assert (result.returncode, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert message in result.stderr


def test_page_that_is_not_oai_pmh_fails_the_command():
    with serving(lambda request: Reply(b"<html>Not here</html>", 404)) as address:
        result = ldml("harvest", address)
    assert (result.returncode, result.stderr.count("\n")) == (1, 1)
    assert "no OAI-PMH repository answers" in result.stderr


def test_taken_port_and_absent_database_are_named(monkeypatch):
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        port = ours.getsockname()[1]
        with monkeypatch.context() as patch:
            patch.setenv("LDML_DATABASE_URL", f"postgresql://ldml:secret@127.0.0.1:{port}/ldml")
            refused = ldml("status")
        ours.listen()
        taken = ldml("serve", "--port", port)
    assert (refused.returncode, refused.stderr.count("\n")) == (1, 1)
    assert "Cannot use the database" in refused.stderr
    assert "secret" not in refused.stderr
    assert (taken.returncode, "already in use" in taken.stderr) == (1, True)
