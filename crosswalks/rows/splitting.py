"""A table to pieces, one for each row."""

from collections.abc import Iterator

import msgspec

from catalog.errors import UnreadableError
from catalog.text.characters import clean
from catalog.uris import as_url
from crosswalks.pieces import Piece
from crosswalks.rows.cells import Cells
from crosswalks.rows.codes import addresses_in
from crosswalks.rows.columns import RecordColumns
from crosswalks.rows.dittos import Dittos
from crosswalks.rows.numbers import spoilt_numbers
from crosswalks.rows.reading import placement, title_cells
from crosswalks.tables.reading import tables_in
from crosswalks.tables.table import Row

FORMAT = "row"


def split(name: str, data: bytes) -> Iterator[Piece]:
    """The rows of every sheet that has a header. `name` gives the extension."""
    tables = tables_in(name, data, RecordColumns())
    for table in tables:
        header = list(map(clean, table.header))
        sheet = f'sheet "{table.sheet}", ' if len(tables) > 1 else ""
        dittos = Dittos(header)
        for row in table.rows:
            # A long list repeats its header on each printed page.
            if row.cells != table.header:
                yield _piece(f"{sheet}row {row.number}", dittos, row)


def _piece(place: str, dittos: Dittos, row: Row) -> Piece:
    written = ["\n".join(cell.strip().splitlines()) for cell in row.cells]
    pairs = list(filter(any, dittos.followed(written)))
    content, cells = msgspec.json.encode(pairs), Cells(pairs)
    own_id = cell.value if (cell := cells.first("identifier", "id")) else ""
    names = (name for cell in cells.take("file") for name in addresses_in(cell))
    files = tuple(name for name in names if not as_url(name))
    problem = row.problem or _problem(cells, own_id)
    return Piece(place, FORMAT, content, own_id, files, problem, spoilt_numbers(cells))


def _problem(cells: Cells, own_id: str) -> str:
    """A row that names a record may only correct it, and then just its changed cells count."""
    try:
        if not own_id:
            title_cells(cells)
        if not own_id.startswith("oai:"):
            placement(cells)
    except UnreadableError as error:
        return str(error)
    return ""
