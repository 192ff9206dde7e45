"""A table of references."""

from collections import Counter
from pathlib import Path

from catalog.link import Status
from catalog.normalise.citations import clean_citation
from catalog.normalise.values import Cleaner
from catalog.record import Citation, Name, Text
from catalog.text.references import first_mentions, parsed_in_order
from enrichment.enricher import Enricher
from enrichment.linking import sheet
from enrichment.state import LOCK
from enrichment.steps.works.lending import completed
from enrichment.steps.works.step import make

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
    held = sheet.in_batches(step.held, list(first_mentions(references)))
    added = list(map(_cells, references, held))
    sheet.write(table, out, _COLUMNS, added)
    return Counter((Status.LINKED if cells[-1] else Status.NONE).value for cells in added)


def _citation(text: str) -> Citation:
    return clean_citation(Cleaner(()), Citation(Text(text))) or Citation()


def _cells(reference: Citation, held: Citation) -> list[str]:
    found = completed(reference, "", held)
    return [
        "; ".join(map(_filed, found.authors)),
        *(found.title, found.venue, found.year, found.volume, found.issue, found.pages),
        *(_identifier(found, scheme) for scheme in ("doi", "oai")),
    ]


def _filed(name: Name) -> str:
    parts = (name.surname, name.given, name.suffix)
    return ", ".join(filter(None, parts)) if name.surname else name.printed


def _identifier(reference: Citation, scheme: str) -> str:
    return next((each.value for each in reference.identifiers if each.scheme == scheme), "")
