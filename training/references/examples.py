"""A reference with its parts, and the label of each of its words."""

import re
from typing import NamedTuple

from catalog.text.references.features import TOKEN
from catalog.text.references.tagging import Span

MARKS = {
    "a": "authors", "t": "title", "j": "venue", "y": "year", "v": "volume", "i": "issue",
    "p": "pages",
}  # fmt: skip
_MARKED = re.compile(r"\{(\w):([^{}]*)\}")


class Example(NamedTuple):
    text: str
    spans: list[Span]

    def first(self, part: str) -> str:
        return next((self.text[s.start : s.end] for s in self.spans if s.part == part), "")


def unmarked(marked: str) -> Example:
    """Reads `{a:Orlov I.} {t:On rings}. {y:1999}`."""
    text, *rest = _MARKED.split(marked)
    spans = []
    for mark, value, after in zip(rest[::3], rest[1::3], rest[2::3], strict=True):
        spans.append(Span(MARKS[mark], len(text), len(text) + len(value)))
        text += value + after
    return Example(text, spans)


def labels(example: Example) -> list[str]:
    """A label also says how far the reference has come, since the model looks back by one word."""
    found, stage, previous = [], "head", ""
    for token in TOKEN.finditer(example.text):
        part = next((s.part for s in example.spans if s.start <= token.start() < s.end), "other")
        first = ":first" if part != previous else ""
        if part in ("title", "venue"):
            found.append(part + first)
            stage = part
        elif part == "other":
            found.append(f"other:{stage}{first if stage != 'head' else ''}")
        else:
            found.append("year:head" if (part, stage) == ("year", "head") else part)
        previous = part
    return found
