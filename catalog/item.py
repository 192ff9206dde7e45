"""What the publisher makes of a record, in the form in which it is stored."""

from collections.abc import Iterable, Mapping
from typing import Self

import msgspec

from catalog.compressed import zstd
from catalog.original import digest_of
from catalog.record import Record, Value

AWAITS_SITE = "?"
"""Stands among the prefixes of an item whose XML has `own_files.UNKNOWN_SITE` in it."""

_RECORD = msgspec.json.Decoder(Record)
_CONTENT = msgspec.msgpack.Decoder(tuple[bytes, dict[str, bytes]])


class Item(Value, frozen=True, array_like=True):
    """A record as OAI-PMH serves it. With no content it is a deletion.

    The provenance and the XML under each prefix are compressed together, as they share their text.
    """

    key: str
    sets: tuple[str, ...]
    digest: bytes
    content: bytes

    @classmethod
    def of(
        cls,
        key: str,
        sets: Iterable[str],
        payloads: Mapping[str, bytes] | None = None,
        about: bytes = b"",
    ) -> Self:
        sets = tuple(sorted(sets))
        # The provenance holds the source's datestamp, which may move while nothing else does.
        forms = (prefix.encode() + xml for prefix, xml in sorted((payloads or {}).items()))
        packed = msgspec.msgpack.encode((about, payloads))
        content = zstd.compress_lightly(packed) if payloads else b""
        return cls(key, sets, digest_of(" ".join(sets).encode(), *forms), content)


def unpack_content(content: bytes) -> tuple[bytes, dict[str, bytes]]:
    """An item's provenance, and its XML by prefix."""
    return _CONTENT.decode(zstd.decompress(content)) if content else (b"", {})


class PackedRecord(Value, frozen=True, array_like=True):
    """A Record as it was read and corrected; and with its additions, if they change it."""

    digest: bytes
    record: bytes
    enriched: bytes | None

    @classmethod
    def of(cls, record: Record, enriched: Record) -> Self:
        encoded = msgspec.json.encode(record)
        served = None if enriched is record else zstd.compress(msgspec.json.encode(enriched))
        return cls(digest_of(encoded), zstd.compress(encoded), served)


def unpack_record(packed: bytes) -> Record:
    return _RECORD.decode(zstd.decompress(packed))
