"""A curator's changes to the articles of an upload."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import cached_property
from typing import TYPE_CHECKING, Any

from msgspec.structs import replace

from catalog.errors import BusyError, ColumnError, LdmlError, OvertakenError
from catalog.record import Record
from catalog.store import Store, Transaction
from crosswalks.rows import proof_corrections
from crosswalks.rows.proofs import cells_of
from curation.forms import Form
from curation.uploads import state
from curation.uploads.state import Correction, GoneError, Proof, Upload
from publishing.reading import finished

if TYPE_CHECKING:
    from extraction.articles import Issue

_CELLS_OF_DOUBTS = {"titles": "title", "contributors": "authors", "abstracts": "abstract"}


class PageError(LdmlError):
    """An article cannot begin or end on that page."""


class RefusedError(LdmlError):
    """`faults` says what is wrong with each refused field."""

    def __init__(self, faults: dict[str, str]) -> None:
        super().__init__(faults)
        self.faults = faults


def record_of(upload: Upload, proof: Proof) -> Record:
    cells = upload.given | {name: each.cell for name, each in proof.corrections.items()}
    return proof_corrections.corrected(proof.extracted, cells)


def doubts(proof: Proof) -> tuple[str, ...]:
    """The cells that nobody has checked or corrected yet, and perhaps `start`."""
    names = (_CELLS_OF_DOUBTS.get(each, each) for each in proof.doubts)
    return tuple(e for e in names if e not in proof.corrections and not proof.is_checked)


def kept(proofs: Iterable[Proof]) -> list[Proof]:
    return [each for each in proofs if not each.is_dropped]


def in_doubt(proofs: Iterable[Proof]) -> list[Proof]:
    return list(filter(doubts, kept(proofs)))


def doubtful_first(proofs: Sequence[Proof]) -> list[Proof]:
    return sorted(proofs, key=lambda each: (each.is_dropped, not doubts(each)))


def to_check(proofs: Sequence[Proof]) -> Proof | None:
    return next((each for each in doubtful_first(kept(proofs)) if not each.is_checked), None)


def numbered(proofs: Sequence[Proof], number: int) -> Proof:
    for each in proofs:
        if each.number == number:
            return each
    raise GoneError("The upload has no such article.")


def overlapping(proofs: Sequence[Proof], proof: Proof) -> list[Proof]:
    """Neighbours may share the page on which one ends and the other begins, but no more."""
    others = (each for each in kept(proofs) if each is not proof and not proof.is_dropped)
    return [e for e in others if e.first_page < proof.last_page and proof.first_page < e.last_page]


def left_out(upload: Upload, proofs: Sequence[Proof]) -> list[int]:
    """The pages that are in no article."""
    taken = {page for e in kept(proofs) for page in range(e.first_page, e.last_page + 1)}
    return [page for page in range(1, upload.pages + 1) if page not in taken]


@contextmanager
def proofreader(store: Store, digest: str, curator: str, seen: int) -> Iterator["Proofreader"]:
    """All of its changes are stored, or none. `seen` is the revision that the curator saw."""
    with store.writing() as transaction:
        upload = state.upload_of(transaction, digest)
        if upload.is_busy or not upload.pages:
            raise BusyError(f"{upload.name} is being worked on.")
        yield (reader := Proofreader(transaction, upload, curator, seen))
        if any(each.revision > upload.revision for each in reader.proofs):
            transaction.key_values.put(state.PROOFS, {digest: reader.proofs})
            state.save(transaction, replace(upload, revision=upload.revision + 1))


class Proofreader:
    """Its methods raise OvertakenError where they would undo what the curator has not seen."""

    def __init__(self, transaction: Transaction, upload: Upload, curator: str, seen: int) -> None:
        self._transaction, self._upload, self._curator = transaction, upload, curator
        self.proofs = state.proofs_of(transaction, upload.digest)
        self._unseen = {each.number for each in self.proofs if each.revision > seen}

    def correct(self, number: int, form: Form) -> None:
        """Two curators may correct different fields of one article. Raises RefusedError."""
        proof = numbered(self.proofs, number)
        if form.overtaken(cells_of(record_of(self._upload, proof))):
            raise OvertakenError("A field has changed meanwhile.")
        edits = {name: value.strip() for name, value in form.edits().items()}
        standing = {n: each for n, each in proof.corrections.items() if n not in form.withdrawn}
        if faults := _faults(record_of(self._upload, replace(proof, corrections=standing)), edits):
            raise RefusedError(faults)
        for name, cell in edits.items():
            standing[name] = Correction(cell, self._curator, self._transaction.now)
        self._put(proof, corrections=standing)

    def accept(self, number: int) -> None:
        self._put(self._seen(number), is_checked=True)

    def drop(self, number: int) -> None:
        self._put(self._seen(number), is_dropped=True)

    def bring_back(self, number: int) -> None:
        self._put(self._seen(number), is_dropped=False)

    def begin_on(self, number: int, page: int) -> None:
        proof = self._seen(number)
        self._move(proof, page, proof.last_page)

    def end_on(self, number: int, page: int) -> None:
        proof = self._seen(number)
        self._move(proof, proof.first_page, page)

    def join_next(self, number: int) -> None:
        """The next article is dropped, so it can be brought back with its corrections."""
        proof = self._seen(number)
        later = kept(self.proofs[self.proofs.index(proof) + 1 :])
        if proof.is_dropped or not later:
            raise PageError("There is nothing to join.")
        self.drop(later[0].number)
        self._move(proof, proof.first_page, max(proof.last_page, later[0].last_page))

    def start_article(self, page: int) -> int:
        """It takes the rest of the article that has the page, or runs up to the next one."""
        starts = [each.first_page for each in kept(self.proofs)]
        if page in starts or not 1 <= page <= self._upload.pages:
            raise PageError(f"No new article can begin on page {page}.")
        last = min((first - 1 for first in starts if first > page), default=self._upload.pages)
        for each in kept(self.proofs):
            if each.first_page < page <= each.last_page:
                last = each.last_page
                self.end_on(each.number, page if self._issue.begins_in_mid_page(page) else page - 1)
        number = max((each.number for each in self.proofs), default=0) + 1
        self.proofs.append(Proof(number, 0, 0, Record()))
        self._move(self.proofs[-1], page, last)
        return number

    def _move(self, proof: Proof, first: int, last: int) -> None:
        """The new pages are read again, and the corrections lie over that."""
        if not 1 <= first <= last <= self._upload.pages:
            raise PageError(f"No article can have pages {first} to {last}.")
        if (first, last) == (proof.first_page, proof.last_page):
            return
        found = self._issue.article_on(first, last)
        record, in_doubt = finished(found.record), found.doubts
        if first == proof.first_page and proof.extracted.title not in ("", record.title):
            # Two articles begin on that page, and the other has been found.
            record, in_doubt = replace(proof.extracted, pages=record.pages), proof.doubts
        ends = {"first_page": first, "last_page": last}
        self._put(proof, **ends, extracted=record, doubts=in_doubt, is_checked=False)

    def _seen(self, number: int) -> Proof:
        if number in self._unseen:
            raise OvertakenError("The article has changed meanwhile.")
        return numbered(self.proofs, number)

    def _put(self, proof: Proof, **changes: Any) -> None:
        if (new := replace(proof, **changes)) != proof:
            self.proofs[self.proofs.index(proof)] = replace(new, revision=self._upload.revision + 1)

    @cached_property
    def _issue(self) -> "Issue":
        from extraction.articles import Issue

        return Issue(state.pages_of(self._transaction, self._upload.digest))


def _faults(record: Record, edits: Mapping[str, str]) -> dict[str, str]:
    """Cells are refused at the first fault, and the curator should see them all."""
    faults: dict[str, str] = {}
    while True:
        try:
            proof_corrections.check_fit(record, {n: e for n, e in edits.items() if n not in faults})
        except ColumnError as error:
            if error.column in faults:
                return faults
            faults[error.column] = f"it {error.complaint}"
        else:
            return faults
