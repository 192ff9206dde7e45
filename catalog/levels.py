"""Which fields a record has, and which of EuDML's levels of metadata they reach."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field

from catalog.record import Kind, LinkKind, Record, Role

_IN_A_VENUE = (Kind.ARTICLE, Kind.CHAPTER)


def _has(name: str, scheme: str) -> Callable[[Record], bool]:
    return lambda record: any(each.scheme == scheme for each in getattr(record, name))


def _has_source(record: Record) -> bool:
    return bool(record.venue.titles or (record.publishers and record.kind not in _IN_A_VENUE))


def _has_url(record: Record) -> bool:
    is_linked = any(each.kind is not LinkKind.THUMBNAIL for each in record.links)
    return is_linked or any(each.scheme in ("doi", "handle") for each in record.identifiers)


FIELDS: dict[str, Callable[[Record], bool]] = {
    "title": lambda record: any(each.role is Role.ORIGINAL for each in record.titles),
    "authors": lambda record: any(p.names and p.role == "author" for p in record.contributors),
    "year": lambda record: record.published is not None,
    "source": _has_source,
    "url": _has_url,
    "abstract": lambda record: bool(record.abstracts),
    "keywords": lambda record: bool(record.keywords),
    "volume": lambda record: bool(record.volume or record.issue),
    "pages": lambda record: bool(record.pages),
    "language": lambda record: bool(record.languages),
    "english_title": lambda record: any(each.lang == "en" for each in record.titles),
    "affiliations": lambda record: any(each.affiliations for each in record.contributors),
    "doi": _has("identifiers", "doi"),
    "msc": _has("classifications", "msc"),
    "udc": _has("classifications", "udc"),
    "references": lambda record: bool(record.references),
}

# The unique identifier that the obligatory level also asks for is ours, and every record has it.
_OBLIGATORY = ("title", "authors", "year", "source", "url")
LEVELS = {"obligatory": _OBLIGATORY, "fundamental": (*_OBLIGATORY, "abstract", "keywords")}


def lacking(record: Record, level: str) -> list[str]:
    return [name for name in LEVELS[level] if not FIELDS[name](record)]


def as_bits(record: Record) -> int:
    """Which of FIELDS it has. The number is stored, so a new field goes last."""
    return sum(1 << place for place, has in enumerate(FIELDS.values()) if has(record))


@dataclass(slots=True)
class Tally:
    """`having` counts the records by the name of a field or a level."""

    records: int = 0
    having: Counter[str] = field(default_factory=Counter)

    def add(self, bits: int, records: int = 1) -> None:
        names = {name for place, name in enumerate(FIELDS) if bits >> place & 1}
        names |= {level for level, needed in LEVELS.items() if names.issuperset(needed)}
        self.records += records
        self.having.update(dict.fromkeys(names, records))

    def percent(self, name: str) -> int:
        return percent(self.having[name], self.records)


def total(tallies: Iterable[Tally]) -> Tally:
    found = Tally()
    for each in tallies:
        found.records += each.records
        found.having.update(each.having)
    return found


def percent(part: int, whole: int) -> int:
    """0 means none, and 100 all."""
    return min(max(round(100 * part / whole), 1), 99 if part < whole else 100) if part else 0
