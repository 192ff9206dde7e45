"""Curators' corrections of records. They are laid over every later reading of the original."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from dataclasses import dataclass

from sqlalchemy import delete, select

from catalog.store.backend import Section
from catalog.store.tables import corrections


@dataclass(frozen=True, slots=True)
class Signature:
    curator: str
    made: int


class Corrections(Section):
    def of(self, keys: Collection[str]) -> dict[str, dict[str, str]]:
        """By key and then by field. A key with none is left out."""
        found: dict[str, dict[str, str]] = defaultdict(dict)
        query = select(corrections.c.key, corrections.c.field, corrections.c.value)
        for key, field, value in self._where_in(query, corrections.c.key, keys):
            found[key][field] = value
        return dict(found)

    def signatures(self, key: str) -> dict[str, Signature]:
        """Who corrected each field of the record, and when."""
        query = select(corrections.c.field, corrections.c.curator, corrections.c.made)
        rows = self._execute(query.where(corrections.c.key == key))
        return {field: Signature(curator, made) for field, curator, made in rows}

    def replace(self, key: str, fields: Mapping[str, str], curator: str) -> None:
        """A correction that stays as it was keeps its curator and its date."""
        before = self.of([key]).get(key, {})
        gone = corrections.c.field.in_(before.keys() - fields.keys())
        self._execute(delete(corrections).where(corrections.c.key == key, gone))
        changed = (each for each in fields.items() if each not in before.items())
        self._merge(corrections, [(key, *each, curator, self._now) for each in changed])
