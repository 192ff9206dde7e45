"""The curator's commands."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING, Annotated

import typer

from catalog.link import Case, Decision
from ldml import console
from ldml.commands.options import AsJson, Config, group, open_instance
from ldml.console import curator

if TYPE_CHECKING:
    from curation.review import Reviewer

review = group("List the links in doubt, and accept, reject or undo one.", runs_alone=True)

Number = Annotated[
    int, typer.Argument(metavar="CASE", min=1, max=2**62, help='Its number in "ldml review".')
]
Everywhere = Annotated[
    bool, typer.Option("--collection", help="For this wording in every record of the same source.")
]


@review.callback()
def _list(
    context: typer.Context,
    source: Annotated[str, typer.Option(metavar="NAME", help="Only this source.")] = "",
    find: Annotated[
        str,
        typer.Option(metavar="TEXT", help="Any case, linked or not, by its words or record's ID."),
    ] = "",
    limit: Annotated[int, typer.Option(min=1, max=10_000, metavar="N", help="At most.")] = 50,
    as_json: AsJson = False,
    config: Config = None,
) -> None:
    if context.invoked_subcommand:
        return
    from ldml import review_report

    with open_instance() as instance:
        entries, in_doubt = review_report.listing(instance, source, find, limit)
    if as_json:
        cases = [review_report.as_json(entry) for entry in entries]
        console.report_json({"in_doubt": in_doubt, "cases": cases})
        return
    nothing = "No case matches." if find else "Nothing is in doubt."
    console.report_blocks(map(review_report.as_lines, entries), nothing)
    if entries and not find:
        more = "" if len(entries) < limit else " --limit shows more."
        console.say("")
        console.say(
            f'{in_doubt:,} in doubt.{more} Decide with "ldml review accept CASE ID" '
            'or "ldml review reject CASE".'
        )


@review.command()
def accept(
    number: Number,
    ids: Annotated[
        list[str] | None,
        typer.Argument(metavar="ID", help="A QID, or ROR ids. By default, the only candidate."),
    ] = None,
    collection: Everywhere = False,
    config: Config = None,
) -> None:
    """Link a case to a candidate, or to any other person or organisation."""
    with _reviewing(number) as (reviewer, case):
        named = reviewer.named(case, ids or [])
        count = reviewer.decide(case, Decision(tuple(named), collection, curator()))
    linked = ", ".join(f"{each} {label}".strip() for each, label in named.items())
    console.report(f"{case.mention.printed}: linked to {linked}, {_in(count)}.")


@review.command()
def reject(number: Number, collection: Everywhere = False, config: Config = None) -> None:
    """Leave a case unlinked, or take its link away."""
    with _reviewing(number) as (reviewer, case):
        count = reviewer.decide(case, Decision((), collection, curator()))
    console.report(f"{case.mention.printed}: not linked, {_in(count)}.")


@review.command()
def undo(number: Number, config: Config = None) -> None:
    """Withdraw the decision on a case, wherever it applied."""
    with _reviewing(number) as (reviewer, case):
        count = reviewer.undo(case, curator())
    console.report(f"{case.mention.printed}: the decision is withdrawn, {_in(count)}.")


@contextmanager
def _reviewing(number: int) -> Iterator[tuple["Reviewer", Case]]:
    from curation.review import PATIENCE, Reviewer, case

    with open_instance() as instance:
        found = case(instance.store, number)
        yield Reviewer(instance.enricher(PATIENCE)), found


def _in(count: int) -> str:
    return "in 1 record" if count == 1 else f"in {count:,} records"
