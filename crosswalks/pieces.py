"""A file of many records, cut into pieces that can each be kept, and read again, alone."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class Piece:
    """`place` finds it in its file, as `row 12`. `format` names the reader of `content`.

    `own_id` is what the file calls the record, and `files` are the full texts that it names,
    as written. With a `problem`, the piece cannot be read and is set aside. `unread` tells of
    each value that could not be read, and is kept as an extra. `doubts` names the fields
    that a person should check.
    """

    place: str
    format: str
    content: bytes
    own_id: str = ""
    files: tuple[str, ...] = ()
    problem: str = ""
    unread: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
