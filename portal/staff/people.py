"""What a curator needs to tell a person from a namesake, in the curator's language."""

from dataclasses import dataclass

from enrichment.authorities.wikidata.entity import YEAR, Entity, Label, Statement, label_in
from portal.languages import language

_MOST_VALUES = 6


@dataclass(frozen=True, slots=True)
class Particulars:
    name: str
    description: str
    born: str
    died: str
    occupations: list[str]
    employers: list[str]
    schools: list[str]


def particulars(person: Entity) -> Particulars:
    return Particulars(
        name=_label(person.labels) or person.id,
        description=_label(person.descriptions),
        born=_years(person, "P569"),
        died=_years(person, "P570"),
        occupations=_values(person, "P106"),
        employers=_values(person, "P108"),
        schools=_values(person, "P69"),
    )


def _label(labels: tuple[Label, ...]) -> str:
    found = label_in(labels, language(), "mul", "en", "ru") or next(iter(labels), None)
    return found.text if found else ""


def _years(person: Entity, name: str) -> str:
    """Wikidata may give several, or know only the decade or the century."""
    times = (each.time for each in person.best(name) if each.time)
    return "/".join(sorted({f"{'≈' * (time.precision < YEAR)}{time.year}" for time in times}))


def _values(person: Entity, name: str) -> list[str]:
    statements = sorted(person.all(name), key=lambda each: (not each.start, each.start))
    return list(dict.fromkeys(map(_dated, statements)))[:_MOST_VALUES]


def _dated(statement: Statement) -> str:
    label, start, end = _label(statement.labels) or statement.item, statement.start, statement.end
    return f"{label} ({start or '?'}–{end or ''})" if start or end else label
