"""A survey for people, as JSON, and as the rows of a table."""

import textwrap
from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from catalog.levels import FIELDS, LEVELS, Tally, percent, total
from exports.completeness.survey import LINKS, Shortfall, SourceSurvey

HEADER = ("identifier", "year", "title", "misses", "lacks")
_NEEDED = ("records", *LEVELS, *LEVELS["fundamental"])
_OTHERS = tuple(name for name in FIELDS if name not in _NEEDED)
_LINK_WORDS = {
    "authors": "linked to Wikidata",
    "affiliations": "linked to ROR",
    "references": "lead to a record here",
    "duplicates": "records have a twin",
}


def as_lines(name: str, source: SourceSurvey) -> Iterator[str]:
    years = sorted(source.years, key=lambda year: (year is None, year))
    rows = [(str(year or "no year"), source.years[year]) for year in years]
    rows += [("all", total(source.years.values()))] * (len(rows) > 1)
    yield name
    yield from _table(rows, _NEEDED)
    yield ""
    yield from _table(rows, _OTHERS)
    yield ""
    for kind in LINKS:
        if whole := source.linkable[kind]:
            part, words = source.linked[kind], _LINK_WORDS[kind]
            yield f"  {kind:<13}{part:,} of {whole:,} {words} ({percent(part, whole)}%)"
    for repair, count in source.repairs.items():
        yield f"  {'repaired':<13}{count:,}: {repair}"
    if source.set_aside:
        yield f'  {"set aside":<13}{source.set_aside:,}, which "ldml status" lists'


def shortfall_line(each: Shortfall) -> str:
    title = textwrap.shorten(each.title, 40, placeholder=" …")
    return f"  {each.key}  {title}: not {each.level}; lacks {', '.join(each.lacks)}"


def shortfall_row(each: Shortfall, repository: str) -> list[str]:
    identifier = f"oai:{repository}:{each.key}"
    return [identifier, str(each.year or ""), each.title, each.level, " ".join(each.lacks)]


def as_json(
    sources: Mapping[str, SourceSurvey], shortfalls: Sequence[Shortfall], repository: str
) -> dict[str, Any]:
    return {
        "sources": [_source_json(name, sources[name]) for name in sorted(sources)],
        "shortfalls": [
            dict(zip(HEADER, shortfall_row(each, repository), strict=True))
            | {"year": each.year, "lacks": each.lacks}
            for each in shortfalls
        ],
    }


def _source_json(name: str, source: SourceSurvey) -> dict[str, Any]:
    years = sorted(source.years, key=lambda year: (year is None, year))
    return {
        "name": name,
        **_shares(total(source.years.values())),
        "years": [{"year": year, **_shares(source.years[year])} for year in years],
        "links": {k: {"linked": source.linked[k], "of": source.linkable[k]} for k in LINKS},
        "repairs": source.repairs,
        "set_aside": source.set_aside,
    }


def _shares(tally: Tally) -> dict[str, Any]:
    return {
        "records": tally.records,
        **{level: tally.having[level] / tally.records for level in LEVELS},
        "fields": {name: tally.having[name] / tally.records for name in FIELDS},
    }


def _table(rows: list[tuple[str, Tally]], columns: Sequence[str]) -> Iterator[str]:
    lines = [["", *columns]]
    for label, row in rows:
        cells = (f"{row.records:,}" if c == "records" else f"{row.percent(c)}%" for c in columns)
        lines.append([label, *cells])
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for label, *rest in lines:
        yield "  ".join(["", label.ljust(7), *map(str.rjust, rest, widths[1:])])
