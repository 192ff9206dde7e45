"""Which record of the collection each record of a file is. When in doubt, it is none of them."""

import functools
import posixpath
from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import groupby
from operator import attrgetter
from pathlib import Path
from typing import Any, NamedTuple

from harvester.importing.likeness import Comparison, Likeness, Verdict, is_typo

_Key = Callable[[Likeness], Any]

_UNCHANGED: tuple[_Key, ...] = (
    attrgetter("content"),
    lambda each: (each.own_id, each.facts()),
    Likeness.facts,
)
# Two records of one work are neighbours in at least one of these orders.
_ORDERS: tuple[_Key, ...] = (
    attrgetter("content", "volume", "position"),
    attrgetter("title", "volume", "issue", "page", "date", "authors", "description", "position"),
    attrgetter("title", "date", "issue", "page"),
    attrgetter("title", "issue", "page"),
    attrgetter("title", "page"),
    attrgetter("authors", "title"),
    attrgetter("volume", "issue", "page", "title"),
    attrgetter("own_id", "file"),
    attrgetter("doi"),
    attrgetter("full_text"),
    lambda each: (each.title[::-1], each.volume, each.issue),
)
_NEIGHBOURS = 3


class Listing(NamedTuple):
    """A file as it was imported. The next volume saved under its name is the next generation."""

    file: str
    generation: int


class _Pair(NamedTuple):
    closeness: tuple[int, ...]
    verdict: Verdict
    is_renumbered: bool
    new: Likeness
    old: Likeness


@dataclass(slots=True)
class Recognised:
    """One file's records, by their positions."""

    known: dict[int, Likeness] = field(default_factory=dict)
    doubts: dict[int, Likeness] = field(default_factory=dict)
    """For a record that is taken as new, the one that it may yet be."""
    missing: set[str] = field(default_factory=set)
    """What else this file held before, here or where it was moved from."""
    generation: int = 0
    is_another_file: bool = False
    """Its path has held other records."""


class Collection:
    """The records that a collection holds. Within one import, each is claimed at most once."""

    def __init__(self, held: Sequence[Likeness], deleted: set[str]) -> None:
        self.unclaimed = {each.identifier for each in held}
        self._held, self._deleted = held, deleted
        self._files: dict[str, dict[int, list[Likeness]]] = defaultdict(lambda: defaultdict(list))
        self._sizes = Counter(_listing(each) for each in held if each.identifier not in deleted)
        for each in held:
            self._files[each.file][each.generation].append(each)

    def recognise(self, arriving: Sequence[Likeness]) -> Recognised:
        found = Recognised()
        if not arriving or not self._held:
            return found
        here = arriving[0].file
        generations = self._files.get(here, {})
        self._claim_unchanged(arriving, generations.values(), found)
        pairs = list(self._pairs(arriving, found))
        revised = self._revised(arriving, pairs, found)
        self._claim_closest(
            [
                pair
                for pair in pairs
                if pair.verdict == Verdict.SURE or (pair.verdict and _listing(pair.old) in revised)
            ],
            found,
        )
        for pair in sorted(pairs, key=attrgetter("closeness")):
            is_akin = _listing(pair.old) in revised or is_typo(pair.new.title, pair.old.title)
            if is_akin and self._is_free(pair, found):
                found.doubts[pair.new.position] = pair.old
        for listing, count in Counter(map(_listing, found.known.values())).items():
            if listing in revised and self._succeeds(arriving, listing, count):
                earlier = self._files[listing.file][listing.generation]
                found.missing |= self.unclaimed.intersection(old.identifier for old in earlier)
        own = [each.generation for each in revised if each.file == here]
        found.generation = min(own, default=max(generations, default=-1) + 1)
        found.is_another_file = bool(generations) and not own
        return found

    def gone_from(self, folder: str) -> set[str]:
        """The records whose files lay in the folder, and no longer do."""
        files = (each for each in self._files if each.startswith(f"{folder}/") and _is_gone(each))
        return {old.identifier for f in files for each in self._files[f].values() for old in each}

    def _claim_unchanged(
        self, arriving: Sequence[Likeness], listings: Iterable[list[Likeness]], found: Recognised
    ) -> None:
        """Rows that nothing tells apart are paired in their order, with live records first."""
        earlier = [old for each in listings for old in each]
        earlier.sort(key=lambda old: (old.identifier not in self._deleted, -old.position))
        for key in _UNCHANGED:
            waiting = defaultdict(list)
            for old in earlier:
                if old.identifier in self.unclaimed:
                    waiting[hash(key(old))].append(old)
            for new in arriving:
                if new.position not in found.known and (same := waiting.get(hash(key(new)))):
                    self._claim(new, same.pop(), found)

    def _pairs(self, arriving: Sequence[Likeness], found: Recognised) -> Iterator[_Pair]:
        rest = [new for new in arriving if new.position not in found.known]
        if not rest or not self.unclaimed:
            return
        repeated = _repeated_marks(arriving)
        for new in rest:
            for old in self._near(new):
                shared = {mark[0] for mark in new.marks() if mark in repeated}
                shared |= {mark[0] for mark in old.marks() if mark in self._repeated}
                comparison = Comparison.of(new, old)
                verdict = comparison.verdict(shared)
                # The volume that a file's name gives is corrected by renaming the file.
                if verdict < Verdict.SURE and new.content == old.content and _is_gone(old.file):
                    yield _Pair(comparison.closeness(), Verdict.LIKELY, False, new, old)
                elif verdict or _is_worth_telling(comparison):
                    yield _Pair(comparison.closeness(), verdict, comparison.is_renumbered, new, old)

    def _revised(
        self, arriving: Sequence[Likeness], pairs: list[_Pair], found: Recognised
    ) -> set[Listing]:
        """The files of which this one is a copy or a correction: it has half their records."""
        here = arriving[0].file
        sure = Counter(map(_listing, found.known.values()))
        sure += _witnesses(each for each in pairs if each.verdict == Verdict.SURE)
        likely = Counter(map(_listing, found.known.values())) + _witnesses(
            each
            for each in pairs
            # One paper alone cannot show whether its volume was mistyped.
            if each.verdict >= Verdict.LIKELY and (len(arriving) > 1 or not each.is_renumbered)
        )
        revised = set()
        for listing, count in likely.items():
            smaller = min(len(arriving), self._sizes[listing])
            is_most = 2 * sure[listing] >= smaller or 2 * count > smaller
            if is_most and (listing.file == here or count > 1 or _is_gone(listing.file)):
                revised.add(listing)
        return revised

    def _claim_closest(self, pairs: list[_Pair], found: Recognised) -> None:
        """A record that is as close to two different ones is paired with neither."""
        pairs.sort(key=lambda each: abs(each.new.position - each.old.position))
        pairs.sort(key=attrgetter("closeness"), reverse=True)
        torn: set[Likeness] = set()
        for _, equals in groupby(pairs, attrgetter("closeness")):
            free = [each for each in equals if self._is_free(each, found)]
            first: dict[Likeness, Likeness] = {}
            for each in free:
                for one, other in ((each.new, each.old), (each.old, each.new)):
                    rival = first.setdefault(one, other)
                    if rival is not other and rival.facts() != other.facts():
                        torn.add(one)
            for each in free:
                if self._is_free(each, found) and torn.isdisjoint((each.new, each.old)):
                    self._claim(each.new, each.old, found)

    def _succeeds(self, arriving: Sequence[Likeness], listing: Listing, common: int) -> bool:
        """Whether it is that file: in place, moved or copied. A mere extract of it is not."""
        here, larger = arriving[0].file, max(len(arriving), self._sizes[listing])
        is_most = 2 * common >= larger and (common > 1 or larger == 1)
        is_copy = posixpath.basename(listing.file) == posixpath.basename(here)
        return listing.file == here or (is_most and (is_copy or _is_gone(listing.file)))

    def _near(self, new: Likeness) -> list[Likeness]:
        near: dict[str, Likeness] = {}
        for key, ordered in self._orders:
            at = bisect_left(ordered, key(new), key=key)
            for old in ordered[max(at - _NEIGHBOURS, 0) : at + _NEIGHBOURS]:
                if old.identifier in self.unclaimed:
                    near[old.identifier] = old
            copies = [
                o for o in near.values() if (o.content, o.volume) == (new.content, new.volume)
            ]
            if copies:
                return copies
        return [old for old in near.values() if _have_anything_in_common(new, old)]

    @functools.cached_property
    def _orders(self) -> list[tuple[_Key, list[Likeness]]]:
        free = [each for each in self._held if each.identifier in self.unclaimed]
        return [(key, sorted(free, key=key)) for key in _ORDERS]

    @functools.cached_property
    def _repeated(self) -> set[tuple[str, int]]:
        return _repeated_marks(self._held)

    def _is_free(self, pair: _Pair, found: Recognised) -> bool:
        return pair.new.position not in found.known and pair.old.identifier in self.unclaimed

    def _claim(self, new: Likeness, old: Likeness, found: Recognised) -> None:
        found.known[new.position] = old
        self.unclaimed.remove(old.identifier)


def _listing(old: Likeness) -> Listing:
    return Listing(old.file, old.generation)


def _witnesses(pairs: Iterable[_Pair]) -> Counter[Listing]:
    return Counter(listing for listing, _ in {(_listing(p.old), p.new.position) for p in pairs})


def _repeated_marks(records: Sequence[Likeness]) -> set[tuple[str, int]]:
    seen: dict[str, set[int]] = defaultdict(set)
    repeated = set()
    for name, value in (mark for each in records for mark in each.marks()):
        if value in seen[name]:
            repeated.add((name, value))
        seen[name].add(value)
    return repeated


def _have_anything_in_common(new: Likeness, old: Likeness) -> bool:
    return (
        (new.page != "" and (new.volume, new.page) == (old.volume, old.page))
        or (new.own_id != "" and (new.file, new.own_id) == (old.file, old.own_id))
        or new.doi == old.doi != ""
        or new.full_text == old.full_text != ""
        or is_typo(new.title, old.title)
    )


def _is_worth_telling(comparison: Comparison) -> bool:
    """In other files, every volume has a preface."""
    new, old = comparison.new, comparison.old
    return new.file == old.file or (len(comparison.conflicts) < 2 and not comparison.is_renumbered)


def _is_gone(file: str) -> bool:
    """A member of a zip is there as long as the zip is."""
    path = Path(file)
    return not path.exists() and not any(each.is_file() for each in path.parents)
