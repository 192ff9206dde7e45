"""Makes up references by the grammar in `styles.toml`, from GROBID's values and `words.toml`."""

import random
import re
from collections.abc import Iterator

from catalog.text.references.bylines import people
from catalog.vocabulary import data_file
from training.references.examples import Example, unmarked
from training.references.grobid import Row

_RULE = re.compile(r"<([\w]+)(\?{0,2})(?::(\w+))?>")
_CHANCE = {"": 1, "?": 0.5, "??": 0.15}
_CHANGES = {
    "upper": str.upper,
    "initial": lambda text: text[:1],
    "capital": lambda text: text[:1].upper() + text[1:],
    "headline": lambda text: re.sub(
        r"\b[a-z](?=\w{3})(?!ith\b|rom\b)", lambda m: m[0].upper(), text
    ),
}
_DOUBLED_STOP = re.compile(r"(?<=[.?])(\}?)\.(?!\.)")
_SLIPS = (
    (". ", "."),
    (", ", ","),
    (", ", " "),
    (". ", " "),
    (". ", ", "),
    (", ", ". "),
    (":", " :"),
    (". ", "."),
)


def generated(rows: list[Row], count: int) -> Iterator[Example]:
    chance = random.Random(0)
    rules = _rules(rows)
    for _ in range(count):
        language = chance.choice(rules["language"])
        marked = _Reference(rules, language, chance).expanded("<reference>")
        marked = " ".join(_DOUBLED_STOP.sub(r"\1", marked).split())
        if chance.random() < 0.15:
            marked = _mistyped(marked, chance)
        if chance.random() < 0.03:
            marked = re.sub(r"(?<=[.,]) |(?<=\.\}) ", lambda _: chance.choice(("", " ")), marked)
        yield unmarked(marked)


class _Reference:
    def __init__(self, rules: dict[str, list[str]], language: str, chance: random.Random) -> None:
        self._rules, self._language, self._chance = rules, language, chance
        self._kept: dict[str, str] = {}

    def expanded(self, template: str) -> str:
        return _RULE.sub(self._choice, template)

    def _choice(self, match: re.Match[str]) -> str:
        name, optional, change = match.groups()
        if self._chance.random() >= _CHANCE[optional]:
            return ""
        choices = self._rules.get(f"{name}_{self._language}") or self._rules[name]
        template = self._chance.choice(choices)
        if name[0].isupper():
            template = self._kept.setdefault(name, template)
        text = self.expanded(template)
        return _CHANGES[change](text) if change else text


def _rules(rows: list[Row]) -> dict[str, list[str]]:
    written = data_file(__package__, "styles.toml") | data_file(__package__, "words.toml")
    rules = {name: re.split(r"[|\n]", text.removesuffix("\n")) for name, text in written.items()}
    for column in ("title", "journal", "container"):
        values = {re.sub(r"[{}<>]", "", row[column]).strip(" .,") for row in rows}
        rules[f"real_{column}"] = sorted(value for value in values if 2 < len(value) < 130)
    names = [name for row in rows for name in people(row["authors"])]
    rules["real_surname"] = sorted({n.surname for n in names if n.surname.istitle()})
    given = {n.given.partition(" ")[0] for n in names}
    rules["real_given"] = sorted(g for g in given if g.isalpha() and g.istitle() and len(g) > 2)
    words = {word for title in rules["real_title"] for word in title.split()}
    rules["real_word"] = sorted(w for w in words if w.isalpha() and w.islower() and len(w) > 3)
    ranges = {"year": (1870, 2026), "small": (1, 13), "medium": (1, 130), "large": (1, 1300)}
    ranges |= {"huge": (1300, 4000), "digits": (100, 1000)}
    return rules | {name: list(map(str, range(*ends))) for name, ends in ranges.items()}


def _mistyped(marked: str, chance: random.Random) -> str:
    right, wrong = chance.choice(_SLIPS)
    places = [m.start() for m in re.finditer(rf"(?<!\{{\w){re.escape(right)}", marked)]
    if not places:
        return marked
    at = chance.choice(places)
    return marked[:at] + wrong + marked[at + len(right) :]
