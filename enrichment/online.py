"""Wikidata for the length of one run: cached, and left alone once it has failed."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from typing import TypeVar

from catalog.errors import RemoteError
from catalog.http import PostponedError
from catalog.store import Store
from catalog.store.key_values import Namespace, Stored
from enrichment.authorities.wikidata.search import SearchApi
from enrichment.authorities.wikidata.service import QueryService

T = TypeVar("T")


@dataclass
class Online:
    """With no `service` nothing is asked, and what is cached is used however old it is.

    `failure` is the first fault. A failed look-up is not stored, so it is never "not found".
    `before_asking` may forbid a look-up by raising a RemoteError.
    """

    store: Store
    service: QueryService | None = None
    search: SearchApi | None = None
    stale_before: int = 0
    failure: str = ""
    before_asking: Callable[[], None] = lambda: None
    _is_postponed: bool = False
    _failed: set[str] = field(default_factory=set)

    @property
    def edition(self) -> str:
        return f"service={bool(self.service)} search={bool(self.search)}"

    def cached(
        self,
        kind: Namespace[T],
        ids: Collection[str],
        fetch: Callable[[QueryService, list[str]], Mapping[str, T]] | None,
        at_once: int = 500,
    ) -> dict[str, Stored[T]]:
        """What is known of the ids, after asking for those that are missing or stale."""
        with self.store.reading() as transaction:
            kept = transaction.key_values.get(kind, ids)
        wanted = sorted(i for i in ids if i not in kept or kept[i].fetched < self.stale_before)
        for start in range(0, len(wanted), at_once):
            if not self.service or not fetch or self._is_postponed or kind.name in self._failed:
                break
            try:
                self.before_asking()
                fetched = fetch(self.service, wanted[start : start + at_once])
            except RemoteError as error:
                self._failed.add(kind.name)
                # To ask anything else before its time would risk a ban.
                self._is_postponed = isinstance(error, PostponedError)
                self.failure = self.failure or str(error)
                break
            with self.store.writing() as transaction:
                transaction.key_values.put(kind, fetched)
            kept |= {name: Stored(value, transaction.now) for name, value in fetched.items()}
        return kept


@dataclass(slots=True)
class Grounds:
    """The answers that one conclusion rests on: how old they are, and whether one is missing."""

    oldest: int | None = None
    is_whole: bool = True

    def take(self, kept: Mapping[str, Stored[T]], name: str, *, was_asked: bool) -> T | None:
        if name not in kept:
            self.is_whole &= not was_asked
            return None
        self.include(Grounds(kept[name].fetched))
        return kept[name].value

    def include(self, other: "Grounds") -> None:
        self.oldest = min(filter(None, (self.oldest, other.oldest)), default=None)
        self.is_whole &= other.is_whole
