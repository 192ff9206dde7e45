"""The backup file: gzip around a first line and parts in MessagePack. See docs/backup.md."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from gzip import GzipFile
from pathlib import Path
from typing import IO, Any

import msgspec
from isal import igzip, isal_zlib

from catalog.errors import LdmlError, SettingsError
from catalog.files import new_file
from catalog.store.contents import Layout

FORMAT = 1
_FIRST_LINE = re.compile(rb"ldml backup ([0-9]{1,9})\n")
_GZIP = b"\x1f\x8b"
_BLOCK = 1024 * 1024
# The faster subclass has no types of its own.
_Gzip: type[GzipFile] = igzip.IGzipFile


class _Tagged(msgspec.Struct, frozen=True, tag_field="part", tag=str.lower):
    pass


class Header(_Tagged, frozen=True):
    """`schema` is the revision that the tables have, and `made` the time of the snapshot."""

    schema: str
    made: int
    version: str


class Table(_Tagged, frozen=True):
    layout: Layout


class Rows(_Tagged, frozen=True):
    """Some of the rows of the last table."""

    rows: list[Any]


class Keys(_Tagged, frozen=True):
    """Some of the live records, in the order in which to index them."""

    keys: list[str]


class End(_Tagged, frozen=True):
    pass


Part = Header | Table | Rows | Keys | End
_PART = msgspec.msgpack.Decoder(Part)


class DamagedError(LdmlError):
    def __init__(self, path: Path, how: str = "damaged") -> None:
        super().__init__(f"{path} is {how}. Nothing was restored. Use another copy of the backup.")


class NewerError(LdmlError):
    def __init__(self, path: Path, detail: str) -> None:
        super().__init__(
            f"{path} was written by a newer ldml ({detail}). Nothing was restored. Upgrade ldml."
        )


@contextmanager
def writing(path: Path) -> Iterator[Callable[[Part], None]]:
    """The file appears when all is written, and only its owner may read it."""
    with new_file(path, 0o600, replace=False) as file, _Gzip("", "wb", 1, file) as stream:

        def write(part: Part) -> None:
            encoded = msgspec.msgpack.encode(part)
            stream.write(len(encoded).to_bytes(4))
            stream.write(encoded)

        stream.write(b"ldml backup %d\n" % FORMAT)
        yield write
        write(End())


@contextmanager
def reading(path: Path) -> Iterator[tuple[Header, Iterator[Part]]]:
    """Gives nothing until the whole file has passed gzip's checksum."""
    if not path.is_file():
        raise SettingsError(f'{path}: no such file. Name one that "ldml backup" wrote.')
    with path.open("rb") as file:
        with _unpacked(path, file) as stream:
            while stream.read(_BLOCK):
                pass
        with _unpacked(path, file) as stream:
            parts = _parts(path, stream)
            if not isinstance(header := next(parts, None), Header):
                raise DamagedError(path)
            yield header, parts


@contextmanager
def _unpacked(path: Path, file: IO[bytes]) -> Iterator[GzipFile]:
    """The stream from after its first line."""
    file.seek(0)
    is_gzip = file.read(len(_GZIP)) == _GZIP
    file.seek(0)
    try:
        with _Gzip(mode="rb", fileobj=file) as stream:
            _check_first_line(path, stream.readline(100) if is_gzip else b"")
            yield stream
    except EOFError as error:
        raise DamagedError(path, "cut off") from error
    except (igzip.BadGzipFile, isal_zlib.error) as error:  # type: ignore[misc]
        raise DamagedError(path) from error


def _check_first_line(path: Path, line: bytes) -> None:
    found = _FIRST_LINE.fullmatch(line)
    if not found:
        raise LdmlError(
            f'{path} is not a backup. Nothing was restored. Name a file that "ldml backup" wrote.'
        )
    if int(found[1]) > FORMAT:
        raise NewerError(path, f"format {int(found[1])}")


def _parts(path: Path, stream: GzipFile) -> Iterator[Part]:
    def exactly(size: int) -> bytes:
        if len(data := stream.read(size)) < size:
            raise DamagedError(path, "cut off")
        return data

    try:
        while not isinstance(part := _PART.decode(exactly(int.from_bytes(exactly(4)))), End):
            yield part
    except (msgspec.DecodeError, UnicodeError, RecursionError) as error:
        raise DamagedError(path) from error
    if stream.read(1):
        raise DamagedError(path)
