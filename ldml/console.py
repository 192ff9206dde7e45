"""Results go to standard output, and messages and progress to standard error."""

import getpass
import json
import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

from catalog.run import Run
from catalog.times import now, utc_text

if TYPE_CHECKING:
    from harvester.checkpoint import Watcher

# A source's text must not steer the terminal, nor forge a line of its own.
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_LINE_BREAK = re.compile("[\n\u2028\u2029]")
_SECONDS_BETWEEN_LINES = 30

has_times = False
"""Set by a command that runs unattended, whose messages are a log."""


def curator() -> str:
    """Who is at the command line. In a container, the user may have no name."""
    with suppress(KeyError, OSError):
        return getpass.getuser()
    return "a curator"


def say(message: str) -> None:
    time_of_day = f"{utc_text(now())} " if has_times else ""
    # In one write, as several threads and processes share the stream.
    print(f"{time_of_day}{_one_line(message)}\n", end="", file=sys.stderr, flush=True)


def report(*lines: str) -> None:
    print(*map(_one_line, lines), sep="\n", flush=True)


def report_blocks(blocks: Iterable[Iterable[str]], if_none: str) -> None:
    """An empty line stands between them."""
    lines = [line for block in map(list, blocks) if block for line in ("", *block)]
    report(*(lines[1:] or [if_none]))


def block(title: str, rows: Iterable[tuple[str, str]], width: int = 10) -> list[str]:
    """Labelled lines under a title. With no rows there is no title either."""
    lines = [f"  {label:<{width}} {text}" for label, text in rows]
    return [title, *lines] if lines else []


def _one_line(text: str) -> str:
    return _LINE_BREAK.sub(r"\\n", _CONTROL.sub("", text))


def report_json(value: object) -> None:
    print(json.dumps(value, ensure_ascii=False, indent=2))


def summary(run: Run) -> str:
    return f"{run.source}: {counts(run)}, in {run.seconds:.1f} s."


def counts(run: Run) -> str:
    text = (
        f"{run.new:,} new, {run.changed:,} changed, {run.unchanged:,} unchanged, "
        f"{run.deleted:,} deleted, {run.set_aside:,} set aside"
    )
    return text + f", {run.repaired:,} repaired" * bool(run.repaired)


def run_json(run: Run) -> dict[str, Any]:
    return asdict(run) | {"started": utc_text(run.started)}


@contextmanager
def progress(names: list[str]) -> Iterator["Watcher"]:
    """A bar for each source on a terminal; in a log, a line now and then."""
    if not sys.stderr.isatty():
        lines = {name: _now_and_then(_so_far) for name in names}
        yield lambda run, announced: lines[run.source](run, announced)
        return
    from rich.console import Console
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    with Progress(*columns, console=Console(stderr=True), transient=True) as bars:
        tasks = {name: bars.add_task(name, total=None) for name in names}

        def watch(run: Run, announced: int) -> None:
            done = run.new + run.changed + run.unchanged + run.deleted + run.set_aside
            bars.update(tasks[run.source], completed=done, total=announced or None)

        yield watch


@contextmanager
def counter(name: str, things: str) -> Iterator[Callable[[int], None]]:
    """A count with no known end: one line on a terminal; in a log, a line now and then."""
    if sys.stderr.isatty():
        from rich.console import Console

        with Console(stderr=True).status(name) as status:
            yield lambda count: status.update(f"{name}: {count:,} {things}")
        return
    yield _now_and_then(lambda count: f"{name}: so far {count:,} {things}")


def page_lines() -> Callable[[int], None]:
    """For a PDF that is read in the course of other work."""
    return _now_and_then(lambda count: f"So far {count:,} pages of this PDF")


def upgrade_watcher() -> Callable[[int, int], None]:
    """A line at the start of a migration, and one for each tenth of it."""
    tenths: set[int] = set()

    def watch(done: int, total: int) -> None:
        if (tenth := 10 * done // total) not in tenths:
            note = "" if tenths else " It is safe to stop, and then starts over."
            tenths.add(tenth)
            say(f"Upgrading the database: {done:,} of {total:,} rows.{note}")

    return watch


def _now_and_then(line: Callable[..., str]) -> Callable[..., None]:
    last = time.monotonic()

    def watch(*progress: object) -> None:
        nonlocal last
        if time.monotonic() - last >= _SECONDS_BETWEEN_LINES:
            last = time.monotonic()
            say(line(*progress))

    return watch


def _so_far(run: Run, announced: int) -> str:
    return f"{run.source}: so far {counts(run)}" + f", of {announced:,}" * bool(announced)
