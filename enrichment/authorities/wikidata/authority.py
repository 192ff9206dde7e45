"""Wikidata as the authority for people."""

from collections.abc import Sequence

from catalog.errors import BadIdError, RemoteError, UnknownIdError
from catalog.http import Patience, PostponedError, StoppedError
from catalog.identifiers import canonical
from catalog.run import INTERRUPTED
from catalog.times import now
from enrichment.authorities import Watcher
from enrichment.authorities.wikidata.checkpoint import Checkpoint, pending_wait
from enrichment.authorities.wikidata.service import QueryService
from enrichment.enricher import Enricher
from enrichment.state import Index, UnfinishedSync
from enrichment.steps.authors import index
from enrichment.steps.authors.person import Person

PUBLIC_ENDPOINT = "https://query.wikidata.org/sparql"
_RESUME = 'Run "ldml sync wikidata" to resume'
_OTHER_SERVICE = "To ask another service, set wikidata.endpoint or LDML_WIKIDATA_ENDPOINT."


def sync(enricher: Enricher, file: str, watch: Watcher) -> dict[str, int]:
    """To ask for this is to name Wikidata, so the public service stands in for a setting.

    A wait that is too long raises PostponedError. `UNFINISHED_SYNC` then says when to come back.
    """
    endpoint = enricher.endpoint or PUBLIC_ENDPOINT
    with enricher.exclusively(index.LOCK, "syncing Wikidata"):
        checkpoint = Checkpoint(enricher.store, endpoint)
        try:
            return {"people": _sync(enricher, endpoint, checkpoint, watch).people}
        except (KeyboardInterrupt, StoppedError) as error:
            saved = _saved(checkpoint.note(INTERRUPTED))
            raise StoppedError(f"Interrupted. {saved} {_RESUME}.") from error
        except PostponedError as error:
            saved = _saved(checkpoint.note(error.cause, error.not_before))
            error.args = (f"{error}. {saved} {_RESUME} then. {_OTHER_SERVICE}",)
            raise
        except RemoteError as error:
            saved = _saved(checkpoint.note(str(error)))
            error.args = (f"{error}. {saved} {_RESUME}. {_OTHER_SERVICE}",)
            raise


def _sync(enricher: Enricher, endpoint: str, checkpoint: Checkpoint, watch: Watcher) -> Index:
    def tell(postponed: PostponedError) -> None:
        saved = _saved(checkpoint.note(postponed.cause, postponed.not_before))
        enricher.say_waiting(postponed, f"{saved} Ctrl-C loses nothing. {_OTHER_SERVICE}")

    store, stop, patience = enricher.store, enricher.stop, Patience(enricher.patience, tell)
    enricher.before_contact("Wikidata")
    if postponed := pending_wait(store, endpoint):
        patience.obey(postponed, postponed.not_before - now(), stop)
    service = QueryService(
        endpoint, enricher.contact, stop, patience=patience, checkpoint=checkpoint
    )
    return index.sync(store, service, checkpoint, enricher.occupations, watch)


def _saved(sync: UnfinishedSync) -> str:
    if not sync.answers and not sync.people:
        return "Nothing is saved yet."
    answers = f"{sync.answers:,} answer{'s' * (sync.answers != 1)}"
    return f"Saved so far: {answers}, {sync.people:,} {'person' if sync.people == 1 else 'people'}."


def identify(enricher: Enricher, typed: Sequence[str]) -> dict[str, str]:
    """An item that cannot be fetched now is taken on trust, and its facts come later."""
    if len(typed) > 1:
        raise BadIdError("A byline names one person. Give one QID.")
    if not (item := canonical("wikidata", typed[0])):
        raise BadIdError(f'"{typed[0]}" is not a Wikidata item. Write it as Q176659.')
    stored = enricher.authors.people([item.value]).get(item.value)
    if not stored:
        return {item.value: "(not in the index, so only its id is added for now)"}
    if not stored.value:
        raise UnknownIdError(f"Wikidata has no person {item.value}. Check the id.")
    return {stored.value.id: Person(stored.value).label("en")}
