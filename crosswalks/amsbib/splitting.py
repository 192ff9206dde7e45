"""Cuts an AMSBIB text into its items."""

from collections.abc import Iterator

from catalog.text.amsbib import item_sources, parse
from crosswalks.pieces import Piece

FORMAT = "amsbib"
NO_FIELDS = "the item has no AMSBIB field, such as \\by or \\paper"


def split(text: str) -> Iterator[Piece]:
    for line, key, source in item_sources(text):
        names = {name for item in parse(source) for name, _ in item.fields.values}
        problem = "" if names - {"key", "text"} else NO_FIELDS
        content = f"{source}\n".encode(errors="replace")
        yield Piece(f"line {line}", FORMAT, content, key, (), problem)
