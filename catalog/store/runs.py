"""The history of harvests, and what each one found."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any, NamedTuple, cast

from sqlalchemy import Row, Select, func, insert, select, update

from catalog.run import Finding, Outcome, Run
from catalog.store.backend import Section
from catalog.store.sources import StoredSource
from catalog.store.tables import findings, runs, sources

_MOST_REPAIRS = 10


class Logged(NamedTuple):
    """A run, with the number of its findings."""

    id: int
    run: Run
    findings: int


def _columns(run: Run) -> dict[str, Any]:
    return {name: value for name, value in asdict(run).items() if name != "source"}


def _latest_first(source: StoredSource) -> Select[*tuple[Any, ...]]:
    return select(runs).where(runs.c.source_id == source.id).order_by(runs.c.id.desc())


def _run(source: StoredSource, row: Row[*tuple[Any, ...]]) -> Run:
    values = {name: getattr(row, name) for name in Run.__slots__ if name != "source"}
    return Run(source.name, **{**values, "outcome": Outcome(row.outcome)})


class Runs(Section):
    def start(self, source_id: int, run: Run) -> int:
        statement = insert(runs).values(source_id=source_id, **_columns(run))
        return cast("Row[int]", self._execute(statement).inserted_primary_key)[0]

    def save(self, run_id: int, run: Run, found: Sequence[Finding] = ()) -> None:
        self._execute(update(runs).where(runs.c.id == run_id).values(_columns(run)))
        if found:
            self._execute(insert(findings), [{**asdict(each), "run_id": run_id} for each in found])

    def close_abandoned(self, source_id: int, cause: str) -> None:
        """Ends the runs whose process died. The caller holds the source's lock."""
        statement = update(runs).where(
            runs.c.source_id == source_id, runs.c.outcome == Outcome.RUNNING.value
        )
        self._execute(statement.values(outcome=Outcome.INCOMPLETE.value, cause=cause))

    def last(self, source: StoredSource) -> Run | None:
        row = self._execute(_latest_first(source).limit(1)).first()
        return _run(source, row) if row else None

    def count(self, source_id: int) -> int:
        return self._count_rows(runs.c.source_id == source_id)

    def last_ids(self) -> dict[str, int]:
        """By the name of each source that has had a run."""
        query = select(sources.c.name, func.max(runs.c.id)).group_by(sources.c.name)
        return dict(self._execute(query.join(runs, sources.c.id == runs.c.source_id)).all())

    def history(
        self, source: StoredSource, offset: int, limit: int, run_id: int | None = None
    ) -> list[Logged]:
        """The latest first; or only the one with `run_id`."""
        found = select(func.count()).where(findings.c.run_id == runs.c.id).scalar_subquery()
        query = _latest_first(source).add_columns(found.label("findings"))
        if run_id is not None:
            query = query.where(runs.c.id == run_id)
        rows = self._execute(query.offset(offset).limit(limit))
        return [Logged(row.id, _run(source, row), row.findings) for row in rows]

    def findings(self, run_id: int, offset: int, limit: int) -> list[Finding]:
        """Those on the source as a whole first."""
        query = (
            select(findings.c.code, findings.c.identifier, findings.c.message)
            .where(findings.c.run_id == run_id)
            .order_by(findings.c.identifier != "", findings.c.id)
        )
        return [Finding(*row) for row in self._execute(query.offset(offset).limit(limit))]

    def last_findings(self, source_id: int, limit: int) -> list[Finding]:
        last = select(func.max(runs.c.id)).where(runs.c.source_id == source_id)
        return self.findings(self._execute(last).scalar() or 0, 0, limit)

    def repairs(self, source_id: int) -> dict[str, int]:
        """How many records and files have needed each repair, the commonest first."""
        count = func.count(findings.c.identifier.distinct())
        query = (
            select(findings.c.message, count)
            .join(runs, runs.c.id == findings.c.run_id)
            .where(runs.c.source_id == source_id, findings.c.code == "repaired")
            .group_by(findings.c.message)
            .order_by(count.desc(), findings.c.message)
        )
        return dict(self._execute(query.limit(_MOST_REPAIRS)).all())

    def last_complete(self, source_id: int) -> int | None:
        """When the last complete run started."""
        query = select(runs.c.started).where(
            runs.c.source_id == source_id, runs.c.outcome == Outcome.COMPLETE.value
        )
        started: int | None = self._execute(query.order_by(runs.c.id.desc()).limit(1)).scalar()
        return started
