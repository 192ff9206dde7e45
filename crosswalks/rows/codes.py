"""The cells whose values come from a vocabulary or a scheme. None of them is ever guessed."""

import re

from catalog.classifications import is_only_codes, msc_codes, udc_codes
from catalog.identifiers import canonical
from catalog.record import Identifier, Kind
from catalog.text.languages import language_tag
from crosswalks.dublin_core.kinds import kind_of
from crosswalks.rows.cells import Cell, items, loose_items


def kind_in(cell: Cell) -> Kind | None:
    return Kind.OTHER if cell.value.lower() == Kind.OTHER else kind_of(cell.value)


def languages_in(cell: Cell) -> list[str]:
    """An empty string stands for each that is unknown."""
    return [language_tag(item) for item in loose_items(cell.value.replace("/", ","))]


def codes_in(cell: Cell) -> tuple[list[Identifier], bool]:
    """The identifiers or classes in the scheme of the cell's column, and whether that is all."""
    if cell.field == "msc":
        codes = msc_codes(cell.value)
        is_all = is_only_codes(cell.value) or len(codes) == len(loose_items(cell.value))
    elif cell.field == "udc":
        # Where the decimal mark is a comma, a spreadsheet saves 517.5 as 517,5.
        codes = udc_codes(re.sub(r"\A([0-9]{3}),([0-9]{1,2})\Z", r"\1.\2", cell.value))
        is_all = is_only_codes(f"UDC {cell.value}")
    else:
        # An old DOI may have a semicolon in it.
        parts = re.split(r"[;,] ?(?=10\.|http|doi)", cell.value) if cell.field == "doi" else None
        known = [canonical(cell.field, item) for item in parts or loose_items(cell.value)]
        codes, is_all = [each.value for each in known if each], all(known)
    return [Identifier(cell.field, code) for code in codes], bool(codes) and is_all


def addresses_in(cell: Cell) -> list[str]:
    """A semicolon inside a URL divides nothing."""
    if "://" not in cell.value:
        return items(cell.value)
    return list(filter(None, re.split(r"; |\|\||[;, ] ?(?=https?://)|;$", cell.value)))
