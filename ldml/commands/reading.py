"""Commands that change nothing."""

from pathlib import Path
from typing import Annotated

import typer

from ldml import console
from ldml.commands.options import AsJson, Config, open_instance
from ldml.commands.splitting import InFolders, IssueNumber, Journal, Volume, Year, pdf_options

_FORMATS = "oai_dc, jats, eudml-article2, jsonl, bibtex or amsbib."
_LISTED_AS_TEXT = 10
_LISTED_AS_JSON = 100_000


def status(as_json: AsJson = False, config: Config = None) -> None:
    """Show each source's records, last run and repairs, and the state of enrichment."""
    from ldml import enrichment_status, health, status_report

    with open_instance() as instance:
        listed = _LISTED_AS_JSON if as_json else _LISTED_AS_TEXT
        statuses = status_report.survey(instance, listed)
        enrichment = enrichment_status.survey(instance, listed)
        warnings = health.survey(instance)
    if as_json:
        console.report_json(
            {
                "sources": [status_report.as_json(each) for each in statuses],
                "enrichment": enrichment_status.as_json(enrichment),
                **health.as_json(warnings),
            }
        )
        return
    blocks = list(map(status_report.as_lines, statuses))
    blocks.append(console.block("enrichment", enrichment_status.rows(enrichment), 12))
    blocks.append(console.block("warnings", health.rows(warnings)))
    console.report_blocks(blocks, 'No sources yet. Run "ldml harvest URL --name NAME".')


def show(
    identifier: Annotated[
        str,
        typer.Argument(metavar="ID", help="Our OAI identifier, SOURCE/ID, or the source's own."),
    ],
    to: Annotated[
        str, typer.Option(metavar="FORMAT", help=f"original (the kept bytes), {_FORMATS}")
    ] = "",
    config: Config = None,
) -> None:
    """Print one record: as indented JSON, or in a format."""
    import msgspec

    from crosswalks import formats
    from ldml import lookup

    if to not in ("", "original"):
        formats.writer_of(to)
    with open_instance() as instance:
        if to == "original":
            typer.echo(lookup.original_bytes(instance, identifier))
            return
        key, record = lookup.record(instance, identifier)
    if to:
        print(formats.write(record, to, key))
    else:
        console.report_json(msgspec.to_builtins(record))


def convert(
    file: Annotated[
        Path,
        typer.Argument(metavar="FILE", help="A file, a folder or a zip. The format is detected."),
    ],
    to: Annotated[str, typer.Option(metavar="FORMAT", help=_FORMATS)],
    pdf: InFolders = False,
    journal: Journal = "",
    year: Year = None,
    volume: Volume = "",
    issue: IssueNumber = "",
    config: Config = None,
) -> None:
    """Print a file's records in another format, with no database.

    Several XML records are printed inside one <records> element.
    """
    from crosswalks.formats import served
    from ldml.conversion import converted

    texts, problems, deletions = [], 0, 0
    pdfs = pdf_options(journal, year, volume, issue, console.page_lines(), in_folders=pdf)
    for found in converted(file, to, pdfs):
        for note in found.notes:
            console.say(f"{found.place}: {note}.")
        if found.problem:
            console.say(f"{found.place} is left out: {found.problem}.")
            problems += 1
        elif found.text:
            texts.append(found.text)
        else:
            deletions += 1
    if deletions:
        console.say(f"Left out as deleted at the source: {deletions:,}.")
    is_wrapped = to in served() and len(texts) > 1
    for line in ["<records>", *texts, "</records>"] if is_wrapped else texts:
        print(line)
    raise typer.Exit(1 if problems else 0)
