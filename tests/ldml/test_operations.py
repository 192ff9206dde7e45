import email
import email.policy
import json
import re
import socketserver
import threading
from contextlib import closing
from pathlib import Path

import pytest
from werkzeug.test import Client

from catalog.errors import StoreError
from catalog.store.sources import Sources
from harvester import checkpoint, upkeep
from ldml.instance import Instance
from tests.support.aggregator import Aggregator
from tests.support.command import ldml, look, started, wait_until
from tests.support.loopback import DROP, Reply, serving
from tests.support.upstream import verb

TYPO = '[enrichment]\nschedule = "0 0 1 1 *"\norganisations = "own.toml"\n'


def scheduled(upstream, more=""):
    return f'[sources.up]\nurl = "{upstream.url}"\nschedule = "0 0 1 1 *"\n{more}\n'


def status():
    return json.loads(ldml("status", "--json").stdout)


@pytest.fixture
def open_instance(database_url, monkeypatch):
    """Its runs began years ago, so a schedule is always due."""
    monkeypatch.setattr(checkpoint, "now", lambda: 10**9)
    monkeypatch.setattr("catalog.http.FIRST_WAIT", 0.001)
    opened = []

    def open_with(toml, name="ldml.toml"):
        Path(name).write_text(toml)
        opened.append(Instance.open(name))
        opened[-1].claim_identifier()
        return opened[-1]

    yield open_with
    for instance in opened:
        instance.close()


@pytest.fixture
def webhook():
    received = []

    def take(request):
        received.append(request.args)
        return Reply(b"ok")

    with serving(take) as address:
        yield f'[alerts]\nwebhook = "{address}"\n', received


@pytest.mark.parametrize("file", ["ldml.toml", "another-machine.toml"])
def test_running_scheduler_does_not_publish_a_withdrawn_source(open_instance, upstream, file):
    upstream.fill(2)
    server = open_instance(scheduled(upstream), file)
    look(server)
    operator = open_instance(scheduled(upstream, "publish = false"))
    operator.rebuild("up")
    upstream.put("later")
    look(server)
    [source] = status()["sources"]
    assert (source["records"], source["served"]) == (3, False)
    with operator.store.reading() as transaction:
        assert transaction.feed.find("up/r00", None).deleted
        assert transaction.feed.find("up/later", None) is None


def test_open_library_does_not_publish_a_withdrawn_source(open_library, upstream):
    titles = upstream.fill(2)
    library = open_library(scheduled(upstream))
    library.harvest("up")
    Path("ldml.toml").write_text(scheduled(upstream, "publish = false"))
    assert "publish = false is not in force yet" in ldml("status").stdout
    ldml("rebuild")
    library.harvest("up")
    assert Aggregator(library).titles() == dict.fromkeys(titles)


@pytest.mark.one_engine
def test_scheduler_takes_up_edited_settings_and_runs_nothing_under_broken_ones(
    open_instance, upstream
):
    upstream.fill(1)
    instance = open_instance("")
    Path("ldml.toml").write_text(scheduled(upstream))
    look(instance)
    asked = len(upstream.requests)
    Path("ldml.toml").write_text(scheduled(upstream, "publish = flase"))
    look(instance)
    assert 0 < asked == len(upstream.requests)


def test_job_that_fails_before_its_run_is_shown_and_told_once(open_instance, open_library, webhook):
    alerts, received = webhook
    Path("own.toml").write_text("[kazan")
    for _ in range(3):
        look(open_instance(TYPO + alerts))
    [failing] = status()["failing_jobs"]
    assert (failing["job"], "own.toml" in failing["cause"]) == ("enrich", True)
    assert "enrich fails since" in ldml("status").stdout
    metrics = Client(open_library(TYPO).wsgi_app()).get("/metrics").text
    assert 'ldml_job_failed{name="enrich"} 1.0' in metrics

    Path("own.toml").write_text("")
    for _ in range(2):
        look(open_instance(TYPO + alerts))
    assert [each["event"] for each in received] == ["failed", "recovered"]
    assert status()["failing_jobs"] == []


@pytest.mark.one_engine
def test_held_deletions_are_told_once_and_not_as_a_failure(open_instance, upstream, webhook):
    alerts, received = webhook
    upstream.page_size = 100
    upstream.fill(30)
    instance = open_instance(scheduled(upstream) + alerts)
    look(instance)
    upstream.records.clear()
    ldml("harvest", "up", "--full")
    look(instance)
    look(instance)
    assert [(each["event"], "30 records" in each["text"]) for each in received] == [("held", True)]


class Mailbox(socketserver.StreamRequestHandler):
    def handle(self):
        self.wfile.write(b"220 ready\r\n" if self.server.is_up else b"421 down\r\n")
        for line in self.rfile:
            if line.upper().startswith(b"DATA"):
                self.wfile.write(b"354 go on\r\n")
                text = b"".join(iter(self.rfile.readline, b".\r\n"))
                self.server.letters.append(email.message_from_bytes(text, policy=email.policy.SMTP))
            self.wfile.write(b"221 bye\r\n" if line.upper().startswith(b"QUIT") else b"250 ok\r\n")


@pytest.mark.one_engine
def test_letter_waits_for_the_mail_server_and_comes_once(open_instance, upstream, webhook):
    alerts, received = webhook
    upstream.fail(verb("ListRecords"), Reply(status=403))
    with socketserver.TCPServer(("127.0.0.1", 0), Mailbox) as server:
        server.letters, server.is_up = [], False
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        smtp = f'smtp = "smtp://127.0.0.1:{server.server_address[1]}"\nemail = "a@example.org"'
        instance = open_instance(scheduled(upstream) + alerts + smtp)
        for server.is_up in (False, True, True):
            look(instance)
        server.shutdown()
    [letter] = server.letters
    assert letter["Subject"] == "Lobachevskii-DML: harvest up has failed."
    assert "refuses us" in letter.get_content()
    assert len(received) == 1


@pytest.mark.one_engine
@pytest.mark.parametrize(
    ("reply", "cause"),
    [(DROP, "no answer ("), (Reply(status=307, headers={"Location": "/other"}), "HTTP 307")],
)
def test_failed_webhook_keeps_its_address_secret(open_instance, upstream, capsys, reply, cause):
    upstream.fail(verb("ListRecords"), Reply(status=403))
    asked = set()
    with serving(lambda request: asked.add(request.path) or reply) as address:
        look(open_instance(scheduled(upstream) + f'[alerts]\nwebhook = "{address}/secret"'))
    said = capsys.readouterr().err
    assert f"will be tried again: {cause}" in said
    assert ("secret" in said, asked) == (False, {"/secret"})


def test_status_says_when_no_scheduler_is_alive(database_url):
    Path("ldml.toml").write_text('[enrichment]\nschedule = "0 0 1 1 *"')
    with started("worker") as worker:
        assert re.match(r"\d{4}-\S+Z Scheduled: enrich\.", worker.stdout.readline())
        wait_until(lambda: status()["scheduler_running"])
        worker.kill()
    wait_until(lambda: "none is running" in ldml("status").stdout)


def test_page_that_the_store_refused_is_not_counted(upstream, harvest, monkeypatch):
    upstream.fill(8)
    save = Sources.save_progress

    def until_full(self, *arguments):
        if len(upstream.asked("ListRecords")) > 1:
            raise StoreError("The disk is full.")
        save(self, *arguments)

    monkeypatch.setattr(Sources, "save_progress", until_full)
    run = harvest()
    [source] = status()["sources"]
    assert (run.new, run.cause, source["records"]) == (3, "The disk is full.", 3)
    assert (source["last_run"]["new"], source["last_run"]["cause"]) == (3, run.cause)


def test_rebuild_names_a_busy_source_and_does_the_rest(upstream, library, store):
    upstream.fill(1)
    for name in "abc":
        library.harvest(upstream.url, name=name)
    with upkeep.exclusively(store, "b"):
        result = ldml("rebuild")
    assert (result.returncode, result.stderr[:3]) == (1, "b: ")
    assert [line[0] for line in result.stdout.splitlines()] == ["a", "c"]


@pytest.mark.one_engine
def test_identifier_cannot_forge_a_line_of_status(upstream, harvest):
    upstream.put("x\n  records    999", oai_dc="<unknown/>")
    harvest()
    lines = ldml("status").stdout.splitlines()
    assert [line.split()[0] for line in lines if "  999" in line] == ["set"]


def test_settings_in_another_folder_open_the_library_beside_them(folder, upstream, monkeypatch):
    upstream.fill(2)
    home = folder / "100% library?"
    (home / "scans").mkdir(parents=True)
    (home / "ldml.toml").write_text(scheduled(upstream))
    monkeypatch.chdir(home / "scans")
    ldml("--config", "../ldml.toml", "harvest")
    assert list(Path().iterdir()) == []
    monkeypatch.chdir(home)
    assert status()["sources"][0]["records"] == 2


def test_library_in_the_current_folder_stays_the_one_in_use(folder, upstream):
    upstream.fill(2)
    ldml("harvest", upstream.url, "--name", "up")
    Path("etc").mkdir()
    Path("etc/ldml.toml").touch()
    assert "2, and 0 deleted" in ldml("--config", "etc/ldml.toml", "status").stdout
    with closing(Instance.open(database_url="sqlite:///etc/ldml.db")):
        assert "and not" in ldml("--config", "etc/ldml.toml", "status").stderr
