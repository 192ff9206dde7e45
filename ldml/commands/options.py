"""What the commands share."""

import os
import signal
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ldml import console

if TYPE_CHECKING:
    from ldml.instance import Instance


def _remember(path: Path | None) -> None:
    """Through the environment, the option works before or after the command, and in children."""
    if path:
        os.environ["LDML_CONFIG"] = str(path)


Config = Annotated[
    Path | None,
    typer.Option(metavar="FILE", help="The settings, in place of ./ldml.toml.", callback=_remember),
]
AsJson = Annotated[bool, typer.Option("--json", help="Print the report as JSON.")]


def group(summary: str, *, runs_alone: bool = False) -> typer.Typer:
    return typer.Typer(
        help=summary,
        no_args_is_help=not runs_alone,
        invoke_without_command=runs_alone,
        rich_markup_mode=None,
    )


def open_instance() -> "closing[Instance]":
    from ldml.instance import Instance
    from ldml.settings import rival_database

    instance = Instance.open()
    if instance.file and (rival := rival_database(instance.settings, Path(instance.file.path))):
        console.say(
            f"Warning: this uses {rival.name} in the current folder, and not {rival}. "
            "Remove the one that is not your library, or give database_url a full path."
        )
    return closing(instance)


@contextmanager
def interruptible(
    outcome: str = "Every finished batch is saved; run it again to resume.",
) -> Iterator[None]:
    # Ended outright, as in a container that is stopped, a command would leave its draft behind.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    except KeyboardInterrupt:
        console.say(f"Interrupted. {outcome}")
        raise typer.Exit(1) from None
