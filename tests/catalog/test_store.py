import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import create_engine, text

import migrations
from catalog.errors import SettingsError, StoreError
from catalog.item import Item
from catalog.store import Store, tables
from catalog.times import parse_instant, utc_text
from tests.support.aggregator import titles_in


def item(name, title="A title"):
    return Item.of(f"s/{name}", ["s"], {"oai_dc": f"<title>{title}</title>".encode()}, b"<about/>")


@pytest.fixture
def connection(store, database_url):
    engine = create_engine(database_url.replace("postgresql:", "postgresql+psycopg:"))
    with engine.connect() as connection:
        yield connection
    engine.dispose()


def test_migrations_build_the_schema_that_the_code_expects(connection):
    options = {
        "version_table": migrations.VERSION_TABLE,
        "include_name": lambda name, *_: not str(name).startswith(("search_terms", "search_texts")),
    }
    context = MigrationContext.configure(connection, opts=options)
    assert compare_metadata(context, tables.metadata) == []


def test_a_database_of_a_newer_version_is_refused(connection, database_url):
    connection.execute(text(f"UPDATE {migrations.VERSION_TABLE} SET version_num = '9999'"))
    connection.commit()
    with pytest.raises(StoreError, match="newer ldml"):
        Store(database_url)


@pytest.mark.unmigrated
def test_stores_opened_together_migrate_once(database_url):
    def sources(_):
        store = Store(database_url)
        with store.reading() as transaction:
            found = transaction.sources.all()
        store.close()
        return found

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(sources, range(4))) == [[]] * 4


def test_change_in_a_slow_transaction_is_not_older_than_a_response_that_missed_it(
    store, aggregator, next_second
):
    with store.writing() as transaction:
        transaction.items.publish([item("slow")])
        next_second()
        missed = aggregator.ask("ListRecords", metadataPrefix="oai_dc")
        next_second()
    response_date = missed.findtext("{*}responseDate")

    assert titles_in(missed) == []
    assert aggregator.titles(from_=response_date) == {"slow": "A title"}
    assert aggregator.datestamps()["slow"] >= response_date


def test_writer_that_waits_for_a_slow_one_is_not_missed(store, aggregator, next_second):
    def publish_second():
        with store.writing() as transaction:
            transaction.items.publish([item("second")])

    waiting = threading.Thread(target=publish_second)
    with store.writing() as transaction:
        transaction.items.publish([item("first")])
        waiting.start()
        next_second()
        assert aggregator.catch_up() == {}
    waiting.join()
    assert set(aggregator.catch_up()) == {"first", "second"}


def test_change_whose_writer_died_before_dating_it_is_served(store, aggregator, next_second):
    with store.writing() as transaction:
        transaction.items.publish([item("orphan")])
        transaction.items.changed = False
        opened = transaction.now
    next_second()
    later = aggregator.ask("Identify").findtext("{*}responseDate")

    assert aggregator.titles(from_=later) == {"orphan": "A title"}
    assert aggregator.titles(until=utc_text(opened)) == {"orphan": "A title"}
    assert aggregator.titles(until=utc_text(opened - 1)) == {}
    assert aggregator.titles(from_=utc_text(parse_instant(later) + 3600)) == {}
    store.stamp()
    assert aggregator.datestamps()["orphan"] >= later


def test_failed_transaction_leaves_nothing(store, aggregator):
    def fail_half_way():
        with store.writing() as transaction:
            transaction.items.publish([item("lost")])
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        fail_half_way()
    assert aggregator.titles() == {}


def test_lock_has_one_holder_at_a_time(store, database_url):
    other = Store(database_url)
    with store.try_lock("a") as first, other.try_lock("a") as second, other.try_lock("b") as third:
        assert (first, second, third) == (True, False, True)
    with other.try_lock("a") as after:
        assert after
    other.close()


@pytest.mark.parametrize("url", ["mysql://u:secret@h/d", "u:secret", "sqlite://"])
def test_unusable_url_is_a_settings_error_without_the_password(url):
    with pytest.raises(SettingsError) as raised:
        Store(url)
    assert "secret" not in str(raised.value)


def test_file_that_is_no_database_is_left_alone(tmp_path):
    path = tmp_path / "thesis.txt"
    path.write_text("Chapter one. " * 100)
    with pytest.raises(StoreError, match="not a database"):
        Store(f"sqlite:///{path}")
    assert path.read_text() == "Chapter one. " * 100
