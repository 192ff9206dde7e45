"""What is served, read in the order of its changes."""

from dataclasses import dataclass
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Select, and_, func, null, select

from catalog.sets import EUDML, LEVEL_SETS
from catalog.store.backend import Section
from catalog.store.tables import changes, items, memberships, payloads, sets, sources


class Entry(NamedTuple):
    """A served item. `xml` is None in a deletion and when no prefix was asked for."""

    serial: int
    key: str
    datestamp: int
    deleted: bool
    sets: str
    about: bytes | None
    xml: bytes | None


@dataclass(frozen=True, slots=True)
class Selection:
    """The items of a set, or all items, that follow a serial and changed by `until`."""

    after: int = 0
    set_spec: str | None = None
    until: int | None = None


class Feed(Section):
    """A change that is committed but not yet stamped lies between its `opened` and now."""

    def serial_before(self, since: int) -> int | None:
        """The serial that the items changed at `since` or later follow; None if there are none."""
        first = self._first_change(changes.c.datestamp >= since)
        if first is None and since <= self._now:
            first = self._first_change(changes.c.datestamp.is_(None))
        return None if first is None else first - 1

    def page(self, selection: Selection, prefix: str | None, limit: int) -> list[Entry]:
        latest = self._now if selection.until is None else min(self._now, selection.until)
        serial, conditions = self._conditions(selection)
        page = select(serial).where(*conditions).order_by(serial).limit(limit).subquery()
        query = _entries(prefix, latest).join(page, page.c.serial == items.c.serial)
        return sorted(Entry._make(row) for row in self._execute(query))

    def count(self, selection: Selection) -> int:
        _, conditions = self._conditions(selection)
        return self._execute(select(func.count()).where(*conditions)).scalar_one()

    def find(self, key: str, prefix: str | None) -> Entry | None:
        row = self._execute(_entries(prefix, self._now).where(items.c.key == key)).first()
        return Entry._make(row) if row else None

    def earliest_datestamp(self) -> int:
        stamped = self._execute(select(func.min(changes.c.datestamp))).scalar()
        return self._now if stamped is None else int(stamped)

    def sets(self, after: str, limit: int) -> list[tuple[str, str]]:
        """The specs that follow `after`, each with the name that its source gave it, if any."""
        query = select(sets.c.spec, sets.c.name).where(sets.c.served, sets.c.spec > after)
        rows = self._execute(query.order_by(sets.c.spec).limit(limit))
        return [(spec, name) for spec, name in rows]

    def count_sets(self) -> int:
        return self._execute(select(func.count()).where(sets.c.served)).scalar_one()

    def _conditions(
        self, selection: Selection
    ) -> tuple[ColumnElement[int], list[ColumnElement[bool]]]:
        serial = items.c.serial if selection.set_spec is None else memberships.c.serial
        conditions = [serial > selection.after]
        if selection.set_spec is not None:
            conditions.append(memberships.c.spec == self._enrolled_as(selection.set_spec))
        if selection.until is not None and (end := self._first_after(selection.until)):
            conditions.append(serial < end)
        return serial, conditions

    def _enrolled_as(self, spec: str) -> str:
        is_union = (
            spec == EUDML
            and not self._execute(select(sources.c.id).where(sources.c.name == spec)).first()
        )
        return LEVEL_SETS["obligatory"] if is_union else spec

    def _first_after(self, until: int) -> int | None:
        unstamped = and_(changes.c.datestamp.is_(None), changes.c.opened > until)
        return self._first_change(changes.c.datestamp > until) or self._first_change(unstamped)

    def _first_change(self, condition: ColumnElement[bool]) -> int | None:
        query = select(changes.c.first_serial).where(condition)
        ordered = query.order_by(changes.c.datestamp, changes.c.first_serial)
        return self._execute(ordered.limit(1)).scalar()


def _entries(prefix: str | None, unstamped: int) -> Select[*tuple[Any, ...]]:
    datestamp = func.coalesce(changes.c.datestamp, unstamped)
    header = (items.c.serial, items.c.key, datestamp, items.c.deleted, items.c.sets)
    dated = items.join(changes, changes.c.first_serial == items.c.change)
    if prefix is None:
        return select(*header, null(), null()).select_from(dated)
    wanted = and_(payloads.c.serial == items.c.serial, payloads.c.prefix == prefix)
    return select(*header, items.c.about, payloads.c.xml).select_from(
        dated.outerjoin(payloads, wanted)
    )
