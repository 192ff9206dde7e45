"""Ties among real records, their altered copies and near twins: python -m benchmarks.duplicates

`--errors` lists the misses and the wrong ties of the tuning half.
"""

import random
import re
import sys
import time
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import combinations

import iuliia
import msgspec
from msgspec.structs import replace
from pylatexenc.latex2text import LatexNodes2Text

import ldml
from benchmarks.labelled import SHARED, is_held_out
from catalog.normalise import normalise
from catalog.record import Contributor, Kind, Name, Record, Text, Venue
from catalog.text import tex
from enrichment.steps.works import journals
from enrichment.steps.works.comparison import Tie, Work, keys_of, relate, work_of

CORPUS = SHARED / "corpus"
JOURNALS = journals.load()
LARGEST_BLOCK = 200
SCHEMES = (iuliia.BS_2979, iuliia.ALA_LC, iuliia.WIKIPEDIA, iuliia.SCIENTIFIC, iuliia.ICAO_DOC_9303)
LEFT_OUT = {"of", "the", "and", "in", "for", "de", "et", "и", "в"}
OLD_SPELLING = (
    (r"и(?=[аеиоуюяй])", "і"),
    (r"(?<=[бвгджзклмнпрстфхцчшщ])\b(?!\.)", "ъ"),
    (r"(?<=[нк])ого\b", "аго"),
    (r"ые\b", "ыя"),
    (r"(?<=\bр)е(?=ш)|(?<=сл)е(?=д)|(?<=\bн)е(?=котор)|(?<=\bм)е(?=[рс])", "ѣ"),
)


@dataclass(frozen=True)
class Held:
    source: str
    record: Record
    work: Work


class Namespace:
    """Records under their blocking keys."""

    def __init__(self, records: list[tuple[str, Record]]) -> None:
        self.held = [Held(source, record, work_of(record, JOURNALS)) for source, record in records]
        self.blocks: dict[str, list[int]] = defaultdict(list)
        for number, each in enumerate(self.held):
            for key in keys_of(each.work):
                self.blocks[key].append(number)

    def ties(self) -> Iterator[tuple[int, int, Tie]]:
        blocks = (block for block in self.blocks.values() if len(block) <= LARGEST_BLOCK)
        for a, b in sorted({pair for block in blocks for pair in combinations(block, 2)}):
            one, other = self.held[a], self.held[b]
            if tie := relate(one.work, other.work, same_source=one.source == other.source):
                yield a, b, tie

    def ties_of(self, record: Record) -> dict[int, Tie]:
        """The ties of a record from another source."""
        work = work_of(normalise(record), JOURNALS)
        near = {number for key in keys_of(work) for number in self.blocks.get(key, ())}
        found = {n: relate(self.held[n].work, work, same_source=False) for n in near}
        return {number: tie for number, tie in found.items() if tie}


def real_records() -> Iterator[tuple[str, Record]]:
    """Each file is a source."""
    for path in sorted(path for path in CORPUS.glob("*/**/*") if path.is_file()):
        try:
            lines = ldml.convert(path, "jsonl")
        except ldml.LdmlError:
            continue  # The corpus holds error pages too.
        yield from ((path.name, msgspec.json.decode(line, type=Record)) for line in lines)


def unaccented(text: str) -> str:
    letters = unicodedata.normalize("NFD", text)
    return unicodedata.normalize("NFC", re.sub("(?<=[A-Za-z])[\u0300-\u036f]+", "", letters))


def without_tex(text: str) -> str:
    plain = LatexNodes2Text().latex_to_text
    spans = tex.split(text)
    return "".join(re.sub("[_^]", "", plain(s.text)) if s.is_formula else s.text for s in spans)


def in_old_spelling(text: str) -> str:
    for pattern, old in OLD_SPELLING:
        text = re.sub(pattern, old, text)
    return text


def misspelt(text: str, chance: random.Random) -> str:
    """With one letter of one word, of five letters or more, dropped, doubled, moved or replaced."""
    words = list(re.finditer(r"(?<![\\\w])[^\W\d_]{5,}", text))
    if not words:
        return text
    word = chance.choice(words)
    at = chance.randrange(word.start(), word.end() - 1)
    a, b = text[at : at + 2]
    return (
        text[:at]
        + chance.choice([b, a + a + b, b + a, chance.choice(word[0]) + b])
        + text[at + 2 :]
    )


def abbreviated(name: str) -> str:
    words = [word for word in re.findall(r"\w+", name) if word.lower() not in LEFT_OUT]
    return " ".join(f"{word[:4]}." if len(word) > 5 else word for word in words)


def byline(person: Contributor, spell: Callable[[str], str], as_initials: bool) -> Contributor:
    name = person.names[0]
    surname, given = spell(name.surname), spell(name.given)
    if as_initials:
        given = " ".join(f"{word[0]}." for word in re.findall(r"\w+", given))
    printed = f"{surname}, {given}" if surname else spell(name.printed)
    return Contributor((Name(printed, surname, given),), person.role, person.is_organisation)


def copy_of(record: Record, chance: random.Random) -> Record:
    """The record as another source might hold it: no identifiers, and each change by chance."""

    def happens(share: float) -> bool:
        return chance.random() < share

    script = chance.choice([str, in_old_spelling, chance.choice(SCHEMES).translate])
    accents = unaccented if happens(0.5) else str

    def spell(text: str) -> str:
        return accents(script(text))

    title = without_tex(record.title) if happens(0.5) else record.title
    title = spell(misspelt(title, chance) if happens(0.2) else title)
    if not tex.may_hold_formula(title):
        title = chance.choice([str, str.upper, str.lower, str.title])(title)
    as_initials = happens(0.5)
    people = tuple(byline(person, spell, as_initials) for person in record.contributors)
    venue = [abbreviated(t.value) if happens(0.5) else t.value for t in record.venue.titles[:1]]
    copy = Record(
        kind=Kind.OTHER if happens(0.3) else record.kind,
        titles=(Text(title),),
        contributors=() if happens(0.05) else people[: 1 if happens(0.1) else None],
        published=None if happens(0.1) else record.published,
    )
    if happens(0.2):
        return copy
    return replace(
        copy,
        venue=Venue(tuple(Text(spell(name)) for name in venue)),
        volume=record.volume,
        issue="" if happens(0.3) else record.issue,
        pages="" if happens(0.2) else record.pages,
    )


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


def is_sure_duplicate(tie: Tie | None) -> bool:
    return bool(tie and tie.kind == "same-work" and tie.is_sure)


def are_described_alike(one: Record, other: Record) -> bool:
    """Only an identifier tells such records apart, and a copy has none."""
    return (one.title.lower(), one.published) == (other.title.lower(), other.published)


def report_real_ties(shelf: Namespace) -> dict[int, set[int]]:
    """Prints each tie, and returns the records that are one work with each record."""
    same: dict[int, set[int]] = {number: {number} for number in range(len(shelf.held))}
    counts: Counter[str] = Counter()
    for a, b, tie in shelf.ties():
        kind = tie.kind if tie.is_sure else f"{tie.kind}, for review"
        counts[kind] += 1
        print(f"{kind}: {'; '.join(map(str, tie.reasons))}")
        for each in (shelf.held[a], shelf.held[b]):
            print(f"    {each.source}: {each.record.title}")
        if tie.kind == "same-work":
            same[a].add(b)
            same[b].add(a)
    print(f"\n{len(shelf.held):,} records; ties: {dict(counts)}")
    return same


def report_copies(
    shelf: Namespace, half: list[int], same: dict[int, set[int]], shows: bool
) -> None:
    sure = unsure = wrong = alike = 0
    for number in half:
        record = shelf.held[number].record
        copy = copy_of(record, random.Random(f"{number} {record.title}"))
        ties = shelf.ties_of(copy)
        sure += is_sure_duplicate(ties.get(number))
        unsure += number in ties and not ties[number].is_sure
        others = [n for n, tie in ties.items() if is_sure_duplicate(tie) and n not in same[number]]
        wrong += len(others)
        alike += sum(are_described_alike(record, shelf.held[n].record) for n in others)
        if shows and (others or not is_sure_duplicate(ties.get(number))):
            print(f"  {record.title}\n  {copy.title}\n    {ties.get(number)} wrong: {others}")
    print(f"  {len(half):,} copies: recall {sure / len(half):.3f}", end=", ")
    print(f"{unsure} more for review, {wrong} wrong ties", end=" ")
    print(f"({alike} of them to a record with the very same title and date)")


def report_twins(shelf: Namespace, half: list[int], shows: bool) -> None:
    made, wrong, doubted = Counter[str](), Counter[str](), Counter[str]()
    for number in half:
        stranger = shelf.held[(number + len(shelf.held) // 2) % len(shelf.held)]
        for change, twin in twins_of(shelf.held[number].record, stranger.record):
            tie = shelf.ties_of(twin).get(number)
            made[change] += 1
            is_next_part = change == "II" or shelf.held[number].work.part.number
            if tie and not (is_next_part and tie.kind == "part"):
                (wrong if tie.is_sure else doubted)[change] += 1
                if shows:
                    print(f"  {change}: {twin.title}\n    {tie}")
    print(f"  {made.total():,} near twins: wrong ties {dict(wrong)}, for review {dict(doubted)}")


def main() -> None:
    records = list(real_records())
    start = time.process_time()
    shelf = Namespace(records)
    seconds = time.process_time() - start
    same = report_real_ties(shelf)
    sizes = [len(block) for block in shelf.blocks.values()]
    print(f"{len(records) / seconds:,.0f} profiles a second", end=", ")
    print(f"{sum(sizes) / len(records):.1f} keys each, largest block {max(sizes)}")
    for name, held_out in (("Tuning", False), ("Held-out", True)):
        half = [n for n, (_, each) in enumerate(records) if is_held_out(each.title) == held_out]
        shows = "--errors" in sys.argv and not held_out
        print(f"{name} half")
        report_copies(shelf, half, same, shows)
        report_twins(shelf, half, shows)


if __name__ == "__main__":
    main()
