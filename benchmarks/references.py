"""Parses the corpus's references, and scores the parts against their publishers' markup.

    python -m benchmarks.references [--errors]

`--errors` lists the mistakes in the tuning half.
"""

import re
import sys
import time
from collections import Counter
from collections.abc import Iterator

import msgspec

import ldml
from benchmarks.labelled import SHARED, Score, is_held_out
from catalog.record import Citation, Record
from catalog.text.references import parsed

PARTS = ("authors", "title", "venue", "year", "volume", "issue", "pages")
MARKED_UP = ("jats", "numdam-eudml")


def references(*folders: str) -> Iterator[Citation]:
    for path in sorted(p for name in folders for p in (SHARED / "corpus" / name).glob("*.xml")):
        for line in ldml.convert(path, "jsonl"):
            yield from msgspec.json.decode(line, type=Record).references


def text_of(reference: Citation) -> str:
    return reference.printed.value if reference.printed else ""


def is_listing(reference: Citation) -> bool:
    """Whether the text is our own list of unpunctuated fields, which nobody printed."""
    return bool(reference.volume) and f", {reference.year}, {reference.volume}" in text_of(
        reference
    )


def values(reference: Citation, part: str) -> list[str]:
    """The part without its case and punctuation. Publishers often tag only the first page."""
    if part == "authors":
        found = [name.surname or name.printed for name in reference.authors]
    else:
        found = [reference.pages.partition("-")[0] if part == "pages" else getattr(reference, part)]
    return [re.sub(r"\W", "", value).casefold() for value in found if value]


def scores(labelled: list[Citation], show_errors: bool = False) -> dict[str, Score]:
    found = {part: Score() for part in PARTS}
    for reference in labelled:
        ours = parsed(Citation(reference.printed))
        for part, score in found.items():
            given, expected = values(ours, part), values(reference, part)
            score.add(given, expected)
            if show_errors and given != expected:
                print(f"{text_of(reference)}\n    {part}: {given} for {expected}")
    return found


def per_second(printed: list[Citation]) -> float:
    start = time.process_time()
    for reference in printed:
        parsed(reference)
    return len(printed) / (time.process_time() - start)


def main() -> None:
    labelled = [each for each in references(*MARKED_UP) if each.title or each.venue]
    unlabelled = list(references("elibrary"))
    everything = [Citation(each.printed) for each in (*labelled, *unlabelled)]
    speed = max(per_second(everything) for _ in range(3))
    print(f"{speed:,.0f} references a second, over {len(everything)}")
    if "--errors" in sys.argv:
        scores([each for each in labelled if not is_held_out(text_of(each))], show_errors=True)
    held_out = [each for each in labelled if is_held_out(text_of(each))]
    for name, listed in (("as printed", False), ("fields parted by commas", True)):
        print(f"Held out, {name}:")
        for part, score in scores([e for e in held_out if is_listing(e) == listed]).items():
            print(f"  {part:8}{score}  ({score.given} given, {score.expected} marked up)")
    filled = Counter(added.field for each in unlabelled for added in parsed(each).derivations)
    print(f"eLibrary, {len(unlabelled)} references with no markup. Share with each part:")
    print("  " + "  ".join(f"{part} {filled[part] / len(unlabelled):.2f}" for part in PARTS))


if __name__ == "__main__":
    main()
