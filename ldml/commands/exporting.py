"""The command that writes the served records to files."""

from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ldml import console
from ldml.commands.options import AsJson, Config, interruptible, open_instance

if TYPE_CHECKING:
    from exports.job import Omission, Order, Outcome

_FORMATS = "saf, dblp, jats, eudml-article2, oai_dc, csv, jsonl, bibtex or amsbib."
_LISTED = 20


def export(
    name: Annotated[str, typer.Argument(metavar="FORMAT", help=_FORMATS)],
    out: Annotated[Path, typer.Option(metavar="PATH", help="The file, folder or .zip to write.")],
    set_spec: Annotated[
        str | None, typer.Option("--set", metavar="SET", help="Only this source or OAI-PMH set.")
    ] = None,
    since: Annotated[
        str | None,
        typer.Option("--from", metavar="DATE", help="Only what changed here since then, in UTC."),
    ] = None,
    collection: Annotated[
        list[str] | None,
        typer.Option(metavar="HANDLE", help="saf: a DSpace collection. Repeat it; the first owns."),
    ] = None,
    by_volume: Annotated[
        bool, typer.Option("--by-volume", help="saf: a folder with a zip for each volume.")
    ] = False,
    download: Annotated[
        bool, typer.Option("--download", help="saf: fetch the PDF that each record links to.")
    ] = False,
    dspace6: Annotated[
        bool, typer.Option("--dspace6", help="saf: for DSpace 6, or 7 before 7.6.")
    ] = False,
    as_json: AsJson = False,
    config: Config = None,
) -> None:
    """Write the served records for DSpace, dblp, a spreadsheet or a bibliography."""
    import exports

    collections = tuple(collection or ())
    order = exports.Order(name, out, set_spec, since, collections, by_volume, download, dspace6)
    exports.check(order)
    stopped, counter = f"{out} was not written.", console.counter(str(out), "records")
    with interruptible(stopped), open_instance() as instance, counter as watch:
        outcome = instance.export(order, watch)
    _list(outcome.left_out, "is left out")
    _list(outcome.failed, "has no file")
    if not outcome.records:
        cause = "Every record is left out" if outcome.left_out else "No served record matches"
        console.say(f"{cause}, so {out} was not written.")
    if as_json:
        written = str(out) if outcome.records else None
        console.report_json({"format": name, "out": written, **asdict(outcome)})
    elif outcome.records:
        _report(order, outcome)
    raise typer.Exit(1 if outcome.failed else 0)


def _list(omissions: list["Omission"], verb: str) -> None:
    for each in omissions[:_LISTED]:
        console.say(f"{each.identifier} {verb}: {each.reason.rstrip('.')}.")
    if len(omissions) > _LISTED:
        console.say(f"And {len(omissions) - _LISTED:,} more, which --json lists.")


def _report(order: "Order", outcome: "Outcome") -> None:
    counts = {
        "record": outcome.records,
        "full text": outcome.full_texts,
        "failed download": len(outcome.failed),
    }
    parts = [f"{n:,} {noun}{'s' * (n > 1)}" for noun, n in counts.items() if n]
    parts += [f"{len(outcome.left_out):,} left out"] if outcome.left_out else []
    console.report(f"{order.out}: {', '.join(parts)}.")
    if outcome.commands:
        blanks = "your EMAIL" if order.collections else "your EMAIL and the collection's HANDLE"
        console.report(f"Next, on the DSpace host, with {blanks}:")
        for command in outcome.commands:
            console.report(f"  {command}")
        if not order.dspace6:
            console.say("This is for DSpace 7.6 or later. For an older one, export with --dspace6.")
