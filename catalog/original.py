"""What a source sent, and what we serve in its place."""

import hashlib
from dataclasses import dataclass, field, replace

import msgspec
from isal import isal_zlib

from catalog.record import Record
from catalog.search.document import SearchDocument


def digest_of(*parts: bytes) -> bytes:
    """A short fingerprint that tells whether stored bytes changed."""
    digest = hashlib.sha256()
    for part in parts:
        digest.update(len(part).to_bytes(8))
        digest.update(part)
    return digest.digest()[:16]


@dataclass(frozen=True, slots=True)
class Original:
    """One record's bytes as they came, with the source's own header. Times are Unix seconds."""

    identifier: str
    content: bytes = b""
    prefix: str = ""
    datestamp: str = ""
    sets: tuple[str, ...] = ()
    deleted: bool = False
    base_url: str = ""
    harvested: int = 0

    @property
    def digest(self) -> bytes:
        return digest_of(self.content, self.prefix.encode())


@dataclass(frozen=True, slots=True)
class Packed:
    """An original and its Record as they are stored: the one compressed, the other as JSON."""

    key: str
    original: Original
    digest: bytes
    record: bytes | None
    record_digest: bytes


def pack(key: str, original: Original, record: Record | None) -> Packed:
    encoded = msgspec.json.encode(record)
    stored = None if record is None else encoded
    return Packed(key, compressed(original), original.digest, stored, digest_of(encoded))


def compressed(original: Original) -> Original:
    return replace(original, content=original.content and isal_zlib.compress(original.content))


def decompressed(content: bytes) -> bytes:
    return content and isal_zlib.decompress(content)


@dataclass(frozen=True, slots=True)
class Item:
    """A record ready to serve, with its XML under each prefix. With no XML it is a deletion."""

    key: str
    sets: tuple[str, ...]
    about: bytes = b""
    payloads: dict[str, bytes] = field(default_factory=dict)
    card: SearchDocument | None = None

    @property
    def digest(self) -> bytes:
        # The provenance holds the source's datestamp, which may move while nothing else does.
        payloads = (prefix.encode() + xml for prefix, xml in sorted(self.payloads.items()))
        return digest_of(" ".join(self.sets).encode(), *payloads)
