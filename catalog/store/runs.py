"""The history of harvests, and what each one found."""

from collections.abc import Sequence
from dataclasses import asdict
from typing import Any

from sqlalchemy import func, insert, select, update

from catalog.run import Finding, Outcome, Run
from catalog.store.backend import Section
from catalog.store.sources import StoredSource
from catalog.store.tables import findings, runs

_MOST_REPAIRS = 10


def _columns(run: Run) -> dict[str, Any]:
    return {name: value for name, value in asdict(run).items() if name != "source"}


class Runs(Section):
    def start(self, source_id: int, run: Run) -> int:
        statement = insert(runs).values(source_id=source_id, **_columns(run))
        run_id: int = self._execute(statement.returning(runs.c.id)).scalar_one()
        return run_id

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
        columns = [runs.c[name] for name in Run.__slots__ if name != "source"]
        query = select(*columns).where(runs.c.source_id == source.id)
        row = self._execute(query.order_by(runs.c.id.desc()).limit(1)).mappings().first()
        return Run(source.name, **{**row, "outcome": Outcome(row["outcome"])}) if row else None

    def last_findings(self, source_id: int, limit: int) -> list[Finding]:
        """The last run's findings, those on the source as a whole first."""
        last = select(func.max(runs.c.id)).where(runs.c.source_id == source_id).scalar_subquery()
        query = (
            select(findings.c.code, findings.c.identifier, findings.c.message)
            .where(findings.c.run_id == last)
            .order_by(findings.c.identifier != "", findings.c.id)
            .limit(limit)
        )
        return [Finding(*row) for row in self._execute(query)]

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
        query = select(func.max(runs.c.started)).where(
            runs.c.source_id == source_id, runs.c.outcome == Outcome.COMPLETE.value
        )
        started: int | None = self._execute(query).scalar()
        return started
