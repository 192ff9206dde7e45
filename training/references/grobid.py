"""GROBID's labelled references (Apache-2.0), whose values are located in their texts."""

import gzip
import hashlib
import json
import re
from collections import Counter

from benchmarks.labelled import SHARED
from catalog.text.references.parsing import described_by
from catalog.text.references.tagging import Span
from training.references.examples import Example

Row = dict[str, str]

_PARTS = {
    "title": "title", "authors": "authors", "container": "venue", "journal": "venue",
    "year": "year", "volume": "volume", "first_page": "pages",
}  # fmt: skip
_LARGEST_BIBLIOGRAPHY = 100
# The rows label no editors, collaborations, issues or last pages.
_EDITORS = re.compile(
    r"[^\d]+?(?=,? \(?(?:[EeÉé]ds?|[Ee]ditors?|Hg|Hrsg|dir)\b)|[^,.]{2,30} [Cc]ollaboration"
)
_ISSUE = re.compile(
    r" ?\((\d{1,3}(?:[-–/]\d+)?)\)"
    r"|[ ,.(]+(?i:no|n|nr|n°|issue|number|num)[. ]*(\d+(?:[-–/]\d\d?\b)?)"
)
_LAST_PAGE = re.compile(r" ?[-–—−‐#]{1,2} ?[A-Z]?\d+")


def labelled_rows() -> list[Row]:
    with gzip.open(SHARED / "labelled/references.jsonl.gz", "rt", encoding="utf-8") as file:
        return [json.loads(line) for line in file]


def fifths() -> list[list[Row]]:
    """The first is held out. The rows of one article's bibliography stay together.

    Two files gather references from many articles. Their rows are divided by title.
    """
    rows = [row for row in labelled_rows() if row["origin"] == "grobid"]
    sizes = Counter(map(_document, rows))
    found: list[list[Row]] = [[] for _ in range(5)]
    for row in rows:
        is_gathered = sizes[_document(row)] > _LARGEST_BIBLIOGRAPHY
        key = _work(row) if is_gathered else _document(row)
        found[hashlib.sha256(key.encode()).digest()[0] % 5].append(row)
    held_out = set(map(_work, found[0]))
    return [found[0], *([r for r in rows if _work(r) not in held_out] for rows in found[1:])]


def _document(row: Row) -> str:
    return row["id"].rpartition("-")[0]


def _work(row: Row) -> str:
    return re.sub(r"\W", "", row["title"] or row["text"]).lower()


def aligned(row: Row) -> Example | None:
    """Nothing if a value is not in the text that the parser would tag, or a label is missing."""
    text, _ = described_by(" ".join(row["text"].split()))
    spans: list[Span] = []
    for column, part in _PARTS.items():
        if value := " ".join(row[column].split()).strip(" .,;:"):
            if not (span := _located(part, value, text, spans)):
                return None
            spans.append(span)
    if not spans:
        return None
    if not row["authors"] and (named := _EDITORS.match(text, 0, min(s.start for s in spans))):
        spans.append(Span("authors", *named.span()))
    for span in [each for each in spans if each.part in ("volume", "pages")]:
        if span.part == "volume" and (issue := _ISSUE.match(text, span.end)):
            spans.append(Span("issue", *issue.span(issue.lastindex or 0)))
        elif span.part == "pages" and (last := _LAST_PAGE.match(text, span.end)):
            spans.append(Span("pages", *last.span()))
    return None if _is_incomplete(row, text, spans) else Example(text, spans)


def _is_incomplete(row: Row, text: str, spans: list[Span]) -> bool:
    """An article with no volume or page, but with a number that has no label."""
    if not row["journal"] or (row["volume"] and row["first_page"]):
        return False
    numbers = (each.start() for each in re.finditer(r"\d+", text))
    return any(not any(s.start <= at < s.end for s in spans) for at in numbers)


def _located(part: str, value: str, text: str, taken: list[Span]) -> Span | None:
    edge = r"\d" if value.isdigit() else r"[^\W\d]"
    matches = re.finditer(rf"(?<!{edge}){re.escape(value)}(?!{edge})", text)
    free = [m for m in matches if all(m.end() <= s.start or m.start() >= s.end for s in taken)]
    if part in ("volume", "pages"):
        # A reference's own number may be the same.
        free = [m for m in free if m.start() > 1]
    if part == "pages":
        free = [m for m in free if _LAST_PAGE.match(text, m.end())][-1:] or free[-1:]
    return Span(part, *free[0].span()) if free else None
