"""The only writer of records, search documents and items.

A harvest, a curator and enrichment each store their own part, and then publish in the same
transaction. Drafts are made beforehand, while others may write. So `publish` looks at the store
again, and redoes any draft whose corrections, additions or record have changed meanwhile.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from itertools import groupby

from catalog.original import Original
from catalog.store import Transaction
from publishing.drafts import Draft, Task, attempt
from publishing.files import NO_FILES, served_files
from publishing.search_documents import search_document
from publishing.served import served_records

Drafts = Mapping[Task, Draft | str]
"""In place of a draft, the reason why there is none."""


def tasks_from_originals(transaction: Transaction, originals: Mapping[str, Original]) -> list[Task]:
    """The originals come by their keys. They need not be stored yet."""
    corrections = transaction.corrections.of(originals)
    additions = transaction.enrichments.additions(originals)
    cells = {key: tuple(sorted(fields.items())) for key, fields in corrections.items()}
    files = served_files(transaction, originals, originals)
    return [
        Task(
            key,
            original,
            cells.get(key, ()),
            additions.get(key, frozenset()),
            files=files.get(key, NO_FILES),
        )
        for key, original in originals.items()
    ]


def tasks_from_records(transaction: Transaction, keys: Collection[str]) -> list[Task]:
    """For new additions alone, with no parsing of the originals. Deleted records are left out."""
    records, sets = transaction.records.packed(keys), transaction.originals.sets(keys)
    additions, about = transaction.enrichments.additions(keys), transaction.items.provenance(keys)
    files = served_files(transaction, keys)
    return [
        Task(
            key,
            Original("", sets=sets[key]),
            additions=additions.get(key, frozenset()),
            record=records[key].record,
            about=about.get(key, b""),
            files=files.get(key, NO_FILES),
        )
        for key in keys
        if key in records
    ]


def publish(
    transaction: Transaction,
    tasks: Sequence[Task],
    drafts: Drafts | None = None,
    *,
    served: bool | None = None,
) -> dict[str, str]:
    """Gives the reason for each key that could not be published; what it had then stays.

    `served` stands in for the source's own state, while that is being changed.
    """
    known = dict(drafts or {})
    current = [
        *tasks_from_originals(transaction, {t.key: t.original for t in tasks if not t.record}),
        *tasks_from_records(transaction, [t.key for t in tasks if t.record]),
    ]
    outdated = [task for task in current if task not in known]
    known.update(zip(outdated, attempt(outdated), strict=True))
    by_source: dict[str, dict[str, Draft | str]] = defaultdict(dict)
    for task in current:
        by_source[task.key.partition("/")[0]][task.key] = known[task]
    for name, outcomes in by_source.items():
        _write(transaction, name, outcomes, served)
    return {task.key: found for task in current if isinstance(found := known[task], str)}


def delete(transaction: Transaction, originals: Mapping[str, Original]) -> None:
    deletions = (Original(o.identifier, sets=o.sets, deleted=True) for o in originals.values())
    publish(transaction, list(map(Task, originals, deletions)))


def index(transaction: Transaction, keys: Sequence[str]) -> None:
    """Makes the search documents alone, in this order, as a restore needs."""
    sources = {each.name: each.id for each in transaction.sources.all()}
    records, files = served_records(transaction, keys), served_files(transaction, keys)
    for name, some in groupby(records, lambda key: key.partition("/")[0]):
        documents = [search_document(k, records[k], files.get(k, NO_FILES).text()) for k in some]
        transaction.documents.put(sources[name], documents)


def _write(
    transaction: Transaction, name: str, outcomes: Mapping[str, Draft | str], served: bool | None
) -> None:
    source = transaction.sources.find(name)
    assert source
    drafts = {key: each for key, each in outcomes.items() if isinstance(each, Draft)}
    deleted = [key for key, each in drafts.items() if not each.record]
    transaction.records.remove(deleted)
    transaction.records.put(source.id, {key: d.record for key, d in drafts.items() if d.record})
    transaction.documents.remove(deleted)
    transaction.documents.put(source.id, [d.document for d in drafts.values() if d.document])
    served = source.published if served is None else served
    if served is False:
        transaction.items.withdraw(outcomes)
        return
    # While a source is half way to or from being published, what is not served stays so.
    keys = drafts if served else transaction.items.provenance(drafts)
    transaction.items.publish([drafts[key].item for key in drafts if key in keys])
