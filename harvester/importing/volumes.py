"""The volume that a file's name gives, and what the table of volumes says of it."""

import re

from msgspec.msgpack import Decoder

from catalog.store import Store
from catalog.store.key_values import Namespace
from crosswalks import rows, volume_xml
from crosswalks.pieces import Piece
from publishing.imported import Envelope

_VOLUMES = Namespace("volumes", Decoder(dict[str, rows.Volume]))
_MARKED = re.compile(r"(?<![^\W\d_])(?:vol(?:ume)?|v|t|tom|том|т)[ ._-]*(\d+)", re.IGNORECASE)
_YEAR = re.compile(r"1[7-9]\d\d|20\d\d")
# Browsers and file managers number their copies.
_COPY = re.compile(r" \(\d\)$")


def envelope_of(piece: Piece, file: str, position: int) -> Envelope:
    volume = volume_in(file) if piece.format == volume_xml.FORMAT else ""
    return Envelope(
        piece.format, piece.content, file, position, piece.own_id, piece.problem, volume
    )


def known_volumes(store: Store, collection: str) -> dict[str, rows.Volume]:
    """What earlier imports were told, so that a later one need not be told again."""
    with store.reading() as transaction:
        kept = transaction.key_values.get(_VOLUMES, [collection])
    return kept[collection].value if kept else {}


def remember(store: Store, collection: str, volumes: dict[str, rows.Volume]) -> None:
    with store.writing() as transaction:
        transaction.key_values.put(_VOLUMES, {collection: volumes})


def volume_in(path: str) -> str:
    """From the file's name, or else from a folder named for it. Two bare numbers give none."""
    folder, _, name = path.rpartition("/")
    name = _COPY.sub("", name.rpartition(".")[0])
    numbers = [each for each in re.findall(r"\d+", name) if not _YEAR.fullmatch(each)]
    if marked := _MARKED.search(name):
        return str(int(marked[1]))
    if len(numbers) == 1:
        return str(int(numbers[0]))
    marked = _MARKED.match(folder.rpartition("/")[2])
    return str(int(marked[1])) if marked else ""
