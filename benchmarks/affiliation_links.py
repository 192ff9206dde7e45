"""Precision, recall and speed of linking affiliations to ROR, beside a naive baseline.

Run as `python -m benchmarks.affiliation_links`. Scores count (string, id) pairs.
"""

import re
import resource
import time
import unicodedata
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable
from pathlib import Path

from benchmarks.labelled import SHARED, Score, is_held_out, rows
from enrichment.authorities.ror.dump import read_dump
from enrichment.authorities.ror.organisation import NameKind, Organisation
from enrichment.steps.affiliations import table
from enrichment.steps.affiliations.matching.index import build_index
from enrichment.steps.affiliations.matching.matcher import Matcher
from enrichment.steps.affiliations.parsing.reading import parse

DUMP = SHARED / "affiliations" / "ror.json.gz"
POSTAL = Path(__file__).resolve().parents[1] / "tests" / "enrichment" / "postal_affiliations.tsv"

Row = dict[str, str]
Linker = Callable[[str], Collection[str]]


class Containment:
    """Takes the longest names, of two words or more, that only one active record has."""

    def __init__(self, organisations: Iterable[Organisation]) -> None:
        self.owners: dict[tuple[str, ...], set[str]] = defaultdict(set)
        for organisation in organisations:
            for name in organisation.names if organisation.status == "active" else ():
                words = self.words(name.text)
                if len(words) > 1 and name.kind is not NameKind.SHORT:
                    self.owners[words].add(organisation.id)

    @staticmethod
    def words(text: str) -> tuple[str, ...]:
        plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text.casefold()))
        return tuple(re.findall(r"\w+", plain))

    def __call__(self, text: str) -> set[str]:
        words, taken, ids = self.words(text), set(), set()
        for length in range(min(len(words), 20), 1, -1):
            for start in range(len(words) - length + 1):
                owners = self.owners.get(words[start : start + length])
                if owners and taken.isdisjoint(range(start, start + length)):
                    taken.update(range(start, start + length))
                    ids |= owners if len(owners) == 1 else set()
        return ids


def load_matcher() -> Linker:
    started = time.process_time()
    index = build_index(read_dump(DUMP))
    built = time.process_time()
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    matcher = Matcher(index, table.load())
    print(
        f"dump read and indexed in {built - started:.1f} s, {peak:.0f} MB at the peak; "
        f"{len(index) / 1e6:.1f} MB stored; loaded in {time.process_time() - built:.1f} s"
    )
    return lambda text: matcher.match(text, parse(text)).verdict.linked


def labelled_rows() -> list[tuple[str, Row]]:
    """Each row with the group that it is counted in."""
    labelled = [(row["origin"], row) for row in rows("affiliations/gold-ror.tsv")]
    labelled += [(f"russian: {row['origin']}", row) for row in rows("affiliations/gold-ror-ru.tsv")]
    return labelled + [(row["origin"], row) for row in rows(str(POSTAL))]


def scores(
    name: str, link: Linker, labelled: list[tuple[str, Row]]
) -> dict[tuple[str, bool], Score]:
    started = time.process_time()
    answers = [link(row["affiliation"]) for _, row in labelled]
    print(f"{name}: {len(labelled) / (time.process_time() - started):,.0f} strings a second")
    found: dict[tuple[str, bool], Score] = defaultdict(Score)
    for (group, row), ids in zip(labelled, answers, strict=True):
        # The labels know only ROR, so a body of the library's table alone is no answer.
        given = [id_ for id_ in ids if not id_.startswith("local:")]
        pooled = "crossref and springer" if group.startswith(("crossref", "springer")) else group
        for counted in {group, group.partition(":")[0], pooled}:
            found[counted, is_held_out(row["affiliation"])].add(given, row["ror_ids"].split())
    return found


def main() -> None:
    labelled = labelled_rows()
    ours = scores("parse and match", load_matcher(), labelled)
    naive = scores("naive containment", Containment(read_dump(DUMP)), labelled)
    print(f"\n{'precision / recall':24}{'tuning':>21}{'held out':>21}{'naive, held out':>21}")
    for group in sorted({group for group, _ in ours}):
        cells = (ours[group, False], ours[group, True], naive[group, True])
        print(
            f"{group:24}"
            + "".join(f"{c.rows:>7} {c.precision:.3f} {c.recall:.3f}  " for c in cells)
        )


if __name__ == "__main__":
    main()
