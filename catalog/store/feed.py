"""What is served, read in the order of its changes."""

import functools
from dataclasses import dataclass
from typing import Any, NamedTuple

from sqlalchemy import ColumnElement, Select, bindparam, func, literal_column, null, select

from catalog.item import AWAITS_SITE, unpack_content
from catalog.own_files import UNKNOWN_SITE
from catalog.sets import EUDML, LEVEL_SETS
from catalog.store.backend import Section
from catalog.store.member_counts import MemberCounts
from catalog.store.tables import changes, items, memberships, sets, sources

_NO_END = 2**63 - 1


class Entry(NamedTuple):
    """A served item. `xml` is None in a deletion and when no prefix was asked for."""

    serial: int
    key: str
    datestamp: int
    deleted: bool
    sets: str
    about: bytes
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
        first = self._first(_STAMPED_SINCE, since)
        if first is None and since <= self._now:
            first = self._first(_OPENED_SINCE, 0)
        return None if first is None else first - 1

    def page(
        self, selection: Selection, prefix: str | None, limit: int, site: str = UNKNOWN_SITE
    ) -> list[Entry]:
        """`site` is the portal's address, as XML spells it."""
        spec, until = self._enrolled_as(selection.set_spec), selection.until
        parameters = {
            "spec": spec,
            "after": selection.after,
            "end": self._first_after(until) or _NO_END,
            "unstamped": self._now if until is None else min(self._now, until),
        }
        query = _page(limit, of_set=spec is not None, with_xml=prefix is not None)
        return _unpacked(self._fetch(query, parameters), prefix, site)

    def count(self, selection: Selection) -> int:
        counts = MemberCounts(self._connection, self._backend, self._now)
        spec, end = self._enrolled_as(selection.set_spec), self._first_after(selection.until)
        too_late = counts.following(spec, end - 1) if end else 0
        return max(counts.following(spec, selection.after) - too_late, 0)

    def find(self, key: str, prefix: str | None, site: str = UNKNOWN_SITE) -> Entry | None:
        parameters = {"key": key, "unstamped": self._now}
        rows = self._fetch(_by_key(with_xml=prefix is not None), parameters)
        return next(iter(_unpacked(rows, prefix, site)), None)

    def earliest_datestamp(self) -> int:
        stamped = self._execute(select(func.min(changes.c.datestamp))).scalar()
        return self._now if stamped is None else int(stamped)

    def sets(self, after: str, limit: int) -> list[tuple[str, str]]:
        """The specs that follow `after`, each with the name that its source gave it, if any."""
        query = select(sets.c.spec, sets.c.name).where(sets.c.served, sets.c.spec > after)
        rows = self._execute(query.order_by(sets.c.spec).limit(limit))
        return [(spec, name) for spec, name in rows]

    def count_sets(self) -> int:
        return self._count_rows(sets.c.served)

    def _enrolled_as(self, spec: str | None) -> str | None:
        is_union = spec == EUDML and not self._fetch(_SOURCE_NAMED, {"name": spec})
        return LEVEL_SETS["obligatory"] if is_union else spec

    def _first_after(self, until: int | None) -> int | None:
        if until is None:
            return None
        return self._first(_STAMPED_SINCE, until + 1) or self._first(_OPENED_SINCE, until + 1)

    def _first(self, query: Select[Any], since: int) -> int | None:
        return next((serial for (serial,) in self._fetch(query, {"since": since})), None)


def _first_change(*conditions: ColumnElement[bool]) -> Select[Any]:
    query = select(changes.c.first_serial).where(*conditions)
    return query.order_by(changes.c.datestamp, changes.c.first_serial).limit(1)


_SINCE = bindparam("since", type_=changes.c.datestamp.type)
_STAMPED_SINCE = _first_change(changes.c.datestamp >= _SINCE)
_OPENED_SINCE = _first_change(changes.c.datestamp.is_(None), changes.c.opened >= _SINCE)
_SOURCE_NAMED = select(sources.c.id).where(sources.c.name == bindparam("name"))


def _entries(with_xml: bool) -> Select[*tuple[Any, ...]]:
    """A subquery, because PostgreSQL may merge a join, and read its tables from their start."""
    stamped = select(changes.c.datestamp).where(changes.c.first_serial == items.c.change)
    datestamp = func.coalesce(stamped.scalar_subquery(), bindparam("unstamped"))
    header = (items.c.serial, items.c.key, datestamp, items.c.deleted, items.c.sets)
    return select(*header, items.c.content if with_xml else null())


def _unpacked(rows: list[tuple[Any, ...]], prefix: str | None, site: str) -> list[Entry]:
    entries = []
    for serial, key, datestamp, deleted, specs, content in rows:
        about, payloads = unpack_content(content)
        xml = payloads.get(prefix or "")
        if AWAITS_SITE in payloads and xml:
            xml = xml.replace(UNKNOWN_SITE.encode(), site.encode())
        entries.append(Entry(serial, key, datestamp, deleted, specs, about, xml))
    return entries


@functools.cache
def _by_key(*, with_xml: bool) -> Select[*tuple[Any, ...]]:
    return _entries(with_xml).where(items.c.key == bindparam("key"))


@functools.lru_cache
def _page(limit: int, *, of_set: bool, with_xml: bool) -> Select[*tuple[Any, ...]]:
    if not of_set:
        return _in_range(_entries(with_xml), items.c.serial, limit)
    members = select(memberships.c.serial).where(memberships.c.spec == bindparam("spec"))
    is_on_page = items.c.serial.in_(_in_range(members, memberships.c.serial, limit))
    return _entries(with_xml).where(is_on_page).order_by(items.c.serial)


def _in_range(
    query: Select[*tuple[Any, ...]], serial: ColumnElement[int], limit: int
) -> Select[*tuple[Any, ...]]:
    """With the limit in the text, PostgreSQL can keep one plan for every page."""
    query = query.where(serial > bindparam("after"), serial < bindparam("end"))
    return query.order_by(serial).limit(literal_column(f"{limit:d}"))
