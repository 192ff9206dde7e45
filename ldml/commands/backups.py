"""A whole library out and in."""

from pathlib import Path
from typing import Annotated

import typer

from ldml import console
from ldml.commands.options import Config, interruptible, open_instance

_START_OVER = "Nothing is left half done; run it again to start over."


def backup(
    path: Annotated[Path, typer.Argument(metavar="FILE", help="A file that does not exist yet.")],
    config: Config = None,
) -> None:
    """Write the whole library to one file, while it keeps running."""
    from catalog.files import check_new
    from exports.backups import saving

    check_new(path)
    counter = console.counter("backup", "rows")
    with interruptible(_START_OVER), open_instance() as instance, counter as watch:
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

    with interruptible(_START_OVER), console.counter("restore", "rows") as watch:
        summary = restoring.restore(settings.load().database_url, path, watch)
    console.report(f"Restored {path}: {summary}.")
