"""Speed and peak memory of `ldml export saf`: python -m benchmarks.export [RECORDS]"""

import os
import subprocess
import sys
import tempfile
from contextlib import closing
from pathlib import Path

import msgspec

from catalog.original import Item, Original, pack
from catalog.record import Contributor, Date, Identifier, Kind, Link, Name, Record, Text, Venue
from catalog.store import Store
from crosswalks.cards import card_for
from harvester.source import Source

MOST_MEGABYTES = 300
_BATCH = 2000
_SOURCE = Source("proceedings", "https://journal.example.org/oai")


def article(number: int) -> Record:
    return Record(
        kind=Kind.ARTICLE,
        titles=(Text(f"О задаче {number}", "ru"), Text(f"On problem {number}", "en")),
        contributors=tuple(
            Contributor((Name(f"{surname}, А. Б.", surname, "А. Б."),))
            for surname in ("Иванов", "Петрова")
        ),
        abstracts=(Text("Доказана теорема о сходимости ряда $\\sum a_n$. " * 12, "ru"),),
        keywords=tuple(Text(word, "ru") for word in ("ряды", "сходимость", "оценки")),
        classifications=(Identifier("msc", "40A05"), Identifier("udc", "517.52")),
        venue=Venue((Text("Труды семинара", "ru"),), (Identifier("issn", "0373-0956"),)),
        volume=str(number // 200 + 1),
        pages="3-11",
        published=Date(2001),
        identifiers=(Identifier("doi", f"10.1000/{number}"),),
        links=(Link(f"https://journal.example.org/article/view/{number}"),),
    )


def fill(database: str, count: int) -> None:
    """SAF is written from the Record, so the served XML is only a mark that the item is live."""
    with closing(Store(f"sqlite:///{database}")) as store, store.writing() as transaction:
        definition = msgspec.json.encode(_SOURCE).decode()
        source = transaction.sources.define(_SOURCE.name, definition, published=True)
        for start in range(0, count, _BATCH):
            numbers = range(start, min(start + _BATCH, count))
            records = {f"{source.name}/article/{n}": article(n) for n in numbers}
            holdings = [pack(key, Original(key, b"<dc/>"), each) for key, each in records.items()]
            transaction.originals.put(source.id, holdings)
            transaction.cards.put(source.id, [card_for(key, each) for key, each in records.items()])
            transaction.items.publish(
                [Item(each.key, (source.name,), b"", {"oai_dc": b"<dc/>"}) for each in holdings]
            )


def run(folder: Path, *arguments: str) -> tuple[float, float]:
    """The CPU seconds and the peak megabytes of a Python process."""
    environment = {name: value for name, value in os.environ.items() if "LDML_" not in name}
    environment["PYTHONPATH"] = str(Path(__file__).resolve().parents[1])
    command = [sys.executable, *arguments]
    with subprocess.Popen(command, cwd=folder, env=environment, stdout=subprocess.DEVNULL) as child:
        _, status, usage = os.wait4(child.pid, 0)
    if status:
        raise SystemExit(f"{' '.join(arguments)} failed.")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def measure(count: int) -> dict[str, tuple[float, float]]:
    """Records a second and peak megabytes, for a folder and for a zip."""
    found = {}
    with tempfile.TemporaryDirectory() as name:
        # In a process of its own, since a child's peak starts at its parent's size.
        run(Path(name), "-c", f"from benchmarks.export import fill; fill('ldml.db', {count})")
        for kind, out in (("folder", "saf"), ("zip", "saf.zip")):
            seconds, megabytes = run(Path(name), "-m", "ldml", "export", "saf", "--out", out)
            found[kind] = count / seconds, megabytes
    return found


def main() -> None:
    count = int(sys.argv[1]) if len(sys.argv) > 1 else 100_000
    small, large = measure(count // 10), measure(count)
    for kind, (rate, peak) in large.items():
        small_rate, small_peak = small[kind]
        print(
            f"{kind:<7} {count:,} records: {rate:,.0f} a CPU second ({rate / small_rate:.2f} times "
            f"that at {count // 10:,}), peak {peak:.0f} MB ({peak / small_peak:.2f} times)"
        )
    if any(peak >= MOST_MEGABYTES for _, peak in large.values()):
        raise SystemExit(f"The peak is not under {MOST_MEGABYTES} MB.")


if __name__ == "__main__":
    main()
