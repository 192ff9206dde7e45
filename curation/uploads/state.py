"""What the store holds of an upload. It is known by the digest of its file."""

from enum import StrEnum

from msgspec.msgpack import Decoder

from catalog.errors import LdmlError
from catalog.record import Record, Value
from catalog.store import Transaction
from catalog.store.key_values import Namespace
from extraction.pages import Page


class GoneError(LdmlError):
    """The upload has been discarded, or has no such article."""


class Task(StrEnum):
    READ = "read"
    PUBLISH = "publish"


class Step(StrEnum):
    WAITING = "waiting"
    """For its process to start."""
    QUEUED = "queued"
    PAGES = "pages"
    PICTURES = "pictures"
    IMPORT = "import"
    FAILED = "failed"
    STOPPED = "stopped"
    """Its process ended before it was done."""


class Job(Value, frozen=True):
    """`token` tells it from an earlier job on the same file. `cause` is why it has failed."""

    task: Task
    token: str
    asked: int
    step: Step = Step.WAITING
    done: int = 0
    total: int = 0
    cause: str = ""


class Correction(Value, frozen=True):
    cell: str
    curator: str
    made: int


class Proof(Value, frozen=True):
    """An article as it was extracted from its pages, and what curators have done to it.

    `revision` is the upload's when a curator last changed it.
    """

    number: int
    first_page: int
    last_page: int
    extracted: Record
    doubts: tuple[str, ...] = ()
    corrections: dict[str, Correction] = {}  # noqa: RUF012
    is_checked: bool = False
    is_dropped: bool = False
    revision: int = 0


class Publication(Value, frozen=True):
    """Of that `revision`. `records` has each record's key, by the number of its proof."""

    revision: int
    made: int
    records: dict[int, str]
    counts: dict[str, int]


class Upload(Value, frozen=True):
    """`given` has the cells that all its articles share. It has no `pages` until it is read."""

    digest: str
    name: str
    collection: str
    given: dict[str, str]
    curator: str
    received: int
    job: Job | None = None
    pages: int = 0
    needing_ocr: tuple[int, ...] = ()
    damaged: tuple[int, ...] = ()
    revision: int = 0
    publication: Publication | None = None

    @property
    def is_busy(self) -> bool:
        return bool(self.job and self.job.step not in (Step.FAILED, Step.STOPPED))

    @property
    def is_published(self) -> bool:
        """As it now stands."""
        return bool(self.publication and self.publication.revision == self.revision)


UPLOADS = Namespace("uploads", Decoder(Upload))
PROOFS = Namespace("upload proofs", Decoder(list[Proof]))
PAGES = Namespace("upload pages", Decoder(list[Page]))
PICTURES = Namespace("upload pictures", Decoder(bytes))


def find(transaction: Transaction, digest: str) -> Upload | None:
    stored = transaction.key_values.get(UPLOADS, [digest])
    return stored[digest].value if stored else None


def upload_of(transaction: Transaction, digest: str) -> Upload:
    if not (upload := find(transaction, digest)):
        raise GoneError("The upload has been discarded.")
    return upload


def save(transaction: Transaction, upload: Upload) -> Upload:
    transaction.key_values.put(UPLOADS, {upload.digest: upload})
    return upload


def proofs_of(transaction: Transaction, digest: str) -> list[Proof]:
    """In the order of their pages."""
    stored = transaction.key_values.get(PROOFS, [digest])
    proofs = stored[digest].value if stored else []
    return sorted(proofs, key=lambda each: (each.first_page, each.number))


def pages_of(transaction: Transaction, digest: str) -> list[Page]:
    return transaction.key_values.get(PAGES, [digest])[digest].value


def picture_id(digest: str, page: int) -> str:
    return f"{digest}/{page}"


def picture_of(transaction: Transaction, digest: str, page: int) -> bytes | None:
    stored = transaction.key_values.get(PICTURES, [picture_id(digest, page)])
    return next((each.value for each in stored.values()), None)
