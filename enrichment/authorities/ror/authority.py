"""ROR, with the library's own table, as the authority for organisations."""

import tempfile
from collections.abc import Sequence
from itertools import islice
from pathlib import Path

from catalog.errors import BadIdError, UnknownIdError
from catalog.identifiers import canonical
from enrichment.authorities import Watcher
from enrichment.authorities.ror import download
from enrichment.authorities.ror.dump import read_dump
from enrichment.enricher import Enricher
from enrichment.steps.affiliations import registry
from enrichment.steps.affiliations.profile import LOCAL, Profile

_MOST_NAMED = 10
_MOST_IDS = 20


def sync(enricher: Enricher, file: str, watch: Watcher) -> dict[str, int]:
    """`file` may be a URL. With neither, the current dump is downloaded."""
    skipped: dict[int, str] = {}
    with tempfile.TemporaryDirectory(prefix="ldml-ror-") as folder:
        path = Path(file)
        if not file or file.startswith(("http://", "https://")):
            enricher.before_contact("ROR")
            path = download.download(file or download.LATEST, Path(folder), enricher.contact)
        loaded = registry.load(enricher.store, read_dump(path, skipped.__setitem__))
    for position, reason in islice(skipped.items(), _MOST_NAMED):
        enricher.say(f"ror: record {position:,} is left out: {reason}.")
    return {"organisations": loaded.organisations, "skipped": len(skipped)}


def identify(enricher: Enricher, typed: Sequence[str]) -> dict[str, str]:
    if len(typed) > _MOST_IDS:
        raise BadIdError(f"Give at most {_MOST_IDS} ids.")
    return dict(_organisation(enricher, each) for each in typed)


def _organisation(enricher: Enricher, target: str) -> tuple[str, str]:
    ror = canonical("ror", target)
    if not ror and not (target.startswith(LOCAL) and target.isprintable()):
        raise BadIdError(f'"{target}" is not a ROR id. Write it as 05256ym39.')
    name = ror.value if ror else target
    label = Profile(name, enricher.affiliations.records([name])[name]).name()
    if not label and not ror:
        raise UnknownIdError(f'The table of organisations has no "{target.removeprefix(LOCAL)}".')
    return name, label[0] if label else "(not in the local registry, so only its id is added)"
