"""The text of each kept file, by which its record is found."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from catalog.errors import UnreadableError
from catalog.media_types import PDF_HEAD, is_pdf
from catalog.store import Store
from catalog.store.sources import StoredSource
from harvester import attachments, upkeep
from publishing import imported

_MOST_CHARACTERS = 10_000_000


def keep(store: Store, digest: str, given: str = "", path: Path | None = None) -> bool:
    """Keeps the given text, or else the file's text layer, which is read only once.

    `path` is a copy of the file, if there is one on the disk. Says whether the text has changed.
    """
    with store.reading() as transaction:
        held = transaction.files.text(digest)
    if held is not None and given in ("", held):
        return False
    try:
        text = (given or _text_layer(store, digest, path))[:_MOST_CHARACTERS]
    except OSError:
        # There is no room for a copy. The next rebuild tries again.
        return False
    with store.writing() as transaction:
        transaction.files.put_text(digest, text)
    return text != (held or "")


def read_missing(store: Store, source: StoredSource) -> None:
    """Reads those of a collection's files that have never been read."""
    for batch in upkeep.holdings(store, source):
        held = {each.digest for one in batch for each in imported.attachments(one.original)}
        with store.reading() as transaction:
            unread = transaction.files.unread(held)
        for digest in unread:
            keep(store, digest)


def _text_layer(store: Store, digest: str, path: Path | None) -> str:
    """Empty for a file that is not a PDF, or cannot be read."""
    if not is_pdf(b"".join(attachments.chunks(store, digest, 0, PDF_HEAD))):
        return ""
    from extraction.document import Document
    from extraction.offprints import text_of

    try:
        with _on_disk(store, digest, path) as found, Document(found) as document:
            return text_of(document.pages(None))
    except UnreadableError:
        return ""


@contextmanager
def _on_disk(store: Store, digest: str, path: Path | None) -> Iterator[Path]:
    if path:
        yield path
        return
    with tempfile.TemporaryDirectory(prefix="ldml-text-") as folder:
        with (copy := Path(folder, "copy.pdf")).open("wb") as file:
            file.writelines(attachments.chunks(store, digest))
        yield copy
