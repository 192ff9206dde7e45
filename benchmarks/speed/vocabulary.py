"""The corpus's words and authors, each list from the commonest to the rarest.

The Russian words are real: a head of mathematical ones, and a tail drawn from the dictionary, in
all their inflections. The English tail and most surnames are put together from pieces.
"""

import functools
import itertools
import random
import tomllib
from collections.abc import Iterator, Sequence
from pathlib import Path

from pymorphy3 import MorphAnalyzer

WORDS = tomllib.loads(Path(__file__).with_name("words.toml").read_text(encoding="utf-8"))
_FORMS = 60_000
_AUTHORS = 150_000
_LETTERS = "абвгдежзиклмнопрстуфхцчшэюя"
_NOT_PROSE = frozenset({"Name", "Surn", "Patr", "Geox", "Orgn", "Abbr", "Arch", "Dist", "Erro"})


class Zipf:
    """Draws the value of rank r in proportion to 1 / (r + `flatness`)."""

    def __init__(self, values: Sequence[str], flatness: float = 2.7) -> None:
        self.values = list(dict.fromkeys(values))
        # An urn with two balls for the rarest value is much quicker to draw from than weights.
        scale = 2 * (len(self.values) + flatness)
        self._urn: list[str] = []
        for rank, value in enumerate(self.values):
            self._urn += [value] * round(scale / (rank + flatness))

    def draw(self, chance: random.Random, count: int) -> list[str]:
        return chance.choices(self._urn, k=count)


def listed(name: str) -> list[str]:
    return list(WORDS[name].split())


@functools.cache
def russian() -> Zipf:
    analyser, head = MorphAnalyzer(), listed("russian")
    inflected = [form.word for word in head for form in analyser.parse(word)[0].lexeme[:12]]
    tail = list(itertools.islice(_dictionary_forms(analyser), _FORMS))
    for words in (inflected, tail):
        random.Random(0).shuffle(words)
    return Zipf([*head, *inflected, *tail])


@functools.cache
def english() -> Zipf:
    return Zipf([*listed("english"), *_joined(["", *listed("prefixes")], "stems", "endings")])


@functools.cache
def surnames() -> list[str]:
    beginnings = ["", *listed("syllables"), *_joined([""], "syllables", "syllables")[:300]]
    made = _joined(beginnings, "roots", "surname_endings")
    return [*listed("surnames"), *(each.capitalize() for each in made)]


@functools.cache
def authors() -> Zipf:
    """Several people share a surname, and none writes more than a few papers in a thousand."""
    chance = random.Random(0)
    families = Zipf(surnames(), flatness=300).draw(chance, _AUTHORS)
    initials = (". ".join(chance.choices("АБВГДЕИКЛМНОПРСТФЮЯ", k=2)) for _ in families)
    names = [f"{family}, {given}." for family, given in zip(families, initials, strict=True)]
    return Zipf(names, flatness=200)


def _joined(beginnings: list[str], middles: str, endings: str) -> list[str]:
    pieces = itertools.product(beginnings, listed(middles), listed(endings))
    words = ["".join(each) for each in pieces]
    random.Random(0).shuffle(words)
    return words


def _dictionary_forms(analyser: MorphAnalyzer) -> Iterator[str]:
    """Listing the whole dictionary takes minutes, so words are found by their first letters."""
    beginnings = ["".join(each) for each in itertools.product(_LETTERS, repeat=4)]
    random.Random(0).shuffle(beginnings)
    for beginning in beginnings:
        word = next(analyser.dictionary.words.iterkeys(beginning), "")
        if word.isalpha():
            reading = analyser.parse(word)[0]
            if _NOT_PROSE.isdisjoint(reading.tag.grammemes):
                yield from dict.fromkeys(form.word for form in reading.lexeme[:14])
