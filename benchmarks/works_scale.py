"""How the time of `ldml enrich --only works` grows with the library: N records against N/10.

The records are synthetic. Words and surnames have a Zipf distribution, every journal volume has a
preface, a fifth of the works are in a second source too, and each work cites three earlier ones.
"""

import random
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import closing
from itertools import accumulate
from pathlib import Path

from harvester.importing.input_files import input_files
from harvester.importing.report import Options
from harvester.importing.run import run
from ldml.instance import Instance
from ldml.settings import Settings

_SYLLABLES = [a + b for a in "bdfgklmnprstvz" for b in "aeiou"]
_WEIGHTS = list(accumulate(1 / rank for rank in range(1, 20_001)))


def _word(chance: random.Random) -> str:
    [rank] = chance.choices(range(len(_WEIGHTS)), cum_weights=_WEIGHTS)
    return "".join(random.Random(rank).choices(_SYLLABLES, k=3))


def articles(count: int) -> Iterator[str]:
    chance, citations = random.Random(1), list[str]()
    for number in range(count):
        journal, volume, page = number // 50 % 40, number // 2000 + 1, number % 50 * 10 + 1
        title = " ".join(_word(chance) for _ in range(6)).capitalize() if page > 1 else "Preface"
        author, year = f"A. {_word(chance).title()}ov", 1900 + volume
        venue = f"Journal of {_SYLLABLES[journal].title()}logy"
        cited = chance.sample(citations, min(3, len(citations)))
        references = "".join(f"<ref><mixed-citation>{c}</mixed-citation></ref>" for c in cited)
        citations.append(f"{author}, {title}, {venue} {volume} ({year}), {page}–{page + 9}.")
        yield (
            f"<article><front><journal-meta><journal-title>{venue}</journal-title></journal-meta>"
            f"<article-meta><title-group><article-title>{title}</article-title></title-group>"
            f"<contrib-group><contrib><string-name>{author}</string-name></contrib></contrib-group>"
            f"<pub-date><year>{year}</year></pub-date><volume>{volume}</volume><fpage>{page}</fpage>"
            f"</article-meta></front><back><ref-list>{references}</ref-list></back></article>"
        )


def seconds_for(count: int) -> float:
    works = list(articles(count * 5 // 6))
    with (
        tempfile.TemporaryDirectory() as folder,
        closing(Instance(Settings(f"sqlite:///{folder}/ldml.db"))) as instance,
    ):
        for name, held in (("first", works), ("second", works[::5])):
            path = Path(folder, f"{name}.xml")
            path.write_text(f"<articles>{''.join(held)}</articles>", "utf-8")
            run(
                instance.store,
                input_files(path),
                Options(name, f"oai:{instance.claim_identifier()}:", ""),
            )
        started = time.process_time()
        done = instance.enrich("works")
        seconds = time.process_time() - started
        with instance.store.reading() as transaction:
            pairs = {status.value: n for (_, status), n in transaction.links.counts().items()}
    print(f"{done.seen:>7,} records: {seconds:.1f} s of CPU; of {len(works[::5]):,} twins, {pairs}")
    return seconds


if __name__ == "__main__":
    size = int(sys.argv[1]) if sys.argv[1:] else 10_000
    small, large = seconds_for(size // 10), seconds_for(size)
    print(f"ten times the records: {large / small:.1f} times the time")
