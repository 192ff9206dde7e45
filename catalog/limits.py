"""How much a source may send. Each limit is far above what real repositories need."""

from typing import IO

from catalog.errors import UnreadableError

MEGABYTE = 1024 * 1024
RESPONSE_BYTES = 100 * MEGABYTE
RECORD_BYTES = 8 * MEGABYTE
ARCHIVE_FILES = 1_000_000
ARCHIVE_EXPANSION = 200
TEXT_BYTES = 50 * MEGABYTE
IDENTIFIER_BYTES = 600
# libxml2's own limit, which the parser is never told to lift.
NESTING = 256


class LimitError(UnreadableError):
    """The input is past a limit, so neither repair nor another try will help."""


def check_size(size: int, limit: int, subject: str = "") -> None:
    """`subject` opens the message, as in "the record is"."""
    if size > limit:
        raise LimitError(f"{subject} larger than the limit of {limit // MEGABYTE} MB".lstrip())


def read_whole(file: IO[bytes], limit: int) -> bytes:
    data = file.read(limit + 1)
    check_size(len(data), limit, "it is")
    return data
