"""Rows of an exported table that a curator has edited."""

from collections.abc import Mapping

from catalog.errors import UnreadableError
from catalog.store import Store
from catalog.store.originals import Holding
from catalog.store.sources import StoredSource
from crosswalks import rows
from crosswalks.pieces import Piece
from harvester import intake
from publishing.reading import derive, with_corrections


def revised(holding: Holding, standing: Mapping[str, str], row: Piece) -> dict[str, str]:
    """A record's corrections after the row's edits. Raises UnreadableError for a bad value.

    A cell that is set back to what the source says is no longer a correction.
    """
    if holding.record is None:
        raise UnreadableError("its record has been deleted")
    if row.problem:
        raise UnreadableError(row.problem)
    edits = rows.edits(row.content, holding.record)
    if not edits:
        return dict(standing)
    derived = derive(holding.original)
    as_sent = rows.cells_of(derived.record)
    cells = {**standing, **edits}
    cells = {
        name: cell for name, cell in cells.items() if name not in edits or cell != as_sent[name]
    }
    with_corrections(derived, cells)
    return cells


def save(
    store: Store, source: StoredSource, revisions: Mapping[str, dict[str, str]], curator: str
) -> None:
    """The caller holds the source's lock. The corrections and the records commit together."""
    with store.reading() as transaction:
        holdings = filter(None, map(transaction.originals.find, revisions))
        originals = [each.original for each in holdings]
    batch = intake.prepare(store, source, originals, again=True, corrections=revisions)
    with store.writing() as transaction:
        for key, cells in revisions.items():
            transaction.corrections.replace(key, cells, curator)
        batch.write(transaction, keep_set_aside=True)
