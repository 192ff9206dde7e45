"""Reads a data dump of ROR, schema 2, one record at a time (https://ror.readme.io/docs/data-dump)."""

import codecs
import gc
import gzip
import json
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from io import BufferedIOBase
from pathlib import Path, PurePosixPath
from typing import IO, Any, NoReturn

from catalog.errors import UnreadableError
from enrichment.authorities.ror.organisation import Organisation
from enrichment.authorities.ror.record import organisation_of

# In bytes, unpacked. A release has a few hundred megabytes, and its longest record over 100 kB.
LARGEST_DUMP = 2_000_000_000
LARGEST_RECORD = 4_000_000
DEEPEST_RECORD = 20
MOST_UNUSABLE_IN_A_ROW = 1_000

_NEXT_STEP = "Take the zip of release 1.45 or later from https://doi.org/10.5281/zenodo.6347574."
_DAMAGE = (EOFError, gzip.BadGzipFile, zipfile.BadZipFile, zlib.error)
_CSV_HEADER = re.compile(rb'"?id"?[,;\t]')
_TOO_DEEP = f"a record is nested more than {DEEPEST_RECORD} levels deep"
_VISIBLE = re.compile(r"[^ \t\r\n]")
_CHUNK = 1 << 18
_LONGEST_TOKEN = len(r"\ud835\udd38")

_Stream = IO[bytes] | BufferedIOBase


class _DamagedJsonError(Exception):
    pass


def read_dump(
    path: Path, skipped: Callable[[int, str], object] | None = None
) -> Iterator[Organisation]:
    """The organisations of every status in a zip, a gzip or a JSON file, whatever its name.

    `skipped` is told the position, from 1, and the fault of each unusable record. Without it,
    such a record is an error. Damage may show only at the end, so keep nothing until then.
    """
    try:
        with ExitStack() as stack:
            yield from _organisations(_records(_unpacked(path, stack)), skipped)
    except UnreadableError as error:
        raise UnreadableError(f"{path}: {error}. {_NEXT_STEP}") from error
    except _DAMAGE as error:
        problem = "the archive is cut off or damaged. Download it again."
        raise UnreadableError(f"{path}: {problem}") from error
    except (_DamagedJsonError, UnicodeDecodeError) as error:
        problem = "the JSON is cut off or damaged. Download it again."
        raise UnreadableError(f"{path}: {problem}") from error
    except OSError as error:
        raise UnreadableError(f"{path} cannot be read: {error.strerror or error}.") from error


def _organisations(
    records: Iterator[Any], skipped: Callable[[int, str], object] | None
) -> Iterator[Organisation]:
    position = last_usable = 0
    for position, record in enumerate(records, 1):
        try:
            organisation = organisation_of(record)
        except UnreadableError as error:
            if not last_usable and _is_schema_1(record):
                raise UnreadableError("the dump is in ROR's schema 1, not 2") from error
            if position - last_usable > MOST_UNUSABLE_IN_A_ROW:
                many = f"over {MOST_UNUSABLE_IN_A_ROW:,} entries in a row"
                raise UnreadableError(f"{many} are not ROR records") from error
            if skipped is None:
                raise UnreadableError(f"entry {position:,} is not a ROR record: {error}") from error
            skipped(position, str(error))
        else:
            last_usable = position
            yield organisation
    if not last_usable:
        raise UnreadableError("the array holds no ROR record" if position else "the array is empty")


def _is_schema_1(record: Any) -> bool:
    return isinstance(record, dict) and "name" in record and "ror.org" in str(record.get("id"))


def _unpacked(path: Path, stack: ExitStack) -> _Stream:
    file = stack.enter_context(path.open("rb"))
    start = file.peek(2)
    if start.startswith(b"\x1f\x8b"):
        return stack.enter_context(gzip.GzipFile(fileobj=file))
    if not start.startswith(b"PK"):
        return file
    try:
        archive = stack.enter_context(zipfile.ZipFile(file))
        return stack.enter_context(archive.open(_json_member(archive)))
    except RuntimeError as error:
        raise UnreadableError("the zip is encrypted or packed by an unknown method") from error


def _json_member(archive: zipfile.ZipFile) -> zipfile.ZipInfo:
    members = [member for member in archive.infolist() if _is_json(member.filename)]
    if not members:
        raise UnreadableError("the zip holds no JSON file")
    # Releases 1.45 to 1.74 hold both schemas, and mark the second in its name.
    member = max(members, key=lambda each: ("schema_v2" in each.filename, each.file_size))
    if member.file_size > LARGEST_DUMP:
        raise UnreadableError(f"it unpacks to more than {LARGEST_DUMP:,} bytes")
    # zipfile unpacks bzip2 and LZMA with no bound on memory.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise UnreadableError("the zip is packed by a method other than Deflate")
    return member


def _is_json(name: str) -> bool:
    # macOS adds a twin of each file, such as __MACOSX/._data.json.
    path = PurePosixPath(name.lower())
    return path.suffix == ".json" and not path.name.startswith(".") and "__macosx" not in path.parts


def _records(stream: _Stream) -> Iterator[Any]:
    """The entries of the array."""
    window = _Window(_chunks(stream))
    window.takes("[")
    if not window.takes("]"):
        yield window.entry()
        while window.takes(","):
            yield window.entry()
        if not window.takes("]"):
            raise _DamagedJsonError
    if window.next_character():
        raise _DamagedJsonError


def _chunks(stream: _Stream) -> Iterator[str]:
    decoder = codecs.getincrementaldecoder("utf-8")()
    data = stream.read(_CHUNK).removeprefix(codecs.BOM_UTF8)
    _check_start(data.lstrip())
    total = 0
    while data:
        total += len(data)
        if total > LARGEST_DUMP:
            raise UnreadableError(f"it unpacks to more than {LARGEST_DUMP:,} bytes")
        yield decoder.decode(data)
        data = stream.read(_CHUNK)
    decoder.decode(b"", final=True)


class _Window:
    """Slides over a JSON text, so that the decoder written in C can read it value by value."""

    def __init__(self, chunks: Iterator[str]) -> None:
        self._chunks = chunks
        self._decode = json.JSONDecoder(parse_constant=_refuse_constant).raw_decode
        self._text = ""
        self._position = 0

    def next_character(self) -> str:
        """Passes white space. Nothing at the end of the text."""
        while not (found := _VISIBLE.search(self._text, self._position)):
            if not self._slide():
                return ""
        self._position = found.start()
        return found[0]

    def takes(self, mark: str) -> bool:
        is_next = self.next_character() == mark
        self._position += is_next
        return is_next

    def entry(self) -> Any:
        self.next_character()
        try:
            value, self._position = self._whole_value()
        except RecursionError as error:
            raise UnreadableError(_TOO_DEEP) from error
        except ValueError as error:
            raise _DamagedJsonError from error
        if _is_too_deep(value):
            raise UnreadableError(_TOO_DEEP)
        return value

    def _whole_value(self) -> tuple[Any, int]:
        """A value that the window's edge cuts is read again. A cut number even looks whole."""
        while True:
            edge = len(self._text) - _LONGEST_TOKEN
            try:
                value, end = self._decode(self._text, self._position)
            except json.JSONDecodeError as error:
                is_cut = error.pos > edge or error.msg.startswith("Unterminated string")
                if not (is_cut and self._slide()):
                    raise
            else:
                if end <= edge or not self._slide():
                    return value, end

    def _slide(self) -> bool:
        unread = self._text[self._position :]
        if len(unread.encode()) > LARGEST_RECORD:
            raise UnreadableError(f"a record is longer than {LARGEST_RECORD:,} bytes")
        if (chunk := next(self._chunks, None)) is not None:
            self._text, self._position = unread + chunk, 0
        return chunk is not None


def _refuse_constant(name: str) -> NoReturn:
    raise ValueError(f"{name} is not JSON")


def _is_too_deep(record: Any) -> bool:
    level, depth = [record], 0
    # What the lists and objects of a level hold. A loop of our own is several times as slow.
    while level := gc.get_referents(*level):
        depth += 1
    return depth > DEEPEST_RECORD


def _check_start(start: bytes) -> None:
    if not start:
        raise UnreadableError("the file is empty")
    if _CSV_HEADER.match(start):
        raise UnreadableError("this is a CSV file, and the dump's JSON is needed")
    if start.startswith(b"{"):
        raise UnreadableError("this JSON is one object, and a dump is an array of records")
    if start.startswith(b"<"):
        raise UnreadableError("this is a web page or XML, not a dump")
    if not start.startswith(b"["):
        raise UnreadableError("this is not a zip, a gzip or a JSON array in UTF-8")
