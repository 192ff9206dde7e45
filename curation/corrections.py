"""Rows of an exported table that a curator has edited."""

from collections.abc import Mapping, Sequence

from catalog.errors import UnreadableError
from catalog.store import Store, Transaction
from catalog.store.originals import Holding
from crosswalks import rows
from crosswalks.pieces import Piece
from publishing import publisher
from publishing.drafts import Task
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
    transaction: Transaction, holding: Holding, cells: Mapping[str, str], curator: str
) -> None:
    """Stores the record's corrections and serves them, even while its source is harvested."""
    transaction.corrections.replace(holding.key, cells, curator)
    for reason in publisher.publish(transaction, [Task(holding.key, holding.original)]).values():
        raise UnreadableError(f"{holding.key} cannot be corrected: {reason}")


def correct(
    store: Store, curator: str, edited: Sequence[tuple[str, Piece]], *, dry_run: bool = False
) -> list[list[str] | str]:
    """For each key and its row, the fields whose corrections changed, or why it was refused."""
    outcomes: list[list[str] | str] = []
    with store.reading() if dry_run else store.writing() as transaction:
        standing = transaction.corrections.of([key for key, _ in edited])
        for key, row in edited:
            holding, before = transaction.originals.find(key), standing.get(key, {})
            try:
                standing[key] = after = revised(holding, before, row) if holding else before
            except UnreadableError as error:
                outcomes.append(str(error).rstrip("."))
                continue
            if holding and after != before and not dry_run:
                save(transaction, holding, after, curator)
            outcomes.append(sorted({name for name, _ in before.items() ^ after.items()}))
    return outcomes
