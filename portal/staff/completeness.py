"""How complete the records are, by source and year."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from math import ceil

from flask import render_template, request

from catalog.levels import FIELDS, Tally, total
from catalog.store.documents import Completeness
from portal.site import site
from portal.staff.access import staff_blueprint

blueprint = staff_blueprint("completeness")

_MOST_BARS = 40
_MOST_LABELS = 6
_SPANS = (1, 2, 5, 10, 25, 50, 100, 250, 1000)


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
        fields=list(FIELDS),
        chosen=chosen if chosen in FIELDS else "",
    )


def charts_of(rows: Iterable[Completeness]) -> list[Chart]:
    sources: dict[str, dict[int, Tally]] = defaultdict(lambda: defaultdict(Tally))
    for row in sorted(rows):
        sources[row.source][row.year].add(row.fields, row.records)
    return [
        Chart(name, total(years.values()), dict(years), _bars(years))
        for name, years in sources.items()
    ]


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
            tally=total(years[year] for year in known if year // span == slot),
            left=place * width,
            width=width,
            is_labelled=place % every == every // 2,
        )
        for place, slot in enumerate(slots)
    ]
