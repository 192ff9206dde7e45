"""The command that measures the records."""

from collections import deque
from collections.abc import Iterator
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ldml import console
from ldml.commands.options import AsJson, Config, open_instance

if TYPE_CHECKING:
    from catalog.record import Record
    from ldml.instance import Instance

_LISTED = 20


def report(
    set_spec: Annotated[str, typer.Option("--set", metavar="S", help="Only this set.")] = "",
    out: Annotated[
        Path | None, typer.Option(metavar="TABLE", help="Write the records that fall short here.")
    ] = None,
    as_json: AsJson = False,
    config: Config = None,
) -> None:
    """Show how complete the records are, by source and year, and what each one lacks."""
    from crosswalks.tables import check_writable, write_table
    from exports.completeness import report
    from exports.completeness.survey import Survey

    if out:
        check_writable(out)
    with open_instance() as instance, console.counter("report", "records") as watch:
        survey, repository = Survey(instance.store, watch), instance.identifier()
        found = survey.shortfalls(_records(instance, set_spec), keep=None if as_json else _LISTED)
        if out:
            write_table(out, report.HEADER, (report.shortfall_row(f, repository) for f in found))
        else:
            deque(found, maxlen=0)
    if as_json:
        console.report_json(report.as_json(survey.sources, survey.listed, repository))
        return
    blocks = [list(report.as_lines(*each)) for each in sorted(survey.sources.items())]
    if survey.short:
        where = f"All are in {out}." if out else "--out TABLE lists them all."
        lines = map(report.shortfall_line, survey.listed)
        blocks.append([f"Records that fall short: {survey.short:,}. {where}", *lines])
    console.report_blocks(blocks, "There are no records to report on.")


def _records(instance: "Instance", set_spec: str) -> Iterator[tuple[str, "Record"]]:
    """A source is surveyed even if it is not published."""
    from exports.selection import select
    from ldml import lookup

    if not set_spec or set_spec in {source.name for source in instance.stored_sources()}:
        yield from lookup.records(instance, set_spec)
        return
    with instance.store.reading() as transaction:
        yield from select(transaction, set_spec, None).records()
