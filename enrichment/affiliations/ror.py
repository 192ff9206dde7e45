"""Reads a data dump of ROR, schema 2, one record at a time (https://ror.readme.io/docs/data-dump)."""

import codecs
import gzip
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from io import BufferedIOBase
from pathlib import Path, PurePosixPath
from typing import IO, Any

import ijson

from catalog.errors import UnreadableError
from enrichment.affiliations.organisation import Organisation
from enrichment.affiliations.ror_record import organisation_of

# In bytes, unpacked. A release has a few hundred megabytes, and its longest record over 100 kB.
LARGEST_DUMP = 2_000_000_000
LARGEST_RECORD = 4_000_000
DEEPEST_RECORD = 20
MOST_UNUSABLE_IN_A_ROW = 1_000

_NEXT_STEP = "Take the zip of release 1.45 or later from https://doi.org/10.5281/zenodo.6347574."
_DAMAGE = (EOFError, gzip.BadGzipFile, zipfile.BadZipFile, zlib.error)
_CSV_HEADER = re.compile(rb'"?id"?[,;\t]')

_Stream = IO[bytes] | BufferedIOBase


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
    except (ijson.JSONError, UnicodeDecodeError) as error:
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
    """The entries of the array. ijson.items would take memory quadratic in their depth."""
    metered = _Metered(stream)
    nest: list[Any] = []
    key = ""
    for event, value in ijson.basic_parse(metered, use_float=True):
        if event == "map_key":
            key = value
            continue
        if event in ("end_map", "end_array"):
            value = nest.pop()
        else:
            value = _placed(event, key, value, nest)
        if len(nest) == 1 and event != "start_array":
            metered.in_record = 0
            nest[0].clear()
            yield value


def _placed(event: str, key: str, value: Any, nest: list[Any]) -> Any:
    """Puts a value into the innermost open container, and opens it if it is one itself."""
    outer = nest[-1] if nest else []
    if event in ("start_map", "start_array"):
        if len(nest) > DEEPEST_RECORD:
            raise UnreadableError(f"a record is nested more than {DEEPEST_RECORD} levels deep")
        value = {} if event == "start_map" else []
        nest.append(value)
    if type(outer) is dict:
        outer[key] = value
    else:
        outer.append(value)
    return value


class _Metered:
    """The bytes of a JSON array, refused once they pass a limit."""

    def __init__(self, stream: _Stream) -> None:
        self._stream = stream
        self._total = 0
        self.in_record = 0

    def read(self, size: int) -> bytes:
        data = self._stream.read(size)
        if size and not self._total:
            data = data.removeprefix(codecs.BOM_UTF8)
            _check_start(data.lstrip())
        self._total += len(data)
        self.in_record += len(data)
        if self._total > LARGEST_DUMP:
            raise UnreadableError(f"it unpacks to more than {LARGEST_DUMP:,} bytes")
        if self.in_record > LARGEST_RECORD:
            raise UnreadableError(f"a record is longer than {LARGEST_RECORD:,} bytes")
        return data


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
