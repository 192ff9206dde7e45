"""The sources' states, and harvests that a curator starts. Each runs in a process of its own."""

import threading
from contextlib import closing, suppress

import msgspec

from catalog.errors import BusyError, LdmlError, SettingsError
from harvester import upkeep
from harvester.harvest import Options, harvest
from harvester.status import SourceStatus
from ldml import console, desk_processes, jobs
from ldml.instance import Instance
from ldml.settings import Settings, SettingsFile
from ldml.status_report import survey


class _Order(msgspec.Struct, frozen=True):
    settings: Settings
    file: SettingsFile | None
    unapplied: set[str]
    name: str
    last_run: int
    confirm_deletions: bool


class Harvests:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._lock = threading.Lock()
        self._watchers: dict[str, threading.Thread] = {}

    def states(self, only: str | None = None) -> list[SourceStatus]:
        # /metrics reports a broken file, and so will a harvest.
        with suppress(SettingsError):
            self._instance.reload()
        return survey(self._instance, 0, only)

    def start(self, name: str, last_run: int, *, confirm_deletions: bool) -> None:
        instance = self._instance
        order = _Order(
            instance.settings, instance.file, instance.unapplied, name, last_run, confirm_deletions
        )
        with self._lock:
            if name in self._watchers and self._watchers[name].is_alive():
                raise BusyError(f"{name}: its harvest has been started.")
            with upkeep.exclusively(self._instance.store, name):
                _check_no_run_since(self._instance, order)
            self._watchers[name] = desk_processes.start(__name__, order)


def _check_no_run_since(instance: Instance, order: _Order) -> None:
    """So a form that is sent twice, even to two servers, gives one run."""
    with instance.store.reading() as transaction:
        stored = transaction.sources.find(order.name)
        last_run = transaction.runs.last_ids().get(order.name, 0)
    if last_run != order.last_run or (stored and stored.removed):
        raise BusyError(f"{order.name}: another run has come first.")


def _carry_out(order: _Order, stop: threading.Event) -> str:
    with (
        closing(Instance(order.settings, order.file)) as instance,
        upkeep.exclusively(instance.store, order.name),
    ):
        _check_no_run_since(instance, order)
        instance.unapplied &= order.unapplied
        instance.reload()
        instance.apply_publish_setting(order.name)
        options = Options(instance.contact, confirm_deletions=order.confirm_deletions, stop=stop)
        run = harvest(instance.store, instance.source(order.name), options)
    return f"{console.summary(run)} {run.cause}".rstrip()


def _harvest_for_server() -> None:
    order = desk_processes.received(_Order)
    try:
        console.say(_carry_out(order, jobs.stop_event(with_input=True)))
    except LdmlError as error:
        console.say(str(error))


if __name__ == "__main__":
    _harvest_for_server()
