"""Resumption tokens. Each holds the whole state of its list, so it never expires."""

import base64
import zlib
from typing import Annotated

import msgspec

from provider.arguments import ProtocolError

_Count = Annotated[int, msgspec.Meta(ge=0, le=2**62)]
_Spec = Annotated[str, msgspec.Meta(pattern=r"\A[!-~]*\Z")]


class Position(msgspec.Struct, frozen=True, array_like=True):
    """A list and a place in it. For ListSets, `set_spec` is the last one that was sent."""

    verb: str
    prefix: str = ""
    set_spec: _Spec | None = None
    until: Annotated[int, msgspec.Meta(ge=-(2**40), le=2**40)] | None = None
    after: _Count = 0
    cursor: _Count = 0
    size: _Count = 0


def encode(position: Position) -> str:
    packed = msgspec.msgpack.encode(position)
    return base64.urlsafe_b64encode(packed + zlib.crc32(packed).to_bytes(4)).decode().rstrip("=")


def decode(token: str, verb: str) -> Position:
    try:
        packed = base64.urlsafe_b64decode(token + "==")[:-4]
        position = msgspec.msgpack.decode(packed, type=Position)
    except (ValueError, RecursionError, msgspec.DecodeError):
        position = None
    # Encoding again checks the sum: a damaged token must not skip records silently.
    if position is None or position.verb != verb or encode(position) != token:
        raise ProtocolError("badResumptionToken", f"This is not a token of ours for {verb}.")
    return position
