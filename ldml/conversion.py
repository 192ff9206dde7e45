"""A file in one format, written in another, with no database."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

from catalog.errors import UnreadableError
from catalog.original import Original
from catalog.run import cause_of
from crosswalks import formats
from harvester.importing.input_files import InputFile, input_files, input_files_of_bytes
from harvester.importing.volumes import envelope_of
from publishing import imported
from publishing.reading import derive


@dataclass(frozen=True, slots=True)
class Converted:
    """With neither a text nor a problem, it is a deletion."""

    place: str
    text: str = ""
    problem: str = ""
    repairs: tuple[str, ...] = ()


def convert(file: str | os.PathLike[str] | bytes, to: str) -> list[str]:
    """Each record of a file, a folder or a zip, or of a file's bytes, in the format `to`.

    Raises LdmlError if any record cannot be read.
    """
    written = []
    for each in converted(file, to):
        if each.problem:
            raise UnreadableError(f"Cannot read the record {each.place}: {each.problem}.")
        written.append(each.text)
    return [text for text in written if text]


def converted(file: str | os.PathLike[str] | bytes, to: str) -> Iterator[Converted]:
    write = formats.writer_of(to)
    name = "the input" if isinstance(file, bytes) else file
    found = input_files_of_bytes(file) if isinstance(file, bytes) else input_files(Path(file))
    read = [each for each in found if not each.is_passed_over]
    if not read or (len(read) == 1 and read[0].problem):
        cause = read[0].problem.rstrip(".") if read else "it holds no files of records"
        raise UnreadableError(f"Cannot read {name}: {cause}.")
    yield from (Converted(each.name, problem=each.problem) for each in read if each.problem)
    originals = ((input_file, *each) for input_file in read for each in _originals(input_file))
    for number, (input_file, place, original) in enumerate(originals, 1):
        place = f"{input_file.name}, {place}" if len(read) > 1 else place
        if original.deleted:
            yield Converted(place)
            continue
        try:
            derived = derive(original)
        except Exception as error:
            yield Converted(place, problem=cause_of(error).rstrip("."))
            continue
        text = write(derived.record, f"record/{number}")
        yield Converted(place, text, repairs=input_file.contents.repairs + derived.repairs)


def _originals(input_file: InputFile) -> Iterator[tuple[str, Original]]:
    yield from ((each.identifier, each) for each in input_file.contents.originals)
    for position, piece in enumerate(input_file.contents.pieces):
        content = imported.pack(envelope_of(piece, input_file.location, position))
        yield piece.place, Original(piece.place, content, imported.PREFIX)
