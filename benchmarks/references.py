"""Scores `ldml link references` on rows that its model was not trained on, and times the parser.

python -m benchmarks.references
"""

import os
import runpy
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.labelled import SHARED
from catalog.record import Citation, Text
from catalog.text.references import parsed
from training.references.examples import unmarked
from training.references.grobid import Row, fifths, labelled_rows

_COLUMNS = {
    "authors": "authors", "title": "title", "journal": "venue", "year": "year", "volume": "volume",
    "first_page": "pages",
}  # fmt: skip


def humanities() -> Iterator[Row]:
    lines = Path(__file__).with_name("humanities_references.txt").read_text("utf-8").splitlines()
    for example in (unmarked(line) for line in lines if line and not line.startswith("#")):
        parts = {column: example.first(part) for column, part in _COLUMNS.items()}
        yield {"origin": "humanities", "text": example.text} | parts


def unseen_rows() -> list[Row]:
    russian = (row for row in labelled_rows() if row["origin"] != "grobid")
    return [*fifths()[0], *russian, *humanities()]


def scores(rows: list[Row]) -> dict[str, dict[str, float]]:
    """By origin. The command runs in an empty folder, and so on an empty library."""
    scorer = runpy.run_path(str(SHARED / "labelled/score.py"))
    environment = {key: value for key, value in os.environ.items() if not key.startswith("LDML_")}
    with TemporaryDirectory() as folder:

        def ldml(*arguments: str) -> None:
            command = [sys.executable, "-m", "ldml", *arguments]
            subprocess.run(command, check=True, cwd=folder, env=environment, stdout=subprocess.PIPE)

        return scorer["references"](scorer["Product"](ldml, folder), rows)


def per_second(rows: list[Row]) -> float:
    """Of CPU time. Each text is read once, and the model is loaded on the way."""
    printed = [Citation(Text(row["text"])) for row in rows]
    start = time.process_time()
    for reference in printed:
        parsed(reference)
    return len(printed) / (time.process_time() - start)


def main() -> None:
    rows = labelled_rows()
    print(f"{per_second(rows):,.0f} references a second, over {len(rows):,}")
    rows = unseen_rows()
    for origin, figures in scores(rows).items():
        count = sum(row["origin"] == origin for row in rows)
        print(
            f"{origin:<11}{count:>5} rows", *(f"{k} {v:.3f}" for k, v in figures.items()), sep="  "
        )


if __name__ == "__main__":
    main()
