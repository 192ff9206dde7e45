"""Datestamps under a clock that may be wrong.

A change is never dated before an earlier one, nor before a `responseDate` that was given out. So
a clock that is behind hides nothing from an aggregator.
"""

from sqlalchemy import func, select, update

from catalog.store.backend import Section
from catalog.store.tables import changes

RESPONDED = "responded"
_FAR_AHEAD = 86400
# A clock that shows an earlier time than this code was written at is itself the wrong one.
_WRITTEN = 1_798_000_000


class Clock(Section):
    def stamp(self) -> None:
        """Dates the changes of earlier transactions."""
        responded, latest = self._backend.responded(self._connection), self._latest()
        if latest > self._now + _FAR_AHEAD and self._now >= max(responded, _WRITTEN):
            # A clock was ahead once, and no aggregator was told its time.
            self.set_back()
            latest = self._now
        statement = update(changes).where(changes.c.datestamp.is_(None))
        self._execute(statement.values(datestamp=max(self._now, latest, responded)))

    def lead(self) -> int:
        """By how many seconds the next change would be dated ahead of the clock."""
        return max(self._latest(), self._backend.responded(self._connection), self._now) - self._now

    def set_back(self) -> None:
        """Takes the clock's word: whatever is dated later is dated now."""
        statement = update(changes).where(changes.c.datestamp > self._now)
        self._execute(statement.values(datestamp=self._now))
        if self._backend.responded(self._connection) > self._now:
            self._backend.set_responded(self._connection, self._now)

    def _latest(self) -> int:
        return self._execute(select(func.max(changes.c.datestamp))).scalar() or 0
