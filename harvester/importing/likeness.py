"""What an imported record can be known by, and how surely two such records are one work."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from sys import intern

import msgspec
from rapidfuzz import fuzz
from rapidfuzz.distance import OSA

from catalog.kinds import kind_of_title
from catalog.original import digest_of
from catalog.record import Record
from catalog.text.folding import plain_words
from publishing.imported import Envelope, essence

_SIMILAR = 80
_DISTINCTIVE = 20
"""Letters in a title. A shorter one may be "Preface", which every volume has."""
_LETTERS_PER_TYPO = 30
# "Part I" and "Part II", or the reports for two years, are one letter apart too.
_NUMBERING = re.compile(r"\d+|\b[ivx]+\b|\b\w\w?$")
_DIVISIONS = ("series", "volume", "issue", "part")


class Likeness(msgspec.Struct, frozen=True, gc=False):
    """An empty value says nothing. A whole collection's are held at once, so they share texts."""

    identifier: str
    file: str
    generation: int
    position: int
    content: bytes
    own_id: str
    full_text: str
    doi: str
    title: str
    is_generic: bool
    authors: str
    journal: str
    series: str
    volume: str
    issue: str
    part: str
    date: str
    page: str
    last_page: str
    description: int
    notes: int

    @classmethod
    def of(cls, envelope: Envelope, record: Record, identifier: str = "") -> "Likeness":
        names = (person.names[0] for person in record.contributors if person.names)
        byline = " ".join(f"{name.surname or name.printed} {name.given[:1]}" for name in names)
        title = intern(_folded(record.title))
        page, _, last_page = record.pages.partition("-")
        date = msgspec.structs.astuple(record.published) if record.published else ()
        return cls(
            identifier=identifier,
            file=intern(envelope.file),
            generation=envelope.generation,
            position=envelope.position,
            content=digest_of(essence(envelope)),
            own_id=intern(envelope.own_id),
            full_text=next((each.digest for each in envelope.attachments), ""),
            doi=next((each.value for each in record.identifiers if each.scheme == "doi"), ""),
            title=title,
            is_generic=len(title) < _DISTINCTIVE or bool(kind_of_title(record.title)),
            authors=intern(_folded(byline)),
            journal=intern(_folded(record.venue.titles[0].value) if record.venue.titles else ""),
            series=intern(record.series),
            volume=intern(record.volume),
            issue=intern(record.issue),
            part=intern(record.part),
            date=intern("".join(f"{each}-" for each in date if each)),
            page=intern(page),
            last_page=intern(last_page),
            description=hash((record.titles, record.abstracts, record.keywords, record.links)),
            notes=hash(record.extras) if record.extras else 0,
        )

    def facts(self) -> tuple[object, ...]:
        """All but what its file calls it, and where."""
        fields = msgspec.structs.astuple(self)
        return fields[self.__struct_fields__.index("full_text") :]

    def marks(self) -> Iterator[tuple[str, int]]:
        """Each of these tells which work it is, unless another record has the same."""
        yield "title", hash((self.title, self.authors))
        yield "title in issue", hash((self.title, self.authors, self.volume, self.date, self.issue))
        yield "page", hash((self.authors, self.volume, self.issue, self.page))
        yield "DOI", hash(self.doi)
        yield "full text", hash(self.full_text)


class Verdict(IntEnum):
    """What it takes to give a new record an old one's identifier."""

    DOUBTFUL = 0
    """It is never given."""
    POSSIBLE = 1
    """The other records must show that this is the old record's file, corrected."""
    LIKELY = 2
    """The same, and the pair itself helps to show it."""
    SURE = 3


@dataclass(frozen=True, slots=True)
class Comparison:
    """The names of the fields that both records have. A slip is a difference as small as a typo."""

    new: Likeness
    old: Likeness
    agreed: set[str]
    slips: set[str]
    conflicts: set[str]

    @classmethod
    def of(cls, new: Likeness, old: Likeness) -> "Comparison":
        self = cls(new, old, set(), set(), set())
        for name in _DIVISIONS:
            self._note(name, getattr(new, name), getattr(old, name))
        self._note("DOI", new.doi, old.doi)
        self._note("title", new.title or "-", old.title or "-", is_typo(new.title, old.title))
        self._note("authors", new.authors, old.authors, _is_respelt(new.authors, old.authors))
        self._note("date", new.date[: len(old.date)], old.date[: len(new.date)])
        self._note("page", new.page, old.page, new.last_page == old.last_page != "")
        if "page" in self.agreed:
            self._note("last page", new.last_page, old.last_page, is_slip=True)
        if not _is_similar(new.journal, old.journal):
            self._note("journal", new.journal, old.journal, is_slip=True)
        # A better scan may take a PDF's place.
        if new.full_text == old.full_text or not {"page", "authors"} & self.agreed:
            self._note("full text", new.full_text, old.full_text, is_slip=True)
        return self

    def verdict(self, shared: set[str]) -> Verdict:
        """`shared` names the marks that either record has in common with some third one."""
        if self._has_own_mark(shared):
            return Verdict.SURE
        is_generic = self.new.is_generic or self.old.is_generic or "title" in shared
        if not self.conflicts:
            return self._without_conflict(is_generic)
        has_typo_too = self.slips == {"title"} and "authors" in self.agreed and not is_generic
        if len(self.conflicts) > 1 or (self.slips and not has_typo_too):
            return Verdict.DOUBTFUL
        verdict = self._with_one_conflict(shared, is_generic)
        return min(verdict, Verdict.POSSIBLE) if self.slips else verdict

    def closeness(self) -> tuple[int, ...]:
        """Of two pairs that could both be one work, the closer is."""
        new, old = self.new, self.old
        return (
            -len(self.conflicts),
            -len(self.slips),
            new.content == old.content,
            len(self.agreed),
            new.description == old.description,
            new.notes == old.notes,
            new.own_id == old.own_id,
            new.file == old.file,
        )

    @property
    def is_placed_alike(self) -> bool:
        return "page" in self.agreed and not self.agreed.isdisjoint(("volume", "issue", "date"))

    @property
    def is_renumbered(self) -> bool:
        return not self.conflicts.isdisjoint(_DIVISIONS)

    def _note(self, name: str, new: str, old: str, is_slip: bool = False) -> None:
        if new and old:
            (self.agreed if new == old else self.slips if is_slip else self.conflicts).add(name)

    def _has_own_mark(self, shared: set[str]) -> bool:
        """A DOI or a PDF can be left over in a copied row, so it does not outweigh everything."""
        if not ({"DOI", "full text"} & self.agreed) - shared or "DOI" in self.conflicts:
            return False
        if "title" in self.conflicts:
            return len(self.conflicts) == 1 and ("authors" in self.agreed or self.is_placed_alike)
        return len(self.conflicts) <= (1 if self.new.is_generic or "title" in shared else 2)

    def _without_conflict(self, is_generic: bool) -> Verdict:
        is_named = "authors" in self.agreed and not is_generic
        if self.new.content == self.old.content:
            return Verdict.SURE
        if not self.slips:
            return Verdict.SURE if self.is_placed_alike or is_named else Verdict.LIKELY
        if self.is_placed_alike:
            return Verdict.SURE if len(self.slips) == 1 and not is_generic else Verdict.LIKELY
        if len(self.slips) == 1 and (not is_generic or self.slips <= {"title", "page"}):
            return Verdict.LIKELY
        return Verdict.DOUBTFUL if is_generic else Verdict.POSSIBLE

    def _with_one_conflict(self, shared: set[str], is_generic: bool) -> Verdict:
        """Minutes and chronicles recur under one title, so only their place tells them apart."""
        agreed, is_unique = self.agreed, "title" not in shared
        is_signed = "authors" in agreed and is_unique
        match next(iter(self.conflicts)):
            case "title":
                is_alike = "authors" in agreed or _is_similar(self.new.title, self.old.title)
                is_likely = False
                is_possible = is_alike and {"volume", "page"} <= agreed and "page" not in shared
            case "authors" | "DOI":
                is_likely = self.is_placed_alike and not is_generic
                is_possible = self.is_placed_alike
            case "page":
                is_likely = is_signed and not is_generic
                is_possible = "title in issue" not in shared
            case "date":
                is_placed = "volume" in agreed and bool({"page", "issue"} & agreed)
                is_likely = is_placed or (is_signed and not is_generic)
                is_possible = not is_generic or (
                    is_unique and bool({"volume", "page", "authors"} & agreed)
                )
            case _:
                is_likely = is_signed and not is_generic and "page" in agreed
                is_possible = is_unique and "page" in agreed
        if is_likely:
            return Verdict.LIKELY
        return Verdict.POSSIBLE if is_possible else Verdict.DOUBTFUL


def is_typo(one: str, other: str) -> bool:
    most = 1 + len(one) // _LETTERS_PER_TYPO
    is_near = OSA.distance(one, other, score_cutoff=most) <= most
    return is_near and _NUMBERING.findall(one) == _NUMBERING.findall(other)


def _is_respelt(one: str, other: str) -> bool:
    """Or a co-author was left out."""
    return one in other or other in one or _is_similar(one, other)


def _is_similar(one: str, other: str) -> bool:
    return fuzz.ratio(one, other, score_cutoff=_SIMILAR) > 0


def _folded(text: str) -> str:
    return " ".join(plain_words(text[:500]))
