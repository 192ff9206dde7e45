"""A whole library goes out and comes back, on either engine."""

import shutil
from contextlib import ExitStack, closing
from itertools import count, pairwise
from pathlib import Path

import pytest
from lxml import etree
from sqlalchemy import select, text

import ldml
import migrations
from catalog.errors import LdmlError
from catalog.item import Item
from catalog.search.query import Query
from catalog.store import Store, tables
from catalog.store.accounts import SECRET_KEY
from catalog.store.contents import Loader
from catalog.times import now
from exports.backups import saving
from exports.backups.restoring import restore
from exports.backups.saving import back_up
from tests.support import postgresql, reviewing
from tests.support.aggregator import Aggregator, titles_in
from tests.support.enriching import GRAPH, MARKOV, Desk, article
from tests.support.importing import load, table, write
from tests.support.storing import files_of
from tests.support.upstream import query_of
from tests.support.wikidata import serving_wikidata

FILE = Path("library.backup")
PDF = b"%PDF-1.4 \x00\xff the text"
KEPT = {
    *("library", "sources", "originals", "set_aside", "sightings", "runs", "findings"),
    *("changes", "items", "records", "memberships", "member_counts", "sets"),
    *("enrichments", "links", "decisions", "corrections", "key_values", "accounts"),
    *("person_keys", "works", "work_keys", "work_relations", "files", "file_chunks"),
}
LEFT_BEHIND = {"logins", "login_failures"}


def unwatched(rows):
    pass


@pytest.fixture
def new_database(request, folder):
    numbers = count()
    with ExitStack() as stack:

        def make(engine):
            if engine == "sqlite":
                return f"sqlite:///{folder}/new-{next(numbers)}.db"
            server = request.getfixturevalue("postgresql_server")
            return stack.enter_context(postgresql.database(server))

        yield make


@pytest.fixture
def other(database_url, new_database):
    """An empty database on the other engine."""
    return new_database("postgresql" if database_url.startswith("sqlite") else "sqlite")


def execute(url, statement):
    with closing(Store(url)) as store, store.writing() as transaction:
        transaction.contents._execute(text(statement))


def rows_of(url):
    """By table. The numbers of documents may close up, so only their order is compared."""
    with closing(Store(url)) as store, store.reading() as transaction:
        read = transaction.contents._execute
        return {
            name: [row[1:] for row in read(select(each).order_by(each.c.id))]
            if each is tables.documents
            else sorted(map(tuple, read(select(each))), key=repr)
            for name, each in tables.metadata.tables.items()
        }


def served(aggregator, **arguments):
    pages = aggregator.pages(**arguments)
    return [etree.tostring(root.find("{*}ListRecords")) for root in pages]


def item(name):
    return Item.of(f"s/{name}", ["s"], {"oai_dc": b"<title>A title</title>"})


def publish(url, *names):
    with closing(Store(url)) as store, store.writing() as transaction:
        transaction.items.publish([item(name) for name in names])


@pytest.fixture
def lived_in(open_library, upstream, monkeypatch):
    """A library with something of every kind."""
    with serving_wikidata(*GRAPH) as wikidata:
        monkeypatch.setenv("LDML_WIKIDATA_ENDPOINT", wikidata.endpoint)
        library = open_library('[repository]\nidentifier = "dml.example.org"\npage_size = 2')
        desk = Desk(library, upstream)
        with closing(desk.instance):
            desk.enricher().sync("wikidata")
            desk.enrich(z=article("Чеботарёв Н. Г."), b=article("Марков А. А.", year=1921))
            desk.enrich(gone=article("Иванов И.", title="О рядах"), bad="")
            reviewing.accept(desk.instance, desk.case("b"), [MARKOV], collection=False)
            upstream.delete("gone")
            desk.enrich(c=article("Малеев В. А.", title="О группах"))
            write("in/text.pdf", PDF)
            row = "A. Author", "On knots", 1, 1, "text.pdf"
            load(write("in/list.csv", table(row, header="author;title;volume;page;pdf")))
            load(write("fix.csv", "identifier,title\nup/c,О кольцах"))
            with desk.instance.store.writing() as transaction:
                transaction.accounts.put("curator", "a hash")
            yield desk


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
def test_library_moves_unchanged_in_all_four_directions(
    lived_in, database_url, new_database, upstream
):
    before, old = rows_of(database_url), Aggregator(lived_in.library)
    assert {name for name in KEPT if not before[name]} == {"sightings", "work_relations"}
    expected = before | {name: [] for name in LEFT_BEHIND}
    expected["library"] = [row for row in before["library"] if row[0] != SECRET_KEY]
    token = next(old.pages()).findtext("*/{*}resumptionToken")

    urls = [database_url, *map(new_database, ("postgresql", "postgresql", "sqlite", "sqlite"))]
    for number, (source, target) in enumerate(pairwise(urls)):
        with closing(Store(source)) as store:
            summary = back_up(store, path := Path(f"{number}.backup"), unwatched)
        assert restore(target, path, unwatched) == summary
        assert summary[:3] == (2, 4, 1)
        assert rows_of(target) == expected

    upstream.put("later", jats=article("Марков А. А.", title="О цепях"))
    for url in urls[2:4]:
        with ldml.Library(database_url=url) as moved:
            new = Aggregator(moved)
            assert served(new, metadataPrefix="jats") == served(old, metadataPrefix="jats")
            second_pages = [each.ask("ListRecords", resumptionToken=token) for each in (old, new)]
            assert titles_in(second_pages[0]) == titles_in(second_pages[1]) != []
            assert_is_usable(moved, upstream)


def assert_is_usable(moved, upstream):
    with moved._instance.store.reading() as transaction:
        assert files_of(transaction, "own/1-1") == {"text.pdf": PDF}
        assert transaction.search.find(Query(["up"], "кольцо"), 0, 9).keys == ["up/c"]
        assert transaction.search.find(Query(["up"], "Chebotaryov"), 0, 9).keys == ["up/z"]
    run = moved.harvest(upstream.url, name="up")
    assert (run.complete, run.new, run.changed) == (True, 1, 0)
    assert "from" in query_of(upstream.asked("ListRecords")[-1])
    assert moved.enrich().outcome == "complete"


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
def test_every_table_is_known_to_be_kept_or_left_out(store):
    advice = "Add a new table to KEPT here, or to DERIVED or PASSING in catalog/store/contents.py."
    with store.reading() as transaction:
        assert {layout.name for layout in transaction.contents.layouts()} == KEPT, advice
    assert set(tables.metadata.tables) - KEPT == {"search_documents", "record_counts", *LEFT_BEHIND}


@pytest.mark.parametrize("database_url", ["sqlite"], indirect=True)
def test_logins_and_the_signing_key_stay_behind(store, new_database):
    with store.writing() as transaction:
        transaction.accounts.put("curator", "a hash")
        transaction.accounts.open_login(b"token", "curator", 3600)
        transaction.accounts.count_failure("curator")
        transaction.accounts.set_secret_key("a secret")
    back_up(store, FILE, unwatched)
    restore(target := new_database("sqlite"), FILE, unwatched)
    assert [name for name, rows in rows_of(target).items() if rows] == ["accounts"]


def test_numbers_and_datestamps_go_on_from_where_they_were(store, database_url, other):
    def add_link(url):
        columns = "key, step, printed, wording, family, status, basis, target"
        values = "1, 0, '', " + ", ".join(["''"] * 8)
        execute(
            url, f"INSERT INTO links (source_id, occurrence, verdict, {columns}) VALUES ({values})"
        )

    with store.writing() as transaction:
        transaction.sources.define("first", "{}", published=True)
    add_link(database_url)
    execute(database_url, "DELETE FROM links")
    publish(database_url, "a")
    ahead = now() + 3600
    execute(database_url, f"UPDATE changes SET datestamp = {ahead}")
    with store.writing() as transaction:
        transaction.items.publish([item("undated")])
        transaction.items.changed = False
    back_up(store, FILE, unwatched)
    restore(other, FILE, unwatched)
    assert [datestamp for *_, datestamp in rows_of(other)["changes"]] == [ahead] * 2

    add_link(other)
    publish(other, "b")
    with closing(Store(other)) as moved, moved.writing() as transaction:
        assert transaction.sources.define("second", "{}", published=True).id == 2
        assert transaction.feed.find("s/b", None)[:3] == (3, "s/b", ahead)
    assert [number for number, *_ in rows_of(other)["links"]] == [2]


def test_backup_is_one_moment_of_a_library_that_keeps_changing(
    store, database_url, other, upstream, harvest, monkeypatch
):
    upstream.fill(3)
    harvest()
    before, runs = rows_of(database_url), []

    def change_once(rows):
        if not runs:
            upstream.put("r00", "Edited")
            upstream.delete("r01")
            runs.append(harvest())

    monkeypatch.setattr(saving, "_PART_BYTES", 1)
    back_up(store, FILE, change_once)
    assert [(run.changed, run.deleted) for run in runs] == [(1, 1)]
    restore(other, FILE, unwatched)
    assert rows_of(other) == before


def test_interrupted_backup_leaves_no_file(store, upstream, harvest, monkeypatch):
    def interrupt(rows):
        raise KeyboardInterrupt

    upstream.fill(3)
    harvest()
    Path("out").mkdir()
    monkeypatch.setattr(saving, "_PART_BYTES", 1)
    with pytest.raises(KeyboardInterrupt):
        back_up(store, "out" / FILE, interrupt)
    assert list(Path("out").iterdir()) == []
    assert back_up(store, "out" / FILE, unwatched).records == 3


def test_restore_is_all_or_nothing_and_only_into_an_empty_library(
    store, other, upstream, harvest, monkeypatch
):
    def interrupt(loader):
        raise KeyboardInterrupt

    upstream.fill(3)
    harvest()
    back_up(store, FILE, unwatched)
    with ldml.Library(database_url=other) as opened:
        opened._instance.claim_identifier()
    empty = rows_of(other)
    with monkeypatch.context() as patch:
        patch.setattr(Loader, "finish", interrupt)
        with pytest.raises(KeyboardInterrupt):
            restore(other, FILE, unwatched)
    assert rows_of(other) == empty

    execute(other, "INSERT INTO accounts VALUES ('curator', 'a hash', 0)")
    with pytest.raises(LdmlError, match="not empty"):
        restore(other, FILE, unwatched)
    execute(other, "DELETE FROM accounts")
    execute(other, "CREATE TABLE neighbours AS SELECT 1 AS one")
    assert restore(other, FILE, unwatched).records == 3
    execute(other, "DROP TABLE neighbours")


NEXT_REVISION = """
from alembic import op

revision, down_revision = "9000", "{}"

def upgrade():
    op.execute("UPDATE accounts SET name = 'chief ' || name")
    op.execute("ALTER TABLE accounts ADD role text")
"""


def test_later_version_restores_an_older_backup_and_migrates_it(store, other, folder, monkeypatch):
    with store.writing() as transaction:
        transaction.accounts.put("curator", "a hash")
    back_up(store, FILE, unwatched)
    later = shutil.copytree(migrations._FOLDER, folder / "later")
    (later / "versions/9000_next.py").write_text(NEXT_REVISION.format(migrations.revisions()[-1]))
    monkeypatch.setattr(migrations, "_FOLDER", later)
    restore(other, FILE, unwatched)
    assert [name for name, *_ in rows_of(other)["accounts"]] == ["chief curator"]
