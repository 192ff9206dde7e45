"""How complete the records are, by source and year."""

from collections import Counter, defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field
from math import ceil

from flask import render_template, request

from catalog import levels
from catalog.store.documents import Completeness
from portal.site import site
from portal.staff.access import staff_blueprint

blueprint = staff_blueprint("completeness")

_MOST_BARS = 40
_MOST_LABELS = 6
_SPANS = (1, 2, 5, 10, 25, 50, 100, 250, 1000)


@dataclass(slots=True)
class Tally:
    """`having` counts the records by the name of a field or a level."""

    records: int = 0
    having: Counter[str] = field(default_factory=Counter)

    def add(self, other: "Tally") -> None:
        self.records += other.records
        self.having.update(other.having)

    def percent(self, name: str) -> int:
        """0 means none, and 100 all."""
        count = self.having[name]
        return max(100 * count // self.records, 1) if count else 0


@dataclass(frozen=True, slots=True)
class Bar:
    """`left` and `width` are percentages of the chart's width."""

    first: int
    last: int
    tally: Tally
    left: float
    width: float
    is_labelled: bool


@dataclass(frozen=True, slots=True)
class Chart:
    """The year 0 holds the records with no year, which have no bar."""

    source: str
    total: Tally
    years: dict[int, Tally]
    bars: list[Bar]


@blueprint.get("/completeness")
def page() -> str:
    with site().store.reading() as transaction:
        rows = transaction.documents.completeness()
    chosen = request.args.get("field", "")
    return render_template(
        "staff/completeness.html",
        charts=charts_of(rows),
        fields=list(levels.FIELDS),
        chosen=chosen if chosen in levels.FIELDS else "",
    )


def charts_of(rows: Iterable[Completeness]) -> list[Chart]:
    sources: dict[str, dict[int, Tally]] = defaultdict(lambda: defaultdict(Tally))
    for row in sorted(rows):
        names = levels.from_bits(row.fields)
        names |= {level for level, needed in levels.LEVELS.items() if names.issuperset(needed)}
        tally = Tally(row.records, Counter(dict.fromkeys(names, row.records)))
        sources[row.source][row.year].add(tally)
    return [
        Chart(name, _sum(years.values()), dict(years), _bars(years))
        for name, years in sources.items()
    ]


def _sum(tallies: Iterable[Tally]) -> Tally:
    total = Tally()
    for each in tallies:
        total.add(each)
    return total


def _bars(years: dict[int, Tally]) -> list[Bar]:
    """A long run of years is drawn in round spans. A span with no records keeps its room."""
    known = [year for year in years if year]
    if not known:
        return []
    span = next((s for s in _SPANS if max(known) // s - min(known) // s < _MOST_BARS), _SPANS[-1])
    slots = range(min(known) // span, max(known) // span + 1)
    width, every = 100 / max(len(slots), _MOST_LABELS), ceil(len(slots) / _MOST_LABELS)
    return [
        Bar(
            first=slot * span,
            last=slot * span + span - 1,
            tally=_sum(years[year] for year in known if year // span == slot),
            left=place * width,
            width=width,
            is_labelled=place % every == every // 2,
        )
        for place, slot in enumerate(slots)
    ]
