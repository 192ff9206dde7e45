"""A table of affiliations."""

from collections import Counter
from pathlib import Path

from catalog.record import Affiliation, Text
from catalog.text.characters import clean
from enrichment.enricher import Enricher
from enrichment.linking import sheet
from enrichment.steps.affiliations.completion import PARTS, full_text
from enrichment.steps.affiliations.linker import Completion, text_of
from enrichment.steps.affiliations.matching.matcher import Match

_COLUMNS = ("status", "ror", "wikidata", *PARTS, "completed")


def link(enricher: Enricher, source: Path, out: Path) -> Counter[str]:
    table = sheet.read(source, out, "affiliation")
    linker = enricher.affiliations
    texts = [clean(table.value(row, "affiliation")) for row in table.rows]
    given = {text: Affiliation((Text(text),)) for text in texts}
    matches = [(each, linker.match(each)) for each in given.values()]
    completions = sheet.in_batches(linker.complete, matches)
    cells = {
        text: _cells(match, completion)
        for text, (_, match), completion in zip(given, matches, completions, strict=True)
    }
    return sheet.write(table, out, _COLUMNS, [cells[text] for text in texts])


def _cells(match: Match, completion: Completion) -> list[str]:
    identifiers = [each for profile in completion.profiles for each in profile.identifiers()]
    return [
        match.verdict.status.value,
        *(" ".join(i.value for i in identifiers if i.scheme == by) for by in ("ror", "wikidata")),
        *(_joined([each for p in match.parts for each in getattr(p, name)]) for name in PARTS),
        _joined([_in_full(each) for each in completion.affiliations if each.identifiers]),
    ]


def _in_full(affiliation: Affiliation) -> str:
    """A branch is linked to its parent, and has nothing to take from it."""
    return full_text(affiliation) or text_of(affiliation)


def _joined(values: list[str]) -> str:
    return "; ".join(dict.fromkeys(filter(None, values)))
