"""Libraries that hold just the Records that a test spells out."""

from contextlib import closing, contextmanager
from dataclasses import replace

from catalog.item import PackedRecord
from catalog.normalise import normalise
from catalog.original import Original
from catalog.record import Contributor, Date, Name, Record, Text, Venue
from harvester.attachments import attachments_of
from ldml.instance import Instance
from ldml.settings import Settings
from ldml.web import create_app
from publishing import publisher
from publishing.drafts import Task, attempt
from tests.support import postgresql

ENGINES = ["sqlite", "postgresql"]


def work(title, *authors, year=None, journal="", abstract="", **fields):
    """An author is a name or a Contributor."""
    people = (Contributor((Name(each),)) if isinstance(each, str) else each for each in authors)
    given = {
        "titles": (Text(title),),
        "contributors": tuple(people),
        "published": Date(year) if year else None,
        "venue": Venue((Text(journal),)),
        "abstracts": (Text(abstract),),
    }
    return normalise(Record(**given | fields))


def stock(store, source, records, *, published=True):
    """Stores the records, by their ids, as a harvest would."""
    publish = "" if published else ', "publish": false'
    definition = f'{{"name": "{source}", "url": "", "kind": "files"{publish}}}'
    with store.writing() as transaction:
        stored = transaction.sources.define(source, definition, published=published)
        store_records(transaction, stored, records)


def store_records(transaction, source, records, sets=(), original=None):
    """Publishes them with no reading of an original. None is a deletion."""
    originals, tasks = {}, []
    for own, record in records.items():
        key = f"{source.name}/{own}"
        originals[key] = replace(original or Original(own), sets=tuple(sets), deleted=not record)
        packed = PackedRecord.of(record, record).record if record else b""
        tasks.append(Task(key, originals[key], record=packed))
    transaction.originals.put(source.id, originals)
    drafts = dict(zip(originals, attempt(tasks), strict=True))
    publisher._write(transaction, source.name, drafts, None)


@contextmanager
def shared_app(request, engine):
    """An empty library's application and store, for a fixture that outlives one test."""
    with _database(request, engine) as url, closing(Instance(Settings(url))) as instance:
        yield create_app(instance), instance.store


@contextmanager
def _database(request, engine):
    if engine == "sqlite":
        yield f"sqlite:///{request.getfixturevalue('tmp_path_factory').mktemp('shared')}/ldml.db"
        return
    with postgresql.database(request.getfixturevalue("postgresql_server")) as url:
        yield url


def files_of(transaction, key):
    held = attachments_of(transaction, key)
    return {each.name: b"".join(transaction.files.chunks(each.digest)) for each in held}
