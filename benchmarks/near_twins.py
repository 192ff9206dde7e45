"""Relations among real records, and to made-up near twins: python -m benchmarks.near_twins"""

import re
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import combinations

import msgspec
from msgspec.structs import replace

import ldml
from benchmarks.labelled import SHARED
from catalog.normalise import normalise
from catalog.record import Record, Text
from enrichment.steps.works import journals
from enrichment.steps.works.comparison import keys_of, relate, work_of

CORPUS = SHARED / "corpus"
JOURNALS = journals.load()
LARGEST_BLOCK = 200


def real_records() -> Iterator[tuple[str, Record]]:
    """Each file is a source."""
    for path in sorted(path for path in CORPUS.glob("*/**/*") if path.is_file()):
        try:
            lines = ldml.convert(path, "jsonl")
        except ldml.LdmlError:
            continue  # The corpus holds error pages too.
        yield from ((path.name, msgspec.json.decode(line, type=Record)) for line in lines)


def twins_of(record: Record, stranger: Record) -> Iterator[tuple[str, Record]]:
    """Other works that keep all of the record but its identifiers and one thing."""
    title = record.title
    titles = {
        "a changed number": re.sub(r"\d+", lambda n: str(int(n[0]) + 1), title, count=1),
        "a negated word": re.sub(r"\b(?=[a-z]{6,}\b(?![^$]*\$))", "non", title, count=1),
        "II": f"{title}. II",
        "Erratum": f"Erratum: {title}",
        "Addendum": f"{title} (addendum)",
        "Review of": f"Review of {title}",
        "Comment on": f"Comment on “{title}”",
        "second edition": f"{title}. Second edition",
    }
    bare = replace(record, identifiers=(), relations=())
    for change, changed in titles.items():
        if changed != title:
            yield change, replace(bare, titles=(Text(changed),))
    if all(any(p.role == "author" for p in each.contributors) for each in (record, stranger)):
        yield "other authors", replace(bare, contributors=stranger.contributors)


def report_relations(held: list[tuple[str, Record]]) -> None:
    works = [work_of(record, JOURNALS) for _, record in held]
    blocks: dict[str, list[int]] = defaultdict(list)
    for number, work in enumerate(works):
        for key in keys_of(work):
            blocks[key].append(number)
    small = (block for block in blocks.values() if len(block) <= LARGEST_BLOCK)
    counts = Counter[str]()
    for a, b in sorted({pair for block in small for pair in combinations(block, 2)}):
        if relation := relate(works[a], works[b], same_source=held[a][0] == held[b][0]):
            kind = relation.kind if relation.is_sure else f"{relation.kind}, for review"
            counts[kind] += 1
            print(f"{kind}: {'; '.join(map(str, relation.reasons))}")
            for source, record in (held[a], held[b]):
                print(f"    {source}: {record.title}")
    print(f"{len(held):,} records; relations: {dict(counts)}")


def report_twins(records: list[Record]) -> None:
    made, wrong, doubted = 0, Counter[str](), Counter[str]()
    for number, record in enumerate(records):
        work = work_of(record, JOURNALS)
        for change, twin in twins_of(record, records[number - len(records) // 2]):
            made += 1
            relation = relate(work, work_of(normalise(twin), JOURNALS), same_source=False)
            is_next_part = change == "II" or work.part.number
            if relation and not (is_next_part and relation.kind == "part"):
                (wrong if relation.is_sure else doubted)[change] += 1
                print(f"{change}: {twin.title}\n    {relation}")
    print(f"{made:,} near twins: wrong relations {dict(wrong)}, for review {dict(doubted)}")


if __name__ == "__main__":
    real = list(real_records())
    report_relations(real)
    report_twins([record for _, record in real])
