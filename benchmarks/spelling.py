"""Scores `modernize` on pairs of old and modern text: python -m benchmarks.spelling"""

import re
from collections.abc import Callable

from benchmarks.labelled import is_held_out, rows
from catalog.text.russian import modern_letters, modernize

PAIRS = "russian/prereform-pairs.tsv"
_WORD = re.compile(r"[^\W\d_]+")


def word_pairs(convert: Callable[[str], str], held_out: bool) -> list[tuple[str, str]]:
    """Each word of one half as it was converted, and as a modern edition has it."""
    return [
        pair
        for row in rows(PAIRS)
        if is_held_out(row["old"]) == held_out
        for pair in zip(
            _WORD.findall(convert(row["old"])), _WORD.findall(row["modern"]), strict=True
        )
    ]


def main() -> None:
    for half, held_out in (("tuning", False), ("held-out", True)):
        for convert in (modern_letters, modernize):
            pairs = word_pairs(convert, held_out)
            right = sum(given == expected for given, expected in pairs)
            share = f"{right} of {len(pairs)} words, {right / len(pairs):.2%}"
            print(f"{half:<9} {convert.__name__:<15} {share}")
    modern = [row["modern"] for row in rows(PAIRS)]
    print(f"modern rows changed: {sum(modernize(text) != text for text in modern)}")


if __name__ == "__main__":
    main()
