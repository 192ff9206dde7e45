"""Commands that fetch what is known of people and organisations, and add it."""

from typing import Annotated

import typer

from catalog.times import utc_text
from ldml import console
from ldml.commands.options import AsJson, Config, group, interruptible, open_instance

sync = group("Build or refresh a local index: of people, or of organisations.")

NO_REGISTRY = 'Only the library\'s table of organisations was used. Run "ldml sync ror" for all.'
_MOST_SKIPPED = 10
# Wikidata asks a throttled client to wait for 1,000 seconds.
_PATIENCE = 3600


@sync.command()
def wikidata(as_json: AsJson = False, config: Config = None) -> None:
    """Index Wikidata's people by occupation. An unfinished sync is resumed.

    Each answer is saved as it comes. If Wikidata asks for a pause, the command waits, for up to an
    hour at a time.
    """

    with open_instance() as instance, console.counter("wikidata", "people") as watch:
        counts = instance.enricher(_PATIENCE).sync("wikidata", watch=watch)
    if as_json:
        console.report_json(counts)
    else:
        console.report(f"wikidata: {counts['people']:,} people in the index.")


@sync.command()
def ror(
    file: Annotated[
        str,
        typer.Argument(
            metavar="FILE", help="A dump (zip, JSON or gzip) or its URL; by default, the current."
        ),
    ] = "",
    as_json: AsJson = False,
    config: Config = None,
) -> None:
    """Load the Research Organization Registry, in place of the last copy."""

    with open_instance() as instance:
        console.say(f"ror: reading {file or 'the current dump from Zenodo'}.")
        counts = instance.enricher().sync("ror", file)
    if as_json:
        console.report_json(counts)
    else:
        rest = f", and {counts['skipped']:,} left out" if counts["skipped"] else ""
        console.report(f"ror: {counts['organisations']:,} organisations in the index{rest}.")


def enrich(
    only: Annotated[str, typer.Option(metavar="STEP", help="authors, affiliations or works.")] = "",
    as_json: AsJson = False,
    config: Config = None,
) -> None:
    """Link and complete new and changed records: authors, affiliations and related works."""
    import msgspec

    from ldml import enrichment_status

    with open_instance() as instance:
        with interruptible(), console.counter("enrich", "records") as watch:
            run = instance.enrich(only, watch)
        status = enrichment_status.survey(instance, _MOST_SKIPPED)
    if as_json:
        report = msgspec.structs.asdict(run) | {"started": utc_text(run.started)}
        console.report_json(report | {"links": status.links})
    else:
        console.report(enrichment_status.summary(run))
        for step, counts in status.links.items():
            console.report(f"{step}: {enrichment_status.counts(counts)}.")
    if not status.people and not instance.settings.wikidata.api and only in ("", "authors"):
        console.say('There is no index of people to link authors to. Run "ldml sync wikidata".')
    if not status.registry and "affiliations" in status.links and only in ("", "affiliations"):
        console.say(NO_REGISTRY)
    for each in status.set_aside_records:
        console.say(f"{each.record} is set aside by {each.step}: {each.reason}")
    if run.cause:
        console.say(run.cause)
    raise typer.Exit(0 if run.complete else 1)
