"""What a person's or an organisation's records say of it, taken together."""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

import msgspec

from catalog.record import Affiliation, Contributor, Fact, Identifier
from portal.languages import language
from portal.readers.api import Json, list_json
from portal.readers.listing import Listing


class Profile(NamedTuple):
    name: str
    other_names: list[str]
    identifiers: list[Identifier]
    facts: Sequence[Fact]

    def stated(self, name: str) -> list[Fact]:
        """The facts of a property: of each item one, in the visitor's language if it can be."""
        by_item = defaultdict(list)
        for fact in self.facts:
            if fact.property == name and fact.value:
                by_item[fact.item or fact.value, fact.start, fact.end].append(fact)
        return [min(each, key=lambda fact: preference(fact.lang)) for each in by_item.values()]

    def described(self, labels: Mapping[str, str]) -> dict[str, list[Fact]]:
        return {label: facts for name, label in labels.items() if (facts := self.stated(name))}

    def json(self, works: Listing) -> Json:
        return {**msgspec.to_builtins(self._asdict()), **list_json(works)}


def profile_of(names: Iterable[str], mentions: Sequence[Contributor | Affiliation]) -> Profile:
    """The best name comes first."""
    name, *others = dict.fromkeys(filter(None, names))
    identifiers = {(i.scheme, i.value): i for each in mentions for i in each.identifiers}
    facts = max((each.facts for each in mentions), key=len)
    return Profile(name, others, list(identifiers.values()), facts)


def preference(lang: str) -> tuple[bool, bool]:
    """Sorts the visitor's language first, and then English."""
    return lang != language(), lang != "en"
