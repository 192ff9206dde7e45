"""What an import is to store: each file's records under the identifiers that they already have."""

import dataclasses
import posixpath
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from itertools import count
from sys import intern

from msgspec.structs import replace

from catalog.errors import UnreadableError
from catalog.original import Original
from catalog.record import Record
from catalog.run import Finding, cause_of
from catalog.store.originals import Holding
from catalog.store.set_aside import Rejected
from catalog.text.russian import transliterate
from catalog.times import now
from crosswalks import rows, volume_xml
from crosswalks.pieces import Piece
from harvester.importing.detection import Pieces
from harvester.importing.input_files import FullText, InputFile
from harvester.importing.likeness import Comparison, Likeness
from harvester.importing.recognition import Collection, Recognised
from harvester.importing.volumes import envelope_of
from publishing import imported
from publishing.imported import Attachment, Envelope
from publishing.reading import derive_imported

BATCH = 200
_LONGEST_IDENTIFIER = 60


@dataclass(slots=True)
class Plan:
    """A batch of one file's records."""

    originals: list[Original] = field(default_factory=list)
    rejected: list[Rejected] = field(default_factory=list)
    places: dict[str, str] = field(default_factory=dict)
    refiled: set[str] = field(default_factory=set)
    """The records whose full texts are other than before."""
    findings: list[Finding] = field(default_factory=list)

    missing: dict[str, list[tuple[str, str]]] = field(default_factory=dict)
    """Under each reason, the places and the names of the full texts that are not taken."""

    def note(self, code: str, place: str, message: str) -> None:
        self.findings.append(Finding(code, place, message))


class Planner:
    """Serves one import. `keep` stores a full text, and gives its digest."""

    def __init__(
        self,
        holdings: Iterator[Holding],
        volumes: Mapping[str, rows.Volume],
        keep: Callable[[FullText], str],
    ) -> None:
        self._volumes = volumes
        self._keep = keep
        self._deleted: set[str] = set()
        self._taken: set[str] = set()
        self._earlier: set[str] = set()
        self._files: dict[str, tuple[Attachment, ...]] = {}
        self._brought: dict[int, tuple[Attachment, ...]] = {}
        self._met: dict[bytes, str] = {}
        self._collection = Collection(list(self._held(holdings)), self._deleted)

    def plans(self, file: InputFile, pieces: Pieces) -> Iterator[Plan]:
        """The file is gone through twice, since each record is recognised among all the others."""
        plan = Plan()
        for original in file.contents.originals:
            plan.originals.append(dataclasses.replace(original, harvested=now()))
            plan.places[original.identifier] = f"{file.name}, {original.identifier}"
        arriving = list(self._likenesses(file, pieces, plan))
        found = self._collection.recognise([new for new in arriving if new])
        _note_missing(plan, file.name)
        if found.is_another_file:
            message = "it held other records before. They are kept, even with --prune"
            plan.note("another file", file.name, message)
        if not plan.rejected:
            self._earlier |= found.missing
        for piece, new in zip(pieces, arriving, strict=True):
            if not new:
                continue
            if new.position not in found.known and (first := self._met.get(_sameness(file, new))):
                plan.note("repeated", _place(file, piece), f"it is the same as {first}")
            else:
                self._add(file, piece, new, found, plan)
            if len(plan.originals) >= BATCH:
                yield plan
                plan = Plan()
        yield plan
        for piece, new in zip(pieces, arriving, strict=True):
            if new:
                self._met.setdefault(_sameness(file, new), _place(file, piece))

    def vanished(self, folders: Iterable[str]) -> list[str]:
        """The records that the files and these folders held before, and hold no longer."""
        earlier = self._earlier.union(*map(self._collection.gone_from, folders))
        return sorted((earlier & self._collection.unclaimed) - self._deleted)

    def _held(self, holdings: Iterator[Holding]) -> Iterator[Likeness]:
        """A deleted record is recognised too, so that it comes back under its own identifier."""
        for holding in holdings:
            identifier = intern(holding.original.identifier)
            self._taken.add(intern(identifier.lower()))
            self._deleted.update([identifier] * (holding.record is None))
            if envelope := imported.unpack(holding.original):
                yield Likeness.of(envelope, _as_read(holding, envelope), identifier)
                if envelope.attachments:
                    self._files[identifier] = envelope.attachments

    def _likenesses(self, file: InputFile, pieces: Pieces, plan: Plan) -> Iterator[Likeness | None]:
        """None for a piece that is set aside."""
        self._brought = {}
        for position, piece in enumerate(pieces):
            place, envelope = _place(file, piece), _envelope(file, piece, position)
            try:
                record = derive_imported(envelope).record
            except Exception as error:
                plan.rejected.append(Rejected(_original(place, envelope), cause_of(error)))
                yield None
                continue
            for message in piece.unread:
                plan.note("kept as an extra", place, message)
            if files := tuple(self._attached(file, piece, place, plan)):
                self._brought[position] = files
            yield Likeness.of(replace(envelope, attachments=files), record)

    def _add(
        self, file: InputFile, piece: Piece, new: Likeness, found: Recognised, plan: Plan
    ) -> None:
        place, old = _place(file, piece), found.known.get(new.position)
        identifier = old.identifier if old else self._new_identifier(new)
        if rival := found.doubts.get(new.position):
            plan.note("added in doubt", place, _doubt(identifier, Comparison.of(new, rival)))
        if piece.doubts:
            plan.note("to check", place, f"{', '.join(piece.doubts)} of {identifier}")
        envelope = replace(
            _envelope(file, piece, new.position),
            imprint=self._imprint(new, piece, file, plan),
            attachments=self._with_earlier_files(piece, new, identifier),
            generation=found.generation,
        )
        plan.originals.append(_original(identifier, envelope))
        plan.places[identifier] = place
        if envelope.attachments != self._files.get(identifier, ()):
            plan.refiled.add(identifier)

    def _imprint(
        self, new: Likeness, piece: Piece, file: InputFile, plan: Plan
    ) -> rows.Volume | None:
        imprint = self._volumes.get(new.volume.lstrip("0") or new.volume)
        if piece.format == volume_xml.FORMAT and not new.volume:
            plan.note("no volume", file.name, "its name gives no volume, as vol9.xml would")
        elif piece.format == volume_xml.FORMAT and not imprint and not new.date:
            message = f"volume {new.volume} has no year. Give it in a table, with --volumes"
            plan.note("no year", file.name, message)
        return imprint

    def _attached(
        self, file: InputFile, piece: Piece, place: str, plan: Plan
    ) -> Iterator[Attachment]:
        for written in piece.files:
            try:
                with file.full_text(written) as found:
                    digest = self._keep(found)
            except UnreadableError as error:
                plan.missing.setdefault(str(error), []).append((place, written))
                continue
            yield Attachment(_base(written), digest)

    def _with_earlier_files(
        self, piece: Piece, new: Likeness, identifier: str
    ) -> tuple[Attachment, ...]:
        """A table imported again without its PDFs does not lose them."""
        earlier = self._files.get(identifier, ())
        files = {each.name: each for each in (*earlier, *self._brought.get(new.position, ()))}
        names = dict.fromkeys(map(_base, piece.files))
        found = tuple(files[name] for name in names if name in files)
        return found or (earlier if names else ())

    def _new_identifier(self, new: Likeness) -> str:
        """Readable, and fixed for ever whatever is corrected later."""
        if new.volume and new.page:
            parts = [new.series, new.volume, new.issue, new.page]
        else:
            stem = posixpath.splitext(_base(new.file))[0]
            parts = [stem, new.own_id.rpartition(":")[2] or str(new.position + 1)]
        words = re.findall("[A-Za-z0-9_]+", transliterate(" ".join(parts)))
        wanted = "-".join(words)[:_LONGEST_IDENTIFIER]
        choices = (f"{wanted}.{number}" if number > 1 else wanted for number in count(1))
        identifier = next(each for each in choices if each and each.lower() not in self._taken)
        self._taken.add(identifier.lower())
        return identifier


def _note_missing(plan: Plan, file: str) -> None:
    """A file that came with none of its PDFs takes one line."""
    for reason, found in plan.missing.items():
        names = ", ".join(written for _, written in found)
        plan.note("no full text", found[0][0] if len(found) == 1 else file, f"{names}: {reason}")


def _doubt(identifier: str, comparison: Comparison) -> str:
    fields = ", ".join(sorted(comparison.conflicts | comparison.slips))
    reason = f"they differ in {fields}" if fields else "too little shows that they are one work"
    return f"it is new, as {identifier}, and does not replace {comparison.old.identifier}: {reason}"


def _as_read(holding: Holding, envelope: Envelope) -> Record:
    """The stored Record may hold a curator's corrections, which the file does not."""
    record = holding.record
    if record and all(each.origin != "curator" for each in record.derivations):
        return record
    try:
        return derive_imported(envelope).record
    except UnreadableError:
        return record or Record()


def _sameness(file: InputFile, new: Likeness) -> bytes:
    """In a SAF archive the folder is the item, whatever its metadata."""
    return new.content + (new.volume + _base(new.file) * file.is_saf_item).encode()


def _place(file: InputFile, piece: Piece) -> str:
    return file.name if file.is_saf_item else f"{file.name}, {piece.place}"


def _envelope(file: InputFile, piece: Piece, position: int) -> Envelope:
    envelope = envelope_of(piece, file.location, position)
    return replace(envelope, own_id="") if file.is_saf_item else envelope


def _original(identifier: str, envelope: Envelope) -> Original:
    return Original(identifier, imported.pack(envelope), imported.PREFIX, harvested=now())


def _base(written: str) -> str:
    return posixpath.basename(written.strip().replace("\\", "/"))
