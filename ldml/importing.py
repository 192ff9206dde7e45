"""`ldml import`: its arguments checked, and its report put into words."""

import itertools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any

from catalog import limits
from catalog.errors import SettingsError, UnreadableError
from catalog.run import Finding
from crosswalks import rows
from curation import corrections
from harvester.importing.input_files import input_files
from harvester.importing.pdfs import PdfOptions
from harvester.importing.report import Options, Report
from harvester.importing.run import run
from harvester.importing.trees import legible
from harvester.source import Source
from ldml.console import curator
from ldml.instance import Instance

OUTCOMES = ("new", "changed", "unchanged", "corrected", "deleted", "set_aside")
_MOST_LINES = 50


def import_paths(
    instance: Instance,
    paths: Sequence[Path],
    name: str,
    volumes: Path | None,
    watch: Callable[[int], None],
    *,
    dry_run: bool,
    prune: bool,
    pdfs: PdfOptions = PdfOptions(),  # noqa: B008
) -> Report:
    for path in [*paths, *filter(None, [volumes])]:
        if not path.exists():
            raise SettingsError(f"There is no file or folder {path}. Nothing was imported.")
    prefix = f"oai:{instance.identifier() if dry_run else instance.claim_identifier()}:"
    table = _volumes(volumes) if volumes else {}
    left_out = {volumes.resolve()} if volumes else set()
    wanted = (path for path in dict.fromkeys(paths) if path.resolve() not in left_out)
    found = itertools.chain.from_iterable(input_files(path, left_out, pdfs) for path in wanted)
    source = instance.settings.sources.get(name) or Source(name or "corrections", "", "files")
    if not dry_run:
        instance.apply_publish_settings()
    folders = tuple(legible(str(path.resolve())) for path in paths if path.is_dir())
    correct = partial(corrections.correct, instance.store, curator(), dry_run=dry_run)
    options = Options(name, prefix, correct, table, dry_run, prune, watch, folders, source)
    return run(instance.store, found, options)


def _volumes(path: Path) -> dict[str, rows.Volume]:
    try:
        with path.open("rb") as file:
            return rows.read_volumes(path.name, limits.read_whole(file, limits.RESPONSE_BYTES))
    except UnreadableError as error:
        cause = str(error).removeprefix(f"{path.name}: ").rstrip(".")
        raise UnreadableError(f"Cannot read {path}: {cause}. Nothing was imported.") from error


def as_json(report: Report) -> dict[str, Any]:
    return {
        **{outcome: report.counts[outcome] for outcome in OUTCOMES},
        "vanished": report.vanished,
        "changes": [
            {"outcome": each.code, "record": each.identifier, "place": each.message}
            for each in report.changes
        ],
        "findings": [asdict(each) for each in (*report.unreadable, *report.findings)],
        "passed_over": report.passed_over,
    }


def summary(name: str, report: Report, *, dry_run: bool) -> str:
    rare = ("corrected", "deleted")
    shown = [each for each in OUTCOMES if report.counts[each] or each not in rare]
    counts = ", ".join(f"{report.counts[each]:,} {each.replace('_', ' ')}" for each in shown)
    return (
        f"{name or 'corrections'}: {counts}." + " Nothing was stored: this is a dry run." * dry_run
    )


def changes(report: Report) -> Iterator[str]:
    lines = [f"{f.code:<9} {f.identifier}  {f.message}".rstrip() for f in report.changes]
    return _first_of(lines)


def remarks(report: Report) -> Iterator[str]:
    """The worst first, so that a long list of repairs hides no lost row."""
    set_aside = [each for each in report.findings if each.code == "set aside"]
    rest = [each for each in report.findings if each.code != "set aside"]
    yield from _first_of([_line(each) for each in (*report.unreadable, *set_aside, *rest)])
    if names := report.passed_over:
        more = f" and {len(names) - 3:,} more" * (len(names) > 3)
        yield f"Passed over, as not metadata: {', '.join(names[:3])}{more}."
    if report.vanished:
        yield (
            f"Records that these files held before and hold no longer: {report.vanished:,}. "
            "They are kept; add --prune to delete them."
        )


def _line(finding: Finding) -> str:
    message = finding.message.rstrip(".")
    shown = message if len(message) < 300 else f"{message[:150]} … {message[-100:]}"
    return f"{finding.identifier}: {finding.code}: {shown}."


def _first_of(lines: list[str]) -> Iterator[str]:
    yield from lines[:_MOST_LINES]
    if len(lines) > _MOST_LINES:
        yield f"And {len(lines) - _MOST_LINES:,} more, which --json lists."
