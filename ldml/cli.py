"""The command line. Each command imports what it needs when it runs, so that --help is quick."""

import atexit
import gc
import io
import sys
from typing import Annotated

import typer

from catalog.errors import LdmlError, SettingsError
from ldml import console
from ldml.commands import (
    accounts,
    backups,
    enriching,
    exporting,
    importing,
    keeping,
    linking,
    reading,
    reporting,
    reviewing,
    serving,
    splitting,
)
from ldml.commands.options import Config

app = typer.Typer(
    name="ldml",
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
for command in (
    serving.demo,
    keeping.init,
    keeping.harvest,
    serving.serve,
    serving.worker,
    reading.status,
    reading.show,
    reading.convert,
    splitting.split,
    exporting.export,
    keeping.rebuild,
    keeping.remove,
    backups.backup,
    backups.restore,
    enriching.enrich,
    reporting.report,
    linking.modernize,
):
    app.command()(command)
app.command("import")(importing.import_files)
app.add_typer(enriching.sync, name="sync")
app.add_typer(reviewing.review, name="review")
app.add_typer(linking.link, name="link")
app.add_typer(accounts.user, name="user")


def _print_version(asked: bool) -> None:
    if asked:
        from importlib.metadata import version

        print(f"ldml {version('lobachevskii-dml')}")
        raise typer.Exit


@app.callback()
def _common(
    config: Config = None,
    _version: Annotated[
        bool,
        typer.Option(
            "--version", help="Print the version.", callback=_print_version, is_eager=True
        ),
    ] = False,
) -> None:
    """Harvests mathematical metadata, normalises and links it, and serves it over OAI-PMH."""


def main() -> None:
    # The indexes are millions of objects, which the default would walk through again and again.
    # A higher first threshold would let dead SQL statements pile up in a long export.
    gc.set_threshold(10_000, 50)
    # Collecting the modules at the exit would take a tenth of a short command's time.
    atexit.register(gc.freeze)
    if isinstance(sys.stdout, io.TextIOWrapper):
        # XML and JSON are UTF-8 whatever the locale is.
        sys.stdout.reconfigure(encoding="utf-8", errors="replace")
    console.has_times = False
    try:
        app(prog_name="ldml")
    except LdmlError as error:
        console.say(str(error))
        sys.exit(2 if isinstance(error, SettingsError) else 1)
    except OSError as error:
        console.say(f"{error.filename or 'ldml'}: {error.strerror or error}.")
        sys.exit(1)
