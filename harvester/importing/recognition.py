"""Which record of the collection a file's record is, though any one thing in it was corrected."""

import posixpath
import re
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence, Set
from dataclasses import dataclass
from pathlib import Path

from rapidfuzz import fuzz

from catalog.original import digest_of
from catalog.record import Record
from catalog.sounds import plain
from harvester.imported import Envelope, essence

_SAME_RECORD = 45
_SIMILAR = 80
_DISTINCTIVE = 25
"""Letters in a title. A shorter one may be "Preface", which every volume has."""
_MOST_PER_ANCHOR = 50
_WORD = re.compile(r"\w+")


@dataclass(frozen=True, slots=True)
class Likeness:
    """What a record can be known by. An empty value says nothing."""

    content: bytes
    file: str
    position: int
    own_id: str
    full_text: str
    doi: str
    title: str
    authors: str
    volume: str
    issue: str
    page: str

    @classmethod
    def of(cls, envelope: Envelope, record: Record) -> "Likeness":
        names = (person.names[0] for person in record.contributors if person.names)
        return cls(
            content=digest_of(essence(envelope)),
            file=envelope.file,
            position=envelope.position,
            own_id=envelope.own_id,
            full_text=next((each.digest for each in envelope.attachments), ""),
            doi=next((each.value for each in record.identifiers if each.scheme == "doi"), ""),
            title=_folded(record.title),
            authors=" ".join(_folded(name.surname or name.printed) for name in names),
            volume=record.volume or (str(record.published.year) if record.published else ""),
            issue=f"{record.series} {record.issue} {record.part}".strip(),
            page=record.pages.partition("-")[0],
        )

    def anchors(self) -> Iterator[tuple[object, ...]]:
        """Two records that may be one have at least one of these in common."""
        yield "content", self.content
        yield "position", _base(self.file), self.position, self.volume
        for name in ("own_id", "full_text", "doi", "title", "authors", "page"):
            if value := getattr(self, name):
                yield name, value
                yield name, value, self.volume


class Collection:
    """The records that a collection holds. Within one import, each is claimed at most once."""

    def __init__(self) -> None:
        self.held: dict[str, Likeness] = {}
        self.claimed: set[str] = set()
        self._by_file: dict[str, list[str]] = defaultdict(list)
        self._by_anchor: dict[tuple[object, ...], list[str]] = defaultdict(list)

    def add(self, identifier: str, likeness: Likeness) -> None:
        self.held[identifier] = likeness
        self._by_file[likeness.file].append(identifier)
        for anchor in likeness.anchors():
            if len(self._by_anchor[anchor]) < _MOST_PER_ANCHOR:
                self._by_anchor[anchor].append(identifier)

    def recognise(self, arriving: Sequence[Likeness], earlier: Set[str]) -> dict[int, str]:
        """The identifier for each of one file's records that has one. The best pairs come first."""
        pairs = [
            (-score, abs(new.position - self.held[identifier].position), position, identifier)
            for position, new in enumerate(arriving)
            for identifier in self._near(new)
            if identifier not in self.claimed
            and (score := _score(new, self.held[identifier], identifier in earlier)) >= _SAME_RECORD
        ]
        found: dict[int, str] = {}
        for _, _, position, identifier in sorted(pairs):
            if position not in found and identifier not in self.claimed:
                found[position] = identifier
                self.claimed.add(identifier)
        return found

    def same_file(self, arriving: Sequence[Likeness]) -> set[str]:
        """The records that came from this file: at this path, or at the one that it moved from."""
        if not arriving:
            return set()
        earlier = self._by_file.get(arriving[0].file, [])
        titles = {self.held[each].title for each in earlier}
        bylines = {(self.held[each].position, self.held[each].authors) for each in earlier}
        known = sum(
            new.title in titles or (bool(new.authors) and (new.position, new.authors) in bylines)
            for new in arriving
        )
        # The next volume may have been saved under the same name.
        smaller = min(len(arriving), len(earlier))
        is_same = earlier and (smaller < 3 or 2 * known >= smaller)
        return set(earlier) if is_same else self._moved(arriving)

    def gone_from(self, folder: str) -> set[str]:
        """The records whose files lay in the folder, and no longer do."""
        files = (each for each in self._by_file if each.startswith(f"{folder}/"))
        return {
            identifier for each in files if _is_gone(each) for identifier in self._by_file[each]
        }

    def _moved(self, arriving: Sequence[Likeness]) -> set[str]:
        votes: Counter[str] = Counter()
        for new in arriving:
            near = (self.held[each] for each in self._near(new))
            votes.update({old.file for old in near if _is_unmistakable(new, old)})
        for file, count in votes.most_common(1):
            earlier, here = self._by_file[file], arriving[0].file
            is_most = 2 * count >= max(len(earlier), len(arriving))
            is_whole = count == len(earlier) == len(arriving)
            is_copy = (
                count > 1
                and _base(file) == _base(here)
                and self.held[earlier[0]].volume in {n.volume for n in arriving}
            )
            if is_most and (is_copy or ((count > 1 or is_whole) and _is_gone(file))):
                return set(earlier)
        return set()

    def _near(self, new: Likeness) -> set[str]:
        return {
            identifier for each in new.anchors() for identifier in self._by_anchor.get(each, ())
        }


def _is_unmistakable(new: Likeness, old: Likeness) -> bool:
    is_placed_alike = (new.volume, new.issue, new.page) == (old.volume, old.issue, old.page)
    return new.content == old.content or (new.title == old.title and is_placed_alike)


def _is_gone(file: str) -> bool:
    """A member of a zip is there as long as the zip is."""
    path = Path(file)
    return not path.exists() and not any(each.is_file() for each in path.parents)


def _score(new: Likeness, old: Likeness, is_same_file: bool) -> int:
    """In one file a difference is a correction; in another it is a sign of another record."""
    conflict = -40 if is_same_file else -70
    place = _weigh(new.volume, old.volume, 0, conflict) + _weigh(new.issue, old.issue, 0, conflict)
    score = (
        60 * (new.content == old.content and (is_same_file or not place))
        + _weigh_text(new.title, old.title, 60 if len(new.title) >= _DISTINCTIVE else 40)
        + _weigh_text(new.authors, old.authors, 20)
        + _weigh(new.doi, old.doi, 40, -40)
        + _weigh(new.full_text, old.full_text, 30, 0)
        + _weigh(new.page, old.page, 0 if place else 30, -25 if is_same_file else -40)
        + place
    )
    if is_same_file:
        return (
            score + 20 + 10 * (new.position == old.position) + _weigh(new.own_id, old.own_id, 25, 0)
        )
    # A corrected copy in another folder has the same name, and its records the same places.
    is_in_place = not place and new.page == old.page and new.position == old.position
    score += 10 * (is_in_place and bool(new.page) and _base(new.file) == _base(old.file))
    # Every file has an id 1, but a long id is the record's own.
    return score + _weigh(new.own_id, old.own_id, 45, 0) * (len(new.own_id) >= _DISTINCTIVE // 2)


def _weigh(new: str, old: str, same: int, different: int) -> int:
    return 0 if not new or not old else same if new == old else different


def _weigh_text(new: str, old: str, same: int) -> int:
    is_similar = fuzz.ratio(new, old, score_cutoff=_SIMILAR) > 0
    return _weigh(new, old, same, min(same // 2, 20) if is_similar else -10)


def _base(file: str) -> str:
    return posixpath.basename(file)


def _folded(text: str) -> str:
    return " ".join(plain(word) or word for word in _WORD.findall(text[:500]))
