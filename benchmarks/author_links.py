"""Author linking against the shared graph, served by Oxigraph over HTTP, beside the papers' method.

Runs the real commands: `ldml sync wikidata`, then `ldml link authors`.
"""

import csv
import os
import re
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path

from benchmarks.labelled import SHARED, Score, is_held_out, rows
from tests.support.wikidata import Wikidata, serving_wikidata, shared_graph

_TIMED_ROWS = 1000
_LABELS = """
PREFIX wdt: <http://www.wikidata.org/prop/direct/> PREFIX wd: <http://www.wikidata.org/entity/>
PREFIX rdfs: <http://www.w3.org/2000/01/rdf-schema#>
SELECT ?person ?label { ?person wdt:P31 wd:Q5 ; rdfs:label ?label }
"""


def ldml(folder: Path, *arguments: str | Path, **wikidata: str) -> float:
    """Gives the seconds that the whole command took."""
    environment = {name: value for name, value in os.environ.items() if "LDML_" not in name}
    environment |= {f"LDML_WIKIDATA_{name.upper()}": url for name, url in wikidata.items()}
    started = time.perf_counter()
    command = [sys.executable, "-m", "ldml", *map(str, arguments)]
    subprocess.run(command, cwd=folder, env=environment, check=True, capture_output=True)
    return time.perf_counter() - started


def linked(folder: Path, name: str, **wikidata: str) -> list[dict[str, str]]:
    ldml(folder, "link", "authors", SHARED / "wikidata" / name, "--out", "out.tsv", **wikidata)
    with (folder / "out.tsv").open(encoding="utf-8", newline="") as stream:
        return list(csv.DictReader(stream, delimiter="\t"))


def report(title: str, results: list[dict[str, str]]) -> None:
    score = Score()
    for row in results:
        score.add(row["wikidata"].split(), {row["answer"]} - {"NONE"})
    wrong = score.given - score.right
    print(f"{title:<34}{score}  right {score.right}/{score.expected}, wrong {wrong}")


def papers_method(served: Wikidata, mentions: list[dict[str, str]]) -> list[dict[str, str]]:
    """Shared words are dropped, first letters compared, and a single candidate is accepted."""
    by_word = defaultdict(list)
    for solution in served.select(_LABELS):
        words = _words(solution["label"].value)
        for word in words:
            by_word[word].append((solution["person"].value.rpartition("/")[2], words))
    results = []
    for row in mentions:
        words = _words(row["name"])
        surname = max(words, key=len)
        initials = {word[0] for word in words if word != surname}
        fitting = {
            person
            for person, own in by_word[surname]
            if initials <= {word[0] for word in own if word != surname}
        }
        results.append(row | {"wikidata": fitting.pop() if len(fitting) == 1 else ""})
    return results


def _words(name: str) -> list[str]:
    return re.findall(r"[\w'-]+", name.lower().replace("ё", "е"))


def main() -> None:
    with tempfile.TemporaryDirectory() as name, serving_wikidata(shared_graph()) as served:
        folder, endpoint = Path(name), served.endpoint
        seconds = ldml(folder, "sync", "wikidata", endpoint=endpoint)
        print(f"sync: {seconds:.0f} s, {len(served.requests)} requests")
        served.requests.clear()
        results = linked(folder, "mentions.tsv", endpoint=endpoint)
        held_out = [row for row in results if is_held_out(row["id"])]
        report("tuning half", [row for row in results if not is_held_out(row["id"])])
        report("held-out half", held_out)
        report("  of it, with a namesake", [row for row in held_out if row["namesakes"] != "0"])
        report("  of it, transliterated", [row for row in held_out if "translit" in row["kind"]])
        report("the papers' method, held-out half", papers_method(served, held_out))
        report("printed, index alone", linked(folder, "mentions-printed.tsv", endpoint=endpoint))

        lines = (SHARED / "wikidata" / "mentions.tsv").read_text("utf-8").splitlines(keepends=True)
        (folder / "timed.tsv").write_text("".join(lines[: _TIMED_ROWS + 1]), "utf-8")
        seconds = ldml(folder, "link", "authors", "timed.tsv", "--out", "t.tsv", endpoint=endpoint)
        started = time.perf_counter()
        papers_method(served, rows("wikidata/mentions.tsv")[:_TIMED_ROWS])
        ratio = seconds / (time.perf_counter() - started)
        print(f"{_TIMED_ROWS:,} bylines: {seconds:.1f} s, {len(served.requests)} requests")
        print(f"  {ratio:.1f} times as long as the papers' method, from labels in memory")
        with_search = linked(folder, "mentions-printed.tsv", endpoint=endpoint, api=served.api)
        report("printed, with the search API", with_search)


if __name__ == "__main__":
    main()
