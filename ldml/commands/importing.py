"""The command that brings local files in."""

from pathlib import Path
from typing import Annotated

import typer

from ldml import console
from ldml.commands.options import AsJson, Config, interruptible, open_instance
from ldml.commands.splitting import InFolders, IssueNumber, Journal, Volume, Year, pdf_options


def import_files(
    paths: Annotated[
        list[Path], typer.Argument(metavar="PATH", help="Files, folders and zips, in any format.")
    ],
    name: Annotated[
        str, typer.Option("--name", metavar="NAME", help="The collection. Corrections need none.")
    ] = "",
    volumes: Annotated[
        Path | None, typer.Option(metavar="TABLE", help="Each volume's year and publisher.")
    ] = None,
    dry_run: Annotated[
        bool, typer.Option("--dry-run", help="Report what would change, and store nothing.")
    ] = False,
    prune: Annotated[
        bool, typer.Option("--prune", help="Delete the records that these files no longer hold.")
    ] = False,
    pdf: InFolders = False,
    journal: Journal = "",
    year: Year = None,
    volume: Volume = "",
    issue: IssueNumber = "",
    as_json: AsJson = False,
    config: Config = None,
) -> None:
    """Load local files as a collection, or an edited export as corrections.

    Importing a file again updates its records.
    """
    from ldml import importing

    with (
        open_instance() as instance,
        interruptible(),
        console.counter("import", "records") as watch,
    ):
        pdfs = pdf_options(journal, year, volume, issue, console.page_lines(), in_folders=pdf)
        report = importing.import_paths(
            instance, paths, name, volumes, watch, dry_run=dry_run, prune=prune, pdfs=pdfs
        )
    if as_json:
        console.report_json(importing.as_json(report))
    else:
        for line in importing.changes(report) if dry_run else ():
            console.report(line)
        console.report(importing.summary(name, report, dry_run=dry_run))
    for line in importing.remarks(report):
        console.say(line)
    has_read = report.counts.total() > report.counts["set_aside"]
    if not has_read and not report.unreadable:
        console.say("No record could be read from these files.")
    raise typer.Exit(0 if has_read and not report.unreadable else 1)
