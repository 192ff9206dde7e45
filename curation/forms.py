"""A filled-in form as a record's corrections. It is read as a row of an edited table is."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass

import msgspec

from catalog.errors import ColumnError, UnreadableError
from catalog.store.originals import Holding
from crosswalks import rows
from crosswalks.pieces import Piece
from crosswalks.rows.export import LONGEST_CELL, digest
from crosswalks.rows.spreadsheet import protected
from curation import corrections


@dataclass(frozen=True, slots=True)
class Form:
    """`seen` has the digest of each cell as it was shown, as a table's checksum does."""

    typed: Mapping[str, str]
    seen: Mapping[str, str]
    withdrawn: Collection[str]

    def edits(self) -> dict[str, str]:
        """Only what the curator changed counts, so an old form undoes no later harvest."""
        return {
            name: value
            for name, value in self.typed.items()
            if digest(name, value) != self.seen.get(name) and name not in self.withdrawn
        }

    def overtaken(self, cells: Mapping[str, str]) -> set[str]:
        """The fields that someone else has changed too, and to something else."""
        return {
            name
            for name in (*self.edits(), *self.withdrawn)
            if digest(name, cells[name]) != self.seen.get(name)
            and digest(name, cells[name]) != digest(name, self.typed.get(name, ""))
        }


UNTOUCHED = Form({}, {}, ())


def digests(names: Iterable[str], cells: Mapping[str, str]) -> str:
    """What a form sends back as `seen`."""
    return " ".join(digest(name, cells[name]) for name in names)


def revised(
    holding: Holding, standing: Mapping[str, str], form: Form
) -> tuple[dict[str, str], dict[str, str]]:
    """The corrections after the form; and the fault of each refused field, or of all under ""."""
    kept = {name: cell for name, cell in standing.items() if name not in form.withdrawn}
    faults = {
        name: f"it is longer than {LONGEST_CELL:,} characters"
        for name, value in form.edits().items()
        if len(value) > LONGEST_CELL
    }
    while True:
        # A row is refused at its first fault, and the curator should see them all.
        pairs = [(n, protected(n, v.strip())) for n, v in form.edits().items() if n not in faults]
        row = Piece("the form", rows.FORMAT, msgspec.json.encode(pairs))
        try:
            return (corrections.revised(holding, kept, row) if pairs else kept), faults
        except UnreadableError as error:
            if not isinstance(error, ColumnError) or error.column not in dict(pairs):
                return kept, {**faults, "": str(error)}
            faults[error.column] = f"it {error.complaint}"
