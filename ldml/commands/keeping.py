"""Commands that change the library."""

import os
import sys
from importlib.resources import files
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from catalog.errors import BusyError, SettingsError
from catalog.run import Run
from ldml import console
from ldml.commands.options import AsJson, Config, interruptible, open_instance

if TYPE_CHECKING:
    from ldml.instance import Instance

_MOST_REMARKS = 10
_THIS_MACHINE = ("localhost", "127.0.0.1", "::1", "")


def init(config: Config = None) -> None:
    """Write a commented ldml.toml with the source presets."""
    path = Path(os.environ.get("LDML_CONFIG") or "ldml.toml")
    if path.exists():
        raise SettingsError(f"{path} exists, and is left as it is. Move it away to start afresh.")
    path.write_bytes(files("ldml").joinpath("template.toml").read_bytes())
    console.report(f'Wrote {path}. Turn on a source in it, then run "ldml harvest".')


def harvest(
    targets: Annotated[
        list[str] | None,
        typer.Argument(
            metavar="SOURCE", help="One URL, or names. By default, every configured source."
        ),
    ] = None,
    name: Annotated[
        str,
        typer.Option("--name", metavar="NAME", help="What to call the URL; by default, its host."),
    ] = "",
    prefix: Annotated[
        str, typer.Option(metavar="P", help="The format; by default, the richest.")
    ] = "",
    sets: Annotated[
        list[str] | None, typer.Option("--set", metavar="S", help="Only this set. May be repeated.")
    ] = None,
    full: Annotated[
        bool, typer.Option("--full", help="Read everything again, and find what vanished.")
    ] = False,
    confirm_deletions: Annotated[
        bool, typer.Option("--confirm-deletions", help="Like --full, and delete what is held.")
    ] = False,
    as_json: AsJson = False,
    config: Config = None,
) -> None:
    """Harvest a repository or named sources. A second run takes only what changed."""
    from catalog.redirects import host_of
    from harvester.harvest import Options
    from ldml import harvesting

    with open_instance() as instance:
        sources = harvesting.choose(instance, targets or [], name, prefix, sets or [])
        if not all(host_of(each.url) in _THIS_MACHINE for each in sources):
            instance.warn_of_placeholder("the sources")
        saved = "Every finished page is saved; run it again to resume."
        with interruptible(saved), console.progress([each.name for each in sources]) as watch:
            options = Options(instance.contact, full, confirm_deletions, watch)
            runs = harvesting.harvest_all(instance, sources, options)
        _report(instance, runs, as_json=as_json)
    raise typer.Exit(0 if all(run.complete for run in runs) else 1)


def _report(instance: "Instance", runs: list[Run], *, as_json: bool) -> None:
    if as_json:
        console.report_json({"runs": [console.run_json(run) for run in runs]})
    for run in runs:
        if not as_json:
            console.report(console.summary(run))
        for remark in instance.remarks(run, _MOST_REMARKS):
            console.say(f"{run.source}: {remark}.")
        if run.set_aside or run.repaired:
            console.say(f'{run.source}: "ldml status" lists what was repaired or set aside.')
        if run.cause:
            console.say(f"{run.source}: {run.cause}")


def rebuild(
    confirm_identifier: Annotated[
        bool, typer.Option("--confirm-identifier", help="Accept a changed repository.identifier.")
    ] = False,
    confirm_clock: Annotated[
        bool, typer.Option("--confirm-clock", help="The clock is right: date nothing later.")
    ] = False,
    as_json: AsJson = False,
    config: Config = None,
) -> None:
    """Derive every record again from its kept original, with no network."""
    reports, busy = [], []
    with open_instance() as instance:
        instance.claim_identifier(confirmed=confirm_identifier)
        if confirm_clock:
            _set_back(instance)
        for source in instance.stored_sources():
            try:
                counts = instance.rebuild(source.name)
            except BusyError as error:
                console.say(f'{error} It is not rebuilt; run "ldml rebuild" again later.')
                busy.append(source.name)
                continue
            shown = {name: counts[name] for name in ("new", "changed", "unchanged", "set_aside")}
            reports.append({"source": source.name, **shown})
            if not as_json:
                text = ", ".join(f"{n:,} {name.replace('_', ' ')}" for name, n in shown.items())
                console.report(f"{source.name}: {text}.")
    if as_json:
        console.report_json({"sources": reports, **({"busy": busy} if busy else {})})
    elif not reports and not busy:
        console.report("The library has no records to rebuild.")
    raise typer.Exit(1 if busy else 0)


def _set_back(instance: "Instance") -> None:
    with instance.store.writing() as transaction:
        lead = transaction.clock.lead()
        transaction.clock.set_back()
    if lead:
        console.say(
            "What was dated later is dated now. An aggregator that came while the clock was "
            "wrong may miss changes, so ask yours to harvest everything once."
        )


def remove(
    name: Annotated[str, typer.Argument(metavar="NAME", help="The source.")],
    yes: Annotated[bool, typer.Option("--yes", "-y", help="Do not ask.")] = False,
    config: Config = None,
) -> None:
    """Turn a source's records into deletions, after confirmation."""
    with open_instance() as instance:
        instance.stored_source(name)
        if not yes:
            console.say(f"Aggregators will be told that every record of {name} is deleted.")
            print("Go on? [y/N] ", end="", file=sys.stderr, flush=True)
            if sys.stdin.readline().strip().lower() not in ("y", "yes"):
                console.say('Nothing was removed. Answer "y", or add --yes.')
                raise typer.Exit(1)
        console.report(f"{name}: {instance.remove(name):,} deleted.")
        if name in instance.settings.sources and instance.settings.sources[name].url:
            console.say(f'Drop {name} from the settings too, or "ldml harvest" will bring it back.')
