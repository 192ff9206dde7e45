"""`ldml split` on the real files of ../shared/pdf: its scores, its speed and its memory.

The rules were first tuned on one part, which is told apart below, and then on both. The peer in
speed is PDFium giving each page's bare text. The long volume is the real ones, run together.
"""

import json
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from pathlib import Path
from typing import Any

import pypdfium2
from rapidfuzz import fuzz

from benchmarks.labelled import SHARED, is_held_out
from benchmarks.speed.processes import python, watched
from extraction.contents import key_of

Row = dict[str, Any]
FILES = SHARED / "pdf"
_SECOND_VOLUMES = ("vol-vzms-2008.pdf", "vol-pmlr-75-part.pdf")
_PAGES = 1000


def is_second(name: str) -> bool:
    return name in _SECOND_VOLUMES if name.startswith("vol-") else is_held_out(name)


def predicted(path: Path, out: Path) -> list[Row]:
    done = watched(python("ldml", "split", path, "--out", out, "--json"))
    return [as_gold(each) for each in json.loads(done.output)["articles"]]


def as_gold(article: Row) -> Row:
    record = defaultdict(list, article["record"])
    places = (place for each in record["contributors"] for place in each.get("affiliations", ()))
    return article | {
        "title": [each["value"] for each in record["titles"]],
        "surnames": [each["names"][0].get("surname", "") for each in record["contributors"]],
        "udc": [each["value"] for each in record["classifications"] if each["scheme"] == "udc"],
        "msc": [each["value"] for each in record["classifications"] if each["scheme"] == "msc"],
        "keywords": [each["value"] for each in record["keywords"]],
        "abstract_start": [each["value"][:60] for each in record["abstracts"]],
        "affiliations": [each["printed"][0]["value"] for each in places],
        "references": len(record["references"]),
    }


def _among(text: str, found: list[str]) -> bool:
    return any(fuzz.ratio(key_of(text), key_of(each)) >= 85 for each in found)


_IS_RIGHT: dict[str, Callable[[Any, Any], bool]] = {
    "udc": lambda gold, found: key_of(gold) == key_of(" ".join(found)),
    "msc": lambda gold, found: set(gold) == set(found),
    "keywords": lambda gold, found: set(map(key_of, gold)) <= set(map(key_of, found)),
    "abstract_start": _among,
    "affiliations": lambda gold, found: all(_among(each, found) for each in gold),
    "references": lambda gold, found: bool(gold == found),
}


def accuracy(folder: Path) -> None:
    gold = [json.loads(line) for line in (FILES / "gold.jsonl").read_text("utf-8").splitlines()]
    names = dict.fromkeys(row["file"] for row in gold)
    found = {name: predicted(FILES / name, folder / name) for name in names}
    for name, rows in found.items():
        (folder / f"{name}.jsonl").write_text("\n".join(map(json.dumps, rows)))
    parts = {"All": gold, "The second part": [row for row in gold if is_second(row["file"])]}
    for title, rows in parts.items():
        print(f"\n{title}", flush=True)
        (folder / "gold").write_text("\n".join(map(json.dumps, rows)))
        command = [sys.executable, FILES / "score.py", folder / "gold", folder, "--files"]
        subprocess.run(command, check=True)  # type: ignore[arg-type]
    right, labelled = Counter[str](), Counter[str]()
    for row in gold:
        own = [each for each in found[row["file"]] if each["first_page"] == row["first_page"]]
        for field in _IS_RIGHT.keys() & row.keys():
            labelled[field] += 1
            right[field] += any(_IS_RIGHT[field](row[field], each[field]) for each in own)
    print(", ".join(f"{field} {right[field]}/{labelled[field]}" for field in _IS_RIGHT))


def speed(folder: Path) -> None:
    long, volumes = pypdfium2.PdfDocument.new(), sorted(FILES.glob("vol-*.pdf"))
    for path in volumes * 2:
        part = pypdfium2.PdfDocument(path)
        long.import_pages(part, list(range(min(len(part), _PAGES - len(long)))))
        if len(long) == _PAGES:
            break
    long.save(path := folder / "long.pdf")
    started = time.perf_counter()
    letters = sum(len(page.get_textpage().get_text_range()) for page in pypdfium2.PdfDocument(path))
    peer = _PAGES / (time.perf_counter() - started)
    done = watched(python("ldml", "split", path, "--out", folder / "long", "--json"))
    rate, articles = _PAGES / done.seconds, len(json.loads(done.output)["articles"])
    print(
        f"\n{_PAGES:,} pages, {letters:,} characters, {articles} articles: {done.megabytes:.0f} MB"
    )
    print(f"{rate:.0f} pages a second, {rate / peer:.2f} of the bare text's {peer:.0f}")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        for part in sys.argv[1:] or ("speed", "accuracy"):
            {"speed": speed, "accuracy": accuracy}[part](Path(scratch))
