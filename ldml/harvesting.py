"""Chooses the sources that the operator means, and harvests them side by side."""

import re
import threading
from collections.abc import Iterable, Sequence
from concurrent.futures import Future, wait
from functools import partial
from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from msgspec.structs import replace

from catalog.errors import LdmlError, SettingsError
from catalog.run import Outcome, Run
from catalog.times import now
from harvester import upkeep
from harvester.background import in_background
from harvester.harvest import Options, harvest
from harvester.source import Source
from ldml.instance import Instance

_OAI_ARGUMENTS = {"verb", "metadataPrefix", "set", "from", "until", "resumptionToken", "identifier"}
_GRACE_SECONDS = 3


def choose(
    instance: Instance,
    targets: Sequence[str],
    name: str = "",
    prefix: str = "",
    sets: Sequence[str] = (),
) -> list[Source]:
    """One URL, or names, or with neither every source in the settings."""
    has_url = any("/" in target or ":" in target for target in targets)
    if (has_url or prefix or sets) and len(targets) != 1:
        raise SettingsError("A URL, --prefix and --set go with exactly one source.")
    if name and not has_url:
        raise SettingsError("--name goes with a URL.")
    if has_url:
        return [_at_url(instance, targets[0], name, prefix, tuple(sets))]
    harvested = [name for name, each in instance.settings.sources.items() if each.kind != "files"]
    if not targets and not harvested:
        raise SettingsError(
            'The settings name no sources. Run "ldml harvest URL --name NAME", '
            'or "ldml harvest NAME" for one harvested before, or start with "ldml init".'
        )
    sources = [instance.source(each) for each in dict.fromkeys(targets or harvested)]
    return [replace(s, prefix=prefix or s.prefix, sets=tuple(sets) or s.sets) for s in sources]


def harvest_one(instance: Instance, source: Source, options: Options) -> Run:
    """The caller has claimed the repository identifier."""
    with upkeep.exclusively(instance.store, source.name):
        instance.apply_publish_setting(source.name)
        return harvest(instance.store, source, options)


def harvest_all(instance: Instance, sources: Sequence[Source], options: Options) -> list[Run]:
    instance.claim_identifier()

    def work(source: Source) -> Run:
        try:
            return harvest_one(instance, source, options)
        except LdmlError as error:
            cause = str(error).removeprefix(f"{source.name}: ")
            return Run(source.name, now(), 0, Outcome.INCOMPLETE, cause)

    runs: list[Future[Run]] = []
    try:
        runs.extend(in_background(partial(work, source)) for source in sources)
        wait(runs)
    finally:
        wind_down(runs, options.stop)
    return [run.result() for run in runs]


def wind_down(runs: Iterable[Future[Any]], stop: threading.Event) -> None:
    """Gives the runs a moment to record their end. One that misses it loses nothing."""
    stop.set()
    wait(runs, _GRACE_SECONDS)


def _at_url(instance: Instance, url: str, name: str, prefix: str, sets: tuple[str, ...]) -> Source:
    parts = urlsplit(Source(name or "harvest", url).url)
    # People paste the address of a response, with its verb.
    query = parse_qsl(parts.query, keep_blank_values=True)
    kept = [(key, value) for key, value in query if key not in _OAI_ARGUMENTS]
    if kept != query:
        url = parts._replace(query=urlencode(kept)).geturl()
        prefix = prefix or dict(query).get("metadataPrefix", "")
        sets = sets or tuple(value for key, value in query if key == "set")
    names = [*instance.settings.sources, *(stored.name for stored in instance.stored_sources())]
    name = name or next((each for each in names if instance.source(each).url == url), "")
    if not name:
        name = re.sub("[^A-Za-z0-9.]+", "-", parts.hostname or "").removeprefix("www.").strip("-.")
        if name in names:
            raise SettingsError(f'Another source is named "{name}". Name this one with --name.')
    known = instance.source(name) if name in names else Source(name, url)
    if name in instance.settings.sources:
        prefix, sets = prefix or known.prefix, sets or known.sets
    return replace(known, url=url, prefix=prefix, sets=sets)
