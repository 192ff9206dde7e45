"""Changes to what is served.

Every change of an item gives it the next serial number, and there is one writer at a time, so
serials rise in the order in which they become visible. A transaction's serials form one `changes`
row, which gets its datestamp only after the commit. So no datestamp is older than a response
that could not see it, however long the transaction stayed open.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence

from sqlalchemy import RowMapping, bindparam, delete, func, insert, select, update

from catalog.item import Item, unpack_content
from catalog.sets import enrolling
from catalog.store.backend import Section
from catalog.store.member_counts import Member, MemberCounts
from catalog.store.tables import changes, items, library, memberships, sets
from catalog.uris import with_ancestors

_REPOSITORY_IDENTIFIER = "repository_identifier"


class Items(Section):
    changed = False

    def publish(self, candidates: Sequence[Item]) -> None:
        """Serves the items. One that is already served just so keeps its datestamp."""
        served = self._served([item.key for item in candidates])
        fresh, stale = [], []
        for item in candidates:
            if row := served.get(item.key):
                item = item if item.content else _deletion(row)
                if item.digest == row["digest"]:
                    continue
                stale.append(row)
            fresh.append(item)
        self._replace(fresh, stale)

    def withdraw(self, keys: Collection[str]) -> None:
        """Turns served items into deletions. Keys that were never served are ignored."""
        live = [row for row in self._served(keys).values() if not row["deleted"]]
        self._replace([_deletion(row) for row in live], live)

    def provenance(self, keys: Collection[str]) -> dict[str, bytes]:
        """Of the items that are served and not deleted."""
        query = select(items.c.key, items.c.content).where(~items.c.deleted)
        rows = self._where_in(query, items.c.key, keys)
        return {key: unpack_content(content)[0] for key, content in rows}

    def name_sets(self, names: Mapping[str, str]) -> None:
        self._merge(sets, [(*each, False) for each in names.items()], "name = excluded.name")

    def repository_identifier(self) -> str | None:
        """The identifier that the items are served under; None while there are no items."""
        if self._execute(select(items.c.serial).limit(1)).first() is None:
            return None
        query = select(library.c.value).where(library.c.name == _REPOSITORY_IDENTIFIER)
        return self._execute(query).scalar()

    def set_repository_identifier(self, identifier: str) -> None:
        """A new identifier renames every item, so they are all dated anew."""
        if self.repository_identifier() not in (None, identifier):
            self._execute(update(changes).values(datestamp=None, opened=self._now))
            self.changed = True
        self._merge(library, [(_REPOSITORY_IDENTIFIER, identifier)])

    def _served(self, keys: Collection[str]) -> dict[str, RowMapping]:
        if not keys:
            return {}
        query = select(items.c.key, items.c.serial, items.c.deleted, items.c.sets, items.c.digest)
        rows = self._execute(query.where(self._among(items.c.key, keys))).mappings()
        return {row["key"]: row for row in rows}

    def _replace(self, fresh: Sequence[Item], stale: Sequence[RowMapping]) -> None:
        if not fresh:
            return
        first = (self._execute(select(func.max(items.c.serial))).scalar() or 0) + 1
        self._execute(insert(changes).values(first_serial=first, opened=self._now))
        if stale:
            self._remove(stale)
        numbered = list(enumerate(fresh, first))
        self._copy(items, [_row(serial, first, item) for serial, item in numbered])
        self._enrol(numbered)
        self.changed = True

    def _enrol(self, numbered: Sequence[tuple[int, Item]]) -> None:
        members = [(spec, serial) for serial, item in numbered for spec in enrolling(item.sets)]
        self._copy(memberships, members)
        self._count((serial for serial, _ in numbered), members, 1)
        specs = with_ancestors(list({spec for spec, _ in members}))
        self._merge(
            sets, [(spec, "", True) for spec in specs], "served = true WHERE NOT sets.served"
        )

    def _remove(self, stale: Sequence[RowMapping]) -> None:
        serials = [row["serial"] for row in stale]
        self._delete(items.c.serial, serials)
        statement = delete(memberships).where(
            memberships.c.spec == bindparam("spec"), memberships.c.serial == bindparam("serial")
        )
        members = [
            (spec, row["serial"]) for row in stale for spec in enrolling(row["sets"].split())
        ]
        self._execute(statement, [{"spec": spec, "serial": serial} for spec, serial in members])
        self._count(serials, members, -1)

    def _count(self, serials: Iterable[int], members: Iterable[Member], sign: int) -> None:
        MemberCounts(self._connection, self._backend, self._now).add(serials, members, sign)


def _deletion(served: RowMapping) -> Item:
    """A deletion keeps its sets, so that whoever harvests by set learns of it."""
    return Item.of(served["key"], served["sets"].split())


def _row(serial: int, change: int, item: Item) -> tuple[object, ...]:
    specs = " ".join(item.sets)
    return serial, item.key, change, not item.content, specs, item.digest, item.content
