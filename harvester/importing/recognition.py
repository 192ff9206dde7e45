"""Which record of the collection a file's record is, though any one thing in it was corrected."""

import posixpath
import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from rapidfuzz import fuzz

from catalog.original import digest_of
from catalog.record import Record
from catalog.sounds import plain
from harvester.imported import Envelope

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
            content=digest_of(envelope.content, envelope.volume.encode()),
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
        file = _base(self.file)
        yield "content", self.content
        yield "position", file, self.position, self.volume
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
        self._by_file[_base(likeness.file)].append(identifier)
        for anchor in likeness.anchors():
            if len(self._by_anchor[anchor]) < _MOST_PER_ANCHOR:
                self._by_anchor[anchor].append(identifier)

    def recognise(self, arriving: Sequence[Likeness]) -> dict[int, str]:
        """The identifier for each of one file's records that has one. The best pairs come first."""
        earlier = self.same_file(arriving)
        pairs = [
            (-score, abs(new.position - self.held[identifier].position), position, identifier)
            for position, new in enumerate(arriving)
            for identifier in {i for each in new.anchors() for i in self._by_anchor.get(each, ())}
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
        """The records that came from this file, unless only its name is the same."""
        file = arriving[0].file if arriving else ""
        earlier = {
            i for i in self._by_file.get(_base(file), ()) if _is_same_path(file, self.held[i].file)
        }
        titles = {self.held[each].title for each in earlier}
        bylines = {(self.held[each].position, self.held[each].authors) for each in earlier}
        known = sum(
            new.title in titles or (bool(new.authors) and (new.position, new.authors) in bylines)
            for new in arriving
        )
        smaller = min(len(arriving), len(earlier))
        return earlier if smaller < 3 or 2 * known >= smaller else set()


def _is_same_path(one: str, other: str) -> bool:
    """A file is the same whether it was named itself or found in its folder."""
    return f"/{one}".endswith(f"/{other}") or f"/{other}".endswith(f"/{one}")


def _score(new: Likeness, old: Likeness, is_same_file: bool) -> int:
    """In one file a difference is a correction; in another it is a sign of another record."""
    conflict = -40 if is_same_file else -70
    place = _weigh(new.volume, old.volume, 0, conflict) + _weigh(new.issue, old.issue, 0, conflict)
    score = (
        60 * (new.content == old.content)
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
