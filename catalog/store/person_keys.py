"""The index of people: the keys of their names and identifiers."""

from collections import defaultdict
from collections.abc import Collection, Mapping

from sqlalchemy import delete, func, select

from catalog.store.backend import Section
from catalog.store.tables import person_keys


class PersonKeys(Section):
    def holders(self, keys: Collection[str]) -> dict[str, list[str]]:
        found = defaultdict(list)
        for key, person, _ in self._where_in(select(person_keys), person_keys.c.key, keys):
            found[key].append(person)
        return dict(found)

    def put(self, keys: Mapping[str, Collection[str]], sync: int) -> None:
        """Replaces each person's keys. `sync` is the number of the sync that found them."""
        self._delete(person_keys.c.id, keys)
        self._copy(person_keys, [(key, who, sync) for who in keys for key in keys[who]])

    def found_by(self, sync: int, ids: Collection[str]) -> set[str]:
        query = select(person_keys.c.id).where(person_keys.c.sync == sync)
        return {person for (person,) in self._where_in(query, person_keys.c.id, ids)}

    def members(self) -> dict[int, list[str]]:
        """Everyone in the index, under the sync that found them."""
        found = defaultdict(list)
        for person, sync in self._execute(select(person_keys.c.id, person_keys.c.sync).distinct()):
            found[sync].append(person)
        return dict(found)

    def count(self, sync: int) -> int:
        query = select(func.count(person_keys.c.id.distinct())).where(person_keys.c.sync == sync)
        return self._execute(query).scalar_one()

    def keep_only(self, sync: int) -> None:
        self._execute(delete(person_keys).where(person_keys.c.sync != sync))
