"""`ldml status`, for people and as JSON."""

from collections.abc import Iterator
from dataclasses import asdict, replace
from typing import Any

from catalog.run import Outcome
from catalog.times import now, utc_text
from harvester.status import SourceStatus, status_of
from ldml import console
from ldml.cron import due_at
from ldml.instance import Instance


def survey(instance: Instance, listed: int, only: str | None = None) -> list[SourceStatus]:
    """Of the configured and the stored sources."""
    stored = {each.name: instance.definition_of(each) for each in instance.stored_sources()}
    sources = sorted((instance.settings.sources | stored).items())
    found = (status_of(instance.store, s, listed) for name, s in sources if only in (None, name))
    return [replace(each, next_run=_next_run(each)) for each in found]


def _next_run(status: SourceStatus) -> int | None:
    due = due_at(status.source.schedule, status.last_run, status.not_before)
    return None if due is None or status.removed or status.is_running else max(due, now())


def as_json(status: SourceStatus) -> dict[str, Any]:
    return {
        "name": status.source.name,
        "url": status.source.public_url,
        "prefix": status.source.prefix,
        "sets": status.source.sets,
        "publish": status.source.publish,
        "serve_files": status.source.serve_files,
        "served": status.is_served,
        "removed": status.removed,
        "records": status.records,
        "deleted": status.deleted,
        "set_aside": status.set_aside,
        "held_deletions": status.held_deletions,
        "held_records": [{"record": key, "title": title} for key, title in status.held_records],
        "last_run": console.run_json(status.last_run) if status.last_run else None,
        "next_run": status.next_run and utc_text(status.next_run),
        "findings": [asdict(finding) for finding in status.findings],
        "set_aside_records": [{"identifier": i, "reason": r} for i, r in status.set_aside_records],
    }


def as_lines(status: SourceStatus) -> list[str]:
    note = " (removed)" if status.removed else "" if status.is_served else " (not published)"
    title = f"{status.source.name}  {status.source.public_url or 'imported files'}{note}"
    return console.block(title, (*_rows(status), *_for_the_operator(status)))


def _rows(status: SourceStatus) -> Iterator[tuple[str, str]]:
    if status.is_served != status.source.publish:
        setting = f"publish = {str(status.source.publish).lower()}"
        yield "setting", f'{setting} is not in force yet. Run "ldml rebuild"'
    if status.files_await_rebuild:
        yield (
            "setting",
            'a change of serve_files or base_url is not in force yet. Run "ldml rebuild"',
        )
    if status.source.prefix:
        yield "prefix", status.source.prefix
    if status.source.sets:
        yield "only sets", ", ".join(status.source.sets)
    yield "records", f"{status.records:,}, and {status.deleted:,} deleted"
    if run := status.last_run:
        yield "last run", f"{utc_text(run.started)}, {run.outcome}, {run.seconds:.1f} s"
        yield "", console.counts(run)
        if run.outcome is Outcome.INCOMPLETE:
            yield "cause", run.cause
    else:
        yield "last run", "never"
    if due := status.next_run:
        yield "next run", utc_text(due) if due > now() else "due now"


def _for_the_operator(status: SourceStatus) -> Iterator[tuple[str, str]]:
    if status.held_deletions:
        command = f"ldml harvest {status.source.name} --confirm-deletions"
        yield "held", f'{status.held_deletions:,} vanished records. To delete them: "{command}"'
        yield from (("", f"{key}  {title}") for key, title in status.held_records)
        if 0 < len(status.held_records) < status.held_deletions:
            yield "", 'and more, which "ldml status --json" lists'
    for finding in status.findings:
        yield finding.code, ": ".join(filter(None, (finding.identifier, finding.message)))
    for identifier, reason in status.set_aside_records:
        yield "set aside", f"{identifier}: {reason}"
    if more := status.set_aside - len(status.set_aside_records):
        yield "set aside", f'{more:,} more. "ldml status --json" lists them'
