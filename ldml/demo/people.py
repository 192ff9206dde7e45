"""The demo's small index, which stands in for a sync with Wikidata."""

from catalog.vocabulary import data_file
from enrichment.authorities.wikidata.entity import YEAR, Entity, Label, Statement, Time

_DATA = data_file("ldml.demo", "people.toml")


def sample_people() -> list[Entity]:
    return [_person(item, **entry) for item, entry in _DATA["people"].items()]


def _person(item: str, labels: dict[str, str], **properties: list[str]) -> Entity:
    stated = (_statement(name, value) for name in properties for value in properties[name])
    return Entity(item, _labels(labels), statements=tuple(stated))


def _labels(texts: dict[str, str]) -> tuple[Label, ...]:
    return tuple(Label(text, lang) for lang, text in texts.items())


def _statement(name: str, value: str) -> Statement:
    if name in ("P569", "P570"):
        year, *rest = map(int, value.removesuffix("J").split("-"))
        month, day = rest or (0, 0)
        return Statement(name, time=Time(year, month, day, YEAR + len(rest), value.endswith("J")))
    if value in _DATA["items"]:
        return Statement(name, item=value, labels=_labels(_DATA["items"][value]))
    return Statement(name, value, "ru" if name in ("P1559", "P1477") else "")
