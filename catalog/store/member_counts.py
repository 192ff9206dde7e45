"""How many items each set has in each block of serials, so that no list is counted row by row."""

from collections import Counter
from collections.abc import Iterable

from sqlalchemy import ColumnElement, Select, bindparam, func, select

from catalog.store.backend import Section
from catalog.store.tables import items, member_counts, memberships

BLOCK = 4096
"""The stored counts rest on this number."""
_EVERY_ITEM = ""

Member = tuple[str, int]
"""A set's spec and an item's serial."""


def _following(serial: ColumnElement[int], *conditions: ColumnElement[bool]) -> Select[int]:
    """The whole blocks from the one that holds `after`, less that block's earlier members."""
    blocks = select(func.coalesce(func.sum(member_counts.c.members), 0)).where(
        member_counts.c.spec == bindparam("spec"), member_counts.c.start >= bindparam("start")
    )
    earlier = select(func.count()).where(
        serial.between(bindparam("start"), bindparam("after")), *conditions
    )
    return select(blocks.scalar_subquery() - earlier.scalar_subquery())


_OF_ALL = _following(items.c.serial)
_OF_SET = _following(memberships.c.serial, memberships.c.spec == bindparam("spec"))


class MemberCounts(Section):
    def following(self, spec: str | None, after: int) -> int:
        """How many items of the set, or of all, have a serial above `after`."""
        place = {"spec": spec or _EVERY_ITEM, "start": after - after % BLOCK, "after": after}
        return int(self._fetch(_OF_SET if spec else _OF_ALL, place)[0][0])

    def add(self, serials: Iterable[int], members: Iterable[Member], sign: int) -> None:
        """`sign` is 1 for items that come and -1 for those that go."""
        counts = Counter((spec, serial - serial % BLOCK) for spec, serial in members)
        counts.update((_EVERY_ITEM, serial - serial % BLOCK) for serial in serials)
        rows = [(*block, sign * count) for block, count in counts.items()]
        self._merge(member_counts, rows, "members = member_counts.members + excluded.members")
