"""Commands that work on a user's own table or text."""

import sys
from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from catalog.errors import UnreadableError
from ldml import console
from ldml.commands.enriching import NO_REGISTRY
from ldml.commands.options import AsJson, Config, group, open_instance

if TYPE_CHECKING:
    from enrichment.enricher import Enricher

link = group("Link the rows of a table, with no harvest.")

Source = Annotated[Path, typer.Argument(metavar="TABLE", help="CSV, TSV or xlsx.")]
Out = Annotated[Path, typer.Option(metavar="TABLE", help="The table to write.")]


@link.command()
def authors(table: Source, out: Out, as_json: AsJson = False, config: Config = None) -> None:
    """Link bylines to Wikidata.

    Reads the column name and, if present, year, lang, affiliation and title. Adds status,
    wikidata, candidates, mathnet, zbmath and openlibrary.
    """
    from enrichment.linking import authors

    with open_instance() as instance:
        enricher = instance.enricher()
        _report(enricher, authors.link(enricher, table, out), out, as_json=as_json)


@link.command()
def affiliations(table: Source, out: Out, as_json: AsJson = False, config: Config = None) -> None:
    """Take affiliations apart, link them to ROR and complete them.

    Reads the column affiliation. Adds status, ror, wikidata, department, organisation, street,
    city, postcode, country and completed.
    """
    from enrichment.linking import affiliations

    with open_instance() as instance:
        enricher = instance.enricher()
        statuses = affiliations.link(enricher, table, out)
        if not enricher.affiliations.registry:
            console.say(NO_REGISTRY)
        _report(enricher, statuses, out, as_json=as_json)


@link.command()
def references(table: Source, out: Out, as_json: AsJson = False, config: Config = None) -> None:
    """Take references apart, and find the works that the library holds.

    Reads the column reference. Adds authors, title, journal, year, volume, issue, pages, doi and
    record.
    """
    from enrichment.linking import references

    with open_instance() as instance:
        enricher = instance.enricher()
        _report(enricher, references.link(enricher, table, out), out, as_json=as_json)


def _report(enricher: "Enricher", statuses: Counter[str], out: Path, *, as_json: bool) -> None:
    from ldml.enrichment_status import STATUSES, counts

    if as_json:
        console.report_json({status: statuses[status] for status in STATUSES})
    else:
        console.report(f"{out}: {counts(statuses)}.")
    if failure := enricher.online.failure:
        console.say(f"{failure.rstrip('.')}. Some rows lack its answers. Run this again later.")
        raise typer.Exit(1)


def modernize(
    file: Annotated[
        Path | None, typer.Argument(metavar="FILE", help="By default, standard input.")
    ] = None,
    config: Config = None,
) -> None:
    """Print pre-1918 Russian in modern spelling, line for line."""
    from catalog import limits
    from catalog.text import russian
    from catalog.text.decoding import decode_text

    is_piped = file is None or str(file) == "-"
    with sys.stdin.buffer if is_piped or not file else file.open("rb") as stream:
        content = stream.read(limits.TEXT_BYTES + 1)
    name = "the input" if is_piped else str(file)
    try:
        limits.check_size(len(content), limits.TEXT_BYTES, "it is")
        decoded = decode_text(content)
    except UnreadableError as error:
        raise UnreadableError(f"Cannot read {name}: {str(error).rstrip('.')}.") from error
    if decoded.repair:
        console.say(f"Read {name} as {decoded.encoding}.")
    sys.stdout.buffer.write(russian.modernize(decoded.text).encode(errors="replace"))
