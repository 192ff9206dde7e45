"""A file in one format, written in another, with no database."""

import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from pathlib import Path

from catalog.errors import UnreadableError
from catalog.original import Original
from catalog.run import cause_of
from crosswalks import formats
from harvester.importing.input_files import InputFile, input_files, input_files_of_bytes
from harvester.importing.pdfs import PdfOptions
from harvester.importing.volumes import envelope_of
from publishing import imported
from publishing.reading import derive


@dataclass(frozen=True, slots=True)
class Converted:
    """With neither a text nor a problem, it is a deletion."""

    place: str
    text: str = ""
    problem: str = ""
    notes: tuple[str, ...] = ()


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


def converted(
    file: str | os.PathLike[str] | bytes, to: str, pdfs: PdfOptions | None = None
) -> Iterator[Converted]:
    write = formats.writer_of(to)
    name = "the input" if isinstance(file, bytes) else file
    pdfs = replace(pdfs or PdfOptions(), with_offprints=False)
    found = (
        input_files_of_bytes(file, pdfs)
        if isinstance(file, bytes)
        else input_files(Path(file), (), pdfs)
    )
    read = [each for each in found if not each.is_passed_over]
    if not read or (len(read) == 1 and read[0].problem):
        cause = read[0].problem.rstrip(".") if read else "it holds no files of records"
        raise UnreadableError(f"Cannot read {name}: {cause}.")
    yield from (Converted(each.name, problem=each.problem) for each in read if each.problem)
    unread = {each.name: each.contents.unread for each in read}
    originals = ((input_file, *each) for input_file in read for each in _originals(input_file))
    for number, (input_file, place, original, doubts) in enumerate(originals, 1):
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
        repairs = ", ".join(input_file.contents.repairs + derived.repairs)
        notes = [f"repaired {repairs}"] * bool(repairs) + list(unread.pop(input_file.name, ()))
        notes += [f"check its {', '.join(doubts)}"] * bool(doubts)
        yield Converted(place, text, notes=tuple(notes))


def _originals(input_file: InputFile) -> Iterator[tuple[str, Original, tuple[str, ...]]]:
    yield from ((each.identifier, each, ()) for each in input_file.contents.originals)
    for position, piece in enumerate(input_file.contents.pieces):
        content = imported.pack(envelope_of(piece, input_file.location, position))
        yield piece.place, Original(piece.place, content, imported.PREFIX), piece.doubts
