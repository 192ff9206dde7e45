"""The page of one record."""

from collections.abc import Collection
from functools import partial

from flask import abort, render_template

from catalog.record import Citation, Record
from catalog.store import Transaction
from portal import formulas
from portal.pages import page_blueprint
from portal.readers import bylines, origins, scholar
from portal.readers.api import Json, record_json
from portal.readers.privacy import without_emails
from portal.site import curator, site, visible_records, visible_sources
from publishing.search_documents import journal_of

blueprint = page_blueprint("records")


@blueprint.get("/records/<key:key>")
def page(key: str) -> str:
    name = key.partition("/")[0]
    with site().store.reading() as transaction:
        record = found_record(transaction, key)
        sources = visible_sources(transaction)
        source = transaction.sources.find(name)
        source_title = transaction.documents.source_titles([name])[name]
        issue = transaction.documents.issue_of(key)
    return render_template(
        "readers/record.html",
        key=key,
        record=record,
        source=source,
        source_title=source_title,
        journal=journal_of(record)[0],
        issue=issue,
        byline=bylines.of(record),
        origins=origins.of(record, sources),
        tags=scholar.tags(record),
        key_of=partial(_key_of, sources),
        paragraphs=formulas.paragraphs,
    )


@blueprint.get("/api/records/<key:key>")
def data(key: str) -> Json:
    with site().store.reading() as transaction:
        return record_json(key, found_record(transaction, key))


def found_record(transaction: Transaction, key: str) -> Record:
    """Or else ends the request. A reader cannot tell an unpublished record from none."""
    record = visible_records(transaction, [key]).get(key)
    if record is None:
        if _is_deleted(transaction, key):
            abort(410, "The record was deleted. Search for another copy of the work.")
        abort(404, "There is no such record. Check its key.")
    return without_emails(record)


def _is_deleted(transaction: Transaction, key: str) -> bool:
    was_held = key.isprintable() and transaction.originals.find(key)
    source = transaction.sources.find(key.partition("/")[0]) if was_held else None
    return bool(source and (source.published or curator()))


def _key_of(sources: Collection[str], work: Citation) -> str:
    """The key of the library's own record of a cited work, if it has one."""
    start = site().oai_identifier("")
    own = (i.value for i in work.identifiers if i.scheme == "oai" and i.value.startswith(start))
    keys = (each.removeprefix(start) for each in own)
    return next((key for key in keys if key.partition("/")[0] in sources), "")
