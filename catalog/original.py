"""What a source sent, and what we serve in its place."""

import hashlib
from dataclasses import dataclass, field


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
class Item:
    """A record ready to serve, with its XML under each prefix. With no XML it is a deletion."""

    key: str
    sets: tuple[str, ...]
    about: bytes = b""
    payloads: dict[str, bytes] = field(default_factory=dict)

    @property
    def digest(self) -> bytes:
        # The provenance holds the source's datestamp, which may move while nothing else does.
        payloads = (prefix.encode() + xml for prefix, xml in sorted(self.payloads.items()))
        return digest_of(" ".join(self.sets).encode(), *payloads)
