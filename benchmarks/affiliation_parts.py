"""Scores the affiliation parser on exact values: python -m benchmarks.affiliation_parts"""

import argparse
import json
import time
from collections import defaultdict

from benchmarks.labelled import SHARED, Score, is_held_out
from enrichment.steps.affiliations.parsing.reading import parse

PARTS = ("department", "organisation", "street", "city", "postcode", "country")


def scores(*, held_out: bool) -> tuple[dict[str, Score], float]:
    """The scores in all, by part and by origin, and the strings parsed in a second of CPU."""
    with (SHARED / "affiliations" / "gold-parts.jsonl").open(encoding="utf-8") as lines:
        rows = [
            row for row in map(json.loads, lines) if is_held_out(row["affiliation"]) == held_out
        ]
    parse("Kazan University, Kazan, Russia")  # Loads the vocabularies.
    table: dict[str, Score] = defaultdict(Score)
    seconds = 0.0
    for row in rows:
        started = time.process_time()
        found = parse(row["affiliation"])
        seconds += time.process_time() - started
        given = {(part, value) for each in found for part in PARTS for value in getattr(each, part)}
        expected = {(part, value) for part in PARTS for value in row["parts"].get(part, ())}
        table["all"].add(given, expected)
        for part in PARTS:
            table[part].add(*([v for p, v in pairs if p == part] for pairs in (given, expected)))
        table[row["origin"]].add(given, expected)
    return table, len(rows) / seconds


def main() -> None:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--tuning", action="store_true", help="score the tuning half instead")
    table, speed = scores(held_out=not options.parse_args().tuning)
    for name, score in table.items():
        print(f"{name:<14}{score}  F1 {score.f1:.3f}")
    print(f"{speed:,.0f} strings a second")


if __name__ == "__main__":
    main()
