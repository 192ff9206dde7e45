"""A table of references."""

from collections import Counter
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from catalog.link import Status
from catalog.normalise.citations import clean_citation
from catalog.normalise.values import Cleaner
from catalog.record import Citation, Name, Text
from catalog.text.references import parsed_in_order
from enrichment.enricher import Enricher
from enrichment.linking import sheet
from enrichment.state import LOCK
from enrichment.steps.works.step import WorkStep, make

_COLUMNS = ("authors", "title", "journal", "year", "volume", "issue", "pages", "doi", "record")
_BUSY = "Another process is enriching this library, so the newest records may not be found yet."


def link(enricher: Enricher, source: Path, out: Path) -> Counter[str]:
    table = sheet.read(source, out, "reference")
    references = parsed_in_order(_citation(table.value(row, "reference")) for row in table.rows)
    step = make(enricher)
    with enricher.store.try_lock(LOCK) as is_free:
        if is_free:
            step.prepare(enricher.stop)
        else:
            enricher.say(_BUSY)
    added = sheet.in_batches(partial(_rows, step), references)
    sheet.write(table, out, _COLUMNS, added)
    return Counter((Status.LINKED if cells[-1] else Status.NONE).value for cells in added)


def _citation(text: str) -> Citation:
    return clean_citation(Cleaner(()), Citation(Text(text))) or Citation()


def _rows(step: WorkStep, references: Sequence[Citation]) -> list[list[str]]:
    return [
        [
            "; ".join(map(_filed, each.authors)),
            *(each.title, each.venue, each.year, each.volume, each.issue, each.pages),
            *(_identifier(each, scheme) for scheme in ("doi", "oai")),
        ]
        for each in step.resolved(references)
    ]


def _filed(name: Name) -> str:
    parts = (name.surname, name.given, name.suffix)
    return ", ".join(filter(None, parts)) if name.surname else name.printed


def _identifier(reference: Citation, scheme: str) -> str:
    return next((each.value for each in reference.identifiers if each.scheme == scheme), "")
