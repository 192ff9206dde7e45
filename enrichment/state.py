"""What enrichment has to work with, and what it last did. Reading it loads no linker."""

from msgspec.msgpack import Decoder

from catalog.record import Value
from catalog.run import Outcome
from catalog.store.key_values import Namespace

LOCK = "enrichment"


class Enriched(Value, frozen=True):
    """One run. Of the records that it has `seen`, those `waiting` are left for the next."""

    started: int
    seconds: float = 0
    outcome: Outcome = Outcome.RUNNING
    cause: str = ""
    seen: int = 0
    changed: int = 0
    waiting: int = 0
    set_aside: int = 0

    @property
    def complete(self) -> bool:
        return self.outcome is Outcome.COMPLETE


class SetAside(Value, frozen=True):
    """A record that a step failed on. It is served without that step, which each run tries."""

    record: str
    step: str
    reason: str


class Index(Value, frozen=True):
    """The last complete sync of people. Half an index would hide namesakes."""

    number: int
    people: int
    built: int
    keys_version: int
    occupations: tuple[str, ...]


class UnfinishedSync(Value, frozen=True):
    """A sync of people that is running or has stopped, and how much of it is saved.

    `endpoint` is not to be asked before `not_before`, in Unix seconds. `cause` says what holds the
    sync up; it is empty while answers come, and after a crash.
    """

    endpoint: str
    answers: int = 0
    people: int = 0
    not_before: int = 0
    cause: str = ""


class Registry(Value, frozen=True):
    """The local copy of ROR."""

    organisations: int
    loaded: int
    digest: bytes
    index_version: int


LAST_RUN = Namespace("last-enrichment", Decoder(Enriched))
SET_ASIDE = Namespace("enrichment-set-aside", Decoder(list[SetAside]))
INDEX = Namespace("wikidata-index", Decoder(Index))
UNFINISHED_SYNC = Namespace("wikidata-unfinished-sync", Decoder(UnfinishedSync))
REGISTRY = Namespace("ror", Decoder(Registry))
