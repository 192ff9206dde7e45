"""Duplicates in DBLP-ACM, through the commands: python -m benchmarks.duplicates

Both sources are imported whole, and the works are then scored in two halves. `--errors` lists the
missed and the wrong pairs of the tuning half.
"""

import csv
import gzip
import json
import subprocess
import sys
import tempfile
from collections import defaultdict
from itertools import combinations
from pathlib import Path
from typing import Any

import ldml
from benchmarks.labelled import SHARED, Score, is_held_out
from catalog.record import RelationKind

COLUMNS = ("title", "journal", "year", "volume", "issue", "pages", "doi")

Row = dict[str, Any]
Pairs = set[tuple[int, ...]]


def run(folder: Path, *arguments: str) -> str:
    command = [sys.executable, "-m", "ldml", *arguments]
    return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE, text=True).stdout


def load(folder: Path, rows: list[Row]) -> None:
    """Each origin is a source, and a record's identifier is its place among the rows."""
    for origin in sorted({row["origin"] for row in rows}):
        with (folder / f"{origin}.csv").open("w", encoding="utf-8", newline="") as stream:
            table = csv.writer(stream)
            table.writerow(("id", "authors", *COLUMNS))
            table.writerows(
                (number, "; ".join(row["authors"]), *(row[column] for column in COLUMNS))
                for number, row in enumerate(rows)
                if row["origin"] == origin
            )
        run(folder, "import", f"{origin}.csv", "--name", origin)


def paired(*keys: str) -> tuple[int, ...]:
    return tuple(sorted(int(key.rpartition("-")[2]) for key in keys))


def joined(folder: Path) -> Pairs:
    with ldml.Library(database_url=f"sqlite:///{folder}/ldml.db") as library:
        return {
            paired(key, other.value)
            for key, record in library.records()
            for relation in record.relations
            if relation.kind is RelationKind.SAME_WORK
            for other in relation.target.identifiers
            if other.scheme == "oai"
        }


def in_doubt(folder: Path) -> Pairs:
    cases = json.loads(run(folder, "review", "--json", "--limit", "10000"))["cases"]
    return {paired(case["record"], case["candidates"][0]["id"]) for case in cases}


def labelled(rows: list[Row]) -> Pairs:
    copies = defaultdict(list)
    for number, row in enumerate(rows):
        copies[row["work"]].append(number)
    return {pair for work in copies if work for pair in combinations(copies[work], 2)}


def scored(pairs: Pairs, rows: list[Row], held_out: bool) -> Pairs:
    """The labels say nothing of two records of one source, or of a record with no work."""
    return {
        (a, b)
        for a, b in pairs
        if rows[a]["work"] and rows[b]["work"] and rows[a]["origin"] != rows[b]["origin"]
        if is_held_out(rows[a]["work"]) == held_out
    }


def show(label: str, pairs: Pairs, rows: list[Row]) -> None:
    for pair in sorted(pairs):
        print(label)
        for row in (rows[number] for number in pair):
            print(
                f"    {row['title']} | {'; '.join(row['authors'])} | {row['journal']} {row['year']}"
            )


def main() -> None:
    with gzip.open(SHARED / "labelled/duplicates.jsonl.gz", "rt", encoding="utf-8") as stream:
        rows = [json.loads(line) for line in stream]
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        load(folder, rows)
        run(folder, "enrich", "--only", "works")
        found, doubted = joined(folder), in_doubt(folder)
    for half, held_out in (("Tuning", False), ("Held-out", True)):
        given, expected = (scored(pairs, rows, held_out) for pairs in (found, labelled(rows)))
        if "--errors" in sys.argv and not held_out:
            show("wrong", given - expected, rows)
            show("left for review", (expected - given) & doubted, rows)
            show("missed", expected - given - doubted, rows)
        score = Score()
        score.add(given, expected)
        print(f"{half} half, {len(expected):,} pairs:", end=" ")
        print(f"precision {score.precision:.3f}, recall {score.recall:.3f}")
    records = {number for pair in doubted for number in pair}
    print(f"For review: {len(doubted):,} pairs, of {len(records):,} records in {len(rows):,}")


if __name__ == "__main__":
    main()
