"""What the desk's uploads need of the settings, and the process that reads or publishes one."""

import os
import signal
import sys
import threading
from contextlib import closing, suppress

import msgspec

from catalog.errors import LdmlError, SettingsError
from curation.uploads.state import GoneError, Task, Upload
from harvester.source import Source, is_collection
from ldml import console, desk_processes
from ldml.instance import Instance
from ldml.settings import Settings, SettingsFile


class _Order(msgspec.Struct, frozen=True):
    settings: Settings
    file: SettingsFile | None
    unapplied: set[str]
    upload: Upload


class Uploads:
    def __init__(self, instance: Instance) -> None:
        self._instance = instance

    def collections(self) -> list[str]:
        instance = self._current()
        names = {name for name, each in instance.settings.sources.items() if each.kind == "files"}
        names |= {e.name for e in instance.stored_sources() if is_collection(e) and not e.removed}
        return sorted(names)

    def collection(self, name: str) -> Source:
        return _collection(self._current(), name)

    def start(self, upload: Upload) -> None:
        instance = self._current()
        order = _Order(instance.settings, instance.file, instance.unapplied, upload)
        desk_processes.start(__name__, order)

    def _current(self) -> Instance:
        # /metrics reports a broken file.
        with suppress(SettingsError):
            self._instance.reload()
        return self._instance


def carry_out(instance: Instance, upload: Upload) -> None:
    """The upload's job. How it ended is stored with the upload."""
    from curation.uploads import jobs, publication, reading

    with suppress(GoneError), jobs.working(instance.store, upload) as work:
        if work.job.task is Task.READ:
            reading.read(work, instance.settings.pdf.ocr_languages)
        else:
            instance.apply_publish_settings()
            publication.publish(work, _collection(instance, upload.collection))


def _collection(instance: Instance, name: str) -> Source:
    stored = next((each for each in instance.stored_sources() if each.name == name), None)
    source = instance.settings.sources.get(name) or Source(name, "", "files")
    if source.kind != "files" or (stored and not is_collection(stored)):
        raise SettingsError(f"{name} is a harvested source. Choose another name.")
    return instance.definition_of(stored) if stored and not stored.removed else source


def _end_with_the_server() -> None:
    os.read(sys.stdin.fileno(), 1)
    os.kill(os.getpid(), signal.SIGTERM)


def _work_for_server() -> None:
    """It is stopped as by Ctrl-C, so that it ends its children and deletes its copy of the file."""
    order = desk_processes.received(_Order)
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    threading.Thread(target=_end_with_the_server, daemon=True).start()
    try:
        with suppress(KeyboardInterrupt), closing(Instance(order.settings, order.file)) as instance:
            instance.unapplied &= order.unapplied
            carry_out(instance, order.upload)
    except LdmlError as error:
        console.say(str(error))


if __name__ == "__main__":
    _work_for_server()
