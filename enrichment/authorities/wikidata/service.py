"""What the library asks of Wikidata's query service."""

import threading
from collections.abc import Callable, Iterable, Sequence
from functools import partial

from msgspec.structs import replace

from catalog.errors import RemoteError
from catalog.http import Patience
from enrichment.authorities.wikidata import queries, rows
from enrichment.authorities.wikidata.checkpoint import Checkpoint
from enrichment.authorities.wikidata.entity import Entity, Label, Statement
from enrichment.authorities.wikidata.queries import ORGANISATION, PERSON, Profile
from enrichment.authorities.wikidata.sparql import Endpoint, Row
from enrichment.authorities.wikidata.transport import LOOK_UP, Transport

PAGE = 5000
BATCH = 500
"""Items in one query for their names or statements. Lighter queries take more."""
_HUMAN = "Q5"
_MOST_REDIRECTS = 5
_LONGEST_STRING = 1500
"""Wikidata stores no longer one."""


class QueryService:
    """Sends one request at a time, for one thread. Every failure is a RemoteError."""

    def __init__(
        self,
        endpoint: str,
        contact: str,
        stop: threading.Event,
        timeout: float = 70,
        patience: Patience = LOOK_UP,
        checkpoint: Checkpoint | None = None,
    ) -> None:
        transport = Transport(f"the query service at {endpoint}", contact, stop, timeout, patience)
        self._endpoint = Endpoint(endpoint, transport, checkpoint.portions if checkpoint else {})
        self._checkpoint = checkpoint
        self._values: dict[str, tuple[tuple[Label, ...], str]] = {}

    def subclasses(self, occupation: str) -> list[str]:
        """The occupation, and then its descendants."""
        found = _items(self._endpoint.select(queries.subclasses(occupation)))
        return [occupation, *sorted(set(found) - {occupation})]

    def members(self, occupation: str, after: str = "") -> list[str]:
        """The next people, in the order of their ids as text. Only an empty page is the end."""
        query = partial(queries.members, occupation, after)
        page = _items(self._endpoint.portion("members", query, PAGE, PAGE)[0])
        if after in page:
            raise RemoteError(f"the query service repeated a page of the members of {occupation}")
        return page

    def people(self, ids: Sequence[str]) -> dict[str, Entity]:
        """By the id asked for. A merged item gives its target; what is no human is absent."""
        return self._entities(PERSON, self._targets(ids, _HUMAN))

    def organisations(self, ids: Sequence[str]) -> dict[str, Entity]:
        """By the id asked for, of whatever class. A merged item gives its target."""
        return self._entities(ORGANISATION, self._targets(ids))

    def holders(self, property: str, values: Sequence[str]) -> dict[str, list[str]]:
        """The items that have each identifier. Every value is a key, even one that none has."""
        queries.check_property(property)
        found: dict[str, set[str]] = {value: set() for value in values}
        possible = [x for x in found if 0 < len(x) <= _LONGEST_STRING and x.isprintable()]
        query = partial(queries.holders, property)
        for _, answer in self._endpoint.batched("holders", query, possible, BATCH):
            for row in answer:
                if "value" in row and row["value"].value in found:
                    found[row["value"].value].update(_items([row]))
        return {value: sorted(items) for value, items in found.items()}

    def _targets(self, ids: Sequence[str], of_class: str = "") -> dict[str, str]:
        """The item that each id stands for today."""
        for id in ids:
            queries.check_item(id)
        targets: dict[str, str] = {}
        pending = {id: id for id in ids}
        for _ in range(_MOST_REDIRECTS):
            facts = self._by_item("identities", queries.identities, pending.values(), 4 * BATCH)
            moved = {}
            for asked, id in pending.items():
                if merged_into := _items(facts[id], "target"):
                    moved[asked] = min(merged_into)
                elif not of_class or of_class in _items(facts[id], "class"):
                    targets[asked] = id
            pending = moved
        if pending:
            raise RemoteError(f"the redirects from {min(pending)} have no end")
        return {id: targets[id] for id in ids if id in targets}

    def _entities(self, profile: Profile, targets: dict[str, str]) -> dict[str, Entity]:
        ids = list(dict.fromkeys(targets.values()))
        found: dict[str, Entity] = {}
        # In parts, because rows take far more memory than the entities made of them.
        for start in range(0, len(ids), PAGE):
            found |= self._read(profile, ids[start : start + PAGE])
        # A person is known to exist by its class; anything else, only by having content.
        return {
            asked: found[id]
            for asked, id in targets.items()
            if profile is PERSON or found[id] != Entity(id)
        }

    def _read(self, profile: Profile, ids: Sequence[str]) -> dict[str, Entity]:
        terms = self._by_item("terms", queries.terms, ids, BATCH)
        unlabelled = [id for id in ids if not any("label" in row for row in terms[id])]
        foreign = self._by_item("names", queries.names_in_any_language, unlabelled, BATCH)
        names = {id: terms[id] + foreign.get(id, []) for id in ids}
        facts = self._by_item(profile.name, partial(queries.statements, profile), ids, BATCH)
        statements = {id: rows.statements(profile, facts[id]) for id in ids}
        self._learn_values(each.item for found in statements.values() for each in found)
        return {
            id: Entity(
                id,
                labels=rows.names(names[id], "label"),
                aliases=rows.names(names[id], "alias"),
                descriptions=rows.labels(terms[id], "description"),
                statements=tuple(map(self._labelled, statements[id])),
                wikipedia=rows.articles(terms[id]),
            )
            for id in ids
        }

    def _learn_values(self, items: Iterable[str]) -> None:
        new = sorted({item for item in items if item and item not in self._values})
        facts = self._by_item("values", queries.values, new, 2 * BATCH)
        for item in new:
            ror = min((each.text for each in rows.labels(facts[item], "ror")), default="")
            self._values[item] = rows.labels(facts[item], "label"), ror

    def _labelled(self, statement: Statement) -> Statement:
        if not statement.item:
            return statement
        labels, ror = self._values[statement.item]
        return replace(statement, labels=labels, ror=ror)

    def _by_item(
        self, kind: str, query: Callable[[Sequence[str]], str], ids: Iterable[str], most: int
    ) -> dict[str, list[Row]]:
        found = dict(self._checkpoint.rows[kind]) if self._checkpoint else {}
        wanted = [id for id in dict.fromkeys(ids) if id not in found]
        for batch, answer in self._endpoint.batched(kind, query, wanted, most):
            about: dict[str, list[Row]] = {id: [] for id in batch}
            for row in answer:
                if (item := rows.item_of(row.get("item"))) in about:
                    about[item].append(row)
            if self._checkpoint:
                self._checkpoint.keep(kind, about)
            found |= about
        return found


def _items(found: Iterable[Row], variable: str = "item") -> list[str]:
    return [item for row in found if (item := rows.item_of(row.get(variable)))]
