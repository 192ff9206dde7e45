"""Measures ldml beside its peers, and prints each row of a Markdown table as soon as it is known.

A missed target is a row like any other. The exit status is 1 only if a check of the work failed.
Each part's module gives its method. The upstream's pages stay in the system's temporary folder, at
2 GB for a million records.
"""

import argparse
import signal
import sys
import tempfile
from collections.abc import Iterable
from contextlib import ExitStack
from pathlib import Path

from benchmarks.speed import engines, enrich, harvest, hostile, portal, scale, serve
from benchmarks.speed.figures import HEADING, CheckError, Figure, machine
from benchmarks.speed.upstream import PAGE

_ON_AN_ENGINE = {
    "harvest": harvest,
    "enrich": enrich,
    "serve": serve,
    "portal": portal,
    "scale": scale,
}
_PARTS = ("hostile", *_ON_AN_ENGINE)
_ENGINES = ("sqlite", "postgresql")


def _options() -> argparse.Namespace:
    sizes = ", ".join(f"{name} {part.RECORDS:,}" for name, part in _ON_AN_ENGINE.items())
    parser = argparse.ArgumentParser(prog="python -m benchmarks.speed", description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"of {', '.join(_PARTS)}; by default, all")
    parser.add_argument("--engine", choices=_ENGINES, help="by default, both")
    parser.add_argument("--records", type=int, metavar="N", help=f"by default: {sizes}")
    parser.add_argument("--rounds", type=int, default=3, metavar="N", help="by default, 3")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="keep and reuse libraries here")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(_PARTS):
        parser.error(f"no part is called {min(unknown)}. Choose from {', '.join(_PARTS)}.")
    if options.records is not None and (options.records <= 0 or options.records % PAGE):
        parser.error(f"--records must be a positive multiple of {PAGE}.")
    if options.rounds < 1:
        parser.error("--rounds must be 1 or more.")
    return options


def _report(engine: str, figures: Iterable[Figure]) -> bool:
    """Says whether the checks held. One part's failure does not cost the others their run."""
    try:
        for figure in figures:
            print(figure.row(engine), flush=True)
    except CheckError as error:
        print(error, file=sys.stderr)
        return False
    return True


def _run(options: argparse.Namespace, root: Path) -> bool:
    names = options.parts or _PARTS
    parts = [_ON_AN_ENGINE[name] for name in names if name in _ON_AN_ENGINE]
    print(f"{machine()}\n\n{HEADING}", flush=True)
    held = [_report("", hostile.measure(options.rounds))] if "hostile" in names else []
    for part in parts:
        for name in [options.engine] if options.engine else _ENGINES:
            with engines.running(name, root) as engine:
                figures = part.measure(engine, options.records or part.RECORDS, options.rounds)
                held.append(_report(engine.title, figures))
    return all(held)


def main() -> None:
    options = _options()
    # A run that is told to end stops its servers on the way out.
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    with ExitStack() as stack:
        root = options.keep
        if not root:
            root = Path(stack.enter_context(tempfile.TemporaryDirectory(prefix="ldml-bench-")))
            # Under root, PostgreSQL runs as another user, who must be able to pass through.
            root.chmod(0o711)
        try:
            sys.exit(0 if _run(options, root.resolve()) else 1)
        except KeyboardInterrupt:
            sys.exit("Interrupted. The rows above stand.")


if __name__ == "__main__":
    main()
