"""A whole library out and in."""

import signal
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated

import typer

from ldml import console
from ldml.commands.options import Config, open_instance


def backup(
    path: Annotated[Path, typer.Argument(metavar="FILE", help="A file that does not exist yet.")],
    config: Config = None,
) -> None:
    """Write the whole library to one file, while it keeps running."""
    from catalog.files import check_new
    from exports.backups import saving

    check_new(path)
    with _all_or_nothing(), open_instance() as instance, console.counter("backup", "rows") as watch:
        summary = saving.back_up(instance.store, path, watch)
    console.report(f"Wrote {path}: {summary}.")
    if not summary.sources:
        console.say("Warning: the library has no sources. Check the folder and the database URL.")


def restore(
    path: Annotated[Path, typer.Argument(metavar="FILE", help='What "ldml backup" wrote.')],
    config: Config = None,
) -> None:
    """Fill an empty library, on SQLite or PostgreSQL, from a backup."""
    from exports.backups import restoring
    from ldml import settings

    with _all_or_nothing(), console.counter("restore", "rows") as watch:
        summary = restoring.restore(settings.load().database_url, path, watch)
    console.report(f"Restored {path}: {summary}.")


@contextmanager
def _all_or_nothing() -> Iterator[None]:
    # Ended outright, a backup would leave its draft on the disk.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    except KeyboardInterrupt:
        console.say("Interrupted. Nothing is left half done; run it again to start over.")
        raise typer.Exit(1) from None
