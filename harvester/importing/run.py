"""One import: new records go to their collection, and edited rows to the records they correct."""

from collections.abc import Iterable
from contextlib import ExitStack
from itertools import islice

from catalog.compressed import Compressed
from catalog.errors import SettingsError
from catalog.run import Finding
from catalog.store import Store
from crosswalks import rows
from crosswalks.pieces import Piece
from harvester.importing.detection import Pieces
from harvester.importing.input_files import InputFile
from harvester.importing.loading import Loader, loading
from harvester.importing.report import Options, Report

_BATCH = 200

_Edit = tuple[str, str, Piece]
"""A record's key, and the place and the piece of the row that names it."""


def run(store: Store, input_files: Iterable[InputFile], options: Options) -> Report:
    report = Report()
    edited = Compressed[_Edit]()
    with ExitStack() as stack:
        loader: Loader | None = None
        for input_file in input_files:
            _note(input_file, report)
            pieces = _without_corrections(store, input_file, options, edited, report)
            if not pieces and not input_file.contents.originals:
                continue
            if not options.name:
                raise SettingsError(
                    f"{input_file.name} holds records that are not in this library. "
                    "Name their collection with --name."
                )
            loader = loader or stack.enter_context(loading(store, options, report))
            loader.load(input_file, pieces)
    edits = iter(edited)
    while batch := list(islice(edits, _BATCH)):
        _correct(batch, options, report)
    return report


def _note(input_file: InputFile, report: Report) -> None:
    contents = input_file.contents
    if input_file.is_passed_over:
        report.passed_over.append(input_file.name)
    elif input_file.problem:
        report.unreadable.append(
            Finding("unreadable", input_file.name, input_file.problem.rstrip("."))
        )
    elif not contents.pieces and not contents.originals:
        report.findings.append(Finding("empty", input_file.name, "it holds no records"))
    report.findings += (Finding("not read", input_file.name, each) for each in contents.unread)
    if contents.repairs:
        report.findings.append(Finding("repaired", input_file.name, ", ".join(contents.repairs)))


def _without_corrections(
    store: Store, input_file: InputFile, options: Options, edited: Compressed[_Edit], report: Report
) -> Pieces:
    keys = {
        piece.own_id: piece.own_id.removeprefix(options.own_prefix)
        for piece in input_file.contents.pieces
        if piece.format == rows.FORMAT and "/" in piece.own_id
    }
    if not keys:
        return input_file.contents.pieces
    with store.reading() as transaction:
        held = transaction.originals.taken([key for key in keys.values() if key.isprintable()])
    rest = Compressed[Piece]()
    for piece in input_file.contents.pieces:
        if (key := keys.get(piece.own_id, "")) in held:
            edited.append((key, f"{input_file.name}, {piece.place}", piece))
        elif key and (held or not options.name):
            message = f'there is no record "{piece.own_id[:200]}" to correct'
            report.unreadable.append(
                Finding("not corrected", f"{input_file.name}, {piece.place}", message)
            )
        else:
            rest.append(piece)
    return rest


def _correct(edited: list[_Edit], options: Options, report: Report) -> None:
    outcomes = options.correct([(key, piece) for key, _, piece in edited])
    for (key, place, _), fields in zip(edited, outcomes, strict=True):
        if isinstance(fields, str):
            report.unreadable.append(Finding("not corrected", place, fields))
        else:
            outcome = "corrected" if fields else "unchanged"
            report.count(outcome, key, f"{place}: {', '.join(fields)}")
    options.watch(report.counts.total())
