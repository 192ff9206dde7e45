"""The long work on an upload. Its process holds a lock, so any server can tell that it has died."""

import secrets
import tempfile
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from msgspec.structs import replace

from catalog.errors import BusyError
from catalog.run import cause_of
from catalog.store import Store, Transaction
from curation.uploads import state
from curation.uploads.state import GoneError, Job, Step, Task, Upload
from harvester import attachments

_SECONDS_TO_START = 60
_SECONDS_BETWEEN_REPORTS = 1
_SECONDS_BETWEEN_TRIES = 0.2


def ask(transaction: Transaction, upload: Upload, task: Task) -> Upload:
    """The caller then starts a process for it."""
    if upload.is_busy:
        raise BusyError(f"{upload.name} is being worked on.")
    job = Job(task, secrets.token_hex(8), transaction.now)
    return state.save(transaction, replace(upload, job=job))


def surveyed(store: Store, digest: str) -> Upload:
    """A job that is under way while its lock is free has lost its process."""
    with store.reading() as transaction:
        upload, now = state.upload_of(transaction, digest), transaction.now
    job = upload.job
    if not job or not upload.is_busy:
        return upload
    if job.step is Step.WAITING and now < job.asked + _SECONDS_TO_START:
        return upload
    with store.try_lock(_lock_name(upload)) as is_free:
        if not is_free:
            return upload
        with store.writing() as transaction:
            upload = state.upload_of(transaction, digest)
            if upload.job != job:
                return upload
            return state.save(transaction, replace(upload, job=replace(job, step=Step.STOPPED)))


class Work:
    """Once the upload is discarded, or has another job, its methods raise GoneError."""

    def __init__(self, store: Store, upload: Upload) -> None:
        assert upload.job
        self.store, self.upload, self.job = store, upload, upload.job
        self._reported = 0.0

    @contextmanager
    def writing(self) -> Iterator[Transaction]:
        with self.store.writing() as transaction:
            job = state.upload_of(transaction, self.upload.digest).job
            if not job or job.token != self.job.token or job.step is Step.STOPPED:
                raise GoneError("The job has been given up.")
            yield transaction

    def report(self, step: Step, done: int = 0, total: int = 0, cause: str = "") -> None:
        is_soon = time.monotonic() < self._reported + _SECONDS_BETWEEN_REPORTS
        if is_soon and (step, total) == (self.job.step, self.job.total):
            return
        self.job = replace(self.job, step=step, done=done, total=total, cause=cause)
        with self.writing() as transaction:
            state.save(transaction, replace(self.upload, job=self.job))
        self._reported = time.monotonic()

    @contextmanager
    def file(self) -> Iterator[Path]:
        """A copy on this machine's disk."""
        with tempfile.TemporaryDirectory(prefix="ldml-upload-") as folder:
            with (path := Path(folder, "upload.pdf")).open("wb") as copy:
                copy.writelines(attachments.chunks(self.store, self.upload.digest))
            yield path


@contextmanager
def working(store: Store, upload: Upload) -> Iterator[Work]:
    """One upload is read at a time, as OCR takes every core. A failure is stored, not raised."""
    work = Work(store, upload)
    with (
        _awaited(store, _lock_name(upload), lambda: None),
        _awaited(store, f"uploads-{work.job.task}", partial(work.report, Step.QUEUED)),
    ):
        try:
            yield work
        except Exception as error:
            cause = error.strerror if isinstance(error, OSError) else None
            work.report(Step.FAILED, cause=(cause or cause_of(error)).rstrip("."))


@contextmanager
def _awaited(store: Store, lock: str, meanwhile: Callable[[], None]) -> Iterator[None]:
    while True:
        with store.try_lock(lock) as is_held:
            if is_held:
                yield
                return
        meanwhile()
        time.sleep(_SECONDS_BETWEEN_TRIES)


def _lock_name(upload: Upload) -> str:
    return f"upload-{upload.digest}"
