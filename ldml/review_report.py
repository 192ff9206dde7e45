"""`ldml review`, for people and as JSON."""

import textwrap
from collections.abc import Iterator
from typing import Any

from msgspec.structs import asdict

from catalog.link import Status
from catalog.store.links import Scope
from curation.review import Entry, entries
from ldml.instance import Instance


def listing(instance: Instance, source: str, find: str, limit: int) -> tuple[list[Entry], int]:
    """The entries, and how many cases are in doubt."""
    scope = Scope(instance.stored_source(source).id if source else None)
    prefix = f"oai:{instance.identifier()}:"
    with instance.store.reading() as transaction:
        in_doubt = transaction.links.in_doubt(scope.source_id).total()
        return entries(transaction, scope, find, prefix, limit), in_doubt


def as_json(entry: Entry) -> dict[str, Any]:
    mention, verdict, record = entry.case.mention, entry.case.verdict, entry.record
    return {
        "case": entry.case.number,
        "step": mention.step,
        "printed": mention.printed,
        "record": mention.key,
        "title": record.title,
        "year": record.published.year if record.published else None,
        "alike": entry.alike,
        "status": verdict.status,
        "linked": verdict.linked,
        "reason": str(verdict.reason),
        "candidates": [asdict(c) | {"reasons": [*map(str, c.reasons)]} for c in verdict.candidates],
    }


def as_lines(entry: Entry) -> Iterator[str]:
    mention, verdict, record = entry.case.mention, entry.case.verdict, entry.record
    year = f", {record.published.year}" if record.published else ""
    title = textwrap.shorten(record.title, 70, placeholder=" …")
    yield f"case {entry.case.number}  {mention.printed}"
    yield f"  {'record':<11} {mention.key}{year}: {title}"
    if entry.alike > 1:
        yield f"  {'':<11} and {entry.alike - 1:,} more like it in this collection"
    outcome = (" ".join(verdict.linked), str(verdict.reason))
    label = "in doubt" if verdict.status is Status.REVIEW else verdict.status.value
    yield f"  {label:<11} {', '.join(filter(None, outcome))}"
    for each in verdict.candidates:
        yield f"  {each.id:<11} {each.label}" + f" ({each.about})" * bool(each.about)
        yield f"  {'':<11} {'; '.join(map(str, each.reasons))}"
