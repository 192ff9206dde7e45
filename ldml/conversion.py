"""A file in one format, written in another, with no database."""

import os
from collections.abc import Iterator
from pathlib import Path

from catalog.errors import UnreadableError
from crosswalks import formats
from harvester import limits
from harvester.files import Found, records_in


def convert(file: str | os.PathLike[str] | bytes, to: str) -> list[str]:
    """Each record of a file, or of its bytes, as `oai_dc`, `jats`, `eudml-article2` or `jsonl`.

    Raises LdmlError if any record cannot be read.
    """
    written = []
    for found, text in converted(file, to):
        if found.problem:
            raise UnreadableError(f"Cannot read the record {found.identifier}: {found.problem}.")
        written.append(text)
    return [text for text in written if text]


def converted(file: str | os.PathLike[str] | bytes, to: str) -> Iterator[tuple[Found, str]]:
    """The text is empty for a deletion and for a record that cannot be read."""
    formats.check_output(to)
    try:
        found = records_in(file if isinstance(file, bytes) else _content(Path(file)))
    except (OSError, UnreadableError) as error:
        cause = str(getattr(error, "strerror", error)).rstrip(".")
        name = "the input" if isinstance(file, bytes) else file
        raise UnreadableError(f"Cannot read {name}: {cause}.") from error
    for number, each in enumerate(found, 1):
        yield (
            each,
            "" if each.record is None else formats.write(each.record, to, f"record/{number}"),
        )


def _content(path: Path) -> bytes:
    with path.open("rb") as stream:
        return stream.read(limits.RESPONSE_BYTES + 1)
