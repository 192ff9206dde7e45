"""The verdict on each byline and affiliation. Those in doubt are the review queue."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import msgspec
from sqlalchemy import (
    ColumnElement,
    Row,
    Select,
    bindparam,
    exists,
    func,
    insert,
    select,
    true,
    update,
)

from catalog.link import Basis, Case, Mention, Status, Verdict
from catalog.store.backend import Section
from catalog.store.tables import links, originals
from catalog.text.folding import plain_words

_VERDICT = msgspec.json.Decoder(Verdict)
_LIVE = links.join(originals, (originals.c.key == links.c.key) & ~originals.c.deleted)
_IS_FIRM = (links.c.status == Status.LINKED.value) & (links.c.basis != Basis.COLLECTION.value)
# Deleted records are few, and looking up the record of every link would take seconds.
_DELETED = select(originals.c.key).where(originals.c.deleted == true())
_IS_QUEUED = (links.c.status == Status.REVIEW.value) & ~exists(
    _DELETED.where(originals.c.key == links.c.key)
)
_FIRST = func.min(links.c.id)
_WORDING = ("source_id", "family", "step", "wording")
_MOST_WORDS = 50


@dataclass(frozen=True, slots=True)
class Scope:
    """The cases of one source, of one step, or of all."""

    source_id: int | None = None
    step: str = ""

    def conditions(self) -> tuple[ColumnElement[bool], ...]:
        return _of_source(self.source_id), links.c.step == self.step if self.step else true()


@dataclass(frozen=True, slots=True)
class Place:
    """Where a wording stands in the queue: its first case in doubt, and how many there are."""

    first: int
    alike: int


def _case(row: Row[Any]) -> Case:
    mention = Mention(*(getattr(row, name) for name in Mention.__struct_fields__))
    return Case(row.id, mention, _VERDICT.decode(row.verdict))


def _row(mention: Mention, verdict: Verdict) -> dict[str, Any]:
    return {
        **msgspec.structs.asdict(mention),
        "status": verdict.status.value,
        "basis": verdict.basis.value,
        "target": " ".join(verdict.linked),
        "verdict": msgspec.json.encode(verdict),
    }


class Links(Section):
    def find(self, number: int) -> Case | None:
        return next(iter(self._cases(links.c.id == number)), None)

    def of(self, step: str, keys: Collection[str]) -> list[Case]:
        return self._cases(links.c.step == step, self._among(links.c.key, keys)) if keys else []

    def replace(self, old: Sequence[Case], new: Mapping[Mention, Verdict]) -> None:
        """A mention that is in both keeps its number."""
        kept = {case.mention: case for case in old if case.mention in new}
        self._delete(links.c.id, [case.number for case in old if case.mention not in new])
        changed = [
            {"number": case.number, **_row(mention, new[mention])}
            for mention, case in kept.items()
            if case.verdict != new[mention]
        ]
        if changed:
            self._execute(update(links).where(links.c.id == bindparam("number")), changed)
        if added := [_row(each, verdict) for each, verdict in new.items() if each not in kept]:
            self._execute(insert(links), added)

    def firm(self, source_id: int, families: Collection[str]) -> dict[tuple[str, str], str]:
        """Each family and target that a link stands for by itself.

        The value is the record's key if only one record has such a link, and otherwise empty.
        """
        pair = links.c.family, links.c.target
        query = select(*pair, func.min(links.c.key), func.max(links.c.key)).select_from(_LIVE)
        query = query.where(links.c.source_id == source_id, _IS_FIRM).group_by(*pair)
        rows = self._where_in(query, links.c.family, families)
        return {(family, target): key if key == last else "" for family, target, key, last in rows}

    def keys_in_doubt(self, source_id: int, families: Collection[str]) -> set[str]:
        """The records whose verdicts may turn on the collection's other records."""
        leans = (links.c.status == Status.REVIEW.value) | (links.c.basis == Basis.COLLECTION.value)
        query = select(links.c.key).where(links.c.source_id == source_id, leans)
        return {key for (key,) in self._where_in(query, links.c.family, families)}

    def keys_worded_as(self, mention: Mention) -> list[str]:
        query = select(links.c.key).distinct().select_from(_LIVE).where(*_worded_as(mention))
        return sorted(self._execute(query).scalars())

    def queue(self, scope: Scope, limit: int, offset: int = 0) -> list[tuple[Case, int]]:
        """The first case in doubt of each wording, with their number. The commonest come first."""
        counts = dict(self._execute(_queue(scope).limit(limit).offset(offset)).all())
        cases = {case.number: case for case in self._cases(self._among(links.c.id, counts))}
        return [(cases[number], count) for number, count in counts.items()]

    def queue_length(self, scope: Scope) -> int:
        wordings = _queue(scope).order_by(None).subquery()
        return self._execute(select(func.count()).select_from(wordings)).scalar_one()

    def place_of(self, mention: Mention) -> Place | None:
        """That of its wording in the queue, if any case of it is in doubt."""
        query = select(_FIRST, func.count()).select_from(_LIVE).where(*_worded_as(mention))
        # Counted apart, so that the engine goes by the index of families and not of statuses.
        rows = self._execute(query.add_columns(links.c.status).group_by(links.c.status))
        return next((Place(first, n) for first, n, status in rows if status == Status.REVIEW), None)

    def following(self, scope: Scope, place: Place | None) -> int | None:
        """The number of the case that comes after this place in the queue, or else first."""
        query = _queue(scope).limit(1)
        if place:
            is_as_common = (func.count() == place.alike) & (place.first < _FIRST)
            query = query.having((func.count() < place.alike) | is_as_common)
        return self._execute(query).scalar()

    def search(self, scope: Scope, key: str, text: str, limit: int) -> list[Case]:
        """The cases of the record with that key, or else those whose wording has all the words."""
        of_step = Scope(step=scope.step).conditions()
        if key.isprintable() and (found := self._cases(links.c.key == key, *of_step, limit=limit)):
            return found
        words = plain_words(text)[:_MOST_WORDS]
        has_words = (links.c.wording.contains(word, autoescape=True) for word in words)
        return self._cases(*scope.conditions(), *has_words, limit=limit) if words else []

    def in_doubt(self, source_id: int | None) -> Counter[str]:
        """By step."""
        query = select(links.c.step, func.count()).where(_IS_QUEUED, _of_source(source_id))
        return Counter(dict(self._execute(query.group_by(links.c.step)).all()))

    def counts(self, source_id: int | None = None) -> dict[tuple[str, Status], int]:
        """By step and status."""
        query = select(links.c.step, links.c.status, func.count()).where(_of_source(source_id))

        def counted(*conditions: ColumnElement[bool]) -> Counter[tuple[str, Status]]:
            rows = self._execute(query.where(*conditions).group_by(links.c.status, links.c.step))
            return Counter({(step, Status(status)): count for step, status, count in rows})

        return dict(counted() - counted(links.c.key.in_(_DELETED)))

    def _cases(self, *conditions: ColumnElement[bool], limit: int | None = None) -> list[Case]:
        query = select(links).select_from(_LIVE).where(*conditions)
        return [_case(row) for row in self._execute(query.order_by(links.c.id).limit(limit))]


def _of_source(source_id: int | None) -> ColumnElement[bool]:
    return true() if source_id is None else links.c.source_id == source_id


def _worded_as(mention: Mention) -> list[ColumnElement[bool]]:
    return [links.c[name] == getattr(mention, name) for name in _WORDING]


def _queue(scope: Scope) -> Select[int, int]:
    return (
        select(_FIRST, func.count())
        .where(_IS_QUEUED, *scope.conditions())
        .group_by(*(links.c[name] for name in _WORDING))
        .order_by(func.count().desc(), _FIRST)
    )
