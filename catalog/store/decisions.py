"""Curators' decisions: a log that only grows, in which the last word on a subject stands."""

from collections import defaultdict
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from sqlalchemy import Row, func, insert, or_, select, tuple_

from catalog.link import AUTHORS, Decision, Mention
from catalog.store.backend import Section
from catalog.store.links import Links
from catalog.store.tables import decisions

_Scope = tuple[int, str, str, str, int]
_SCOPE = ("source_id", "step", "wording", "key", "occurrence")


@dataclass(frozen=True, slots=True)
class Logged:
    """One line of the log. `decision` has its curator and date even if the line is an undoing."""

    number: int
    decision: Decision
    is_undoing: bool


def _decision(row: Row[Any]) -> Decision:
    return Decision(tuple(row.target.split()), not row.key, row.curator, row.made)


def _scope(mention: Mention, *, collection: bool) -> _Scope:
    place = ("", 0) if collection else (mention.key, mention.occurrence)
    return mention.source_id, mention.step, mention.wording, *place


def _lookalikes(mentions: Collection[Mention]) -> set[Mention]:
    """Co-authors whom only their spelling tells apart, as "Lü, Y." and "Lu, Y."."""
    spellings = defaultdict(set)
    for each in mentions:
        if each.step == AUTHORS:
            spellings[each.key, each.wording].add(each.printed)
    return {each for each in mentions if len(spellings[each.key, each.wording]) > 1}


def _about(mention: Mention, log: list[Row[Any]]) -> list[Row[Any]]:
    """The lines on this very spelling. A rule for the collection is undone under any."""
    return [r for r in log if r.printed == mention.printed or (r.action == "undo" and not r.key)]


class Decisions(Section):
    def add(self, mention: Mention, decision: Decision) -> None:
        self._log(mention, decision, "accept" if decision.linked else "reject", decision.curator)

    def undo(self, mention: Mention, decision: Decision, curator: str) -> None:
        self._log(mention, decision, "undo", curator)

    def on(self, mentions: Collection[Mention]) -> dict[Mention, Decision]:
        """The decisions in force. All the mentions that a step has in a record come together."""
        logs: dict[_Scope, list[Row[Any]]] = defaultdict(list)
        query, wordings = select(decisions).order_by(decisions.c.id), {m.wording for m in mentions}
        for row in self._where_in(query, decisions.c.wording, wordings):
            logs[row.source_id, row.step, row.wording, row.key, row.occurrence].append(row)
        lookalikes = _lookalikes(mentions) if logs else set()
        found = {}
        for mention in mentions if logs else ():
            # One on the record outranks one on its collection.
            for collection in (True, False):
                log = logs.get(_scope(mention, collection=collection), [])
                log = _about(mention, log) if mention in lookalikes else log
                if log and log[-1].action != "undo":
                    found[mention] = _decision(log[-1])
        return found

    def in_force(self, mention: Mention) -> Decision | None:
        return self.on(self._with_neighbours(mention)).get(mention)

    def history(self, mention: Mention) -> list[Logged]:
        """All that was said of it, alone or with its collection. The latest comes first."""
        scopes = (_scope(mention, collection=each) for each in (False, True))
        query = select(decisions).where(
            decisions.c.wording == mention.wording,
            tuple_(*(decisions.c[name] for name in _SCOPE)).in_(list(scopes)),
        )
        rows = list(self._execute(query.order_by(decisions.c.id.desc())))
        if rows and mention in _lookalikes(self._with_neighbours(mention)):
            rows = _about(mention, rows)
        return [Logged(row.id, _decision(row), row.action == "undo") for row in rows]

    def _with_neighbours(self, mention: Mention) -> set[Mention]:
        cases = Links(self._connection, self._backend, self._now).of(mention.step, [mention.key])
        return {mention, *(case.mention for case in cases)}

    def latest_on(self, mention: Mention) -> int:
        """A number that rises with every decision on it."""
        return next((each.number for each in self.history(mention)), 0)

    def accepted_pairs(self, step: str, keys: Collection[str]) -> list[tuple[str, str]]:
        """Of a step whose wording is another record's key: the accepted pairs that have any key."""
        query = select(decisions.c.key, decisions.c.wording, decisions.c.action)
        query = query.where(decisions.c.step == step).order_by(decisions.c.id)
        query = query.where(or_(*(self._among(decisions.c[n], keys) for n in ("key", "wording"))))
        last = {(key, other): action for key, other, action in self._execute(query)}
        return [pair for pair, action in last.items() if action == "accept"]

    def latest(self) -> int:
        """A number that rises with every decision."""
        return self._execute(select(func.max(decisions.c.id))).scalar() or 0

    def _log(self, mention: Mention, decision: Decision, action: str, curator: str) -> None:
        scope = _scope(mention, collection=decision.covers_collection)
        statement = insert(decisions).values(dict(zip(_SCOPE, scope, strict=True)))
        self._execute(
            statement.values(
                action=action,
                target=" ".join(decision.linked),
                printed=mention.printed,
                curator=curator,
                made=self._now,
            )
        )
