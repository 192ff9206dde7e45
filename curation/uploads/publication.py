"""Publishes an upload by the ordinary import, so that doing it again duplicates nothing."""

import posixpath
from collections.abc import Iterator

from msgspec.structs import replace

from catalog.errors import UnreadableError
from catalog.original import Original
from catalog.store import Store
from curation.uploads import proofreading, state
from curation.uploads.jobs import Work
from curation.uploads.state import Publication, Step, Upload
from extraction.articles import Article
from extraction.document import Document
from harvester import upkeep
from harvester.importing.detection import Contents
from harvester.importing.input_files import InputFile
from harvester.importing.pdfs import as_contents
from harvester.importing.report import Options
from harvester.importing.run import run
from harvester.source import Source
from publishing import imported


def publish(work: Work, collection: Source) -> None:
    """A record that it published before and no longer has, as of a dropped article, is deleted."""
    store, upload = work.store, work.upload
    work.report(Step.IMPORT)
    with store.reading() as transaction:
        pages = state.pages_of(transaction, upload.digest)
        proofs = proofreading.kept(state.proofs_of(transaction, upload.digest))
    articles = [
        Article(
            e.first_page, e.last_page, proofreading.record_of(upload, e), proofreading.doubts(e)
        )
        for e in proofs
    ]
    options, stem = Options(collection.name, "", lambda rows: [], source=collection), _stem(upload)
    with (
        work.file() as path,
        Document(path) as document,
        as_contents(document, pages, articles, stem) as (contents, tree),
    ):
        file = InputFile(upload.name, contents, tree=tree, folder=_folder(upload))
        report = run(store, [file], options)
    for fault in (each for each in report.findings if each.code in ("set aside", "no full text")):
        raise UnreadableError(f"{fault.identifier}: {fault.message}")
    numbers = {piece.content: e.number for piece, e in zip(contents.pieces, proofs, strict=True)}
    keys, gone = {}, []
    for key, identifier, content in _records_of(store, upload):
        if content in numbers:
            keys[numbers.pop(content)] = key
        else:
            gone.append(Original(identifier, deleted=True))
    if gone:
        report.counts += run(store, [InputFile(upload.name, Contents([], gone))], options).counts
    with work.writing() as transaction:
        publication = Publication(upload.revision, transaction.now, keys, dict(+report.counts))
        state.save(transaction, replace(upload, job=None, publication=publication))


def _records_of(store: Store, upload: Upload) -> Iterator[tuple[str, str, bytes]]:
    """The key, identifier and content of each live record that came from this file."""
    with store.reading() as transaction:
        source = transaction.sources.find(upload.collection)
    for batch in upkeep.holdings(store, source) if source else ():
        for each in batch:
            envelope = imported.unpack(each.original) if each.record else None
            if envelope and posixpath.dirname(envelope.file) == _folder(upload):
                yield each.key, each.original.identifier, envelope.content


def _folder(upload: Upload) -> str:
    """The import knows a file by where it lies. Two uploads may have one name."""
    return f"upload:{upload.digest}"


def _stem(upload: Upload) -> str:
    return posixpath.splitext(upload.name)[0]
