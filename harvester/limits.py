"""How much a source may send. Each limit is far above what real repositories need."""

from catalog.errors import UnreadableError

MEGABYTE = 1024 * 1024
RESPONSE_BYTES = 100 * MEGABYTE
RECORD_BYTES = 8 * MEGABYTE
IDENTIFIER_BYTES = 600
# libxml2's own limit, which the parser is never told to lift.
NESTING = 256


class LimitError(UnreadableError):
    """The input is past a limit, so neither repair nor another try will help."""
