"""Libraries that hold just the Records that a test spells out."""

from contextlib import closing, contextmanager

from catalog.normalise import normalise
from catalog.original import Original, pack
from catalog.record import Contributor, Date, Name, Record, Text, Venue
from ldml.instance import Instance
from ldml.settings import Settings
from ldml.web import create_app
from publishing.items import item_for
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


def shelve(store, source, records, *, published=True):
    """Stores the records, by their ids, as a harvest would."""
    publish = "" if published else ', "publish": false'
    definition = f'{{"name": "{source}", "url": "", "kind": "files"{publish}}}'
    packed = [pack(f"{source}/{id_}", Original(id_), record) for id_, record in records.items()]
    items = [item_for(f"{source}/{id_}", source, (), record) for id_, record in records.items()]
    with store.writing() as transaction:
        stored = transaction.sources.define(source, definition, published=published)
        transaction.originals.put(stored.id, packed)
        transaction.documents.put(stored.id, [each.card for each in items])
        transaction.items.publish(items if published else [])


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
